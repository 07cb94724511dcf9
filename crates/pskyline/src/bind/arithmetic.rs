//! Terms in 64-bit floats, where NaN stands for a missing value.
//!
//! Each operation runs over a batch of a column at a time, so what it hands on stays in the cache.

use pskyline_algebra::{Arithmetic, Function, Interval, Rounding};
use pskyline_winnow::{FixedBitSet, Values};
use rayon::prelude::*;

const BATCH: usize = 2048;

/// A term whose columns are read.
pub(super) enum Formula<'a> {
    Values(Values<'a>),
    Constant(f64),
    Arithmetic(Arithmetic, Vec<Self>),
    Call(Function, Vec<Self>),
    Multiple(Rounding, Box<Self>, f64),
}

impl Formula<'_> {
    pub(super) fn evaluate(&self, row_count: usize) -> Vec<f64> {
        let mut all = vec![0.0; row_count];
        all.par_chunks_mut(BATCH).enumerate().for_each_init(Vec::new, |spare, (batch, out)| {
            self.fill(batch * BATCH, out, spare);
        });
        all
    }

    /// Takes out of `rows` those in which an operand is missing.
    pub(super) fn keep_complete(&self, rows: &mut FixedBitSet) {
        match self {
            Self::Values(values) => rows.difference_with(&values.missing_rows()),
            Self::Constant(_) => {}
            Self::Arithmetic(_, all) | Self::Call(_, all) => {
                all.iter().for_each(|each| each.keep_complete(rows))
            }
            Self::Multiple(_, inner, _) => inner.keep_complete(rows),
        }
    }

    /// `spare` holds buffers that are free to use.
    fn fill(&self, start: usize, out: &mut [f64], spare: &mut Vec<Vec<f64>>) {
        match self {
            Self::Values(values) => values.fill_floats(start, out),
            Self::Constant(value) => out.fill(*value),
            Self::Arithmetic(operation, both) => match operation {
                Arithmetic::Add => fold(both, start, out, spare, |a, b| a + b),
                Arithmetic::Subtract => fold(both, start, out, spare, |a, b| a - b),
                Arithmetic::Multiply => fold(both, start, out, spare, |a, b| a * b),
                Arithmetic::Divide => {
                    fold(both, start, out, spare, |a, b| if b == 0.0 { f64::NAN } else { a / b });
                }
            },
            Self::Call(Function::Min, all) => {
                fold(all, start, out, spare, |a, b| if a < b || a.is_nan() { a } else { b });
            }
            Self::Call(Function::Max, all) => {
                fold(all, start, out, spare, |a, b| if a > b || a.is_nan() { a } else { b });
            }
            Self::Call(Function::Coalesce, all) => {
                fold(all, start, out, spare, |a, b| if a.is_nan() { b } else { a });
            }
            Self::Call(function, all) => {
                all[0].fill(start, out, spare);
                match function {
                    Function::Abs => map(out, f64::abs),
                    Function::Sqrt => map(out, f64::sqrt),
                    // The system's own logarithm may differ from machine to machine.
                    _ => map(out, libm::log),
                }
            }
            Self::Multiple(rounding, inner, step) => {
                inner.fill(start, out, spare);
                match rounding {
                    Rounding::Down => map(out, |x| (x / step).floor() * step),
                    _ => map(out, |x| (x / step).round() * step),
                }
            }
        }
    }
}

fn map(values: &mut [f64], function: impl Fn(f64) -> f64) {
    values.iter_mut().for_each(|value| *value = function(*value));
}

fn fold(
    operands: &[Formula<'_>],
    start: usize,
    out: &mut [f64],
    spare: &mut Vec<Vec<f64>>,
    join: impl Fn(f64, f64) -> f64,
) {
    operands[0].fill(start, out, spare);
    let mut next = spare.pop().unwrap_or_default();
    next.resize(out.len(), 0.0);
    for operand in &operands[1..] {
        operand.fill(start, &mut next, spare);
        out.iter_mut().zip(&next).for_each(|(a, &b)| *a = join(*a, b));
    }
    spare.push(next);
}

pub(super) fn distances(values: &Values<'_>, range: Interval) -> Vec<f64> {
    let (low, high) = (range.low().to_f64(), range.high().to_f64());
    let mut all = Formula::Values(values.clone()).evaluate(values.len());
    map(&mut all, |x| if (low..=high).contains(&x) { 0.0 } else { (low - x).max(x - high) });
    all
}
