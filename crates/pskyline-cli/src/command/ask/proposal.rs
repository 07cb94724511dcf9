//! What to learn about, for someone who has named nothing.

use anyhow::{Result, ensure};
use pskyline::{Approach, Attributes, Table};
use pskyline_app::{Change, Spec, Wish, on_one_line, spelled};

use super::prompt;
use crate::output::{note, say};

/// Gives `spec` the proposal, or what the person types in its place. Whether they are done already.
pub(super) fn agree(table: &Table, spec: &mut Spec) -> Result<bool> {
    ensure!(spec.method == Approach::Robust, "--method likely needs --attrs");
    let proposed = spec.changed([Change::Propose], table);
    show(table, proposed.as_ref().unwrap_or(spec))?;
    *spec = proposed?;
    loop {
        let line = prompt::read_line()?.unwrap_or_default();
        if ["", "y", "yes", "ok"].contains(&line.to_lowercase().as_str()) {
            return Ok(false);
        }
        let list = line.parse::<Attributes>().map(|all| {
            Change::Attributes(all.preference().criteria().iter().map(Wish::from).collect())
        });
        let is_a_statement = list.is_err() && Spec::understands(&line, table.names()).is_ok();
        let change = if is_a_statement { Ok(Change::State(line.clone())) } else { list };
        let next = change.and_then(|own| Ok(spec.changed([own], table)?.spelled_as(table.names())));
        match next.and_then(|next| next.bind(table).map(|_| next)) {
            Ok(next) if is_a_statement => {
                *spec = next;
                spec.news.iter().for_each(note);
                say("");
                show(table, spec)?;
            }
            Ok(next) => {
                *spec = next;
                return Ok(false);
            }
            Err(_) if prompt::means_done(&line.to_lowercase()) => return Ok(true),
            Err(error) => say(format!("{error}\nType it again, or press Enter to start.")),
        }
    }
}

fn show(table: &Table, spec: &Spec) -> Result<()> {
    let proposal = spec.proposal(table)?;
    let remarks = |heading: &str, all: Vec<(&str, &str)>| {
        let line = |(name, remark): &(&str, &str)| {
            format!("\n  {}", on_one_line(&format!("{name}: {remark}")))
        };
        if !all.is_empty() {
            say(format!("{heading}{}", all.iter().map(line).collect::<String>()));
        }
    };
    if !spec.attributes.is_empty() {
        say(format!("These columns may matter to you:\n  {}", spelled(&spec.attributes)));
    }
    remarks("Note that:", proposal.cautions().collect());
    remarks("Left out:", proposal.left_out().collect());
    if !spec.attributes.is_empty() {
        say("\nlow and high say which way is better. For a bare name, your answers will tell.\n\
             Press Enter to start, or type your own list. Fewer columns and more directions save questions.");
    }
    Ok(())
}
