//! Words that may call a row a summary of others. A label alone proves nothing, since "average"
//! may be a grade and "mean" a kind of pooling.

use std::sync::LazyLock;

/// Labels are looked for in so many columns.
pub(crate) const LEADING: usize = 6;

/// What a label says that its row holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Sum,
    Mean,
    Median,
    Deviation,
    /// One that is not checked, and counts only beside one that is.
    OtherStatistic,
    /// How much each column of a decision matrix counts.
    Weights,
}

const WORDS: [(Role, &str); 6] = [
    (
        Role::Sum,
        "total,totals,grand total,subtotal,sub total,sub-total,overall,sum,gesamt,summe,\
         gesamtsumme,gesamtergebnis,total général,somme,total general,totale,totaal,totalt,suma,\
         razem,итого,всего,合計,合计,总计,總計,합계",
    ),
    (Role::Mean, "mean,average,avg"),
    (Role::Median, "median"),
    (Role::Deviation, "std,stdev,stddev,std dev,sd"),
    (Role::OtherStatistic, "sem,var,variance,cv,min,minimum,max,maximum,count,25%,50%,75%"),
    (Role::Weights, "weight,weights,weighting,weightings,importance,gewichtung"),
];

/// By their first byte, so that most cells are dismissed at a glance.
static BY_INITIAL: LazyLock<[Vec<(Role, &str)>; 256]> = LazyLock::new(|| {
    let mut by_initial = std::array::from_fn(|_| Vec::new());
    for (role, words) in WORDS {
        for word in words.split(',') {
            by_initial[usize::from(word.as_bytes()[0])].push((role, word));
        }
    }
    by_initial
});

/// Where in its cell the word stands: `Total`, `Total sales` or `East Total`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Alone,
    First,
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Label {
    pub(super) column: usize,
    pub(super) role: Role,
    pub(super) place: Place,
    word: &'static str,
}

impl Label {
    pub(crate) fn of_cell(cell: &str, column: usize) -> Option<Self> {
        let text = bare(cell);
        let labelled = |place, word: &str| {
            let (role, word) = known(word)?;
            let is_minutes =
                word == "min" && text.starts_with(|first: char| first.is_ascii_digit());
            let may_stand_there = place == Place::Alone || !(role == Role::Weights || is_minutes);
            may_stand_there.then_some(Self { column, role, place, word })
        };
        labelled(Place::Alone, text).or_else(|| {
            let first_gap = text.bytes().position(is_gap)?;
            let last_gap = text.bytes().rposition(is_gap)?;
            labelled(Place::Last, &text[last_gap + 1..])
                .or_else(|| labelled(Place::First, &text[..first_gap]))
        })
    }

    /// Of several in one row, the least counts.
    pub(crate) fn precedence(self) -> impl Ord {
        (!self.can_be_checked(), self.role != Role::Sum, self.place, self.column)
    }

    /// Whether it claims something that the numbers above can bear out.
    pub(super) fn can_be_checked(self) -> bool {
        !matches!(self.role, Role::OtherStatistic | Role::Weights)
    }

    /// Whether a row with it may be left out though no other is.
    pub(super) fn is_leading(self) -> bool {
        !matches!(self.role, Role::OtherStatistic | Role::Deviation)
    }

    /// What its `cell` is a summary of: the `sort` of `sort_mean`.
    pub(super) fn subject(self, cell: &str) -> &str {
        let text = bare(cell);
        match self.place {
            Place::Alone => "",
            Place::First => &text[self.word.len()..],
            Place::Last => &text[..text.len() - self.word.len()],
        }
    }
}

/// Whether a row with this cell may be a summary, so that all the columns are needed to tell.
#[doc(hidden)]
pub fn is_summary_label(cell: &str) -> bool {
    Label::of_cell(cell, 0).is_some_and(Label::is_leading)
}

fn is_gap(byte: u8) -> bool {
    matches!(byte, b' ' | b'_' | b'/')
}

/// Without the trimmings of `**Total:**` and `Total (EUR)`.
fn bare(cell: &str) -> &str {
    let text =
        cell.trim_matches(|character: char| !character.is_alphanumeric() && character != '%');
    let has_remark = cell.trim_end().ends_with([')', ':']);
    text.split_once('(').filter(|_| has_remark).map_or(text, |(before, _)| before.trim_end())
}

fn known(word: &str) -> Option<(Role, &'static str)> {
    let initial = word.bytes().next()?.to_ascii_lowercase();
    let is_it = |(_, known): &&(Role, &str)| {
        known.len() == word.len()
            && (known.eq_ignore_ascii_case(word)
                || (!word.is_ascii() && *known == word.to_lowercase()))
    };
    BY_INITIAL[usize::from(initial)].iter().find(is_it).copied()
}
