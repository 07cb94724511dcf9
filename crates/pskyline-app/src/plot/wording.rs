//! What a figure calls its rows, and what its caption says of the list.

use pskyline::{Problem, importance_edges};

use crate::{Explanation, List, Spec, on_one_line};

/// What a listed row is called if it is sure, and if it is doubtful.
pub(super) fn titles(list: &List, is_noisy: bool) -> [&'static str; 2] {
    const DOUBTFUL: &str = "listed, but under 90% sure";
    match () {
        _ if !list.heard.directed.is_empty() => ["on your list", DOUBTFUL],
        _ if list.levels().any(|level| level > Some(1)) => ["listed, of several levels", DOUBTFUL],
        _ if is_noisy => ["surely best", "perhaps best"],
        _ if list.ranking.as_ref().is_some_and(|own| own.1.top.is_some()) => {
            ["picked from the best", DOUBTFUL]
        }
        _ => ["best", DOUBTFUL],
    }
}

/// What the list rests on, where the dots do not show that.
pub(super) fn grounds(problem: &Problem<'_>, list: &List, spec: &Spec) -> Vec<String> {
    let preference = &list.preference;
    let is_plain = importance_edges(preference).is_empty()
        && preference.criteria().iter().all(|own| own.width().is_none());
    let written = (list.heard.directed.is_empty() && !is_plain)
        .then(|| format!("The preference is {preference}."));
    let groups = problem
        .has_groups()
        .then(|| format!("Each row competes only within its group of {}.", spec.by.join(" and ")));
    let conditions = Vec::from_iter(spec.conditions().map(String::as_str));
    let limits = (!conditions.is_empty()).then(|| format!("Limits: {}.", conditions.join("; ")));
    [written, groups, limits].into_iter().flatten().collect()
}

/// For each of `rows` its group and its name, with its number only if it needs one.
pub(super) fn names(case: Explanation<'_>, spec: &Spec, rows: &[usize]) -> Vec<String> {
    let table = case.names.table;
    // The name of an alternative has its group in it.
    let needs_group = case.problem.has_groups() && !case.names.are_of_alternatives();
    let by = spec.by.iter().filter(|_| needs_group).filter_map(|name| table.find(name).ok());
    let group = |row: usize| -> String {
        let cells = by.clone().map(|column| table.cell(row, column).trim());
        let cells = cells.map(|cell| if cell.is_empty() { "missing" } else { cell });
        cells.map(|cell| format!("{}: ", on_one_line(cell))).collect()
    };
    let plain = Vec::from_iter(rows.iter().map(|&row| case.names.name(row)));
    let name = |(&row, own): (&usize, &Option<String>)| {
        let is_alone = plain.iter().filter(|other| *other == own).count() == 1;
        group(row) + &own.clone().filter(|_| is_alone).unwrap_or_else(|| case.names.row(row))
    };
    rows.iter().zip(&plain).map(name).collect()
}
