//! A ranker's best rows, exactly.

use std::sync::OnceLock;

use pskyline_algebra::{Attribute, AttributeSet, Expression, Operator};
use pskyline_winnow::{Column, Dataset, winnow};

use super::person::Ranker;
use crate::space::{Seen, Space};

/// The candidates as rankers see them. Each view of each axis is built when it is first needed.
pub(super) struct Front(Vec<Vec<OnceLock<Column<'static>>>>);

impl Front {
    pub(super) fn new(space: &Space) -> Self {
        let views = space.axes.iter().map(|axis| axis.directions.len() * axis.widths.len());
        Self(views.map(|count| vec![OnceLock::new(); count]).collect())
    }

    /// The positions of the best candidates.
    pub(super) fn best(&self, space: &Space, ranker: &Ranker) -> Vec<u32> {
        let (views, expression) = (&ranker.views, ranker.expression());
        let column = |at: usize, level: u8| {
            let (axis, way) = (&space.axes[at], usize::from(views[at].way.unwrap_or(0)));
            let costs = space.candidates.iter().map(|&row| Seen::listed(row));
            let costs = costs.map(|row| axis.cost(row, way, level.into()));
            if let Some(words) = &axis.words {
                let ranks: Vec<u8> =
                    (0..words.len()).map(|own| ranker.rank(at, own) as u8).collect();
                let rank = |word: f64| ranks.get(word as usize).copied().unwrap_or(u8::MAX);
                return Column::low(costs.map(rank).collect::<Vec<_>>());
            }
            let slot = &self.0[at][way * axis.widths.len() + usize::from(level)];
            slot.get_or_init(|| Column::low(costs.collect::<Vec<_>>())).clone()
        };
        let mut columns: Vec<_> = (0..views.len()).map(|at| column(at, views[at].level)).collect();
        let banded = expression.attributes().iter().filter(|each| views[each.index()].level > 0);
        columns.extend(
            banded.map(|each| column(each.index(), 0)).take(Attribute::LIMIT - views.len()),
        );
        let all = AttributeSet::first_n(columns.len()).expect("there is room for them");
        let exact = Expression::skyline(all - space.attributes()).ok();
        let whole = Expression::join(Operator::Prioritized, [expression].into_iter().chain(exact));
        let table = Dataset::new(columns).expect("these are the candidates' columns");
        let best =
            winnow(&table, &whole.expect("the attributes differ")).expect("they have columns");
        best.ones().map(|position| position as u32).collect()
    }
}
