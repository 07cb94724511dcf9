//! People who add up what each attribute is worth, and how well they explain the marks.

mod appeal;
mod camp;
mod crowd;
mod favourites;
mod manner;
mod person;
mod portrait;
mod sheet;
mod utility;

use std::collections::HashMap;
use std::sync::Arc;

use pskyline_constraints::Budget;
use rand::prelude::*;
use rayon::prelude::*;

use self::appeal::{Identity, Marked};
use self::camp::Camp;
use self::favourites::Search;
use self::manner::Manner;
use self::person::{Layout, Move, Weigher};
pub(crate) use self::portrait::Change;
use self::sheet::{LANES, Sheet};
use self::utility::{Form, each};
use crate::field::Field;
use crate::kind::{Kind, Leaning, Orders, Poll, Portrait, Sitter};
use crate::marks::{Chances, Marks};
use crate::math::{Random, dot, exp, ln, logistic, vectorised};
use crate::sampler::{Model, Population};
use crate::shelf::{Order, Shelf};
use crate::space::{Seen, Space};

pub(crate) struct Weighers {
    table: Arc<Table>,
    /// The prior, as a mixture in equal shares.
    camps: Arc<[Camp]>,
    marks: Marks,
    field: Field,
    marked: Marked,
    /// The two rows of each comparison, one after the other.
    compared: Shown,
    /// The liked rows, the disliked ones, and a panel that stands for the other candidates.
    rated: Shown,
    panel: Arc<Panel>,
}

struct Table {
    space: Arc<Space>,
    layout: Layout,
    candidates: Sheet,
}

#[derive(Default)]
struct Panel {
    rows: Vec<Seen>,
    /// How many rows each stands for.
    counts: Vec<f32>,
}

/// Rows that a person looks at.
struct Shown {
    sheet: Sheet,
    identities: Vec<Identity>,
}

impl Shown {
    fn new(space: &Space, marked: &Marked, rows: &[Seen]) -> Self {
        let identities = rows.iter().map(|seen| marked.identity(seen.row, space.key(seen.row)));
        Self { sheet: Sheet::new(&space.axes, rows), identities: identities.collect() }
    }

    /// Those of the rows from `start` on, and then zeros up to a multiple of `2 * LANES`.
    #[inline(always)]
    fn utilities(&self, person: &Weigher, start: usize, out: &mut Vec<f32>) {
        out.clear();
        for block in self.sheet.blocks().skip(start / LANES) {
            out.extend_from_slice(&person.utility.of(block));
        }
        out.drain(..start % LANES);
        out.truncate(self.identities.len() - start);
        for (utility, &identity) in out.iter_mut().zip(&self.identities[start..]) {
            *utility += person.appeal.of(identity);
        }
        out.resize(out.len().next_multiple_of(2 * LANES), 0.0);
    }
}

impl Weighers {
    pub(crate) fn new(space: &Arc<Space>) -> Self {
        let rows: Vec<_> = space.candidates.iter().copied().map(Seen::listed).collect();
        let (layout, candidates) = (Layout::new(&space.axes), Sheet::new(&space.axes, &rows));
        let table = Table { space: Arc::clone(space), layout, candidates };
        Self::of(&table.into(), &[Camp::default()].into(), Arc::default(), &Marks::default())
    }

    /// For the ratings of `marks`. `strong` rows are on the panel for themselves, since a sample
    /// would miss them.
    pub(crate) fn rating(&self, marks: &Marks, strong: &[usize], random: &mut Random) -> Self {
        if marks.ratings.is_empty() {
            return self.with(marks);
        }
        let (space, mut rows) = (self.space(), marks.ratings.rows().collect::<Vec<_>>());
        let (rated, size) = (rows.len(), space.prior.effort.panel);
        let strong = strong.iter().filter(|row| !rows.contains(row)).take(size);
        rows.extend(strong.collect::<Vec<_>>());
        let mut counts = vec![1.0; rows.len()];
        let others: Vec<_> = space.candidates.iter().filter(|row| !rows.contains(row)).collect();
        rows.extend(others.sample(random, size).copied());
        counts.resize(rows.len(), others.len() as f32 / (rows.len() - counts.len()) as f32);
        let seen = |(at, row)| if at < rated { Seen::rated(row) } else { Seen::listed(row) };
        let panel = Panel { rows: rows.into_iter().enumerate().map(seen).collect(), counts };
        Self::of(&self.table, &self.camps, panel.into(), marks)
    }

    fn of(table: &Arc<Table>, camps: &Arc<[Camp]>, panel: Arc<Panel>, marks: &Marks) -> Self {
        let (space, marked) = (&table.space, Marked::new(&table.space, marks));
        let compared = marks.comparisons.iter().flat_map(|each| space.side_by_side(each.rows));
        Self {
            table: Arc::clone(table),
            camps: Arc::clone(camps),
            marks: marks.clone(),
            field: Field::new(space, marks),
            compared: Shown::new(space, &marked, &compared.collect::<Vec<_>>()),
            rated: Shown::new(space, &marked, &panel.rows),
            marked,
            panel,
        }
    }

    /// The favourites of some weighers from the prior.
    pub(crate) fn strong_rows(&self, random: &mut Random) -> Vec<usize> {
        let scouts: Vec<_> =
            (0..self.space().prior.effort.scouts).map(|_| self.draw(random)).collect();
        let lists = self.best_rows(&scouts.iter().collect::<Vec<_>>(), &Budget::unlimited());
        let mut seen = std::collections::HashSet::new();
        let firsts = lists.into_iter().flatten().filter_map(|list| list.first().copied());
        firsts.filter(|&at| seen.insert(at)).map(|at| self.field.row(at)).collect()
    }

    fn space(&self) -> &Space {
        &self.table.space
    }

    fn search(&self) -> Search<'_> {
        Search::new(&self.field, &self.table.candidates, &self.marked)
    }

    /// Calls `visit` for each rating. A like is a draw from all rows, by a softmax of their
    /// utilities. A dislike is the likelier, the further its row is below the liked ones.
    #[inline(always)]
    fn each_rating(&self, person: &Weigher, scratch: &mut Scratch, mut visit: impl FnMut(Chances)) {
        let (likes, dislikes) = (self.marks.ratings.liked.len(), self.marks.ratings.disliked.len());
        if likes + dislikes == 0 {
            return;
        }
        let ([utilities, odds], Manner { pickiness, slips, .. }) = (scratch, person.manner);
        self.rated.utilities(person, 0, utilities);
        utilities.truncate(self.panel.counts.len());
        let top = utilities.iter().copied().fold(f32::MIN, f32::max);
        odds.clone_from(utilities);
        odds.iter_mut().for_each(|own| *own = exp(pickiness * (*own - top)));
        let (total, rows) = (dot(odds, &self.panel.counts), self.space().candidates.len() as f32);
        odds[..likes].iter().for_each(|own| visit(Chances::new(own / total, 1.0 / rows, slips)));

        let bar =
            if likes == 0 { top } else { utilities[..likes].iter().sum::<f32>() / likes as f32 };
        for utility in &utilities[likes..likes + dislikes] {
            let log_odds = pickiness * (bar - utility) - self.space().prior.weigher.reluctance;
            visit(Chances::new(logistic(log_odds), 0.5, slips));
        }
    }
}

type Scratch = [Vec<f32>; 2];

impl Model for Weighers {
    type Person = Weigher;
    type Move = Move;
    type Scratch = Scratch;

    fn effort(&self) -> (usize, usize) {
        let effort = &self.space().prior.effort;
        let [some, more, most] = effort.weigher_steps;
        let steps = (some + more * self.space().axes.len()).min(most);
        let (usual, times) = effort.many_marks;
        (effort.weighers, steps * self.marks.comparisons.len().clamp(usual, usual * times) / usual)
    }

    fn draw(&self, random: &mut Random) -> Weigher {
        Weigher::draw(self.space(), &self.table.layout, &self.camps, random)
    }

    fn moves(&self) -> Vec<(Move, f32)> {
        self.table.layout.moves()
    }

    fn propose(
        &self,
        step: Move,
        person: &mut Weigher,
        peers: &[Weigher],
        random: &mut Random,
    ) -> f64 {
        let setting = (self.space(), &self.table.layout, &self.marked, &self.camps[person.camp]);
        person.propose(step, setting, peers, random)
    }

    fn log_likelihood(&self, person: &Weigher, from: usize, [utilities, _]: &mut Scratch) -> f64 {
        vectorised(
            #[inline(always)]
            || {
                self.compared.utilities(person, 2 * from, utilities);
                let (blocks, mut total) = (utilities.as_chunks::<{ 2 * LANES }>().0, 0.0);
                for (rows, said) in blocks.iter().zip(self.marks.comparisons[from..].chunks(LANES))
                {
                    let [mut firsts, mut neithers] = [[0.0; LANES]; 2];
                    for lane in 0..LANES {
                        let [first, _, neither] =
                            person.manner.says(rows[2 * lane] - rows[2 * lane + 1]);
                        (firsts[lane], neithers[lane]) = (first.total(), neither.total());
                    }
                    for lane in (0..said.len()).filter(|&lane| said[lane].is_even) {
                        firsts[lane] = neithers[lane];
                    }
                    total += each(
                        #[inline(always)]
                        |lane| ln(firsts[lane]),
                    )[..said.len()]
                        .iter()
                        .sum::<f32>();
                }
                total.into()
            },
        )
    }

    fn log_likelihood_of_ratings(&self, person: &Weigher, scratch: &mut Scratch) -> f64 {
        let mut total = 0.0;
        vectorised(
            #[inline(always)]
            || self.each_rating(person, scratch, |own| total += ln(own.total())),
        );
        total.into()
    }
}

impl Kind for Weighers {
    fn with(&self, marks: &Marks) -> Self {
        Self::of(&self.table, &self.camps, Arc::clone(&self.panel), marks)
    }

    fn jury(&self) -> [usize; 3] {
        self.space().prior.effort.weigher_jury
    }

    fn best_rows(&self, people: &[&Weigher], budget: &Budget) -> Option<Vec<Vec<u32>>> {
        let (search, size) = (self.search(), people.len().div_ceil(4).clamp(1, 32));
        let tastes: Vec<_> = people.iter().map(|own| (&own.utility, Some(&own.appeal))).collect();
        let of_some = |some| (!budget.is_spent()).then(|| search.favourites(some));
        let all: Vec<_> = tastes.par_chunks(size).map(of_some).collect::<Option<_>>()?;
        Some(all.into_iter().flatten().collect())
    }

    fn poll<'a>(&'a self, people: &[&'a Weigher], pairs: &[[Seen; 2]]) -> Poll<'a> {
        let (mut rows, mut known) = (Vec::new(), HashMap::new());
        let mut index = |seen: Seen| {
            *known.entry(seen).or_insert_with(|| {
                rows.push(seen);
                rows.len() - 1
            })
        };
        let pairs: Vec<[usize; 2]> = pairs.iter().map(|pair| pair.map(&mut index)).collect();
        let shown = Shown::new(self.space(), &self.marked, &rows);
        let of_person = |person: &&Weigher| {
            let mut utilities = Vec::new();
            vectorised(
                #[inline(always)]
                || shown.utilities(person, 0, &mut utilities),
            );
            utilities
        };
        let by_person: Vec<_> = people.par_iter().map(of_person).collect();
        let of_row = |row| by_person.iter().map(|all| all[row]).collect();
        let by_row: Vec<Vec<f32>> = (0..rows.len()).into_par_iter().map(of_row).collect();
        let manners: Vec<Manner> = people.iter().map(|person| person.manner).collect();
        Box::new(move |pair, firsts, seconds| {
            let leads = by_row[pairs[pair][0]].iter().zip(&by_row[pairs[pair][1]]);
            let all = leads.zip(&manners).zip(firsts.iter_mut().zip(seconds));
            vectorised(
                #[inline(always)]
                || {
                    for (((a, b), manner), (first, second)) in all {
                        let says = manner.says(a - b);
                        (*first, *second) = (says[0].total(), says[1].total());
                    }
                },
            );
        })
    }

    fn orders<'a>(&'a self, people: Vec<&'a Weigher>, shelf: &'a Shelf<'_>) -> Orders<'a> {
        let (space, Shelf { rows, values }) = (self.space(), shelf);
        let shown = Shown {
            sheet: Sheet::of(&space.axes, rows.len(), |at, position| values[at][position]),
            identities: rows.iter().map(|&row| self.marked.identity(row, space.key(row))).collect(),
        };
        Box::new(move |who| {
            let mut all = Vec::new();
            shown.utilities(people[who], 0, &mut all);
            all.truncate(rows.len());
            Order::Utilities { all, margin: people[who].appeal.margin() }
        })
    }

    fn chances(&self, person: &Weigher) -> Vec<Chances> {
        let (mut all, scratch) = (Vec::new(), &mut Scratch::default());
        self.each_rating(person, scratch, |own| all.push(own));
        self.compared.utilities(person, 0, &mut scratch[0]);
        let compared = scratch[0].as_chunks().0.iter().zip(&self.marks.comparisons);
        all.extend(compared.map(|([a, b], each)| person.manner.says(a - b)[each.answer()]));
        all
    }

    fn leaning(&self, person: &Weigher, at: usize) -> Leaning {
        match person.utility.gains[at] {
            gain if gain.weight == 0.0 => Leaning::Ignores,
            gain => match gain.form {
                Form::Curve(curve) => curve.direction().map_or(Leaning::Picks, Leaning::Towards),
                Form::Words(_) => Leaning::Picks,
            },
        }
    }

    fn portrait(&self, population: &Population<Weigher>, sitter: &Sitter<'_>) -> Portrait {
        self.fit(population, sitter)
    }
}

#[cfg(test)]
impl Weighers {
    /// The positions among `rows` of those at the top, from the utility of every one.
    pub(crate) fn plain_favourites(&self, person: &Weigher, rows: &[usize]) -> Vec<u32> {
        let (seen, mut all) = (Vec::from_iter(rows.iter().copied().map(Seen::listed)), Vec::new());
        Shown::new(self.space(), &self.marked, &seen).utilities(person, 0, &mut all);
        all.truncate(rows.len());
        let least = all.iter().copied().fold(f32::MIN, f32::max) - person.appeal.margin();
        (0..).zip(all).filter(|&(_, utility)| utility >= least).map(|(at, _)| at).collect()
    }

    pub(crate) fn statistics_of(&self, person: &Weigher) -> Vec<(String, f64)> {
        let Weigher { scores, appeal, utility, .. } = person;
        let appeal_of = |row| appeal.of(self.marked.identity(row, self.space().key(row)));
        let groups = [
            ("weight", &scores.weights[..]),
            ("shape", scores.shapes.as_flattened()),
            ("habit", &scores.habits),
            ("manner", &scores.manner),
            ("appeal", &[appeal.score, appeal_of(0), appeal_of(5)]),
            ("share of a weight", &[utility.unit * utility.gains[0].weight]),
        ];
        let numbered = groups.into_iter().flat_map(|(name, all)| {
            all.iter().enumerate().map(move |(at, &own)| (format!("{name} {at}"), own.into()))
        });
        numbered.chain([("wants balance".into(), f64::from(utility.balance > 0.0))]).collect()
    }
}
