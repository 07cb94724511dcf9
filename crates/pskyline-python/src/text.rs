//! Preferences as text.

use pskyline::Preference;
use pskyline::algebra::{Condition, Decimal, Term};
use pskyline::graph::PGraph;
use pskyline_app::Spec;
use pyo3::prelude::*;

use crate::errors::{InputError, raised};
use crate::run::decoded;

pub(crate) fn parse(text: &str) -> PyResult<Preference> {
    text.parse().map_err(raised)
}

#[pyfunction]
pub(crate) fn canonical(text: &str) -> PyResult<String> {
    Ok(parse(text)?.to_string())
}

/// The canonical text of a term, which can stand inside a longer one.
#[pyfunction]
pub(crate) fn term(text: &str) -> PyResult<String> {
    Ok(format!("{:#}", text.parse::<Term>().map_err(raised)?))
}

/// A name or a value as one word.
#[pyfunction]
pub(crate) fn quoted(text: &str) -> String {
    format!("{:#}", Term::column(text))
}

#[pyfunction]
pub(crate) fn number(text: &str) -> PyResult<String> {
    let number = text.parse::<Decimal>();
    Ok(number.map_err(|error| InputError::new_err(format!("{text}: {error}")))?.to_string())
}

/// `true(condition)`, from a condition as `where` takes it.
#[pyfunction]
pub(crate) fn holds(condition: &str) -> PyResult<String> {
    Ok(Term::from(condition.parse::<Condition>().map_err(raised)?).to_string())
}

#[pyfunction]
pub(crate) fn sql(
    prefer: &str,
    table: Vec<String>,
    #[pyo3(from_py_with = decoded)] spec: Spec,
    dialect: &str,
) -> PyResult<String> {
    let table: Vec<&str> = table.iter().map(String::as_str).collect();
    let dialect = dialect.parse().map_err(raised)?;
    pskyline::to_sql(&parse(prefer)?, &table, &spec.scope_in_groups().map_err(raised)?, dialect)
        .map_err(raised)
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
    Ok(PGraph::from(preference.expression()).to_svg(|each| preference.name(each)))
}

/// The preference in which a list of attributes are equally important.
#[pyfunction]
pub(crate) fn skyline(attributes: &str) -> PyResult<String> {
    Ok(pskyline::internal::parse_attributes(attributes).map_err(raised)?.to_string())
}

#[pyfunction]
pub(crate) fn has_bands(prefer: &str) -> PyResult<bool> {
    Ok(parse(prefer)?.criteria().iter().any(|criterion| criterion.width().is_some()))
}

/// The positions of the columns that a query on Spark reads.
#[pyfunction]
pub(crate) fn columns_read(
    names: Vec<String>,
    prefer: &str,
    #[pyo3(from_py_with = decoded)] spec: Spec,
) -> PyResult<Vec<usize>> {
    let (scope, preference) = (spec.scope_in_groups().map_err(raised)?, parse(prefer)?);
    if let Some(form) = scope.noisy_form(&preference) {
        let advice = "sum up or collect the rows, and call pskyline.best";
        return Err(InputError::new_err(format!("Spark cannot take {form}: {advice}")));
    }
    let columns = scope.columns_read(&names, &preference).map_err(raised)?;
    Ok(columns.into_iter().map(|(column, _)| column).collect())
}
