//! Words that may call a row a summary of others. A label alone proves nothing, since "average"
//! may be a grade and "mean" a kind of pooling.

use std::collections::HashMap;
use std::sync::LazyLock;

/// Labels are looked for in so many columns.
pub(crate) const LEADING: usize = 6;

/// A cell of more bytes is no label.
const LONGEST: usize = 256;

/// What a label says that its row holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Sum,
    Mean,
    Median,
    Deviation,
    /// The least or the greatest. Real rows tie with those too often for it to prove anything.
    Extreme,
    /// One that is not checked, and counts only beside one that is.
    OtherStatistic,
    /// How much each column of a decision matrix counts.
    Weights,
}

const WORDS: [(Role, &str); 7] = [
    (
        Role::Sum,
        "total,totals,grand total,subtotal,sub total,sub-total,overall,sum,all,gesamt,summe,\
         insgesamt,gesamtsumme,gesamtergebnis,total général,somme,total general,totale,totaal,\
         totalt,suma,razem,итого,всего,合計,合计,总计,總計,합계",
    ),
    (Role::Mean, "mean,average,avg,mittelwert,durchschnitt,moyenne,promedio,平均"),
    (Role::Median, "median"),
    (Role::Deviation, "std,stdev,stddev,std dev,sd"),
    (Role::Extreme, "min,minimum,max,maximum,best,worst"),
    (Role::OtherStatistic, "sem,var,variance,cv,count,25%,50%,75%"),
    (
        Role::Weights,
        "weight,weights,weighting,weightings,weightage,importance,criterion weight,criteria weight,\
         criteria weights,relative weight,weight factor,weighting factor,gewicht,gewichtung,poids,\
         pondération,peso,权重",
    ),
];

/// For each first byte, a bit for each length that a word has. It dismisses most cells at a glance.
static LENGTHS_BY_INITIAL: [u64; 256] = {
    let mut lengths = [0; 256];
    let mut index = 0;
    while index < WORDS.len() {
        let words = WORDS[index].1.as_bytes();
        let mut start = 0;
        let mut end = 0;
        while end <= words.len() {
            if end == words.len() || words[end] == b',' {
                lengths[words[start] as usize] |= 1 << (end - start);
                start = end + 1;
            }
            end += 1;
        }
        index += 1;
    }
    lengths
};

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
        let text = bare(Some(cell).filter(|cell| cell.len() <= LONGEST)?);
        let first_gap = text.bytes().position(is_gap).unwrap_or(text.len());
        let last_word = text.bytes().rposition(is_gap).map_or(0, |gap| gap + 1);
        // As in `Grand Total 2024`.
        let but_last_word = &text[..last_word.saturating_sub(1)];
        let words = [
            (Place::Alone, text),
            (Place::Last, &text[last_word..]),
            (Place::First, but_last_word),
            (Place::First, &text[..first_gap]),
        ];
        words.into_iter().filter(|(_, word)| may_be_known(word)).find_map(|(place, word)| {
            let (role, word) = known(word)?;
            let role = match (role, place) {
                (_, Place::Alone) => role,
                // As in `All Stars` and `5 min`.
                _ if word == "all" || (word == "min" && text.starts_with(char::is_numeric)) => {
                    return None;
                }
                // Too many products are called Pro Max to check each.
                (Role::Extreme, _) => Role::OtherStatistic,
                _ => role,
            };
            Some(Self { column, role, place, word })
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

    /// Whether a row with it may be left out or doubted though no other is.
    pub(crate) fn is_leading(self) -> bool {
        !matches!(self.role, Role::OtherStatistic | Role::Deviation)
    }

    /// Whether a row with it is left out, unchecked, where it stands next to a summary.
    pub(super) fn may_follow(self) -> bool {
        !matches!(self.role, Role::Sum | Role::Mean | Role::Median | Role::Weights)
    }

    /// Whether its word raises a doubt though the numbers contradict it. A total may be that of rows
    /// which were since removed, but `Max` and `Average Joe` are then just names.
    pub(crate) fn is_telling(self) -> bool {
        match self.role {
            Role::Sum => self.word != "all",
            _ => self.place == Place::Alone && !self.may_follow(),
        }
    }

    /// Whether it is a word such as `Total` alone, with which a table may end.
    pub(crate) fn is_closing(self) -> bool {
        self.place == Place::Alone && matches!(self.role, Role::Sum | Role::Mean | Role::Median)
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

fn is_gap(byte: u8) -> bool {
    matches!(byte, b' ' | b'_' | b'/')
}

/// Without the trimmings of `**Total:**` and `Total (EUR)`.
#[inline]
fn bare(cell: &str) -> &str {
    if let [first, .., last] = cell.as_bytes()
        && first.is_ascii_alphanumeric()
        && last.is_ascii_alphanumeric()
    {
        return cell;
    }
    let text =
        cell.trim_matches(|character: char| !character.is_alphanumeric() && character != '%');
    let has_remark = cell.trim_end().ends_with([')', ':']);
    text.split_once('(').filter(|_| has_remark).map_or(text, |(before, _)| before.trim_end())
}

#[inline]
fn may_be_known(word: &str) -> bool {
    let lengths = |initial: u8| LENGTHS_BY_INITIAL[usize::from(initial.to_ascii_lowercase())];
    word.len() < 64
        && word.bytes().next().is_some_and(|first| lengths(first) >> word.len() & 1 == 1)
}

fn known(word: &str) -> Option<(Role, &'static str)> {
    static ROLES: LazyLock<HashMap<&str, Role>> = LazyLock::new(|| {
        let each =
            |(role, words): (Role, &'static str)| words.split(',').map(move |word| (word, role));
        WORDS.into_iter().flat_map(each).collect()
    });
    ROLES.get_key_value(word.to_lowercase().as_str()).map(|(&word, &role)| (role, word))
}
