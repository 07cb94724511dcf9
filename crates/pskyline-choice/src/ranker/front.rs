//! A ranker's best rows, exactly.

use std::sync::OnceLock;

use pskyline_algebra::{Attribute, AttributeSet, Expression, Operator};
use pskyline_winnow::{Column, Dataset};

use super::person::Ranker;
use crate::ordering::Order;
use crate::space::{Axis, Space};

/// The candidates as rankers see them. Each view of each axis is built when it is first needed.
pub(super) struct Front(Vec<Vec<OnceLock<Column<'static>>>>);

impl Front {
    pub(super) fn new(space: &Space) -> Self {
        let views = space.axes.iter().map(|axis| axis.directions.len() * axis.widths.len());
        Self(views.map(|count| vec![OnceLock::new(); count]).collect())
    }

    /// The positions of the best candidates.
    pub(super) fn best(&self, space: &Space, ranker: &Ranker) -> Vec<u32> {
        let column = |at: usize, level: u8| {
            let (axis, way) = (&space.axes[at], usize::from(ranker.views[at].way.unwrap_or(0)));
            let values = space.candidates.iter().map(|&row| axis.values[row]);
            let build = || ranker.column(axis, at, level, values);
            match axis.words {
                Some(_) => build(),
                None => self.0[at][way * axis.widths.len() + usize::from(level)]
                    .get_or_init(build)
                    .clone(),
            }
        };
        let best = ranker.order(space, column).best();
        best.into_iter().map(|position| position as u32).collect()
    }
}

impl Ranker {
    /// Some `values` of the axis `at` as they see them, in the bands of `level`.
    pub(super) fn column(
        &self,
        axis: &Axis,
        at: usize,
        level: u8,
        values: impl Iterator<Item = f64>,
    ) -> Column<'static> {
        let way = usize::from(self.views[at].way.unwrap_or(0));
        let costs = values.map(|value| axis.cost_of(value, way, level.into()));
        let Some(words) = &axis.words else { return Column::low(costs.collect::<Vec<_>>()) };
        let ranks: Vec<u8> = (0..words.len()).map(|own| self.rank(at, own) as u8).collect();
        let rank = |word: f64| ranks.get(word as usize).copied().unwrap_or(u8::MAX);
        Column::low(costs.map(rank).collect::<Vec<_>>())
    }

    /// Given the `column` of each axis and level. Exact values break the ties that bands leave.
    pub(super) fn order(
        &self,
        space: &Space,
        column: impl Fn(usize, u8) -> Column<'static>,
    ) -> Order {
        let (views, expression) = (&self.views, self.expression());
        let mut columns: Vec<_> = (0..views.len()).map(|at| column(at, views[at].level)).collect();
        let banded = expression.attributes().iter().filter(|each| views[each.index()].level > 0);
        columns.extend(
            banded.map(|each| column(each.index(), 0)).take(Attribute::LIMIT - views.len()),
        );
        let all = AttributeSet::first_n(columns.len()).expect("there is room for them");
        let exact = Expression::skyline(all - space.attributes()).ok();
        let whole = Expression::join(Operator::Prioritized, [expression].into_iter().chain(exact));
        let table = Dataset::new(columns).expect("these are columns of the same rows");
        Order::Relation(table, whole.expect("the attributes differ"))
    }
}
