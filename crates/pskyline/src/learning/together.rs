use pskyline_choice::Compromise;
use serde_json::{Value, json};

use super::agreement::compared;
use super::places::Taste;
use crate::{Error, Finding, Preference, Problem, WeightedSum};

/// Further answers are asked for if they are expected to gain this share of the table's places.
const WORTH_ASKING: f64 = 0.005;

/// The rows that are best for whoever is served worst, as in a [`Compromise`], and what the people
/// have in common.
///
/// ```
/// use pskyline::{Mark, ReadOptions, Request, Table, Together};
///
/// let flats = "rent,size\n500,30\n700,45\n900,60\n1100,75\n1300,90\n";
/// let table = Table::from_bytes(flats.into(), &ReadOptions::new())?;
/// let ana = Request::new(&table, "low(rent)")?.marks([Mark::Prefer(0, 1)]).learn()?;
/// let ben = Request::new(&table, "high(size)")?.marks([Mark::Prefer(4, 3)]).learn()?;
/// assert_eq!(Together::new(&[("Ana", &ana), ("Ben", &ben)], Some(1))?.rows(), [2]);
/// # Ok::<(), pskyline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Together {
    rows: Vec<usize>,
    places: Vec<Vec<f64>>,
    names: Vec<String>,
    expressions: Vec<String>,
    favourites: Vec<usize>,
    remarks: Vec<String>,
    ask_next: Option<usize>,
    row_count: usize,
}

/// One of the people.
#[derive(Debug)]
pub struct Voice<'v> {
    /// What they go by.
    pub name: &'v str,
    /// By the robust method.
    pub finding: &'v Finding<'v>,
    /// If they have set a preference by hand: that on the same rows, and its parts if it is a sum.
    pub arranged: Option<(&'v Problem<'v>, Option<&'v WeightedSum>)>,
    /// What is said to be theirs.
    pub preference: &'v Preference,
    /// Likewise.
    pub favourite: Option<usize>,
}

/// One part of a joint list.
#[derive(Debug)]
pub struct Contest {
    /// The rows among which places are counted, in ascending order.
    pub rivals: Vec<usize>,
    /// Those of them that may be listed.
    pub candidates: Vec<usize>,
    /// How many are, if that is fixed.
    pub top: Option<usize>,
}

impl Contest {
    /// In which any of the `rows` may be listed.
    pub fn among(rows: Vec<usize>, top: Option<usize>) -> Self {
        Self { rivals: rows.clone(), candidates: rows, top }
    }
}

impl Together {
    /// Each person's name, and what the robust method found for them on one table. Only rows that are
    /// in scope for all count, and noisy ones by what their true values may be. With `top` there are exactly so many, and otherwise up to seven.
    ///
    /// # Errors
    ///
    /// If there is no person or no such row, or a finding is of another method.
    pub fn new(people: &[(&str, &Finding<'_>)], top: Option<usize>) -> Result<Self, Error> {
        let first = people.first();
        let first = first.ok_or_else(|| Error::Argument("there is nobody to decide for".into()))?;
        let is_open_to_all = |&row: &usize| people.iter().all(|own| own.1.problem().in_scope(row));
        let rows: Vec<usize> = first.1.problem().rows().filter(is_open_to_all).collect();
        let voices = people.iter().map(|&(name, finding)| {
            let chance = |&row: &usize| finding.chance(row).unwrap_or(0.0);
            let best = finding.rows().iter().rev().max_by(|a, b| chance(a).total_cmp(&chance(b)));
            let (preference, favourite) = (finding.preference(), best.copied());
            Voice { name, finding, arranged: None, preference, favourite }
        });
        Self::of(&Vec::from_iter(voices), &[Contest::among(rows.clone(), top)], rows.len())
    }

    /// The winners of each of the `contests` in turn, which have `row_count` rivals in all.
    #[doc(hidden)]
    pub fn of(people: &[Voice<'_>], contests: &[Contest], row_count: usize) -> Result<Self, Error> {
        let tastes = people.iter().map(Voice::taste).collect::<Result<Vec<_>, _>>()?;
        let (mut rows, mut places) = (Vec::new(), vec![Vec::new(); people.len()]);
        let mut doubts = vec![0.0; people.len()];
        for Contest { rivals, candidates, top } in contests {
            let position = |row: &usize| rivals.partition_point(|own| own < row);
            let each = tastes.iter().map(|own| |at: &[usize], count| own.places(at, rivals, count));
            let candidates = Vec::from_iter(candidates.iter().map(position));
            let found = Compromise::by_places(&Vec::from_iter(each), &candidates, *top)?;
            rows.extend(found.rows().iter().map(|&at| rivals[at]));
            places.iter_mut().zip(found.places()).for_each(|(all, own)| all.extend(own));
            doubts.iter_mut().zip(found.doubts()).for_each(|(all, own)| *all += own);
        }

        let is_worth_it = |&(who, doubt): &(usize, f64)| {
            doubt >= (WORTH_ASKING * row_count as f64).max(0.1) && people[who].arranged.is_none()
        };
        let doubts = doubts.into_iter().enumerate().filter(is_worth_it);
        let ask_next = doubts.max_by(|a, b| a.1.total_cmp(&b.1)).map(|own| own.0);
        let mut remarks = compared(people);
        remarks.extend(match ask_next {
            Some(who) => Some(format!("More answers from {} would help most.", people[who].name)),
            None if people.iter().any(Voice::is_silent) => None,
            None => Some("More answers would change little.".into()),
        });
        let favourite = |own: &Voice<'_>| own.favourite.or(rows.first().copied()).unwrap_or(0);
        Ok(Self {
            names: people.iter().map(|own| own.name.to_owned()).collect(),
            expressions: people.iter().map(|own| own.preference.to_string()).collect(),
            favourites: people.iter().map(favourite).collect(),
            remarks: remarks.iter().map(|line| line.replace(char::is_control, " ")).collect(),
            rows,
            places,
            ask_next,
            row_count,
        })
    }

    /// The rows, the best compromise first.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The people's names.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// For each person, the expected place of each of the rows among [all](Together::row_count).
    pub fn places(&self) -> &[Vec<f64>] {
        &self.places
    }

    /// For each person, the text of their preference.
    #[doc(hidden)]
    pub fn expressions(&self) -> &[String] {
        &self.expressions
    }

    /// For each person, their likeliest favourite.
    pub fn favourites(&self) -> &[usize] {
        &self.favourites
    }

    /// Where they agree and differ, and whose answers would help, as sentences of one line each.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// How many rows there are to choose from.
    pub fn row_count(&self) -> usize {
        self.row_count
    }

    /// The object that `pskyline together --format json` prints, in which rows count from 1.
    pub fn to_json(&self) -> Value {
        let mut order: Vec<usize> = (0..self.rows().len()).collect();
        order.sort_by_key(|&at| self.rows()[at]);
        let person = |who: usize| {
            json!({
                "name": self.names[who],
                "expression": self.expressions[who],
                "places": order.iter().map(|&at| self.places()[who][at]).collect::<Value>(),
                "favourite": self.favourites[who] + 1,
            })
        };
        json!({
            "rows": order.iter().map(|&at| self.rows()[at] + 1).collect::<Value>(),
            "first": self.rows().first().map(|row| row + 1),
            "people": (0..self.names.len()).map(person).collect::<Value>(),
            "ask_next": self.ask_next.map(|who| &self.names[who]),
            "remarks": self.remarks,
        })
    }
}

impl Voice<'_> {
    /// Whether nothing is known of how they weigh one attribute against another.
    pub(super) fn is_silent(&self) -> bool {
        let has_a_choice = self.finding.problem().dataset().attributes().len() > 1;
        has_a_choice
            && self.arranged.is_none()
            && self.finding.counted().all_marks().next().is_none()
    }

    fn taste(&self) -> Result<Taste<'_>, Error> {
        match (self.arranged, self.finding.estimate()) {
            (Some((problem, _)), _) => Taste::arranged(problem),
            (None, Some(estimate)) => Taste::learned(self.finding.problem(), estimate),
            (None, None) => {
                Err(Error::Argument("deciding together takes the robust method".into()))
            }
        }
    }
}
