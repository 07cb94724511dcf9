//! The report: one page that needs no other file.

use std::fmt::Write;

use anyhow::Result;

use super::{Findings, plot};
use crate::data::NHL_CREDIT;
use crate::{Setting, Suite};

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>pskyline experiments</title>
<style>
body { font: 16px/1.45 sans-serif; color: #222; max-width: 1260px; margin: 2em auto; padding: 0 1em }
.figures { display: flex; flex-wrap: wrap; gap: 24px }
figure { width: 600px; max-width: 100%; margin: 0; overflow-x: auto }
figcaption, details { font-size: 14px; color: #444 }
blockquote, .skipped { background: #f3f3f3; margin: 1em 0; padding: .7em 1em }
.fails { color: #b30000; font-weight: bold }
</style>
<h1>pskyline experiments</h1>
<p>The experiments of D. Mindolin and J. Chomicki, <i>Preference Elicitation in Prioritized Skyline Queries</i>, and
some beyond it. Solid lines are ours, with 95% confidence intervals of the mean. Dashed lines are the paper's, or the
baseline that the legend names. All users are simulated, except in the suites <i>people</i> and <i>rated</i>.
The paper's times are from Java on a 2.1 GHz Core 2 Duo.
<code>docs/reproduction.md</code> gives the method.</p>
"#;

pub(super) fn html(setting: &Setting, all: &[(Suite, Findings)]) -> Result<String> {
    let mut page = HEAD.to_owned();
    writeln!(
        page,
        "<p>A {} run with seed {}.</p>",
        if setting.quick { "quick" } else { "full" },
        setting.seed
    )?;
    writeln!(page, "<p>On the NHL data:</p><blockquote>{NHL_CREDIT}</blockquote>")?;
    for (suite, findings) in all {
        writeln!(page, "<h2>{}: {}</h2>", suite.name(), suite.description())?;
        for reason in &findings.skipped {
            writeln!(page, "<p class=skipped>{}</p>", escaped(reason))?;
        }
        page += "<ul>";
        for claim in &findings.claims {
            writeln!(
                page,
                "<li{}>{}</li>",
                if claim.holds { "" } else { " class=fails" },
                escaped(claim)
            )?;
        }
        page += "</ul><div class=figures>";
        for figure in &findings.figures {
            writeln!(
                page,
                "<figure>{}<figcaption>{}</figcaption>",
                plot::svg(figure)?,
                escaped(&figure.remark)
            )?;
            writeln!(
                page,
                "<details><summary>Values and counts</summary><pre>{}</pre></details></figure>",
                escaped(figure)
            )?;
        }
        page += "</div>";
    }
    Ok(page + "</html>\n")
}

fn escaped(text: impl ToString) -> String {
    text.to_string().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
