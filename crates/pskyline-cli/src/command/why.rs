use anyhow::Result;
use pskyline::algebra::AttributeSet;
use pskyline::{Depth, Duel, Preference};
use pskyline_app::Explanation;
use serde_json::json;

use crate::args::{Format, Why};
use crate::input;
use crate::output::{Sheet, print, print_json, say, side_by_side, with_progress};

pub(super) fn run(args: &Why) -> Result<()> {
    let preference: Preference = args.prefer.parse()?;
    let table = input::read(&args.rows.file)?;
    let scope = input::scope(table.names(), &args.rows.conditions)?
        .by(input::names(table.names(), &args.by));
    let problem = input::problem(&table, &preference, &scope)?;
    let names = input::row_names(&table, &problem, &args.rows)?;
    let find = |text| input::row(Some((&table, &problem)), &args.rows, text);
    let row = problem.alternative(find(&args.row)?);
    let beaten = with_progress("computing", || problem.why(row))?;
    let duel = match &args.versus {
        Some(other) => Some(problem.compare(row, find(other)?)?),
        None => beaten.as_ref().map(Duel::reversed),
    };

    let case = Explanation { problem: &problem, names };
    let mut text = case.in_words(row, beaten.is_none(), duel.as_ref());
    let mut object = case.as_json(row, beaten.is_none(), duel.as_ref());
    if let Some(chances) = with_progress("computing", || problem.chances(Depth::Best))? {
        let rival = duel.as_ref().map(|duel| duel.rows().1);
        let odds = rival.map(|rival| problem.chances_of_beating(row, rival)).transpose()?.flatten();
        text = format!("{text}\n{}", case.by_true_values(chances.of(row), rival.zip(odds)));
        object["confidence"] = json!({ "best": chances.of(row) });
        if let Some([wins, loses]) = odds {
            (object["confidence"]["wins"], object["confidence"]["loses"]) =
                (wins.into(), loses.into());
        }
    }
    match args.format {
        Format::Table => {
            print(text)?;
            duel.map_or(Ok(()), |duel| {
                let headings = <[usize; 2]>::from(duel.rows()).map(|row| names.row(row));
                let table = side_by_side(&problem, names, &duel, headings, AttributeSet::EMPTY);
                print(format!("\n{table}"))
            })?;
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
        let [own, others] = case.values_in([row, other], attribute);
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
