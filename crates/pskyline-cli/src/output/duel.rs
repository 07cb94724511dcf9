use pskyline::{Duel, Problem};

use super::{RowNames, Sheet};

/// Two rows, attribute by attribute, with a mark on the better value. `labels` go before their
/// names.
pub(crate) fn side_by_side(
    problem: &Problem<'_>,
    names: RowNames<'_>,
    duel: &Duel,
    labels: [&str; 2],
) -> String {
    let ((first, second), comparison) = (duel.rows(), duel.comparison());
    let heading = |label: &str, row| format!("{label}{}", names.row(row));
    let mut sheet =
        Sheet::new([String::new(), heading(labels[0], first), heading(labels[1], second)]);
    for (attribute, &column) in
        problem.preference().expression().attributes().iter().zip(problem.columns())
    {
        let value = |row, is_better: bool| {
            let cell = names.table.cell(row, column).trim();
            format!(
                "{}{}",
                if cell.is_empty() { "(missing)" } else { cell },
                if is_better { "  ◀ better" } else { "" }
            )
        };
        sheet.push([
            names.table.names()[column].clone(),
            value(first, comparison.better_in().contains(attribute)),
            value(second, comparison.worse_in().contains(attribute)),
        ]);
    }
    sheet.to_plain_table()
}
