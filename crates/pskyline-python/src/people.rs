//! Files of answers, and the rows that suit their people.

use std::path::PathBuf;

use pskyline::{AnswerFile, Budget, Error, Person, Together};
use pyo3::prelude::*;

use crate::frame::whole;
use crate::request::Request;
use crate::run::{detached, interruptible};
use crate::scope::Scope;
use crate::summaries::Summaries;

#[derive(IntoPyObject)]
pub(crate) struct Joint {
    rows: Vec<usize>,
    summaries: Option<Summaries>,
    /// Each one's name, expression, favourite and places.
    people: Vec<(String, String, usize, Vec<f64>)>,
    remarks: Vec<String>,
    notes: Vec<String>,
}

#[pyfunction]
pub(crate) fn save(frame: &Bound<'_, PyAny>, request: Request, path: PathBuf) -> PyResult<()> {
    let (table, scope) = (whole(frame)?, request.scope.parsed()?);
    detached(frame.py(), || AnswerFile::open(path)?.save(&request.on_whole(&table, &scope)?))
}

#[pyfunction]
pub(crate) fn together(
    frame: &Bound<'_, PyAny>,
    paths: Vec<PathBuf>,
    scope: Scope,
    top: Option<usize>,
) -> PyResult<Joint> {
    let (table, scope) = (whole(frame)?, scope.parsed()?);
    interruptible(frame.py(), |flag| {
        let (people, budget) =
            (Person::open_all(&paths, &table, &scope)?, Budget::unlimited().cancelled_by(flag));
        let learn =
            |person: &Person| person.request(&table, &scope)?.budget(budget.clone()).learn();
        let findings: Vec<_> = people.iter().map(learn).collect::<Result<_, Error>>()?;
        let named: Vec<_> = people.iter().map(Person::name).zip(&findings).collect();
        let together = Together::new(&named, top)?;
        let each = named.iter().zip(together.favourites()).zip(together.places());
        let each = each.map(|(((name, finding), &favourite), places)| {
            (name.to_string(), finding.preference().to_string(), favourite, places.clone())
        });
        Ok(Joint {
            rows: together.rows().to_vec(),
            summaries: Summaries::of(findings[0].problem(), table.names(), together.rows())?,
            people: each.collect(),
            remarks: together.remarks().to_vec(),
            notes: people.iter().flat_map(Person::notes).cloned().collect(),
        })
    })
}
