use pskyline::algebra::AttributeSet;
use pskyline::{Duel, Problem};
use pskyline_app::Explanation;

use super::{RowNames, Sheet};

/// Two rows, attribute by attribute, with a mark on the better value.
/// Nothing is marked in the `open` attributes, whose direction is not known.
pub(crate) fn side_by_side(
    problem: &Problem<'_>,
    names: RowNames<'_>,
    duel: &Duel,
    [own, other]: [String; 2],
    open: AttributeSet,
) -> String {
    let ((first, second), comparison) = (duel.rows(), duel.comparison());
    let (case, errors) =
        (Explanation { problem, names }, problem.standard_errors().unwrap_or_default());
    let mut sheet = Sheet::new([String::new(), own, other]);
    for attribute in problem.preference().expression().attributes() {
        let shown = |value: String, is_better: bool| {
            let remark = match is_better && !open.contains(attribute) {
                true => "  ◀ better",
                false if duel.near_ties().contains(attribute) => "  ≈ tie",
                false => "",
            };
            format!("{}{remark}", if value.is_empty() { "(missing)" } else { &value })
        };
        let [own, other] = match problem.is_noisy(attribute) {
            true => [first, second].map(|row| case.with_error(&errors, attribute, row)),
            false => case.values_in([first, second], attribute),
        };
        sheet.push([
            case.label(attribute).to_owned(),
            shown(own, comparison.better_in().contains(attribute)),
            shown(other, comparison.worse_in().contains(attribute)),
        ]);
    }
    sheet.to_plain_table()
}
