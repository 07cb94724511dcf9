//! Whether rated rows are among a ranker's best, and about how many best rows there are.
//!
//! A full query at each step would cost too much. So each row is set against the few rivals that
//! are likeliest to beat it, and the best rows are counted on a panel.

use pskyline_algebra::Comparison;
use pskyline_constraints::Budget;
use pskyline_winnow::{Column, Dataset};
use rand::prelude::*;
use rayon::prelude::*;

use super::lanes::{GROUP, Lanes, Scratch};
use super::person::Ranker;
use crate::marks::{Chances, Ratings};
use crate::math::Random;
use crate::prior::Prior;
use crate::space::{Seen, Space};

/// Of the rated rows so many are searched for rivals, lest the work grow with their square.
const MOST_RATED_RIVALS: usize = 1000;

pub(super) struct Rated {
    likes: usize,
    dislikes: usize,
    /// A group of rivals for each rated row, and then a word of them for each panel row. A disliked
    /// row's first rivals are the liked ones.
    lanes: Lanes,
    panel: usize,
    candidates: usize,
}

impl Rated {
    /// `None` if the budget runs out.
    pub(super) fn new(
        space: &Space,
        ratings: &Ratings,
        strong: &[usize],
        random: &mut Random,
        budget: &Budget,
    ) -> Option<Self> {
        let (likes, dislikes) = (ratings.liked.len(), ratings.disliked.len());
        let effort = &space.prior.effort;
        let unrated =
            space.candidates.iter().filter(|row| ratings.liked.binary_search(row).is_err());
        let unrated: Vec<usize> = unrated.copied().collect();
        let panel = unrated.sample(random, if likes > 0 { effort.panel } else { 0 }).copied();
        let rated = ratings.rows().map(Seen::rated);
        let subjects: Vec<Seen> = rated.chain(panel.map(Seen::listed)).collect();
        let searched =
            space.candidates.sample(random, if ratings.is_empty() { 0 } else { effort.rivals.0 });
        let rows: Vec<Seen> =
            subjects.iter().copied().chain(searched.copied().map(Seen::listed)).collect();
        let known = space.axes.iter().filter(|axis| !axis.is_open).map(|axis| {
            Column::low(rows.iter().map(|&row| axis.cost(row, 0, 0)).collect::<Vec<_>>())
        });
        let known = Dataset::new(known.collect()).ok();
        let strong_share = effort.rivals.1[usize::from(space.has_open_axis())];
        let first_rival = subjects.len().saturating_sub(MOST_RATED_RIVALS);

        let rivals_of = |(at, &row): (usize, &Seen)| {
            budget.check()?;
            let words = if at < likes + dislikes { GROUP } else { 1 };
            let liked = &ratings.liked
                [..if (likes..likes + dislikes).contains(&at) { likes.min(64) } else { 0 }];
            let threats =
                known.iter().flat_map(|known| threats(known, first_rival, at, 64 * words));
            let threats = threats.map(|at| rows[at]);
            let known = liked.iter().chain(strong.iter().take(strong_share * words));
            let rivals =
                known.copied().map(Seen::listed).chain(threats).chain(rows.iter().copied());
            // A row with a blank would otherwise beat itself.
            let rivals = rivals.map(|rival| if rival.row == row.row { row } else { rival });
            let pairs = rivals.chain(std::iter::repeat(row)).map(|rival| [rival, row]);
            Some(pairs.take(64 * words).collect::<Vec<_>>())
        };
        let pairs: Vec<_> =
            subjects.par_iter().enumerate().filter_map(rivals_of).flatten_iter().collect();
        budget.check()?;
        Some(Self {
            likes,
            dislikes,
            lanes: Lanes::new(&space.axes, &pairs),
            panel: subjects.len() - likes - dislikes,
            candidates: space.candidates.len(),
        })
    }

    pub(super) fn len(&self) -> usize {
        self.likes + self.dislikes
    }

    /// Calls `visit` for each rating.
    pub(super) fn each(
        &self,
        ranker: &Ranker,
        prior: &Prior,
        scratch: &mut Scratch,
        mut visit: impl FnMut(Chances),
    ) {
        if self.len() == 0 {
            return;
        }
        let won = self.lanes.judge(ranker, scratch);
        let (rated, panel) = won.split_at(GROUP * (self.likes + self.dislikes));
        let (liked, disliked) = rated.as_chunks::<GROUP>().0.split_at(self.likes);
        let lapse_rate = prior.anyone.lapses[ranker.lapse_rate].0;
        let is_best = |words: &[u64; GROUP]| *words == [0; GROUP];

        let unbeaten = panel[..self.panel].iter().filter(|&&word| word == 0).count();
        let unseen = self.candidates.saturating_sub(self.likes + self.panel) as f32;
        // A share of 0 among the unseen would be too bold, so a fifth of a row is added.
        let best = (liked.iter().filter(|words| is_best(words)).count() + unbeaten) as f32
            + unseen * (unbeaten as f32 + 0.2) / (self.panel as f32 + 0.2);
        for words in liked {
            let meant = if is_best(words) { 1.0 / best } else { 0.0 };
            visit(Chances::new(meant, 1.0 / self.candidates as f32, lapse_rate));
        }
        let liked_lanes = u64::MAX.unbounded_shr(64_usize.saturating_sub(self.likes) as u32);
        for words in disliked {
            let meant = match words {
                _ if is_best(words) => 0.0,
                [first, ..] if self.likes == 0 || first & liked_lanes != 0 => 1.0,
                _ => prior.ranker.beaten_by_others,
            };
            visit(Chances::new(meant, 0.5, lapse_rate));
        }
    }
}

/// Up to `count` rows of `table`, from `first` on, that could beat `row`, those with the fewest losses
/// first. As in the paper's redundancy removal, a row is left out if it can win only where a kept one does.
fn threats(table: &Dataset<'_>, first: usize, row: usize, count: usize) -> Vec<usize> {
    let comparisons = table.compare_range(first..table.row_count(), row).expect("the rows exist");
    let mut all: Vec<(Comparison, usize)> = comparisons.into_iter().zip(first..).collect();
    all.retain(|(each, _)| !each.better_in().is_empty());
    all.sort_unstable_by_key(|&(each, at)| {
        (each.worse_in().len(), 64 - each.better_in().len(), each, at)
    });
    all.dedup_by_key(|(each, _)| *each);
    let mut kept: Vec<(Comparison, usize)> = Vec::new();
    for (next, at) in all {
        let covers = |(kept, _): &(Comparison, usize)| {
            kept.worse_in().is_subset(next.worse_in())
                && next.better_in().is_subset(kept.better_in())
        };
        if kept.len() < count && !kept.iter().any(covers) {
            kept.push((next, at));
        }
    }
    kept.into_iter().map(|(_, at)| at).collect()
}
