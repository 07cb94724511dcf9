//! Rows side by side, a line for each attribute and for each other column.

use pskyline::Error;
use pskyline::algebra::{Attribute, AttributeSet, TermNode};

use super::Explanation;

/// An attribute or a column in some rows.
#[derive(Debug)]
pub struct Line {
    pub name: String,
    /// A missing one is empty.
    pub values: Vec<String>,
    /// The places of the rows that are best in it, if that is known and some row is worse.
    pub best: Vec<usize>,
    /// Whether the rows tie in it, though their values differ.
    pub is_near_tie: bool,
    /// The column whose cells it shows, unless it is a term or a summary.
    pub column: Option<usize>,
}

impl Explanation<'_> {
    /// A line for each attribute. No row is called best in the `open` ones.
    pub fn lines(&self, rows: &[usize], open: AttributeSet) -> Result<Vec<Line>, Error> {
        let (problem, errors) = (self.problem, self.problem.standard_errors()?);
        let (mut losses, mut near_ties) =
            (vec![AttributeSet::EMPTY; rows.len()], AttributeSet::EMPTY);
        for (lost, &row) in losses.iter_mut().zip(rows) {
            for &rival in rows.iter().filter(|&&rival| rival != row) {
                let duel = problem.compare(row, rival)?;
                *lost |= duel.comparison().worse_in();
                near_ties |= duel.near_ties();
            }
        }
        let line = |attribute: Attribute| {
            let mut best =
                Vec::from_iter((0..rows.len()).filter(|&at| !losses[at].contains(attribute)));
            let is_tie = best.len() == rows.len();
            best.retain(|_| !is_tie && !open.contains(attribute));
            Line {
                name: self.label(attribute).into(),
                values: match problem.is_noisy(attribute) {
                    true => {
                        rows.iter().map(|&row| self.with_error(&errors, attribute, row)).collect()
                    }
                    false => self.values_in(rows, attribute),
                },
                best,
                is_near_tie: is_tie && near_ties.contains(attribute),
                column: self.whole_column(attribute),
            }
        };
        Ok(problem.dataset().attributes().iter().map(line).collect())
    }

    /// A line for each column that neither the attributes nor the rows' names show.
    pub fn other_lines(&self, rows: &[usize]) -> Result<Vec<Line>, Error> {
        let (table, attributes) = (self.names.table, self.problem.dataset().attributes());
        let shown = Vec::from_iter(attributes.iter().filter_map(|each| self.whole_column(each)));
        let mut lines = Vec::new();
        for (at, name) in table.names().iter().enumerate() {
            if self.names.column != Some(at)
                && !shown.contains(&at)
                && self.problem.is_same_in_repeats(at)?
            {
                let values = rows.iter().map(|&row| table.cell_with_unit(row, at).into()).collect();
                lines.push(Line {
                    name: name.clone(),
                    values,
                    best: Vec::new(),
                    is_near_tie: false,
                    column: Some(at),
                });
            }
        }
        Ok(lines)
    }

    fn whole_column(&self, attribute: Attribute) -> Option<usize> {
        let term = self.problem.preference().criteria()[attribute.index()].term();
        matches!(term.node(), TermNode::Column(_) | TermNode::NumberIn(..))
            .then(|| self.problem.columns()[attribute.index()])
    }
}
