//! What to learn about, for someone who has named nothing.

use std::num::NonZeroU32;

use pskyline_algebra::{Attribute, AttributeOrder, Criterion, Term};
use pskyline_choice::Direction;
use pskyline_table::{Kind, Note, Remedy, find_column, is_money, unit_column};
use pskyline_winnow::FixedBitSet;

use super::names::{direction, is_identifier, is_rating};
use crate::bind::words::{Words, are_words, has_no_order, reason};
use crate::{Attributes, Error, Measured, Preference, Problem, Scope, Source, Table};

/// In a table of up to so many rows, a word that occurs twice is a common one.
const FEW_ROWS: usize = 12;
/// So many of the commonest words must fill half of a column, or little is learned of it.
const COMMON_WORDS: usize = 24;
/// So many columns of marks out of ten make a decision matrix.
const MARKED_COLUMNS: usize = 3;
/// A longer cell is a list or a description, and its first number says little.
const LONGEST_AMOUNT: usize = 200;
const NAMES_ROWS: &str = "it names or numbers the rows";

/// The columns that may matter to a person, with the directions that their names make plain, and
/// what they should know of the rest. It may improve from release to release.
///
/// ```
/// use pskyline::{Proposal, ReadOptions, Table};
///
/// let cars = "id,make,price,year\n7,ford,30k,2007\n8,bmw,45k,2008\n9,ford,20k,2007\n";
/// let proposal = Proposal::new(&Table::from_bytes(cars.into(), &ReadOptions::new())?);
/// assert_eq!(proposal.attributes()?.to_string(), "make, low(price), year");
/// assert!(proposal.left_out().eq([("id", "it names or numbers the rows")]));
/// # Ok::<(), pskyline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Proposal {
    /// For each column: its name, and what is proposed or why nothing is.
    columns: Vec<(String, Result<Offer, Note>)>,
}

#[derive(Clone, Debug)]
struct Offer {
    criterion: Criterion,
    caution: Option<Note>,
    /// Whether its values could be marks out of ten.
    holds_marks: bool,
}

impl Offer {
    fn doubt_low(&mut self) {
        if *self.criterion.order() == AttributeOrder::Low
            && let Ok(bare) = Criterion::bare(self.criterion.term().clone())
        {
            self.criterion = bare;
        }
    }
}

impl Proposal {
    /// Reads every column of `source`.
    pub fn new(source: &dyn Source) -> Self {
        Self::among(source, None)
    }

    /// Like [`Proposal::new`], going by these `rows` alone.
    #[doc(hidden)]
    pub fn among(source: &dyn Source, rows: Option<&FixedBitSet>) -> Self {
        let all = Vec::from_iter(0..source.column_names().len());
        Self::of(source, rows, source.measured_each(&all, rows).into_iter())
    }

    /// Like [`Proposal::new`], if each column has been `read` already.
    pub fn with_columns<'a>(
        source: &dyn Source,
        read: impl Iterator<Item = Result<Measured<'a>, Error>>,
    ) -> Self {
        Self::of(source, None, read)
    }

    fn of<'a>(
        source: &dyn Source,
        within: Option<&FixedBitSet>,
        read: impl Iterator<Item = Result<Measured<'a>, Error>>,
    ) -> Self {
        let offers = read.enumerate().map(|(column, read)| offer(source, within, column, read));
        let mut columns: Vec<_> = source.column_names().iter().cloned().zip(offers).collect();
        let mut offered: Vec<_> =
            columns.iter_mut().map(|each| &mut each.1).filter(|own| own.is_ok()).collect();
        // In a decision matrix a Price of 9 is a good mark, or a bad one.
        let proposed = offered.iter_mut().flat_map(|own| own.iter_mut());
        let marked: Vec<_> = proposed.filter(|own| own.holds_marks).collect();
        if marked.len() >= MARKED_COLUMNS {
            marked.into_iter().for_each(Offer::doubt_low);
        }
        offered.sort_by_key(|own| own.as_ref().is_ok_and(|own| own.criterion.is_bare()));
        for surplus in offered.into_iter().skip(Attribute::LIMIT) {
            *surplus = Err(format!("there is room for {} attributes", Attribute::LIMIT).into());
        }
        Self { columns }
    }

    /// Without the columns that say which rows are [repeats](Scope::per), and those that cannot be
    /// summed up.
    #[must_use]
    pub fn for_repeats(mut self, source: &dyn Source, scope: &Scope) -> Self {
        let named = scope.per.iter().chain(&scope.across);
        let named =
            Vec::from_iter(named.filter_map(|name| find_column(source.column_names(), name).ok()));
        for (at, (_, offer)) in self.columns.iter_mut().enumerate().filter(|_| !named.is_empty()) {
            let Ok(Offer { criterion, .. }) = offer else { continue };
            let alone = Preference::skyline(vec![criterion.clone()]).map_err(Error::from);
            if named.contains(&at) {
                *offer = Err("it says what was measured".into());
            } else if alone.and_then(|alone| Problem::new(source, &alone, scope)).is_err() {
                *offer = Err("its repeats cannot be summed up".into());
            }
        }
        self
    }

    /// Their text is valid for `--attrs`.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] if every column is left out.
    pub fn attributes(&self) -> Result<Attributes, Error> {
        let offers = self.columns.iter().filter_map(|(_, offer)| offer.as_ref().ok());
        Attributes::of(offers.map(|offer| offer.criterion.clone()).collect())
    }

    /// Proposed columns that are mostly blank or needed a remedy, each with what to know of that.
    pub fn cautions(&self) -> impl Iterator<Item = (&str, &str)> {
        self.caution_remarks().map(|(name, note)| (name, note.as_str()))
    }

    /// The columns that are not proposed, each with the reason.
    pub fn left_out(&self) -> impl Iterator<Item = (&str, &str)> {
        self.left_out_remarks().map(|(name, note)| (name, note.as_str()))
    }

    /// [`Proposal::cautions`] as values.
    #[doc(hidden)]
    pub fn caution_remarks(&self) -> impl Iterator<Item = (&str, &Note)> {
        let all = self.columns.iter();
        all.filter_map(|(name, offer)| Some((&**name, offer.as_ref().ok()?.caution.as_ref()?)))
    }

    /// [`Proposal::left_out`] as values.
    #[doc(hidden)]
    pub fn left_out_remarks(&self) -> impl Iterator<Item = (&str, &Note)> {
        self.columns.iter().filter_map(|(name, offer)| Some((&**name, offer.as_ref().err()?)))
    }
}

/// The columns that have an order and tell rows apart, all open.
pub(crate) fn usable(source: &dyn Source) -> Result<Attributes, Error> {
    let names = source.column_names();
    let columns: Vec<usize> = (0..names.len()).collect();
    let is_usable = |measured: &Measured<'_>| {
        let (values, rows) = values_and_rows(source, None, measured);
        fault_in(measured.kind, &values, rows, false).is_none()
    };
    let read = names.iter().zip(source.measured_each(&columns, None));
    let usable = read.filter(|(name, own)| {
        find_column(names, name).is_ok()
            && !is_identifier(name)
            && own.as_ref().is_ok_and(is_usable)
    });
    let criteria = usable.map(|(name, _)| Criterion::bare(Term::column(name)));
    Attributes::of(criteria.take(Attribute::LIMIT).collect::<Result<_, _>>()?)
}

fn offer(
    source: &dyn Source,
    within: Option<&FixedBitSet>,
    column: usize,
    read: Result<Measured<'_>, Error>,
) -> Result<Offer, Note> {
    let names = source.column_names();
    let name = &names[column];
    if find_column(names, name).ok() != Some(column) {
        return Err("another column has its name".into());
    }
    if is_identifier(name) {
        return Err(NAMES_ROWS.into());
    }
    let (term, measured, remedy) = match read {
        Ok(measured) => (Term::column(name), measured, None),
        Err(error) => {
            let is_plain = direction(name, None).is_some();
            let words = are_words(&error).then(|| of_words(source, within, column));
            let are_common = has_no_order(&error) && matches!(words, Some(Ok(_)));
            let is_wanted = |(numbers, _): &(Measured<'_>, _)| {
                is_plain || !are_common || is_money(name) || numbers.notation.unit().is_some()
            };
            let Some((measured, how)) =
                first_numbers(source, column, &error, is_plain).filter(is_wanted)
            else {
                let words = words.filter(|own| match has_no_order(&error) {
                    true => own.is_ok() || !is_money(name),
                    false => own.is_ok() && !is_plain,
                });
                return words.unwrap_or_else(|| Err(reason(&error)));
            };
            let term = format!("number({})", Term::column(name)).parse();
            (term.map_err(|_| reason(&error))?, measured, Some(how))
        }
    };
    if let Some(error) = &measured.unlike_units {
        return Err(error.cause_as_note().after(&error.place()));
    }
    let wish = match measured.kind {
        Kind::Number => direction(name, unit_of(source, column, &measured).as_deref()),
        Kind::Time => direction(name, Some("s")),
        // A date called `delay` or `warranty` may be either end of one.
        _ => None,
    };
    let (values, rows) = values_and_rows(source, within, &measured);
    if let Some(fault) = fault_in(measured.kind, &values, rows, wish.is_some()) {
        return Err(fault.into());
    }
    let criterion = match wish {
        Some(Direction::Low) => Criterion::of(term, AttributeOrder::Low),
        Some(Direction::High) => Criterion::of(term, AttributeOrder::High),
        None => Criterion::bare(term),
    };
    let blanks = rows - values.len();
    let blanks =
        (4 * blanks >= rows).then(|| format!("{}, which rank last in it", blank_in(blanks, rows)));
    let unrated = if is_rating(name) { caution_on_unrated(&values)? } else { None };
    let cautions = remedy.into_iter().chain(blanks).map(Note::from).chain(unrated);
    let caution = cautions.reduce(|first, last| last.after(&format!("{first}; ")));
    let is_a_mark = |value: f64| (0.0..=10.0).contains(&value) && value.fract() == 0.0;
    let holds_marks = measured.kind == Kind::Number
        && measured.notation.unit().is_none()
        && values.into_iter().all(is_a_mark);
    Ok(Offer { criterion: criterion.map_err(|error| error.to_string())?, caution, holds_marks })
}

/// Also one that another column names and the reader does not know, such as `cycles`.
fn unit_of(source: &dyn Source, column: usize, measured: &Measured<'_>) -> Option<String> {
    measured.notation.unit().map(String::from).or_else(|| {
        let labels = source.labels(unit_column(source.column_names(), column)?).ok()?;
        labels.into_iter().flatten().filter(|own| !source.is_missing(own)).min().map(String::from)
    })
}

/// A rating that most rows seem to lack is left out, since its zeros would pass for verdicts.
fn caution_on_unrated(ratings: &[f64]) -> Result<Option<Note>, Note> {
    let Some(value) = lone_lowest(ratings) else { return Ok(None) };
    let count = ratings.iter().filter(|&&own| own == value).count();
    let note = Note::new(", which may mean unrated", Remedy::Missing(value.to_string()));
    if 2 * count > ratings.len() {
        return Err(note.after(&format!("it is {value} in {count} of {} rows", ratings.len())));
    }
    Ok(Some(note.after(&format!("{value} counts as the lowest rating"))))
}

/// A 0 or a -1 that lies far below all other values, as that of an unrated row does.
fn lone_lowest(values: &[f64]) -> Option<f64> {
    let values = values.iter().copied();
    let lowest = values.clone().reduce(f64::min).filter(|own| [0.0, -1.0].contains(own))?;
    let others = values.filter(|&value| value > lowest);
    let next = others.clone().reduce(f64::min)?;
    (next > 0.0 && next >= others.reduce(f64::max)? / 10.0).then_some(lowest)
}

/// Why a column that has an order is not worth asking about. Blanks are no reason if it `is_plain`
/// that it matters, as a price does.
fn fault_in(kind: Kind, values: &[f64], rows: usize, is_plain: bool) -> Option<String> {
    let numbers_the_rows = kind == Kind::Number
        && values.first().is_some_and(|&first| first == 0.0 || first == 1.0)
        && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    if values.is_empty() || (2 * values.len() <= rows && !is_plain) {
        return Some(blank_in(rows - values.len(), rows));
    }
    if values.iter().all(|value| *value == values[0]) {
        return Some("it has only one value".into());
    }
    (numbers_the_rows && !is_plain).then(|| NAMES_ROWS.into())
}

/// Those that are there in the rows that are data, and how many such rows there are.
fn values_and_rows(
    source: &dyn Source,
    within: Option<&FixedBitSet>,
    measured: &Measured<'_>,
) -> (Vec<f64>, usize) {
    let left_out = source.audited().and_then(Table::summary_rows).unwrap_or_default();
    let rows = (0..measured.values.len()).filter(|&row| !left_out.contains(row));
    let rows = rows.filter(|&row| within.is_none_or(|own| own[row]));
    (rows.clone().filter_map(|row| measured.values.float(row)).collect(), rows.count())
}

fn of_words(
    source: &dyn Source,
    within: Option<&FixedBitSet>,
    column: usize,
) -> Result<Offer, Note> {
    let words = Words::read(source, column, within).map_err(|error| reason(&error))?;
    let (different, filled) = (words.counted.len(), words.filled());
    let rows = within.map_or(source.row_count(), |own| own.count_ones(..));
    let common: usize = words.counted.iter().take(COMMON_WORDS).map(|(_, count)| count).sum();
    // Among a few rows of a long table, one name twice is chance.
    let repeats = if filled <= FEW_ROWS && within.is_none() {
        different < filled
    } else {
        2 * different <= filled
    };
    match different {
        _ if 2 * filled <= rows => Err(blank_in(rows - filled, rows).into()),
        1 => Err("it has only one value".into()),
        _ if !repeats => Err(NAMES_ROWS.into()),
        _ if 2 * common < filled => {
            Err(format!("its {different} words are too many to learn").into())
        }
        _ => {
            let criterion = Criterion::bare(Term::column(&source.column_names()[column]));
            let criterion = criterion.map_err(|error| error.to_string())?;
            Ok(Offer { criterion, caution: None, holds_marks: false })
        }
    }
}

/// The first number in each cell and what that means, if it mends `error`: either cells hold
/// several numbers, as a range does, or those that hold none are all that is in the way.
fn first_numbers<'a>(
    source: &'a dyn Source,
    column: usize,
    error: &Error,
    is_plain: bool,
) -> Option<(Measured<'a>, String)> {
    let Error::Table(table) = error else { return None };
    let has_several = table.remedy() == Some(&Remedy::Number);
    if has_no_order(error) && !is_plain && !has_several {
        return None;
    }
    let numbers = source.numbers_in(column, NonZeroU32::MIN).ok();
    let numbers = numbers.filter(|own| !own.notation.is_doubtful())?;
    let labels = source.labels(column).ok()?;
    let cell =
        |row: usize| labels[row].as_deref().map(str::trim).filter(|own| !source.is_missing(own));
    if has_several {
        let row = table.row().filter(|&row| numbers.values.float(row).is_some());
        let row = row.or_else(|| numbers.values.missing_rows().zeroes().next())?;
        let unit = numbers.notation.unit().map_or(String::new(), |unit| format!(" (in {unit})"));
        let example = cell(row).filter(|own| own.len() <= LONGEST_AMOUNT)?;
        let how = format!("{example:?} counts as {}{unit}", numbers.values.float(row)?);
        return Some((numbers, how));
    }
    let mut numbered: FixedBitSet = numbers.values.missing_rows();
    let word = numbered.ones().find_map(cell)?;
    numbered.toggle_range(..);
    let read = source.measured(column, Some(&numbered)).ok()?;
    let agree = numbered.ones().all(|row| read.values.float(row) == numbers.values.float(row));
    let how = format!("a cell without a number, such as {word:?}, counts as blank");
    (agree && !numbered.is_clear()).then_some((numbers, how))
}

fn blank_in(blanks: usize, rows: usize) -> String {
    format!("it is blank in {blanks} of {rows} rows")
}
