//! Why one row beats another.

use pskyline::algebra::{Attribute, AttributeSet, TermNode};
use pskyline::{Duel, Problem, Verdict};
use serde_json::{Value, json};

use crate::{RowNames, Why, column_list, list, on_one_line};

#[derive(Clone, Copy, Debug)]
pub struct Explanation<'a> {
    pub problem: &'a Problem<'a>,
    pub names: RowNames<'a>,
}

impl Explanation<'_> {
    /// Whether `row` is among the best, and how it fares in `duel`, where it is the first row.
    pub fn in_words(&self, row: usize, is_best: bool, duel: Option<&Duel>) -> String {
        let standing = format!(
            "{} is {}among the best.",
            self.names.title(row),
            if is_best { "" } else { "not " }
        );
        format!(
            "{standing}{}",
            duel.map_or(" No row beats it.".into(), |duel| format!("\n{}", self.of_duel(duel)))
        )
    }

    /// All of `why`, with its chances if the values are noisy.
    pub fn of_why(&self, why: &Why) -> String {
        let measured = self.in_words(why.row, why.is_best, why.duel.as_ref());
        Vec::from_iter([measured].into_iter().chain(self.by_true_values(why))).join("\n")
    }

    pub fn as_json(&self, row: usize, is_best: bool, duel: Option<&Duel>) -> Value {
        let mut object = duel.map_or(json!({}), |duel| self.json(duel));
        object["row"] = (row + 1).into();
        object["best"] = is_best.into();
        object
    }

    pub fn of_duel(&self, duel: &Duel) -> String {
        self.words(duel) + &self.near_ties(duel)
    }

    fn words(&self, duel: &Duel) -> String {
        let (first, second) = (self.names.row(duel.rows().0), self.names.row(duel.rows().1));
        match duel.verdict() {
            Verdict::Equal => {
                let fares = if duel.near_ties().is_empty() { "is equal to" } else { "ties with" };
                format!("It {fares} {second} on every attribute.")
            }
            Verdict::Wins => format!("It beats {second}:{}", self.reasons(duel, "it")),
            Verdict::Loses => format!(
                "{} beats it:{}",
                self.names.title(duel.rows().1),
                self.reasons(&duel.reversed(), "that row")
            ),
            Verdict::TradeOff => {
                let side = |name: &str, duel: &Duel| {
                    let losses = column_list(self.problem.preference(), duel.unanswered());
                    format!("\n  {name} is worse in {losses}, which none of its gains outranks")
                };
                format!(
                    "Neither it nor {second} beats the other:{}{}",
                    side(&first, duel),
                    side(&second, &duel.reversed())
                )
            }
        }
    }

    /// A line for each attribute in which different values tie.
    fn near_ties(&self, duel: &Duel) -> String {
        let line = |attribute: Attribute| {
            let [own, other] = self.values(duel, attribute);
            let criterion = &self.problem.preference().criteria()[attribute.index()];
            let cause = match criterion.width() {
                Some(_) => "they are in the same band of",
                None => "they are equally near the range of",
            };
            format!("\n{}", on_one_line(&format!("{own} and {other} tie: {cause} {criterion}.")))
        };
        duel.near_ties().iter().map(line).collect()
    }

    /// `price (30k against 45k)`
    pub fn with_values(&self, duel: &Duel, attribute: Attribute) -> String {
        let shown = |cell: String| if cell.is_empty() { "missing".into() } else { cell };
        let [own, other] = self.values(duel, attribute).map(shown);
        on_one_line(&format!("{} ({own} against {other})", self.label(attribute))).into_owned()
    }

    /// A line for each gain of the duel's winner.
    fn reasons(&self, duel: &Duel, winner: &str) -> String {
        let with_values = |attribute| self.with_values(duel, attribute);
        let lines = duel.reasons().into_iter().map(|step| {
            let losses = list(step.losses().iter().map(with_values));
            let outranked = if losses.is_empty() {
                losses
            } else {
                format!(", which outranks its loss in {losses}")
            };
            format!("\n  {winner} is better in {}{outranked}", with_values(step.gain()))
        });
        lines.collect()
    }

    fn json(&self, duel: &Duel) -> Value {
        let names = |attributes: AttributeSet| {
            attributes.iter().map(|each| self.name(each)).collect::<Value>()
        };
        let steps = duel.reasons().into_iter();
        let reasons = steps.map(
            |step| json!({ "gain": self.name(step.gain()), "outranks": names(step.losses()) }),
        );
        let values = self.problem.preference().expression().attributes().iter().map(|each| {
            let [own, other] = self.values(duel, each);
            json!({ "attribute": self.name(each), "value": own, "other_value": other })
        });
        json!({
            "versus": duel.rows().1 + 1,
            "verdict": duel.verdict().to_string(),
            "better_in": names(duel.comparison().better_in()),
            "worse_in": names(duel.comparison().worse_in()),
            "reasons": reasons.collect::<Value>(),
            "near_ties": names(duel.near_ties()),
            "values": values.collect::<Value>(),
        })
    }

    /// An attribute's name for a person: `number(resolution)` goes by its column, if no other does.
    pub fn label(&self, attribute: Attribute) -> &str {
        let criteria = self.problem.preference().criteria();
        let is_alone =
            |name: &str| criteria.iter().filter(|each| each.column() == name).count() == 1;
        match criteria[attribute.index()].term().node() {
            TermNode::NumberIn(name, place) if place.get() == 1 && is_alone(name) => name,
            _ => self.name(attribute),
        }
    }

    fn name(&self, attribute: Attribute) -> &str {
        self.problem.preference().name(attribute)
    }

    pub fn values(&self, duel: &Duel, attribute: Attribute) -> [String; 2] {
        let values = self.values_in(&<[usize; 2]>::from(duel.rows()), attribute);
        values.try_into().expect("there is one for each row")
    }

    /// An attribute in some rows: their cells, or a term's values with enough digits to tell them
    /// apart. A missing value may be empty.
    pub fn values_in(&self, rows: &[usize], attribute: Attribute) -> Vec<String> {
        let Self { problem, names } = self;
        let numbers = Vec::from_iter(rows.iter().map(|&row| problem.value(attribute, row)));
        let column = problem.columns()[attribute.index()];
        match problem.preference().criteria()[attribute.index()].term().node() {
            TermNode::Column(_) => {
                rows.iter().map(|&row| names.table.cell_with_unit(row, column).into()).collect()
            }
            // The cell has the unit, and all else that a person judges it by.
            TermNode::NumberIn(..) => {
                let cell = |(&row, number): (&usize, Option<f64>)| {
                    number.map_or(String::new(), |_| names.table.cell(row, column).trim().into())
                };
                rows.iter().zip(numbers).map(cell).collect()
            }
            TermNode::Holds(_) => numbers
                .into_iter()
                .map(|met| if met == Some(1.0) { "yes" } else { "no" }.into())
                .collect(),
            _ => {
                let to_digits = |digits| {
                    Vec::from_iter(
                        numbers.iter().map(|x| x.map_or(String::new(), |x| rounded(x, digits))),
                    )
                };
                let are_apart = |texts: &Vec<String>| {
                    (0..rows.len())
                        .all(|a| (0..a).all(|b| texts[a] != texts[b] || numbers[a] == numbers[b]))
                };
                (6..17).map(to_digits).find(are_apart).unwrap_or_else(|| to_digits(17))
            }
        }
    }
}

/// To so many significant digits, though never fewer than the whole part has.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    let short: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    match value.abs() {
        size if size != 0.0 && !(1e-6..1e15).contains(&size) => format!("{short:e}"),
        size if size >= 10_f64.powi(digits as i32) => format!("{value:.0}"),
        _ => short.to_string(),
    }
}
