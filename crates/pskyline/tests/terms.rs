//! Terms and bands against a plain evaluation, row by row, in exact fractions.

use num_bigint::BigInt;
use num_rational::BigRational as Fraction;
use num_traits::{One, Signed, ToPrimitive, Zero};
use pskyline::algebra::{Comparison, Decimal};
use pskyline::{Missing, Preference, Problem, ReadOptions, Scope, Table};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

/// In ascending order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Number {
    Below,
    Finite(Fraction),
    Above,
}
use Number::{Above, Below, Finite};

type Column = Vec<Option<Number>>;

fn fraction(text: &str) -> Fraction {
    let (digits, exponent) = text.parse::<Decimal>().unwrap().to_parts();
    Fraction::from(BigInt::from(digits)) * Fraction::from(BigInt::from(10)).pow(exponent)
}

fn of_float(value: f64) -> Option<Number> {
    let infinite = if value > 0.0 { Above } else { Below };
    (!value.is_nan()).then(|| Fraction::from_float(value).map_or(infinite, Finite))
}

fn to_float(number: &Option<Number>) -> f64 {
    match number {
        None => f64::NAN,
        Some(Below) => f64::NEG_INFINITY,
        Some(Above) => f64::INFINITY,
        Some(Finite(value)) => value.to_f64().unwrap(),
    }
}

/// The cells of one column, and what they stand for. Many lie on the edges of bands.
fn column(random: &mut Random, rows: usize, is_date: bool) -> (Vec<String>, Column) {
    let style = random.random_range(0..6);
    let cell = |row: usize| {
        let small = random.random_range(-12..40_i64);
        let text = match (random.random_range(0..30), style) {
            // Two numbers that share a float make the reader keep all the digits of the column.
            (_, 5) if row < 2 && !is_date => format!("1.0000000000000000000{row}"),
            (0 | 1, _) => return (String::new(), None),
            _ if is_date => {
                let (day, hour) = (random.random_range(1..29), 6 * random.random_range(0..4));
                let days = Fraction::new((24 * (19_722 + day) + hour).into(), 24.into());
                return (format!("2024-01-{day:02} {hour:02}:00"), Some(Finite(days)));
            }
            (2, 0 | 1) => return ("inf".into(), Some(Above)),
            (3, 0) => return ("-inf".into(), Some(Below)),
            (_, 0 | 1) => format!("{:.2}", small as f64 * 0.05),
            (_, 2) => small.to_string(),
            (_, 3) => ((1 << 60) + small).to_string(),
            (_, 4) => format!("{:e}", random.random::<f64>() * 3.0),
            _ => format!("{}.{}0000000000000000000{}", small / 9, small.abs() % 3, small & 1),
        };
        let value = fraction(&text);
        (text, Some(Finite(value)))
    };
    (0..rows).map(cell).unzip()
}

const STEPS: [&str; 7] = ["0.05", "0.1", "0.3", "1", "7", "1e-12", "1e-30"];

/// A term's text, its values, and whether it is a column.
fn term(random: &mut Random, columns: &[Column], depth: usize) -> (String, Column, bool) {
    if depth == 0 {
        let index = random.random_range(0..columns.len());
        return (format!("c{index}"), columns[index].clone(), true);
    }
    let [(a, left, is_column), (b, right, _)] = [(); 2].map(|()| {
        let depth = random.random_range(0..depth);
        term(random, columns, depth)
    });
    let step = *STEPS[..6].choose(random).unwrap();
    let size: f64 = step.parse().unwrap();
    let kind = random.random_range(0..13);
    let both = |x: f64, y: f64, value| if x.is_nan() || y.is_nan() { f64::NAN } else { value };
    let (text, compute): (_, &dyn Fn(f64, f64) -> f64) = match kind {
        0 => (format!("({a}) + ({b})"), &|x, y| x + y),
        1 => (format!("({a}) - ({b})"), &|x, y| x - y),
        2 => (format!("({a}) * ({b}) * {step}"), &|x, y| x * y * size),
        3 => (format!("({a}) / ({b})"), &|x, y| if y == 0.0 { f64::NAN } else { x / y }),
        4 => (format!("abs({a})"), &|x, _| x.abs()),
        5 => (format!("log({a})"), &|x, _| libm::log(x)),
        6 => (format!("sqrt({a})"), &|x, _| x.sqrt()),
        7 => (format!("min({a}, {b})"), &|x, y| both(x, y, x.min(y))),
        8 => (format!("max({a}, {b})"), &|x, y| both(x, y, x.max(y))),
        9 => (format!("coalesce({a}, {b})"), &|x, y| if x.is_nan() { y } else { x }),
        10 => (format!("true(({a}) - 1 > 0)"), &|x, _| f64::from(u8::from(x - 1.0 > 0.0))),
        11 => (format!("round({a}, {step})"), &|x, _| (x / size).round() * size),
        _ => (format!("floor({a}, {step})"), &|x, _| (x / size).floor() * size),
    };
    let value = |(x, y): (&Option<Number>, _)| match x {
        Some(Finite(x)) if is_column && kind >= 11 => {
            let steps = x / fraction(step);
            Some(Finite(if kind == 11 { steps.round() } else { steps.floor() } * fraction(step)))
        }
        _ => of_float(compute(to_float(x), to_float(y))),
    };
    (text, left.iter().zip(&right).map(value).collect(), false)
}

fn distance(x: &Number, y: &Number, exactly: bool) -> Number {
    match (x, y) {
        _ if x == y => Finite(Fraction::zero()),
        (Finite(x), Finite(y)) if exactly => Finite((x - y).abs()),
        _ => {
            let [x, y] = [x, y].map(|each| to_float(&Some(each.clone())));
            of_float(if x == y { 0.0 } else { (x - y).abs() }).unwrap()
        }
    }
}

/// `None` if the width is a percentage of 0 or infinity.
fn band(x: &Number, best: &Number, width: &str, exactly: bool) -> Option<Number> {
    let rough_best = to_float(&Some(best.clone()));
    let (width, rough) = match (width.strip_suffix('%'), best) {
        (None, _) => (fraction(width), width.parse().unwrap()),
        (Some(share), Finite(best)) if !best.is_zero() => (
            best.abs() * fraction(share) / fraction("100"),
            rough_best.abs() * share.parse::<f64>().unwrap() / 100.0,
        ),
        _ => return None,
    };
    let widths = match distance(x, best, exactly) {
        Finite(d) if exactly => Finite((d / width).ceil()),
        d => of_float((to_float(&Some(d)) / rough).ceil())?,
    };
    Some(widths.max(Finite(Fraction::one())))
}

struct Attribute {
    text: String,
    values: Column,
    exactly: bool,
    /// `low`, `high`, `around` or `between`.
    kind: usize,
    width: Option<&'static str>,
}

impl Attribute {
    fn draw(random: &mut Random, columns: &[Column]) -> Self {
        let depth = *[0, 0, 0, 1, 1, 2, 3].choose(random).unwrap();
        let (term, values, exactly) = term(random, columns, depth);
        let kind = random.random_range(0..if term == "c0" { 2 } else { 4 });
        let widths =
            [&STEPS[..], if term == "c0" { &[] } else { &["10%", "2.5%", "50%"] }].concat();
        let width = widths.choose(random).copied().filter(|_| kind < 3 && random.random_bool(0.6));
        let within = width.map_or(String::new(), |width| format!(", within={width}"));
        let (name, more) =
            [("low", ""), ("high", ""), ("around", ", 0.6"), ("between", ", 0.1, 0.7")][kind];
        Self { text: format!("{name}({term}{more}{within})"), values, exactly, kind, width }
    }

    /// Smaller is better, and missing is last. `None` is an error.
    fn key(&self, row: usize, group: &[usize]) -> Option<(bool, Number)> {
        let Some(x) = &self.values[row] else { return Some((true, Above)) };
        let others = group.iter().filter_map(|&row| self.values[row].as_ref());
        let at = |text| Finite(fraction(text));
        let best = match self.kind {
            0 => others.min()?.clone(),
            1 => others.max()?.clone(),
            2 => at("0.6"),
            _ => x.clone().clamp(at("0.1"), at("0.7")),
        };
        let key = match (self.width, self.kind, x) {
            (Some(width), ..) => band(x, &best, width, self.exactly)?,
            (None, 0, _) => x.clone(),
            (None, 1, Finite(x)) => Finite(-x),
            (None, 1, infinite) => [Above, Below][usize::from(*infinite == Above)].clone(),
            _ => distance(x, &best, self.exactly),
        };
        Some((false, key))
    }
}

#[test]
fn every_comparison_and_the_best_rows_equal_the_plain_evaluation() {
    let (mut answered, mut refused) = (0, 0);
    for seed in 0..1500 {
        let random = &mut Random::seed_from_u64(seed);
        let rows = random.random_range(2..40);
        let (cells, columns): (Vec<_>, Vec<_>) =
            (0..4).map(|at| column(random, rows, at == 0)).unzip();
        let group: Vec<usize> = (0..rows).map(|_| random.random_range(0..3)).collect();
        let line = |row: usize| {
            format!(
                "{},{}\n",
                group[row],
                cells.iter().map(|all| &*all[row]).collect::<Vec<_>>().join(",")
            )
        };
        let file = "g,c0,c1,c2,c3\n".to_owned() + &(0..rows).map(line).collect::<String>();
        let table = Table::from_bytes(file.clone().into(), &ReadOptions::new()).unwrap();

        let attributes = [(); 3].map(|()| Attribute::draw(random, &columns));
        let [a, b, c] = attributes.each_ref().map(|each| &each.text);
        let text =
            [format!("{a} & ({b} * {c})"), format!("({a} & {b}) * {c}")][seed as usize % 2].clone();
        if a == b || a == c || b == c {
            continue;
        }
        let preference: Preference = text.parse().unwrap();
        let [grouped, filtered, dropping] =
            [0.4, 0.4, 0.2].map(|chance| random.random_bool(chance));
        let mut scope = Scope::new().by(grouped.then_some("g"));
        if filtered {
            scope = scope.filter("c1 > 0.1".parse().unwrap());
        }
        if dropping {
            scope = scope.missing(Missing::Drop);
        }

        let in_scope: Vec<usize> = (0..rows)
            .filter(|&row| !filtered || columns[1][row] > Some(Finite(fraction("0.1"))))
            .filter(|&row| !dropping || attributes.iter().all(|each| each.values[row].is_some()))
            .collect();
        let rivals = |row: usize| -> Vec<usize> {
            in_scope
                .iter()
                .copied()
                .filter(|&other| !grouped || group[other] == group[row])
                .collect()
        };
        let keys_of = |&row: &usize| {
            let keys =
                attributes.iter().map(|each| each.key(row, &rivals(row)).map(std::cmp::Reverse));
            Some((row, keys.collect::<Option<Vec<_>>>()?))
        };
        let keys: Option<std::collections::HashMap<_, _>> = in_scope.iter().map(keys_of).collect();
        let (keys, problem) = match (keys, Problem::new(&table, &preference, &scope)) {
            (Some(keys), Ok(problem)) => (keys, problem),
            (None, Err(error)) if error.to_string().contains("no width") => {
                refused += 1;
                continue;
            }
            (_, found) => panic!("seed {seed}: {text}: {:?}\n{file}", found.err()),
        };
        let is_best = |&row: &usize| {
            let beaten_by = |rival: usize| {
                let expected = Comparison::of(&keys[&rival], &keys[&row]).unwrap();
                let found = problem.compare(rival, row).unwrap().comparison();
                assert_eq!(found, expected, "seed {seed}, rows {rival} and {row}: {text}\n{file}");
                preference.expression().dominates(expected)
            };
            rivals(row).into_iter().filter(|&rival| beaten_by(rival)).count() == 0
        };
        let best: Vec<usize> = in_scope.iter().copied().filter(is_best).collect();
        assert_eq!(problem.best().unwrap().rows(), best, "seed {seed}");
        answered += 1;
    }
    assert!(answered > 1200 && refused > 20, "{answered} {refused}");
}
