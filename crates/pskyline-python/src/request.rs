//! What to learn from. Its side in Python is `_request.Request`.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use pskyline::elicit::{Question, Response};
use pskyline::{Attributes, Budget, Error, Mark, Problem, Table, answer_named};
use pyo3::prelude::*;

use crate::frame::Held;
use crate::run::raised;
use crate::scope::Scope;

#[derive(FromPyObject)]
pub(crate) struct Request {
    attributes: String,
    pub(crate) like: Vec<usize>,
    dislike: Vec<usize>,
    better: Vec<(usize, usize)>,
    tradeoff: Vec<(usize, usize)>,
    answers: Vec<(usize, usize, String)>,
    method: String,
    pub(crate) tries: usize,
    pub(crate) seed: u64,
    time_limit: f64,
    pub(crate) lenient: bool,
    pub(crate) scope: Scope,
    top: Option<usize>,
    pub(crate) others: Vec<PathBuf>,
}

impl Request {
    pub(crate) fn hold<'py>(&self, frame: &Bound<'py, PyAny>) -> PyResult<Held<'py>> {
        let attributes: Attributes = self.attributes.parse().map_err(raised)?;
        Held::new(frame, attributes.preference().clone(), &self.scope)
    }

    /// On a table of all the frame's columns.
    pub(crate) fn on_whole<'a>(
        &self,
        table: &'a Table,
        scope: &pskyline::Scope,
    ) -> Result<pskyline::Request<'a>, Error> {
        self.on(Problem::new(table, self.attributes.parse::<Attributes>()?.preference(), scope)?)
    }

    pub(crate) fn on<'a>(&self, problem: Problem<'a>) -> Result<pskyline::Request<'a>, Error> {
        let response = |(first, second, word): &(usize, usize, String)| {
            Ok(Response::new(Question::new(*first, *second), answer_named(word)?))
        };
        Ok(pskyline::Request::on(problem)
            .marks(self.marks())
            .responses(self.answers.iter().map(response).collect::<Result<Vec<_>, Error>>()?)
            .method(self.method.parse()?)
            .top(self.top)
            .tries(self.tries)
            .seed(self.seed)
            .lenient(self.lenient))
    }

    pub(crate) fn marks(&self) -> Vec<Mark> {
        let likes = self.like.iter().copied().map(Mark::Like);
        let dislikes = self.dislike.iter().copied().map(Mark::Dislike);
        let better = self.better.iter().map(|&(a, b)| Mark::Prefer(a, b));
        let tradeoff = self.tradeoff.iter().map(|&(a, b)| Mark::TradeOff(a, b));
        likes.chain(dislikes).chain(better).chain(tradeoff).collect()
    }

    pub(crate) fn budget(&self, flag: Arc<AtomicBool>) -> Budget {
        let limit = Duration::try_from_secs_f64(self.time_limit).unwrap_or(Duration::MAX);
        Budget::from_now(limit).cancelled_by(flag)
    }
}

#[derive(Default, IntoPyObject)]
pub(crate) struct Marks {
    pub(crate) like: Vec<usize>,
    pub(crate) dislike: Vec<usize>,
    pub(crate) better: Vec<(usize, usize)>,
    pub(crate) tradeoff: Vec<(usize, usize)>,
}

impl Marks {
    pub(crate) fn of(marks: &[Mark]) -> Self {
        let mut sorted = Self::default();
        for &mark in marks {
            match mark {
                Mark::Like(row) => sorted.like.push(row),
                Mark::Dislike(row) => sorted.dislike.push(row),
                Mark::Prefer(a, b) => sorted.better.push((a, b)),
                Mark::TradeOff(a, b) => sorted.tradeoff.push((a, b)),
                _ => {}
            }
        }
        sorted
    }
}
