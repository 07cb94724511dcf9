use pskyline::algebra::{Attribute, AttributeSet, TermNode};
use pskyline::{Duel, Problem, Table};

use super::{RowNames, Sheet};

/// Two rows, attribute by attribute, with a mark on the better value. `labels` go before their
/// names. Nothing is marked in the `open` attributes, whose direction is not known.
pub(crate) fn side_by_side(
    problem: &Problem<'_>,
    names: RowNames<'_>,
    duel: &Duel,
    labels: [&str; 2],
    open: AttributeSet,
) -> String {
    let ((first, second), comparison) = (duel.rows(), duel.comparison());
    let heading = |label: &str, row| format!("{label}{}", names.row(row));
    let mut sheet =
        Sheet::new([String::new(), heading(labels[0], first), heading(labels[1], second)]);
    for attribute in problem.preference().expression().attributes() {
        let shown = |value: String, is_better: bool| {
            let remark = match is_better && !open.contains(attribute) {
                true => "  ◀ better",
                false if duel.near_ties().contains(attribute) => "  ≈ tie",
                false => "",
            };
            format!("{}{remark}", if value.is_empty() { "(missing)" } else { &value })
        };
        let [own, other] = values(problem, names.table, attribute, duel.rows());
        sheet.push([
            problem.preference().name(attribute).to_owned(),
            shown(own, comparison.better_in().contains(attribute)),
            shown(other, comparison.worse_in().contains(attribute)),
        ]);
    }
    sheet.to_plain_table()
}

/// An attribute in two rows: their cells, or a term's values with enough digits to tell them
/// apart. A missing value may be empty.
pub(crate) fn values(
    problem: &Problem<'_>,
    table: &Table,
    attribute: Attribute,
    rows: (usize, usize),
) -> [String; 2] {
    let rows = <[usize; 2]>::from(rows);
    let numbers = rows.map(|row| problem.value(attribute, row));
    match problem.preference().criteria()[attribute.index()].term().node() {
        TermNode::Column(_) => {
            rows.map(|row| table.cell(row, problem.columns()[attribute.index()]).trim().to_owned())
        }
        TermNode::Holds(_) => numbers.map(|met| if met == Some(1.0) { "yes" } else { "no" }.into()),
        _ => {
            let to_digits =
                |digits| numbers.map(|x| x.map_or(String::new(), |x| rounded(x, digits)));
            let apart = |[a, b]: &[String; 2]| a != b || numbers[0] == numbers[1];
            (6..17).map(to_digits).find(apart).unwrap_or_else(|| to_digits(17))
        }
    }
}

/// To so many significant digits, though never fewer than the whole part has.
fn rounded(value: f64, digits: usize) -> String {
    let short: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    match value.abs() {
        size if size != 0.0 && !(1e-6..1e15).contains(&size) => format!("{short:e}"),
        size if size >= 10_f64.powi(digits as i32) => format!("{value:.0}"),
        _ => short.to_string(),
    }
}
