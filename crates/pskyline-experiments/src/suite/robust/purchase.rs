//! One simulated buyer's conversation, up to a given effort.

use pskyline::choice::{Estimate, Learner};
use pskyline::elicit::Response;
use pskyline::{Budget, Mark};
use rand::prelude::*;

use super::WRONG;
use super::buyer::Buyer;
use super::dialogue::favourites;
use crate::Random;
use crate::data::Shop;

/// A choice among four takes this much longer than one between two, in the RanCh data of McCausland
/// and others. A statement counts as much as a pair.
const EFFORT_OF_FOUR: f64 = 1.35;

/// What the buyer is shown, and may say.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    /// Two rows, of which they must take one.
    ForcedPairs,
    /// Two rows, or none of them.
    Pairs,
    Fours,
    /// Fours, and when a row on show breaks a hard limit, they state that limit.
    Statements,
}

/// How it stands where the dialogue stops, or the effort is spent. Shares are from 0 to 1.
#[derive(Clone, Copy, Default)]
pub(super) struct Purchase {
    pub(super) limits: usize,
    pub(super) is_listed: bool,
    pub(super) is_in_three: bool,
    pub(super) length: usize,
    pub(super) covers: f64,
    /// The share of the listed rows that break a hard limit, and of the questions whose rows all do.
    pub(super) unwanted_rows: f64,
    pub(super) wasted_questions: f64,
    pub(super) effort: f64,
    /// How many answers are called slips, and how many of those were meant.
    pub(super) doubts: usize,
    pub(super) wrong_doubts: usize,
    /// How many limits are hinted at, and how many of those are on a column where they have one.
    pub(super) hints: usize,
    pub(super) right_hints: usize,
}

impl Format {
    pub(super) const ALL: [Self; 4] =
        [Self::ForcedPairs, Self::Pairs, Self::Fours, Self::Statements];

    pub(super) fn name(self) -> &'static str {
        ["forced pairs", "pairs", "fours", "fours and statements"][self as usize]
    }

    fn size(self) -> usize {
        if matches!(self, Self::ForcedPairs | Self::Pairs) { 2 } else { 4 }
    }
}

impl Purchase {
    pub(super) fn make(shop: &Shop, format: Format, most_effort: f64, random: &mut Random) -> Self {
        let (buyer, seed) = (Buyer::draw(shop, random), random.random());
        let (mut marks, mut slips, mut stated) = (Vec::new(), Vec::new(), Vec::new());
        let mut learner =
            learner_within(shop, &buyer, &stated, &marks, seed).choices(format.size());
        let (mut effort, mut wasted) = (0.0, 0.0);
        let estimate = loop {
            let estimate =
                learner.estimate(&marks, &[], &Budget::unlimited()).expect("nobody is refused");
            let Some(question) = estimate.question().filter(|_| !estimate.is_settled()) else {
                break estimate;
            };
            let shown = question.choices();
            let broken = shown.iter().flat_map(|&row| buyer.broken(row)).next();
            let statement = broken.filter(|_| format == Format::Statements);
            let cost = if statement.is_some() || shown.len() == 2 { 1.0 } else { EFFORT_OF_FOUR };
            if effort + cost > most_effort {
                break estimate;
            }
            effort += cost;
            if let Some(limit) = statement {
                stated.push(limit);
                learner =
                    learner_within(shop, &buyer, &stated, &marks, seed).choices(format.size());
                continue;
            }
            let [meant, given] = [0.0, WRONG]
                .map(|wrong| buyer.answer(shown, format != Format::ForcedPairs, wrong, random));
            let mark = Response::new(question, given).mark();
            wasted += f64::from(!shown.iter().any(|&row| buyer.accepts(row)));
            slips.extend(mark.filter(|_| given != meant));
            marks.extend(mark);
        };
        let wasted_questions = wasted / marks.len().max(1) as f64;
        Self { effort, wasted_questions, ..Self::judged(&estimate, &buyer, &slips) }
    }

    fn judged(estimate: &Estimate, buyer: &Buyer, slips: &[Mark]) -> Self {
        let (best, mut rows) = (favourites(&buyer.utilities()), estimate.rows());
        rows.sort_by(|&a, &b| estimate.chance(b).total_cmp(&estimate.chance(a)));
        rows.truncate(5);
        let unwanted = rows.iter().filter(|&&row| !buyer.accepts(row)).count();
        let (doubted, hints) = (estimate.doubted(), estimate.hints());
        let right_hints = hints.iter().filter(|hint| buyer.has_limit_on(hint.attribute.index()));
        Self {
            limits: buyer.limit_count(),
            is_listed: rows.iter().any(|&row| best[row]),
            is_in_three: rows.iter().take(3).any(|&row| best[row]),
            length: rows.len(),
            covers: estimate.covers(&rows),
            unwanted_rows: unwanted as f64 / rows.len() as f64,
            doubts: doubted.len(),
            wrong_doubts: doubted.iter().filter(|mark| !slips.contains(mark)).count(),
            hints: hints.len(),
            right_hints: right_hints.count(),
            ..Self::default()
        }
    }
}

/// As the command makes it: rows outside the `stated` limits are blank, unless they are marked.
fn learner_within(
    shop: &Shop,
    buyer: &Buyer,
    stated: &[usize],
    marks: &[Mark],
    seed: u64,
) -> Learner {
    let is_within = |row: usize| stated.iter().all(|&limit| buyer.meets(limit, row));
    let mut outside = Vec::from_iter(marks.iter().flat_map(|mark| mark.rows()));
    outside.retain(|&row| !is_within(row));
    outside.sort_unstable();
    outside.dedup();
    let shop = shop.keeping(|row| is_within(row) || outside.contains(&row));
    let learner = Learner::with_withdrawn(&shop.features(), seed, &outside);
    learner.expect("some rows are within their limits").ruling_out(&outside)
}
