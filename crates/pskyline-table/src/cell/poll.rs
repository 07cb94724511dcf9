//! What the cells of a column say of its decimal mark. No odd cell settles it for the others.

use super::amount::Evidence;
use super::conventions::FileMark;
use super::word::Present;
use crate::DecimalMark::{self, Comma, Point};
use crate::error::quote;
use crate::{Remedy, TableError};

/// How many different cells of each sort are counted.
pub(crate) const COUNTED: usize = 60;
/// Of numbers with three decimals, one in ten ends in a zero and may show fewer.
const DOUBTFUL_FOR_EACH: usize = 20;
/// More cells than this that show a mark are never odd.
pub(super) const MOST_ODD: usize = COUNTED / DOUBTFUL_FOR_EACH;

#[derive(Default)]
pub(super) struct Poll<'a> {
    points: Vec<Vote<'a>>,
    commas: Vec<Vote<'a>>,
    /// Those that read differently with each mark, as `1,250` does.
    doubtful: Vec<Vote<'a>>,
    /// For each mark, whether a cell has thousands that only it allows.
    is_proved: [bool; 2],
    /// For each mark, whether a doubtful cell has it.
    is_in_doubt: [bool; 2],
}

type Vote<'a> = (Evidence, Present<'a>);

impl<'a> FromIterator<Vote<'a>> for Poll<'a> {
    fn from_iter<I: IntoIterator<Item = Vote<'a>>>(votes: I) -> Self {
        let mut poll = Self::default();
        votes.into_iter().for_each(|vote| poll.add(vote));
        poll
    }
}

impl<'a> Poll<'a> {
    pub(super) fn add(&mut self, vote @ (evidence, (_, cell)): Vote<'a>) {
        let alike = match evidence {
            Evidence::None => return,
            Evidence::Ambiguous => {
                self.is_in_doubt[Point as usize] |= cell.text.contains('.');
                self.is_in_doubt[Comma as usize] |= cell.text.contains(',');
                &mut self.doubtful
            }
            Evidence::Suggests(mark) | Evidence::Proves(mark) => {
                self.is_proved[mark as usize] |= evidence == Evidence::Proves(mark);
                if mark == Point { &mut self.points } else { &mut self.commas }
            }
        };
        if alike.len() < COUNTED && alike.iter().all(|(_, (_, known))| known.text != cell.text) {
            alike.push(vote);
        }
    }

    /// The mark that most cells show, where some show the other.
    pub(super) fn majority(&self) -> Option<DecimalMark> {
        let (points, commas) = (self.points.len(), self.commas.len());
        (points.min(commas) > 0 && points != commas).then_some(self.leading().0)
    }

    /// Whether so few cells show the mark, beside those that depend on it, that they may be slips.
    pub(super) fn rests_on_odd_cells(&self) -> bool {
        let (mark, showing) = self.leading();
        // `1,234,567` agrees with `1,250`, since it only makes that one more number with thousands.
        let is_borne_out = self.is_proved[mark as usize] && !self.is_in_doubt[mark as usize];
        let few = 1..=(self.doubtful.len() / DOUBTFUL_FOR_EACH).max(1);
        !self.doubtful.is_empty() && few.contains(&showing.len()) && !is_borne_out
    }

    /// The mark of a column that rests on odd cells, which the rest of the file must settle.
    pub(super) fn settled_by(&self, file: FileMark) -> Result<DecimalMark, TableError> {
        let (shown, showing) = self.leading();
        if let FileMark::Given(mark) | FileMark::Known(mark) = file {
            return Ok(mark);
        }
        if matches!((file, shown), (FileMark::LikelyPoint, Point) | (FileMark::Open, Comma)) {
            return Ok(shown);
        }
        let [(row, odd), (other_row, other)] = [showing[0].1, self.doubtful[0].1];
        let cause = format!(
            "{} may be a slip, and is all that says how to read {} in row {}",
            quote(odd.text),
            quote(other.text),
            other_row + 1
        );
        Err(TableError::cell(row, cause).mended_by(Remedy::Decimal))
    }

    fn leading(&self) -> (DecimalMark, &[Vote<'_>]) {
        if self.commas.len() > self.points.len() {
            (Comma, &self.commas)
        } else {
            (Point, &self.points)
        }
    }
}
