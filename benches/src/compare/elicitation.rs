//! Learning against its baselines and its time limits.

use anyhow::{Context, Result, ensure};
use pskyline::Mark;
use pskyline::constraints::NegativeSystem;
use pskyline::elicit::{Answer, Elicit, Interview, Method, Options, Response, learn};
use pskyline::winnow::Dataset;
use pskyline_benches::{five_values, literal_pipeline, marks, nhl, pairwise_reduction};
use pskyline_experiments::{as_dataset, random_for};

use crate::measure::{fastest, heading, once, time, verdict};
use crate::peers::cell;
use crate::worker::{Runner, learning};

pub(crate) fn against_literal() -> Result<()> {
    heading(
        "Elicitation on 50,000 rows by 20 attributes of 5 values",
        &["step", "likes", "ours", "literal", "ratio", "target"],
    );
    let (synthetic, liked) = five_values(50_000);
    let table = as_dataset(&synthetic.columns);
    for liked in [&liked[..50], &liked] {
        let line = |step: &str, ours: f64, literal: f64, target: f64| {
            let (ratio, likes) = (literal / ours, liked.len());
            println!(
                "| {step} | {likes} | {} | {} | {ratio:.1}x | {target}x, {} |",
                time(ours),
                time(literal),
                verdict(ratio >= target)
            );
        };
        let (literal, expected) = fastest(|| literal_pipeline(&synthetic.columns, liked));
        let (ours, relation) =
            fastest(|| Elicit::new(&NegativeSystem::favoring_reduced(&table, liked)?).run());
        ensure!(relation? == expected, "the pipelines give different relations");
        line("columns to relation", ours, literal, 30.0);

        let likes: Vec<_> = liked.iter().map(|&row| Mark::Like(row)).collect();
        line(
            "`learn`: three tries and the best rows",
            fastest(|| learn(&table, &likes, &Options::new())).0,
            literal,
            30.0,
        );

        let unique = NegativeSystem::favoring_in_skyline(&table, liked)?.without_duplicates();
        let (literal, expected) =
            fastest(|| pairwise_reduction(unique.constraints().iter().copied()));
        let (ours, reduced) = fastest(|| unique.clone().without_redundant());
        ensure!(
            reduced == NegativeSystem::new(table.attributes(), expected).without_redundant(),
            "the reductions differ"
        );
        line("unique to non-redundant", ours, literal, 10.0);
    }
    Ok(())
}

pub(crate) fn likely(runner: &Runner) -> Result<()> {
    heading("Sampling", &["input", "measured", "target"]);
    let line = |name: &str, measured: String, met: bool, target: &str| {
        println!("| {name} | {measured} | {target}, {} |", verdict(met))
    };
    let timed = |name: &str, mut times: Vec<f64>, limit: f64| {
        times.sort_by(f64::total_cmp);
        let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
        line(
            name,
            format!("median {}, slowest {}", time(median), time(slowest)),
            slowest < limit,
            &time(limit),
        );
    };
    let random = &mut random_for(0, "likely");
    if let Some(nhl) = nhl() {
        let likely = Options::new().method(Method::Likely);
        let cases = [1, 5, 10, 20]
            .repeat(5)
            .into_iter()
            .map(|likes| marks(&nhl, likes, true, random)[..likes].to_vec());
        timed(
            "likely, NHL, 1 to 20 likes",
            cases.map(|likes| once(|| learn(&nhl, &likes, &likely)).0).collect(),
            0.5,
        );
        timed("next question, NHL", question_times(&nhl, &[])?, 0.2);
        timed(
            "next question, NHL, after 5 likes",
            question_times(&nhl, &marks(&nhl, 5, true, random)[..5])?,
            0.2,
        );
    }
    let (synthetic, near) = five_values(50_000);
    let table = as_dataset(&synthetic.columns);
    timed("next question, 50k by 20", question_times(&table, &[])?, 10.0);
    let input = runner.input(&synthetic.columns)?;
    let hidden: Vec<_> =
        marks(&table, 50, true, random).iter().filter_map(|mark| mark.liked()).collect();
    for (name, liked) in
        [("5 similar", &near[..5]), ("50 similar", &near[..50]), ("50 hidden-relation", &hidden)]
    {
        let run = input.ours(&learning("likely", liked), 2)?;
        line(
            &format!("likely, 50k by 20, {name} likes"),
            cell(&run),
            run.seconds < 10.0 && run.megabytes < 1000.0,
            "10 s and 1 GB",
        );
    }
    Ok(())
}

/// The seconds from each answer to the next question, for a person who prefers the first row.
fn question_times(table: &Dataset<'_>, marks: &[Mark]) -> Result<Vec<f64>> {
    let mut interview =
        Interview::new(table, marks, &[], 0)?.found().context("the marks do not fit")?;
    let mut times = Vec::new();
    while let Some(question) = interview.question().filter(|_| times.len() < 15) {
        let (seconds, outcome) = once(|| interview.respond(Response::new(question, Answer::First)));
        times.push(seconds);
        if outcome?.found().is_none() {
            interview
                .respond(Response::new(question, Answer::Neither))?
                .found()
                .context("no answer fits")?;
        }
    }
    Ok(times)
}
