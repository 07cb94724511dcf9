//! The dialogue of the robust method, in which no answer is refused and slips are pointed out.

use std::io::{self, IsTerminal};

use anyhow::Result;
use pskyline::elicit::Response;
use pskyline::{Budget, Dialogue, Error};

use super::{Sitting, prompt};
use crate::Status;
use crate::output::{Timings, say, with_progress};

pub(super) fn run(mut sitting: Sitting<'_>) -> Result<Status> {
    let Sitting { args, problem, marks, .. } = sitting;
    let budget = || Budget::from_now(args.time_limit);
    let (open, seed) = (sitting.attributes.open(), args.examples.seed);
    let begin = || problem.dialogue(open, marks, &sitting.responses, seed, &budget());
    let (timings, dialogue) = Timings::measure(args.printing.timings, sitting.start, begin);
    let mut dialogue = match dialogue {
        Err(Error::OutOfTime) => return sitting.report.out_of_time(&timings),
        other => other?,
    };
    // Saving at once finds a file that cannot be written before any answer is given.
    sitting.save(dialogue.responses())?;
    let mut status = Status::Done;
    while let Some(responses) = next_responses(&sitting, &dialogue)? {
        match with_progress("thinking", || dialogue.revise(marks.to_vec(), responses, &budget())) {
            Err(Error::OutOfTime) => {
                sitting.out_of_time();
                status = Status::OutOfTime;
                break;
            }
            other => other?,
        }
        sitting.save(dialogue.responses())?;
    }
    sitting.report.advice(&problem.advise(&dialogue, None)?, &timings)?;
    Ok(status)
}

/// The responses after the person's next reply, unless the dialogue is over.
fn next_responses(sitting: &Sitting<'_>, dialogue: &Dialogue) -> Result<Option<Vec<Response>>> {
    let (estimate, mut responses) = (dialogue.estimate(), dialogue.responses().to_vec());
    let doubted = (1..).zip(&responses).filter_map(|(number, response)| {
        let mark = response.mark().filter(|mark| estimate.doubted().contains(mark))?;
        Some((
            number,
            format!("Answer {number} looks like a slip: {}.", sitting.report.names.mark(mark)),
        ))
    });
    let doubted: Vec<(usize, String)> = doubted.collect();

    let Some(question) = estimate.question().filter(|_| !estimate.is_settled()) else {
        say("\nMore questions would change little.\n");
        // A program at the other end of a pipe expects no prompt without a question.
        if doubted.is_empty() || !io::stdin().is_terminal() {
            return Ok(None);
        }
        doubted.iter().for_each(|(_, line)| say(line));
        say("Type the number of an answer to take it back, or press Enter to finish.");
        let line = prompt::read_line()?.unwrap_or_default();
        let chosen = line.trim_start_matches("back").trim().parse().ok();
        let chosen = chosen.filter(|number| (1..=responses.len()).contains(number));
        return Ok(chosen.map(|number| [&responses[..number - 1], &responses[number..]].concat()));
    };

    let standing =
        if sitting.attributes.open().is_empty() { "on the Pareto front" } else { "in the running" };
    let rows = estimate.rows();
    say(format!(
        "\nQuestion {}. {} {standing}, {} on your list so far, {} sure to hold a best one.",
        responses.len() + 1,
        estimate.candidates().len(),
        rows.len(),
        crate::output::chance(estimate.covers(&rows)),
    ));
    doubted
        .iter()
        .for_each(|(number, line)| say(format!("{line} Type \"back {number}\" to take it back.")));
    say("");
    let goes_on =
        sitting.ask(question, "a toss-up or a real trade-off")?.apply(question, &mut responses);
    Ok(goes_on.then_some(responses))
}
