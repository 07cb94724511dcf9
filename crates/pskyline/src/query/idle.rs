//! Attributes that a priority leaves nothing to decide.

use pskyline_algebra::{
    Attribute, AttributeOrder, AttributeSet, Criterion, Decimal, Expression, Node, Width,
};
use pskyline_graph::PGraph;
use pskyline_table::Kind;
use pskyline_winnow::{FixedBitSet, Ranking};

use crate::Problem;
use crate::bind::Bound;

/// Looking costs a query for each priority, which is too much for a result deeper than this.
const MOST_LEVELS: usize = 16;
/// How many values a suggested width is estimated from.
const SAMPLE: usize = 1000;

impl Problem<'_> {
    /// If some `Q` of a `P & Q` made no difference to `ranking`, a note that says so and shows
    /// how to let near values of `P` tie. It runs a query for each operand that it tries.
    /// An excerpt lacks the rows to tell by, and gives none.
    pub fn idle_note(&self, ranking: &Ranking) -> Option<String> {
        let (expression, preference) = (self.preference.expression(), &self.preference);
        let depth = Some(*ranking.levels().iter().max()? as usize).filter(|&n| n <= MOST_LEVELS)?;
        let idle = self.rows_in_all.is_none().then(|| self.idle(expression, depth, None))?;
        let graph = PGraph::from(expression);
        // Whatever was measured, true values never tie.
        let never_ties = |each: &Attribute| {
            self.is_noisy(*each) && preference.criteria()[each.index()].width().is_none()
        };
        let noisy: AttributeSet = expression.attributes().iter().filter(never_ties).collect();
        let idle = idle | graph.children(noisy);
        let above = graph.parents(idle) - idle;
        if idle.is_empty() || self.row_count() < 2 {
            return None;
        }
        let names = |set: AttributeSet| {
            set.iter().map(|each| preference.name(each)).collect::<Vec<_>>().join(", ")
        };
        let mut in_order = expression.leaves().into_iter().filter(|each| above.contains(*each));
        let advice = in_order.find_map(|each| banded(&self.attributes[each.index()]));
        Some(format!(
            "{} decided nothing: what follows & counts only between rows that are equal in {}{}.{}",
            names(idle),
            names(above),
            if above.intersects(noisy) { ", and noisy values never truly are" } else { "" },
            advice.map_or(String::new(), |each| format!(" To let near values tie, write {each}")),
        ))
    }

    /// The Pareto front of all rows in scope, whatever their groups.
    pub(crate) fn front(&self) -> FixedBitSet {
        self.dataset.skyline().ones().filter(|&row| self.in_scope(row)).collect()
    }

    /// The attributes that only break ties which do not occur in the first `depth` levels.
    pub(crate) fn idle(
        &self,
        expression: &Expression,
        depth: usize,
        among: Option<&FixedBitSet>,
    ) -> AttributeSet {
        let rank = |expression: &Expression| {
            let query = self.query(expression).levels(depth);
            among.map_or(query, |rows| query.within(rows)).run(&self.dataset).ok()
        };
        let whole = std::cell::LazyCell::new(|| rank(expression));
        let mut idle = AttributeSet::EMPTY;
        let mut pending = vec![expression];
        while let Some(node) = pending.pop() {
            let mut operands = node.children();
            while let (Node::Prioritized(_), [rest @ .., last]) = (node.node(), operands)
                && !rest.is_empty()
                && expression.without(idle | last.attributes()).is_some_and(|e| rank(&e) == *whole)
            {
                (idle, operands) = (idle | last.attributes(), rest);
            }
            pending.extend(operands);
        }
        idle
    }
}

/// The attribute with bands of about a tenth of its spread, if it has none and can have them.
fn banded(Bound { criterion, values, kind, .. }: &Bound<'_>) -> Option<Criterion> {
    use AttributeOrder::{Around, High, Low};
    let rows = (0..values.len()).step_by(values.len().div_ceil(SAMPLE).max(1));
    let mut sample: Vec<f64> = rows.filter_map(|row| values.float(row)).collect();
    sample.retain(|value| value.is_finite());
    sample.sort_by(f64::total_cmp);
    let trimmed = sample.len() / 20;
    let spread = sample.iter().nth_back(trimmed)? - sample[trimmed];
    let mut width = spread / 10.0;
    if sample.iter().all(|value| value.fract() == 0.0) {
        width = width.max(1.0);
    }
    let amount: Decimal = format!("{width:.0e}").parse().ok()?;
    let can_tie = matches!(criterion.order(), Low | High | Around(_))
        && *kind != Kind::Category
        && width < spread;
    let bare = Some(criterion.clone()).filter(|each| can_tie && each.width().is_none())?;
    bare.within(Width::new(amount).ok()?).ok()
}
