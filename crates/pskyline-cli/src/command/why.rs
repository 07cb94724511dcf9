use anyhow::Result;
use pskyline::algebra::AttributeSet;
use pskyline::{Duel, Preference, Problem};
use pskyline_app::{Explanation, Why};
use serde_json::json;

use crate::args::{self, Format};
use crate::input;
use crate::output::{Sheet, print, print_json, say, side_by_side, with_progress};

pub(super) fn run(args: &args::Why) -> Result<()> {
    let preference: Preference = args.prefer.parse()?;
    let table = input::read(&args.rows.file)?;
    let scope = args.rows.conditions.spec(&args.by, table.names())?.scope_in_groups()?;
    let problem = input::noted(|| Problem::new(&table, &preference, &scope))?;
    let names = input::row_names(&table, &problem, &args.rows)?;
    let find = |text| input::row(Some((&table, &problem)), &args.rows, text);
    let (row, versus) = (find(&args.row)?, args.versus.as_deref().map(find).transpose()?);
    let why = with_progress("computing", || pskyline_app::why(&problem, row, versus))?;

    let (case, Why { row, is_best, duel, .. }) = (Explanation { problem: &problem, names }, &why);
    let text = case.of_why(&why);
    let mut object = case.as_json(*row, *is_best, duel.as_ref());
    if why.chance.is_some() {
        object["confidence"] = match why.odds {
            Some([wins, loses]) => json!({ "best": why.chance, "wins": wins, "loses": loses }),
            None => json!({ "best": why.chance }),
        };
    }
    match args.format {
        Format::Table => {
            print(text)?;
            if let Some(duel) = duel {
                let rows = <[usize; 2]>::from(duel.rows());
                let lines = case.lines(&rows, AttributeSet::EMPTY)?;
                print(format!("\n{}", side_by_side(rows.map(|row| names.row(row)), lines)))?;
            }
        }
        Format::Csv => {
            say(text);
            sheet(case, duel.as_ref()).print_csv(args.verbatim)?;
        }
        Format::Json => print_json(&object)?,
    }
    Ok(())
}

fn sheet(case: Explanation<'_>, duel: Option<&Duel>) -> Sheet<'static> {
    let mut sheet = Sheet::new(["column", "value", "other_value", "other_row", "better_row"]);
    let Some(duel) = duel else { return sheet };
    let ((row, other), comparison, preference) =
        (duel.rows(), duel.comparison(), case.problem.preference());
    for attribute in preference.expression().attributes() {
        let sides = [(comparison.better_in(), row), (comparison.worse_in(), other)];
        let better = sides
            .iter()
            .find(|(side, _)| side.contains(attribute))
            .map(|(_, row)| (row + 1).to_string());
        let [own, others] = case.values(duel, attribute);
        sheet.push([
            preference.name(attribute).into(),
            own,
            others,
            (other + 1).to_string(),
            better.unwrap_or_default(),
        ]);
    }
    sheet
}
