//! The dialogue of the likely method, in which every answer must hold.

use anyhow::Result;
use pskyline::Outcome;
use pskyline::elicit::{Conflict, Interview, Response};

use super::{Sitting, prompt};
use crate::Status;
use crate::output::{Timings, say, with_progress};

pub(super) fn run(mut sitting: Sitting<'_>) -> Result<Status> {
    let Sitting { args, problem, marks, .. } = sitting;
    let begin =
        || problem.interview_within(marks, &sitting.responses, args.examples.seed, args.time_limit);
    let (timings, outcome) = Timings::measure(args.printing.timings, sitting.start, begin);
    let mut interview = match outcome? {
        Outcome::Found(interview) => interview,
        Outcome::Impossible(conflict) => {
            let status = sitting.report.impossible(&conflict, &timings);
            if !sitting.responses.is_empty() {
                say("Your saved answers are untouched. --method robust goes on from them.");
            }
            return status;
        }
        Outcome::Unknown => return sitting.report.unknown(&timings),
    };
    let status = converse(&mut sitting, &mut interview)?;
    sitting.report.found(&problem.estimate(&interview), &timings)?;
    Ok(status)
}

fn converse(sitting: &mut Sitting<'_>, interview: &mut Interview<'_>) -> Result<Status> {
    let skyline_size = sitting.problem.skyline_size();
    // Saving at once finds a file that cannot be written before any answer is given.
    sitting.save(interview.responses())?;
    while let Some(question) = interview.question().filter(|_| !interview.is_settled()) {
        let mut responses = interview.responses().to_vec();
        let listed = sitting.problem.estimate(interview).rows().len();
        say(format!(
            "\nQuestion {}. {skyline_size} on the Pareto front, {listed} on your list so far.\n",
            responses.len() + 1
        ));
        if !sitting.ask(question, "a real trade-off")?.apply(question, &mut responses) {
            return Ok(Status::Done);
        }
        // The responses are adopted once the person has taken back any that contradict the last.
        loop {
            match with_progress("thinking", || interview.revise(responses.clone()))? {
                Outcome::Found(()) => break sitting.save(interview.responses())?,
                Outcome::Unknown => {
                    sitting.out_of_time();
                    return Ok(Status::OutOfTime);
                }
                Outcome::Impossible(conflict) => match take_back(sitting, &responses, &conflict)? {
                    Some(position) => drop(responses.remove(position)),
                    None => break,
                },
            }
        }
    }
    say("\nMore questions would change little.\n");
    Ok(Status::Done)
}

fn take_back(
    sitting: &Sitting<'_>,
    responses: &[Response],
    conflict: &Conflict,
) -> Result<Option<usize>> {
    let earlier = &responses[..responses.len().saturating_sub(1)];
    let position = |mark| earlier.iter().position(|response| response.mark() == Some(mark));
    say("\nNo preference fits that answer together with what you said before:");
    for &mark in conflict.marks() {
        let label = match position(mark) {
            Some(position) => format!("[{}]", position + 1),
            None if sitting.marks.contains(&mark) => "-".into(),
            None => "now".into(),
        };
        say(format!("  {label} {}", sitting.report.names.mark(mark)));
    }
    say("Type the number of an answer to take it back, or press Enter to drop the new one.");
    loop {
        let line = prompt::read_line()?.unwrap_or_default();
        let chosen = |position: &usize| (position + 1).to_string() == line;
        match conflict.marks().iter().filter_map(|&mark| position(mark)).find(chosen) {
            None if !line.is_empty() => say("Type one of the numbers above, or press Enter."),
            choice => return Ok(choice),
        }
    }
}
