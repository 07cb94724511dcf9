use std::collections::BTreeMap;

use pskyline_algebra::{Attribute, AttributeOrder, Criterion};
use pskyline_choice::{Compromise, Estimate};
use pskyline_graph::PGraph;
use serde_json::{Value, json};

use super::listed;
use crate::{Error, Finding};

/// A direction that was learned is told if it is this likely.
const LIKELY: f64 = 0.7;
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
    compromise: Compromise,
    names: Vec<String>,
    expressions: Vec<String>,
    favourites: Vec<usize>,
    remarks: Vec<String>,
    ask_next: Option<usize>,
    row_count: usize,
}

impl Together {
    /// Each person's name, and what the robust method found for them on one table. Only rows that are
    /// in scope for all count. With `top` there are exactly so many, and otherwise up to seven.
    ///
    /// # Errors
    ///
    /// If there is no person or no such row, or a finding is of another method.
    pub fn new(people: &[(&str, &Finding<'_>)], top: Option<usize>) -> Result<Self, Error> {
        let refusal = |cause: &str| Error::Argument(cause.into());
        let estimates: Option<Vec<&Estimate>> = people.iter().map(|own| own.1.estimate()).collect();
        let estimates =
            estimates.ok_or_else(|| refusal("deciding together takes the robust method"))?;
        let first = people.first().ok_or_else(|| refusal("there is nobody to decide for"))?;
        let is_open_to_all = |&row: &usize| people.iter().all(|own| own.1.problem().in_scope(row));
        let rows: Vec<usize> = first.1.problem().rows().filter(is_open_to_all).collect();
        let compromise = Compromise::new(&estimates, &rows, top)?;

        let doubts = compromise.doubts().iter().enumerate();
        let is_worth_it =
            |own: &(usize, &f64)| *own.1 >= (WORTH_ASKING * rows.len() as f64).max(0.1);
        let ask_next =
            doubts.filter(is_worth_it).max_by(|a, b| a.1.total_cmp(b.1)).map(|own| own.0);
        let mut remarks = compared(people);
        remarks.push(match ask_next {
            Some(who) => format!("More answers from {} would help most.", people[who].0),
            None => "More answers would change little.".into(),
        });
        let favourite = |(_, finding): &(&str, &Finding<'_>)| {
            let chance = |&row: &usize| finding.chance(row).unwrap_or(0.0);
            let best = finding.rows().iter().rev().max_by(|a, b| chance(a).total_cmp(&chance(b)));
            best.copied().unwrap_or(rows[0])
        };
        Ok(Self {
            compromise,
            names: people.iter().map(|own| own.0.to_owned()).collect(),
            expressions: people.iter().map(|own| own.1.preference().to_string()).collect(),
            favourites: people.iter().map(favourite).collect(),
            remarks: remarks.iter().map(|line| line.replace(char::is_control, " ")).collect(),
            ask_next,
            row_count: rows.len(),
        })
    }

    /// The rows, the best compromise first.
    pub fn rows(&self) -> &[usize] {
        self.compromise.rows()
    }

    /// The people's names.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// For each person, the expected place of each of the rows among [all](Together::row_count).
    pub fn places(&self) -> &[Vec<f64>] {
        self.compromise.places()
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

/// What all want, what they want differently, and what matters most to each.
fn compared(people: &[(&str, &Finding<'_>)]) -> Vec<String> {
    // For each term, each wish and who has it.
    let mut wishes: BTreeMap<String, BTreeMap<String, Vec<&str>>> = BTreeMap::new();
    let mut foremost: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for &(name, finding) in people {
        let (problem, roles) =
            (finding.problem(), finding.estimate().map_or(&[][..], Estimate::roles));
        let term =
            |each: Attribute| problem.preference().criteria()[each.index()].term().to_string();
        for (attribute, role) in problem.dataset().attributes().iter().zip(roles) {
            if let Some(criterion) =
                finding.directed(attribute).filter(|_| role.certainty() >= LIKELY)
            {
                let own = wishes.entry(term(attribute)).or_default();
                own.entry(wish(criterion)).or_default().push(name);
            }
        }
        let first = listed(most_important(finding).into_iter().map(term));
        foremost.entry(first).or_default().push(name);
    }

    let names = |all: &[&str]| listed(all.iter());
    let (mut shared, mut lines) = (Vec::new(), Vec::new());
    for (term, sides) in &wishes {
        let side = |(wish, who): (&String, &Vec<&str>)| format!("{wish} for {}", names(who));
        match sides.first_key_value() {
            Some((wish, who)) if sides.len() == 1 && who.len() == people.len() => {
                shared.push(format!("{term} {wish}"));
            }
            Some(only) if sides.len() == 1 => {
                lines.push(format!("In {term} only some have a clear wish: {}.", side(only)));
            }
            _ => {
                let sides: Vec<_> = sides.iter().map(side).collect();
                lines.insert(0, format!("They differ in {term}: {}.", sides.join("; ")));
            }
        }
    }
    let agreed = (!shared.is_empty()).then(|| format!("All want {}.", listed(shared.iter())));
    let most = foremost.iter().map(|(terms, who)| match who.len() == people.len() {
        true => format!("{terms} to all"),
        false => format!("{terms} to {}", names(who)),
    });
    let most = format!("What matters most: {}.", most.collect::<Vec<_>>().join("; "));
    agreed.into_iter().chain(lines).chain([most]).collect()
}

fn wish(criterion: &Criterion) -> String {
    match criterion.order() {
        AttributeOrder::Low => "low".into(),
        AttributeOrder::Around(target) => format!("near {target}"),
        AttributeOrder::Between(range) => format!("from {} to {}", range.low(), range.high()),
        AttributeOrder::Listed(words) => words[0].clone(),
        _ => "high".into(),
    }
}

/// Those that nothing outranks, or the one with the greatest weight.
fn most_important(finding: &Finding<'_>) -> Vec<Attribute> {
    let Some(estimate) = finding.estimate() else { return Vec::new() };
    if let Some(priorities) = estimate.priorities() {
        let graph = PGraph::from(priorities);
        return priorities
            .attributes()
            .iter()
            .filter(|&each| graph.parents(each).is_empty())
            .collect();
    }
    let weight = |each: &Attribute| estimate.roles()[each.index()].weight();
    let all = finding.problem().dataset().attributes().iter();
    all.max_by(|a, b| weight(a).total_cmp(&weight(b))).into_iter().collect()
}
