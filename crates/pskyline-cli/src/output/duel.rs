use pskyline::algebra::AttributeSet;
use pskyline::report::Explanation;
use pskyline::{Duel, Problem};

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
        let [own, other] = Explanation { problem, names }.values_in([first, second], attribute);
        sheet.push([
            problem.preference().name(attribute).to_owned(),
            shown(own, comparison.better_in().contains(attribute)),
            shown(other, comparison.worse_in().contains(attribute)),
        ]);
    }
    sheet.to_plain_table()
}
