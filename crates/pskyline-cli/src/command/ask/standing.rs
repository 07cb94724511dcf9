//! How the dialogue stands, between its questions.

use anyhow::Result;
use pskyline::internal::Hint;
use pskyline_app::{
    Explanation, List, Listing, Outcome, RowNames, Said, Spec, chance, count, list, noun,
    on_one_line,
};

use crate::output::{fitted, say};

/// `list` shows so many rows of a long list.
const MOST_ROWS: usize = 12;

/// `91 on the Pareto front, 3 on your list so far, 64% sure to hold a best one`
pub(super) fn in_brief(Outcome { list, finding, .. }: &Outcome<'_>, spec: &Spec) -> String {
    let finding = finding.as_ref().expect("the command always runs the method");
    let within = if spec.conditions().next().is_some() { " within your limits" } else { "" };
    let choice = match finding.estimate() {
        _ if !spec.open().is_empty() => {
            format!("{}{within}", count(finding.problem().row_count(), noun(finding.problem())))
        }
        Some(estimate) => format!("{} on the Pareto front{within}", estimate.candidates().len()),
        None => format!("{} on the Pareto front{within}", finding.skyline_size()),
    };
    let sure = list.covers.map(|covers| format!(", {} sure to hold a best one", chance(covers)));
    format!("{choice}, {} on your list so far{}", list.rows.len(), sure.unwrap_or_default())
}

/// The slips that are suspected and the `hint`, each with what to type.
pub(super) fn suspicions(
    list: &List,
    hint: Option<&Hint>,
    spec: &Spec,
    names: RowNames<'_>,
) -> Vec<String> {
    let slip = |own: Said| {
        let (number, words) = (own.number.filter(|_| own.is_doubted)?, own.words);
        Some(format!(
            "Answer {number} looks like a slip: you {words}. Type \"back {number}\" to take it back."
        ))
    };
    let slips = names.all_said(spec, &list.heard.doubted).into_iter().filter_map(slip);
    let hint =
        hint.map(|own| format!("{} If so, type  {}", own.sentence, on_one_line(&own.condition)));
    slips.chain(hint).collect()
}

/// The list so far, and all that has been said.
pub(super) fn show(
    Outcome { problem, list: found, .. }: &Outcome<'_>,
    spec: &Spec,
    names: RowNames<'_>,
) -> Result<()> {
    let case = Explanation { problem, names };
    let listing = Listing::new(case, found, Vec::new(), true)?;
    let (table, _) = fitted(case, &listing, found.order().into_iter().take(MOST_ROWS), &[]);
    say(format!("\nYour list so far:\n{table}"));
    if found.rows.len() > MOST_ROWS {
        say(format!(" and {} more", found.rows.len() - MOST_ROWS));
    }
    found.near_miss.iter().for_each(|own| say(names.near_miss(own)));
    let limits = list(spec.conditions().cloned());
    let limits = if limits.is_empty() { "none".into() } else { limits };
    say(on_one_line(&format!("Limits: {limits}")));
    say(on_one_line(&format!("Counting: {}", pskyline_app::spelled(&spec.attributes))));
    for Said { words, number, .. } in names.all_said(spec, &[]) {
        say(format!("{:>4} You {words}.", number.map_or(String::new(), |own| format!("{own}."))));
    }
    Ok(())
}
