//! Preferences as text.

use pskyline::Preference;
use pskyline::algebra::{AttributeOrder, Criterion};
use pskyline::graph::PGraph;
use pskyline::table::find_column;
use pyo3::prelude::*;

use crate::run::{InputError, raised};

pub(crate) fn parse(text: &str) -> PyResult<Preference> {
    text.parse().map_err(raised)
}

#[pyfunction]
pub(crate) fn canonical(text: &str) -> PyResult<String> {
    Ok(parse(text)?.to_string())
}

#[pyfunction]
pub(crate) fn criterion(kind: &str, column: &str, values: Vec<String>) -> PyResult<String> {
    let order = match (kind, &values[..]) {
        ("low", _) => AttributeOrder::Low,
        ("high", _) => AttributeOrder::High,
        ("around", [target]) => AttributeOrder::Around(target.parse().map_err(|error| {
            InputError::new_err(format!("around({column:?}, {target}): {error}"))
        })?),
        _ => AttributeOrder::Listed(values),
    };
    Ok(Criterion::new(column, order).map_err(raised)?.to_string())
}

#[pyfunction]
pub(crate) fn edges(text: &str) -> PyResult<Vec<(String, String)>> {
    Ok(pskyline::importance_edges(&parse(text)?)
        .into_iter()
        .map(|(a, b)| (a.into(), b.into()))
        .collect())
}

#[pyfunction]
pub(crate) fn svg(text: &str) -> PyResult<String> {
    let preference = parse(text)?;
    Ok(PGraph::from(preference.expression()).to_svg(|each| preference.column(each)))
}

/// The positions of the columns that a list of attributes names.
#[pyfunction]
pub(crate) fn attribute_columns(names: Vec<String>, attributes: &str) -> PyResult<Vec<usize>> {
    let attributes = pskyline::parse_attributes(attributes).map_err(raised)?;
    attributes
        .criteria()
        .iter()
        .map(|each| find_column(&names, each.column()).map_err(raised))
        .collect()
}
