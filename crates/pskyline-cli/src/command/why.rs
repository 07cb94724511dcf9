use anyhow::Result;
use pskyline::algebra::{Attribute, AttributeSet};
use pskyline::{Duel, Preference, Problem, Verdict};
use serde_json::{Value, json};

use crate::args::{Format, Why};
use crate::input;
use crate::output::{
    RowNames, Sheet, column_list, list, on_one_line, print, print_json, say, side_by_side, values,
    with_progress,
};

pub(super) fn run(args: &Why) -> Result<()> {
    let preference: Preference = args.prefer.parse()?;
    let table = input::read(&args.rows.file)?;
    let scope = input::scope(&args.rows.conditions)?.by(input::names(table.names(), &args.by));
    let problem = input::problem(&table, &preference, &scope)?;
    let names =
        RowNames { table: &table, column: input::name_column(&table, &problem, &args.rows)? };
    let row = input::row(Some(&table), &args.rows, &args.row)?;
    let beaten = with_progress("computing", || problem.why(row))?;
    let duel = match &args.versus {
        Some(other) => Some(problem.compare(row, input::row(Some(&table), &args.rows, other)?)?),
        None => beaten.as_ref().map(Duel::reversed),
    };

    let case = Case { problem: &problem, names };
    let standing = format!(
        "{} is {}among the best.",
        capital(&names.row(row)),
        if beaten.is_some() { "not " } else { "" }
    );
    let text = duel.as_ref().map_or(format!("{standing} No row beats it."), |duel| {
        format!("{standing}\n{}{}", case.words(duel), case.near_ties(duel))
    });
    match args.format {
        Format::Table => {
            print(text)?;
            duel.map_or(Ok(()), |duel| {
                print(format!(
                    "\n{}",
                    side_by_side(&problem, names, &duel, ["", ""], AttributeSet::EMPTY)
                ))
            })?;
        }
        Format::Csv => {
            say(text);
            case.sheet(duel.as_ref()).print_csv(args.verbatim)?;
        }
        Format::Json => {
            let mut object = duel.map_or(json!({}), |duel| case.json(&duel));
            object["row"] = (row + 1).into();
            object["best"] = beaten.is_none().into();
            print_json(&object)?;
        }
    }
    Ok(())
}

struct Case<'a> {
    problem: &'a Problem<'a>,
    names: RowNames<'a>,
}

impl Case<'_> {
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
                capital(&second),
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

    /// A line for each gain of the duel's winner.
    fn reasons(&self, duel: &Duel, winner: &str) -> String {
        let with_values = |attribute| {
            let [own, other] = self
                .values(duel, attribute)
                .map(|cell| if cell.is_empty() { "missing".into() } else { cell });
            on_one_line(&format!("{} ({own} against {other})", self.name(attribute))).into_owned()
        };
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

    fn sheet(&self, duel: Option<&Duel>) -> Sheet<'_> {
        let mut sheet = Sheet::new(["column", "value", "other_value", "other_row", "better_row"]);
        let Some(duel) = duel else { return sheet };
        let ((row, other), comparison) = (duel.rows(), duel.comparison());
        for attribute in self.problem.preference().expression().attributes() {
            let sides = [(comparison.better_in(), row), (comparison.worse_in(), other)];
            let better = sides
                .iter()
                .find(|(side, _)| side.contains(attribute))
                .map(|(_, row)| (row + 1).to_string());
            let [own, others] = self.values(duel, attribute);
            sheet.push([
                self.name(attribute).into(),
                own,
                others,
                (other + 1).to_string(),
                better.unwrap_or_default(),
            ]);
        }
        sheet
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

    fn name(&self, attribute: Attribute) -> &str {
        self.problem.preference().name(attribute)
    }

    fn values(&self, duel: &Duel, attribute: Attribute) -> [String; 2] {
        values(self.problem, self.names.table, attribute, duel.rows())
    }
}

fn capital(name: &str) -> String {
    name.replacen("row", "Row", 1)
}
