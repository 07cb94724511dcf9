//! People who rule some rows out and add up what each attribute of the rest is worth.

mod appeal;
mod consideration;
mod design;
mod favourites;
mod gaussian;
mod hierarchy;
mod hints;
mod likelihood;
mod moves;
mod person;
mod point_estimate;
mod response;
mod scores;
mod tree;
mod utility;

use std::sync::Arc;

use pskyline_constraints::Budget;
use pskyline_elicit::Question;
use rayon::prelude::*;

use self::appeal::Marked;
use self::design::Design;
use self::favourites::Search;
use self::gaussian::Gaussian;
use self::likelihood::{Choices, Panel, Scratch, Shown};
use self::moves::{Move, Proposal};
use self::person::Weigher;
pub(crate) use self::point_estimate::Change;
use self::response::Styles;
use self::scores::Layout;
use self::tree::Tree;
use self::utility::Form;
use crate::contenders::Contenders;
use crate::kind::{Kind, Leaning, Marginals, Orders, PointEstimate, Predictive};
use crate::marks::{Chances, Marks, NONE, TOSS_UP};
use crate::math::{LANES, Lanes, Random, each, ln, vectorised};
use crate::ordering::{Order, RowSet};
use crate::prior::DrawCount;
use crate::sampler::{Model, Particles};
use crate::space::{ChoiceSet, Space};

pub(crate) struct Weighers {
    table: Arc<Table>,
    /// The prior, as a mixture in equal shares.
    mixture: Arc<[Gaussian]>,
    marks: Marks,
    contenders: Contenders,
    marked: Marked,
    choices: Choices,
    /// The panel's rows.
    rated: Shown,
    panel: Arc<Panel>,
}

struct Table {
    space: Arc<Space>,
    layout: Layout,
    candidates: Tree,
}

impl Weighers {
    pub(crate) fn new(space: &Arc<Space>) -> Self {
        let (layout, candidates) = (Layout::new(space), Tree::new(space));
        let table = Table { space: Arc::clone(space), layout, candidates };
        Self::of(&table.into(), &[Gaussian::default()].into(), Arc::default(), &Marks::default())
    }

    /// On the same table, with no marks and nothing known of other people.
    pub(crate) fn anyone(&self) -> Self {
        Self::of(&self.table, &[Gaussian::default()].into(), Arc::default(), &Marks::default())
    }

    /// For the ratings of `marks`. `strong` rows are likely to be someone's favourite.
    pub(crate) fn rating(&self, marks: &Marks, strong: &[usize], random: &mut Random) -> Self {
        if marks.ratings.is_empty() {
            return self.with(marks);
        }
        let panel = Panel::new(self.space(), marks, strong, random);
        Self::of(&self.table, &self.mixture, panel.into(), marks)
    }

    fn of(table: &Arc<Table>, mixture: &Arc<[Gaussian]>, panel: Arc<Panel>, marks: &Marks) -> Self {
        let (space, marked) = (&table.space, Marked::new(&table.space, marks));
        Self {
            table: Arc::clone(table),
            mixture: Arc::clone(mixture),
            marks: marks.clone(),
            contenders: Contenders::new(space, marks),
            choices: Choices::new(space, &marked, &marks.choices),
            rated: Shown::new(space, &marked, &panel.rows),
            marked,
            panel,
        }
    }

    /// The favourites of some weighers from the prior.
    pub(crate) fn strong_rows(&self, random: &mut Random) -> Vec<usize> {
        let pilot_draws: Vec<_> =
            (0..self.space().prior.effort.pilot_draws).map(|_| self.draw(random)).collect();
        let lists = self.best_rows(&pilot_draws.iter().collect::<Vec<_>>(), &Budget::unlimited());
        let mut seen = std::collections::HashSet::new();
        let firsts = lists.into_iter().flatten().filter_map(|list| list.first().copied());
        firsts.filter(|&at| seen.insert(at)).map(|at| self.contenders.row(at)).collect()
    }

    fn space(&self) -> &Space {
        &self.table.space
    }

    fn search(&self) -> Search<'_> {
        Search::new(&self.contenders, &self.table.candidates, &self.marked)
    }
}

impl Model for Weighers {
    type Person = Weigher;
    type Move = Move;
    type Scratch = Scratch;

    fn effort(&self) -> (usize, usize) {
        let effort = &self.space().prior.effort;
        let [some, more, most] = effort.weigher_steps;
        let steps = (some + more * self.space().axes.len()).min(most);
        let (usual, times) = effort.many_marks;
        let [few, many] = effort.many_candidates;
        let candidates =
            if self.space().has_open_axis() { many } else { self.space().candidates.len() };
        let surplus = candidates.clamp(few, many) - few;
        let particles = effort.weighers + effort.weighers * surplus / (many - few);
        (particles, steps * self.marks.choices.len().clamp(usual, usual * times) / usual)
    }

    fn draw(&self, random: &mut Random) -> Weigher {
        Weigher::draw(self.space(), &self.table.layout, &self.mixture, random)
    }

    fn moves(&self) -> Vec<(Move, f32)> {
        let liked_share =
            self.marks.ratings.liked.len() as f32 / self.marked.rows.len().max(1) as f32;
        Move::frequencies(&self.table.layout, liked_share)
    }

    fn propose(
        &self,
        step: Move,
        person: &mut Weigher,
        peers: &[Weigher],
        random: &mut Random,
    ) -> f64 {
        Proposal::make(self, step, person, peers, random)
    }

    fn needs_one_test(step: Move) -> bool {
        matches!(step, Move::Whim)
    }

    fn log_likelihood(&self, person: &Weigher, from: usize, scratch: &mut Scratch) -> f64 {
        vectorised(
            #[inline(always)]
            || self.choices.log_likelihood(person, from, scratch),
        )
    }

    fn rating_count(&self) -> usize {
        self.marks.ratings.rows().count()
    }

    /// It is their pickiness that is tempered. A power of the likelihood would be flat but for the few
    /// tastes under which a liked row is at the very top, and so would lead no particle there.
    fn log_likelihood_of_ratings(
        &self,
        person: &Weigher,
        coldness: f32,
        scratch: &mut Scratch,
    ) -> f64 {
        let mut total = 0.0;
        vectorised(
            #[inline(always)]
            || self.each_rating(person, coldness, scratch, |own| total += ln(own.total())),
        );
        total.into()
    }
}

impl Kind for Weighers {
    fn with(&self, marks: &Marks) -> Self {
        Self::of(&self.table, &self.mixture, Arc::clone(&self.panel), marks)
    }

    fn draw_count(&self) -> DrawCount {
        self.space().prior.effort.weigher_draws
    }

    fn best_rows(&self, people: &[&Weigher], budget: &Budget) -> Option<Vec<Vec<u32>>> {
        let search = self.search();
        let of_person = |own: &&Weigher| {
            (!budget.is_spent()).then(|| search.favourites(&own.utility, Some(&own.appeal)))
        };
        people.par_iter().map(of_person).collect()
    }

    fn predict<'a>(&'a self, people: &[&'a Weigher], sets: &[ChoiceSet]) -> Predictive<'a> {
        let (shown, sets) = Shown::of_sets(self.space(), &self.marked, sets.iter().cloned());
        let of_block = |people: &[&Weigher]| {
            let (mut by_row, mut utilities) = (vec![[0.0; LANES]; shown.len()], Vec::new());
            for (lane, person) in people.iter().enumerate() {
                shown.utilities(person, &mut utilities);
                by_row.iter_mut().zip(&utilities).for_each(|(lanes, &own)| lanes[lane] = own);
            }
            (Styles::new(|lane| people[lane.min(people.len() - 1)].style), by_row)
        };
        let blocks: Vec<(Styles, Vec<Lanes>)> = people.par_chunks(LANES).map(of_block).collect();
        Box::new(move |set, out| {
            let (set, mut utilities) = (&sets[set], [[0.0; LANES]; Question::MOST_CHOICES]);
            let sizes = each(|_| set.len() as f32);
            vectorised(
                #[inline(always)]
                || {
                    for ((styles, by_row), chances) in blocks.iter().zip(out) {
                        utilities.iter_mut().zip(set).for_each(|(own, &row)| *own = by_row[row]);
                        let responses = styles.respond(&utilities[..set.len()], &sizes);
                        for answer in (0..set.len()).chain([TOSS_UP, NONE]) {
                            chances[answer] = responses.total(answer);
                        }
                    }
                },
            );
        })
    }

    fn orders<'a>(&'a self, people: Vec<&'a Weigher>, row_set: &'a RowSet<'_>) -> Orders<'a> {
        let (space, RowSet { rows, values }) = (self.space(), row_set);
        let design = Design::of(&space.axes, rows.len(), |at, position| values[at][position]);
        let shown = Shown::of(design, &self.marked, rows, |at| row_set.key(space, at));
        Box::new(move |who| {
            let mut all = Vec::new();
            shown.utilities(people[who], &mut all);
            Order::Utilities { all, margin: people[who].appeal.margin() }
        })
    }

    fn chances(&self, person: &Weigher) -> Vec<Chances> {
        let mut all = Vec::new();
        self.each_rating(person, 1.0, &mut Scratch::default(), |own| all.push(own));
        self.choices.chances(person, &mut all);
        all
    }

    fn leaning(&self, person: &Weigher, at: usize) -> Leaning {
        match person.utility.gains[at] {
            gain if gain.weight == 0.0 => person.utility.consideration.leaning(at),
            gain => match gain.form {
                Form::Curve(curve) => curve.direction().map_or(Leaning::Picks, Leaning::Towards),
                Form::Words(_) => Leaning::Picks,
            },
        }
    }

    fn point_estimate(
        &self,
        particles: &Particles<Weigher>,
        marginals: &Marginals<'_>,
    ) -> PointEstimate {
        self.fit(particles, marginals)
    }
}

#[cfg(test)]
impl Weighers {
    /// The positions among `rows` of those at the top, from the utility of every one.
    pub(crate) fn plain_favourites(&self, person: &Weigher, rows: &[usize]) -> Vec<u32> {
        let (seen, mut all) =
            (Vec::from_iter(rows.iter().copied().map(crate::space::Seen::listed)), Vec::new());
        Shown::new(self.space(), &self.marked, &seen).utilities(person, &mut all);
        let least = all.iter().copied().fold(f32::MIN, f32::max) - person.appeal.margin();
        (0..).zip(all).filter(|&(_, utility)| utility >= least).map(|(at, _)| at).collect()
    }

    pub(crate) fn statistics_of(&self, person: &Weigher) -> Vec<(String, f64)> {
        let Weigher { scores, appeal, utility, .. } = person;
        let appeal_of = |row| appeal.of(self.marked.identity(row, self.space().key(row)));
        let groups = [
            ("weight", &scores.weights[..]),
            ("shape", scores.shapes.as_flattened()),
            ("limit", scores.limits.as_flattened()),
            ("limits", &[utility.consideration.limits.len() as f32]),
            ("habit", &scores.habits),
            ("style", &scores.style),
            ("appeal", &[appeal.score, appeal_of(0), appeal_of(5)]),
            ("share of a weight", &[utility.unit * utility.gains[0].weight]),
        ];
        let numbered = groups.into_iter().flat_map(|(name, all)| {
            all.iter().enumerate().map(move |(at, &own)| (format!("{name} {at}"), own.into()))
        });
        numbered.chain([("wants balance".into(), f64::from(utility.balance > 0.0))]).collect()
    }
}
