//! How fast questions find the list of a simulated person who has marked nothing.

use std::time::Duration;

use pskyline::elicit::{Answer, Interview, Question, Response};
use pskyline::winnow::Dataset;
use rand::prelude::*;

use crate::report::{Point, Series};
use crate::simulate::Person;
use crate::{Claim, Family, Figure, Findings, Random, Setting};

const WANTED_F: f64 = 0.9;
const ERROR_RATE: f64 = 0.1;

pub(super) fn run(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    let Some(subject) = setting.subjects.last().filter(|subject| subject.skyline.row_count() > 1)
    else {
        return findings;
    };
    let table = &subject.skyline;
    let chosen_steps: Vec<usize> = (0..=setting.pick(6, 30)).collect();
    let random_steps =
        setting.pick(vec![0, 8, 40], vec![0, 10, 20, 30, 40, 60, 80, 100, 130, 160, 200]);
    let mut pooled: [Vec<Vec<f64>>; 3] = Default::default();
    let mut endings = Vec::new();
    let mut by_family =
        Figure::new("questions-families", &format!("{}: chosen pairs", subject.title))
            .axes("questions", "F");
    for family in Family::ALL {
        let trials = for_each_person(setting, family, |random| {
            let person = Person::new(table, family, random);
            let [truthful, erring] = [0.0, ERROR_RATE]
                .map(|rate| chosen_pairs(table, &person, chosen_steps.len(), rate, random));
            let settled =
                truthful.iter().position(|&(_, settled)| settled).unwrap_or(truthful.len() - 1);
            let scores = |steps: &[(f64, bool)]| steps.iter().map(|&(f, _)| f).collect::<Vec<_>>();
            let curves = [
                scores(&truthful),
                scores(&erring),
                random_pairs(table, &person, &random_steps, random),
            ];
            (curves, (settled as f64, truthful[settled].0))
        });
        let truthful: Vec<_> = trials.iter().map(|(curves, _)| curves[0].clone()).collect();
        by_family.add(Series::of_trials(family.name(), &chosen_steps, &truthful));
        for (curves, ending) in trials {
            pooled.iter_mut().zip(curves).for_each(|(all, curve)| all.push(curve));
            endings.push(ending);
        }
    }

    let series = [
        Series::of_trials("chosen pairs", &chosen_steps, &pooled[0]),
        Series::of_trials("chosen pairs, 10% wrong answers", &chosen_steps, &pooled[1]),
        Series::of_trials("random pairs", &random_steps, &pooled[2]),
    ];
    let [chosen, random] = [&series[0], &series[2]].map(|series| needed(&series.points));
    let spelled = |needed: Option<f64>| {
        needed.map_or("more than were asked".into(), |count| format!("{count:.1}"))
    };
    let halved = chosen.is_some_and(|chosen| {
        2.0 * chosen <= random.unwrap_or(random_steps[random_steps.len() - 1] as f64)
    });
    let mean =
        |part: fn(&(f64, f64)) -> f64| endings.iter().map(part).sum::<f64>() / endings.len() as f64;
    let stopping = format!(
        "The dialogue stops by itself after {:.1} questions on average, at a mean F of {:.2}.",
        mean(|e| e.0),
        mean(|e| e.1)
    );
    findings.claims = vec![
        Claim::new(
            format!(
                "a mean F of {WANTED_F} takes at most half the questions that random pairs need"
            ),
            halved,
            format!("{} against {}", spelled(chosen), spelled(random)),
        ),
        Claim::new(
            "it takes 20 questions or fewer",
            chosen.is_some_and(|count| count <= 20.0),
            spelled(chosen),
        ),
    ];
    // A quick run asks too few questions to judge by.
    findings.claims.retain(|_| !setting.quick);
    let figure = Figure::new("questions", &format!("{}: all families", subject.title))
        .axes("questions", "F");
    findings.figures = vec![figure.with(series).remarking(stopping), by_family];
    findings
}

impl Setting {
    /// The suite's headline alone: the true answers that reach the wanted F, if `most` do.
    pub fn questions_needed(&self, most: usize) -> Option<f64> {
        let table = &self.subjects.last()?.skyline;
        let curves = Family::ALL.map(|family| {
            for_each_person(self, family, |random| {
                let person = Person::new(table, family, random);
                chosen_pairs(table, &person, most + 1, 0.0, random)
                    .iter()
                    .map(|step| step.0)
                    .collect()
            })
        });
        needed(&Series::of_trials("", &Vec::from_iter(0..=most), &curves.concat()).points)
    }
}

fn for_each_person<T: Send>(
    setting: &Setting,
    family: Family,
    trial: impl Fn(&mut Random) -> T + Sync,
) -> Vec<T> {
    setting.trials(&format!("questions: {}", family.name()), setting.pick(2, 20), trial)
}

/// Before each question and after the last: F, and whether the dialogue would stop.
fn chosen_pairs(
    table: &Dataset<'_>,
    person: &Person,
    steps: usize,
    error_rate: f64,
    random: &mut Random,
) -> Vec<(f64, bool)> {
    let mut interview = start(table, &[], random);
    let step = |index: usize| {
        if let Some(question) = interview.question().filter(|_| index > 0) {
            // A person who is shown a contradiction drops the new answer, and then skips the question.
            let responses = [
                person.respond(table, question, error_rate, random),
                Response::new(question, Answer::Skip),
            ];
            let accepted = |response: Response| {
                interview.respond(response).is_ok_and(|outcome| outcome.found().is_some())
            };
            assert!(responses.into_iter().any(accepted), "a skip contradicts nothing");
        }
        (person.score(interview.estimate().best()).f, interview.is_settled())
    };
    (0..steps).map(step).collect()
}

fn random_pairs(
    table: &Dataset<'_>,
    person: &Person,
    steps: &[usize],
    random: &mut Random,
) -> Vec<f64> {
    let mut responses = Vec::new();
    let score_after = |&count: &usize| {
        responses.resize_with(count, || {
            let pair = rand::seq::index::sample(random, table.row_count(), 2);
            person.respond(table, Question::new(pair.index(0), pair.index(1)), 0.0, random)
        });
        person.score(start(table, &responses, random).estimate().best()).f
    };
    steps.iter().map(score_after).collect()
}

fn start<'a>(table: &Dataset<'a>, responses: &[Response], random: &mut Random) -> Interview<'a> {
    let outcome = Interview::within(table, &[], responses, random.random(), Duration::MAX);
    outcome
        .ok()
        .and_then(|outcome| outcome.found())
        .expect("truthful answers fit the hidden relation")
}

/// Where the line through the points first reaches the wanted F.
fn needed(points: &[Point]) -> Option<f64> {
    let reached = points.iter().position(|point| point.mean >= WANTED_F)?;
    let (before, after) = (points[reached.saturating_sub(1)], points[reached]);
    let share =
        if reached == 0 { 0.0 } else { (WANTED_F - before.mean) / (after.mean - before.mean) };
    Some(before.x + share * (after.x - before.x))
}
