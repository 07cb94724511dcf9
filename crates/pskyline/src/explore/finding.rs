//! From what a person has said to their list.

use std::collections::HashMap;
use std::time::Duration;

use pskyline_algebra::Preference;
use pskyline_choice::Direction;
use pskyline_elicit::{Mark, Options, Outcome, Question, Response};
use pskyline_winnow::FixedBitSet;

use super::choice::{Choice, Hand, Method, Way};
use super::hand;
use crate::bind::Bound;
use crate::learning::robust::listed;
use crate::report::{Explanation, conflict_in_words, short_list_in_words};
use crate::{Attributes, Budget, Dialogue, Error, Problem, Scope, ShortList};

/// The paper's dialogue cannot be cancelled, so it is bounded.
const INTERVIEW_LIMIT: Duration = Duration::from_secs(10);

pub(super) struct Finding {
    /// With no mark and no arrangement, the wishes as equally important.
    pub(super) preference: Preference,
    pub(super) is_learned: bool,
    pub(super) list: FixedBitSet,
    /// `None` while some direction is unknown.
    pub(super) front: Option<FixedBitSet>,
    pub(super) chances: Option<HashMap<usize, f64>>,
    pub(super) covers: Option<f64>,
    /// A heading, and a line for each remark.
    pub(super) words: String,
    pub(super) question: Option<Question>,
    pub(super) is_settled: bool,
    pub(super) doubted: Vec<Mark>,
    /// For each wish, the way that it was given or learned.
    pub(super) ways: Vec<Way>,
    /// For each wish that is a column of words, those in the order that was learned, if any was.
    pub(super) orders: Vec<Option<Vec<String>>>,
    pub(super) notes: Vec<String>,
}

/// The marks and responses that are about rows in scope.
pub(super) struct Said {
    pub(super) marks: Vec<Mark>,
    pub(super) responses: Vec<Response>,
}

impl Said {
    pub(super) fn new(choice: &Choice, problem: &Problem<'_>) -> Result<Self, Error> {
        let (mut marks, mut responses) = (choice.marks(), choice.responses()?);
        let asked = responses.iter().flat_map(|each| <[usize; 2]>::from(each.question().rows()));
        let row_count = problem.dataset.row_count();
        marks
            .iter()
            .flat_map(|mark| mark.rows())
            .chain(asked)
            .try_for_each(|row| crate::query::problem::check_row(row, row_count, None))?;
        marks.retain(|mark| mark.rows().all(|row| problem.in_scope(row)));
        responses.retain(|each| {
            problem.in_scope(each.question().rows().0) && problem.in_scope(each.question().rows().1)
        });
        Ok(Self { marks, responses })
    }

    pub(super) fn all(&self) -> Vec<Mark> {
        self.marks
            .iter()
            .copied()
            .chain(self.responses.iter().filter_map(|each| each.mark()))
            .collect()
    }
}

pub(super) struct Inquiry<'a> {
    /// On the wishes, without groups.
    pub(super) case: Explanation<'a>,
    pub(super) attributes: &'a Attributes,
    pub(super) choice: &'a Choice,
    pub(super) said: &'a Said,
    pub(super) budget: &'a Budget,
}

impl<'a> Inquiry<'a> {
    /// `dialogue` is kept for the next time, and must be `None` unless it is about this problem.
    pub(super) fn run(&self, dialogue: &mut Option<Dialogue>) -> Result<Finding, Error> {
        let Self { case: Explanation { problem, .. }, choice, .. } = *self;
        let mut finding = Finding {
            preference: problem.preference.clone(),
            is_learned: false,
            list: FixedBitSet::new(),
            front: None,
            chances: None,
            covers: None,
            words: "Nothing is known yet, so all columns count alike.".into(),
            question: None,
            is_settled: false,
            doubted: Vec::new(),
            ways: choice.wishes.iter().map(|wish| wish.way).collect(),
            orders: problem.attributes.iter().map(Bound::listed_words).collect(),
            notes: problem.notes.clone(),
        };
        if self.attributes.open().is_empty() || problem.row_count() == 0 {
            finding.front = Some(self.front_of(&problem.preference)?);
        }
        if self.said.marks.len() + self.said.responses.len()
            < choice.marks().len() + choice.answers.len()
        {
            finding.notes.push("What you said about rows outside your limits is set aside.".into());
        }
        match choice.method {
            _ if problem.row_count() == 0 => {}
            Method::Robust => self.robustly(dialogue, &mut finding)?,
            _ => self.strictly(&mut finding)?,
        }
        match &choice.hand {
            Some(hand) => self.by_hand(hand, &mut finding)?,
            None if !finding.is_learned => finding.list = finding.front.clone().unwrap_or_default(),
            None if !choice.by.is_empty() => {
                (finding.list, finding.chances, finding.covers) =
                    (best(&self.bind(&finding.preference)?)?, None, None);
                finding.notes.push("One preference is learned for all groups, so like rows that you would take from any.".into());
            }
            None => {}
        }
        Ok(finding)
    }

    fn robustly(&self, kept: &mut Option<Dialogue>, finding: &mut Finding) -> Result<(), Error> {
        let (problem, Said { marks, responses }) = (self.case.problem, self.said);
        let dialogue = match kept {
            Some(dialogue) => {
                if (dialogue.marks(), dialogue.responses()) != (marks, responses) {
                    dialogue.revise(marks.clone(), responses.clone(), self.budget)?;
                }
                dialogue
            }
            None => kept.insert(problem.dialogue(
                self.attributes.open(),
                marks,
                responses,
                0,
                self.budget,
            )?),
        };
        let estimate = dialogue.estimate();
        finding.question =
            estimate.question().filter(|_| finding.ways.len() > 1 || finding.front.is_none());
        (finding.is_settled, finding.doubted) =
            (estimate.is_settled() && self.choice.hand.is_none(), estimate.doubted().to_vec());
        if self.said.all().is_empty() || self.choice.hand.is_some() {
            return Ok(());
        }
        let advice = problem.advise(dialogue, None)?;
        for (way, role) in
            finding.ways.iter_mut().zip(estimate.roles()).filter(|each| *each.0 == Way::Open)
        {
            *way = role.direction().map_or(Way::Open, |each| {
                if each == Direction::Low { Way::Low } else { Way::High }
            });
        }
        for (order, role) in finding.orders.iter_mut().zip(estimate.roles()) {
            *order = listed(role).or(order.take());
        }
        if finding.front.is_none() {
            finding.front = Some(self.front_of(&problem.directed_skyline(estimate)?)?);
        }
        (finding.preference, finding.is_learned) = (advice.preference().clone(), true);
        (finding.list, finding.covers) =
            (advice.rows().iter().copied().collect(), Some(advice.covers()));
        (finding.chances, finding.words) = (Some(estimate.chances().collect()), advice.remarks());
        for &each in estimate.stand_outs() {
            finding.words += &format!("\n{}", self.case.names.stand_out(each));
        }
        Ok(())
    }

    fn strictly(&self, finding: &mut Finding) -> Result<(), Error> {
        let (problem, Said { marks, responses }) = (self.case.problem, self.said);
        if !self.attributes.open().is_empty() {
            return Err(Error::Argument(
                "Strict priorities need a direction for each column; none can be left to find out."
                    .into(),
            ));
        }
        let outcome = if self.choice.method == Method::Likely {
            problem.interview_within(marks, responses, 0, INTERVIEW_LIMIT)?.and_then(|interview| {
                (finding.question, finding.is_settled) =
                    (interview.question(), interview.is_settled());
                Outcome::Found(problem.estimate(&interview))
            })
        } else {
            problem.learn(&self.said.all(), &Options::new().budget(self.budget.clone()))?
        };
        let found: ShortList = match outcome {
            Outcome::Found(found) => found,
            Outcome::Impossible(conflict) => {
                return Err(Error::Argument(conflict_in_words(
                    self.case,
                    &self.said.all(),
                    &conflict,
                )?));
            }
            Outcome::Unknown => return Err(Error::OutOfTime),
        };
        if !self.said.all().is_empty() {
            let mut remarks = short_list_in_words(self.case, &found);
            remarks[0] = "If you rank the columns strictly, and made no mistake:".into();
            remarks.retain(|remark| !remark.contains("--method"));
            (finding.preference, finding.is_learned, finding.words) =
                (found.preference().clone(), true, remarks.join("\n"));
            finding.list = found.rows().iter().copied().collect();
            finding.chances = found.confidence().map(|confidence| confidence.rows().collect());
        }
        Ok(())
    }

    fn by_hand(&self, hand: &Hand, finding: &mut Finding) -> Result<(), Error> {
        let arranged = self.bind(&hand::preference(self.case.problem, hand)?)?;
        let ranking = arranged.best()?;
        finding.words = ["As you arranged it.".into()]
            .into_iter()
            .chain(arranged.idle_note(&ranking))
            .collect::<Vec<_>>()
            .join("\n");
        (finding.list, finding.chances) = (ranking.rows().iter().copied().collect(), None);
        (finding.preference, finding.is_learned) = (arranged.preference, false);
        Ok(())
    }

    fn front_of(&self, skyline: &Preference) -> Result<FixedBitSet, Error> {
        let is_bound = self.choice.by.is_empty() && *skyline == self.case.problem.preference;
        if is_bound { best(self.case.problem) } else { best(&self.bind(skyline)?) }
    }

    /// On the same rows, in groups.
    fn bind(&self, preference: &Preference) -> Result<Problem<'a>, Error> {
        let problem = self.case.problem;
        let scope = problem
            .rows
            .iter()
            .cloned()
            .fold(Scope::new().uncounted().by(&self.choice.by), Scope::within);
        Problem::new(problem.source, preference, &scope)
    }
}

fn best(problem: &Problem<'_>) -> Result<FixedBitSet, Error> {
    Ok(problem.best()?.rows().iter().copied().collect())
}
