//! What a dialogue says around its questions.

use pskyline::Mark;
use pskyline::choice::Stop;

use super::{RowNames, chance};
use crate::{Change, List, NearMiss, Spec};

/// A list that is less sure than this is not called ready.
const READY: f64 = 0.8;

const LITTLE_MORE: &str = "More questions would change little.";
const LAST_ROW: &str = "Only one row is left that could be your best.";
const NO_PATTERN: &str =
    "Your answers follow no pattern that shows in these columns, so the list is only a guess.";
const ENOUGH: &str = "That is enough questions for one go, though more might change the list.";
const STATE_SOMETHING: &str = "Stating a limit or a direction would help most.";

/// One thing that a person has said.
#[derive(Debug)]
pub struct Said {
    /// What follows "you".
    pub words: String,
    /// Its number among the answers, if it is one.
    pub number: Option<usize>,
    pub is_doubted: bool,
    pub undoing: Change,
}

impl List {
    /// Whether the dialogue has ended with a list that can be relied on.
    pub fn is_ready(&self) -> bool {
        self.heard.is_settled
            && !matches!(self.heard.stop, Some(Stop::Erratic | Stop::Patience))
            && self.covers.is_none_or(|covers| covers >= READY)
    }

    /// Why the dialogue ends, if it does.
    pub fn stop_in_words(&self) -> Option<String> {
        let sure = self.covers.map_or(String::new(), |own| {
            format!(" Your list is {} sure to hold a best one.", chance(own))
        });
        let is_last_row = self.heard.question.is_none()
            && self.chances.as_ref().is_some_and(|own| own.len() == 1);
        self.heard.is_settled.then(|| match self.heard.stop {
            Some(Stop::NothingToAsk) if is_last_row => format!("{LAST_ROW} {LITTLE_MORE}"),
            _ if self.is_ready() => LITTLE_MORE.into(),
            Some(Stop::Erratic) => NO_PATTERN.into(),
            Some(Stop::Patience) => format!("{ENOUGH}{sure} {STATE_SOMETHING}"),
            _ => format!("No question is left that would tell much.{sure}"),
        })
    }
}

impl RowNames<'_> {
    /// The likes and dislikes, and then the answers and statements in their order. A skip says nothing.
    pub fn all_said(self, spec: &Spec, doubted: &[Mark]) -> Vec<Said> {
        let names = self.recalling(&spec.said);
        let marked = |mark: Mark, number, undoing| Said {
            words: names.mark(mark),
            number,
            is_doubted: doubted.contains(&mark),
            undoing,
        };
        let rating = |&mark: &Mark| Some(marked(mark, None, Change::Unmark(mark.rows().next()?)));
        let mut all = Vec::from_iter(spec.said.marks().iter().filter_map(rating));
        let responses = spec.said.responses();
        for at in 0..=responses.len() {
            let stated = spec.stated.iter().enumerate();
            let stated = stated.filter(|own| own.1.after.min(responses.len()) == at);
            all.extend(stated.map(|(place, own)| Said {
                words: format!("said {}", super::on_one_line(&own.text)),
                number: None,
                is_doubted: false,
                undoing: Change::Retract(place),
            }));
            let mark = responses.get(at).and_then(|own| own.mark());
            all.extend(mark.map(|mark| marked(mark, Some(at + 1), Change::TakeBack(at))));
        }
        all
    }

    pub fn near_miss(self, NearMiss { row, limit, column, .. }: &NearMiss) -> String {
        let cell = self.table.find(column).map(|at| self.table.cell_with_unit(*row, at));
        let text = format!(
            "Near miss: {} breaks your limit {limit}, with {}, but seems to suit you clearly better than any row on your list.",
            self.row(*row),
            cell.unwrap_or_default(),
        );
        super::on_one_line(&text).into()
    }
}
