//! Real people's ratings, replayed as answers to the learner's own questions.

use std::cmp::Ordering;

use pskyline::choice::Prior;
use pskyline::elicit::{Answer, Question};
use rand::prelude::*;

use super::dialogue::{Cohort, converse, favourites};
use super::shown;
use crate::data::{Rated, as_features};
use crate::{Claim, Findings, Setting};

pub(super) const QUESTIONS: usize = 6;

pub(crate) fn run(setting: &Setting) -> Findings {
    if setting.rated.is_empty() {
        let skipped = vec!["Name the folder of the ratings' files with --rated DIR.".into()];
        return Findings { skipped, ..Findings::default() };
    }
    let cohorts: Vec<_> =
        setting.rated.iter().map(|study| cohort(&Prior::default(), setting, study)).collect();
    let mut findings = shown("rated", "Real people's ratings, replayed", &cohorts);
    let each =
        |measure| cohorts.iter().map(|own| own.after(QUESTIONS, measure)).collect::<Vec<_>>();
    let mean = |all: &[f64]| all.iter().sum::<f64>() / all.len() as f64;
    let (first, covered, stated) =
        (each(|s| s.first_is_best), each(|s| s.covered), each(|s| s.stated_cover));
    let knockout: Vec<f64> = setting.rated.iter().map(knockout).collect();
    let names: Vec<_> = cohorts.iter().map(|own| own.name.as_str()).collect();
    findings.claims = vec![
        Claim::new(
            "In each study, the first row is a favourite as often as a knockout's winner",
            first.iter().zip(&knockout).all(|(own, other)| own >= other),
            format!("{}: {first:.3?} against {knockout:.3?}", names.join(", ")),
        ),
        Claim::new(
            "After six questions covers is within 0.07 of the truth",
            (mean(&stated) - mean(&covered)).abs() <= 0.07,
            format!("{stated:.3?} against {covered:.3?}, on lists of {:.1?}", each(|s| s.length)),
        ),
    ];
    findings.claims.retain(|_| !setting.quick);
    findings
}

pub(super) fn cohort(prior: &Prior, setting: &Setting, study: &Rated) -> Cohort {
    let features: Vec<_> = as_features(&study.words).collect();
    let people = setting.pick(6, usize::MAX).min(study.ratings.len());
    let dialogues = setting.each(&format!("rated: {}", study.name), people, |person, random| {
        let ratings = &study.ratings[person];
        let answer = |question| answer(ratings, question);
        converse((&features, prior), &favourites(ratings), QUESTIONS, random.random(), answer)
    });
    Cohort { name: study.name.to_owned(), dialogues }
}

pub(super) fn answer(ratings: &[f64], question: Question) -> Answer {
    let (first, second) = question.rows();
    match ratings[first].total_cmp(&ratings[second]) {
        Ordering::Greater => Answer::First,
        Ordering::Less => Answer::Second,
        Ordering::Equal => Answer::Neither,
    }
}

/// The exact chance that a favourite wins as many matches, each against a new item drawn at random.
/// That is the chance that one takes part.
fn knockout(study: &Rated) -> f64 {
    let of_person = |ratings: &Vec<f64>| {
        let others = ratings.len() - favourites(ratings).count_ones(..);
        let misses = (0..=QUESTIONS).map(|drawn| {
            others.saturating_sub(drawn) as f64 / ratings.len().saturating_sub(drawn).max(1) as f64
        });
        1.0 - misses.product::<f64>()
    };
    study.ratings.iter().map(of_person).sum::<f64>() / study.ratings.len() as f64
}
