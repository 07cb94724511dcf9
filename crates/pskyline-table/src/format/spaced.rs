//! Tables whose columns are set apart by spaces, as programs print them.

use std::ops::Range;

use super::source::Source;
use crate::cell::looks_like_a_value;
use crate::note::Note;
use crate::{ReadOptions, Remedy, TableError};

/// How many lines are looked at to tell such a table.
const EXAMINED: usize = 200;
const DELIMITERS: [char; 4] = [',', ';', '|', '\t'];
/// No printed table has a longer line.
const WIDEST: usize = 1 << 14;

#[derive(Clone, Copy)]
enum Form {
    /// Each word is a cell.
    Words,
    /// The cells stand under the names in this line, which counts from 0. A blank line ends
    /// the table, unless it `has_gaps` between groups of rows.
    Aligned { header: usize, has_gaps: bool },
}

pub(super) fn starts(text: &str, options: &ReadOptions) -> bool {
    form(text, options).is_some()
}

/// `None` if `text` is no such table.
pub(super) fn read(text: &str, options: &ReadOptions) -> Option<Result<Source, TableError>> {
    let mut facts = vec!["columns were set apart at spaces".to_owned()];
    let records = match form(text, options)? {
        Form::Words => {
            let mut records: Vec<_> = lines(text, options).map(|(_, line)| words(line)).collect();
            if let [header, first, ..] = &mut records[..]
                && header.len() < first.len()
            {
                header.insert(0, String::new());
                facts.push("the header lacks a name, which was taken to be the first".into());
            }
            records
        }
        Form::Aligned { header, has_gaps } => {
            let table: Vec<&str> = table_from(text, header, has_gaps).collect();
            let read = header..if has_gaps { text.lines().count() } else { header + table.len() };
            if lines(text, options).any(|(at, line)| !read.contains(&at) && !is_rule(line)) {
                facts.push(format!("the table is in lines {} to {}", read.start + 1, read.end));
            }
            facts.extend(has_gaps.then(|| "lines below a blank one are rows too".into()));
            Columns::of(&table).cut(&table)
        }
    };
    let remedy = Remedy::setting("{} or {} says otherwise", &["delimiter", "header-row"]);
    let notes = vec![Note::new(facts.join(", and "), remedy)];
    Some(Source::of_records(records.into_iter()).map(|source| Source { notes, ..source }))
}

fn form(text: &str, options: &ReadOptions) -> Option<Form> {
    options.delimiter.is_none().then_some(())?;
    let examined: Vec<_> = lines(text, options).take(EXAMINED).collect();
    let &(first, _) = examined.first()?;
    let aligned = |header: usize| {
        let [closed, with_gaps] = [false, true]
            .map(|has_gaps| Vec::from_iter(table_from(text, header, has_gaps).take(EXAMINED)));
        let width = |table: &[&str]| Columns::of(table).0.len();
        // One line below a blank is a footer.
        let has_gaps = with_gaps.len() > closed.len() + 1
            && are_aligned(&with_gaps)
            && (closed.len() == 1 || width(&closed) == width(&with_gaps));
        let is_table = !options.no_header && (has_gaps || are_aligned(&closed));
        is_table.then_some(Form::Aligned { header, has_gaps })
    };
    let ruled = examined.windows(2).filter(|pair| is_rule(pair[1].1) && !is_rule(pair[0].1));
    let by_rule = ruled.map(|pair| pair[0].0).take(4).find_map(aligned);
    let lines: Vec<&str> = examined.iter().map(|&(_, line)| line).collect();
    by_rule
        .or_else(|| are_words(&lines, 0).then_some(Form::Words))
        .or_else(|| aligned(first).filter(|_| !ends_in_delimited_text(text, first)))
        .or_else(|| (!options.no_header && are_words(&lines, 1)).then_some(Form::Words))
}

/// Whether the lines from `first` are only a preamble, and delimited rows follow a blank line.
fn ends_in_delimited_text(text: &str, first: usize) -> bool {
    let preamble = table_from(text, first, false).take(EXAMINED).count();
    let rest: Vec<_> = table_from(text, first + preamble, true).take(EXAMINED).collect();
    let splits_alike = |&delimiter: &char| {
        let count = |line: &str| line.matches(delimiter).count();
        count(rest[0]) > 0 && rest.iter().all(|line| count(line) == count(rest[0]))
    };
    // Sentences and padded rows may have commas too.
    let is_printed = rest.first().is_some_and(|line| line.contains(", ") || line.contains("  "));
    preamble < EXAMINED && rest.len() > 2 && !is_printed && DELIMITERS.iter().any(splits_alike)
}

fn lines<'a>(text: &'a str, options: &ReadOptions) -> impl Iterator<Item = (usize, &'a str)> {
    let above = options.header_row.map_or(0, |row| row.saturating_sub(1));
    text.lines().enumerate().skip(above).filter(|(_, line)| !line.trim().is_empty())
}

fn table_from(text: &str, header: usize, has_gaps: bool) -> impl Iterator<Item = &str> {
    let is_filled = |line: &&str| !line.trim().is_empty();
    text.lines().skip(header).take_while(move |line| has_gaps || is_filled(line)).filter(is_filled)
}

fn is_rule(line: &str) -> bool {
    let is_stroke = |character| "-=─━═".contains(character);
    line.chars().all(|character| character == ' ' || is_stroke(character))
        && line.split(' ').any(|word| word.chars().count() > 2)
}

/// A ± belongs to the number after it.
fn words(line: &str) -> Vec<String> {
    line.replace("± ", "±").split_whitespace().take(WIDEST).map(String::from).collect()
}

/// Whether every row has as many words, at least two of them numbers, and the header so many
/// `fewer`, as it has where R writes the names of rows.
fn are_words(lines: &[&str], fewer: usize) -> bool {
    let [header, rows @ ..] = lines else { return false };
    if lines.iter().any(|line| line.contains(DELIMITERS) || line.contains('"')) {
        return false;
    }
    let names = words(header).len();
    let is_a_row = |line: &&str| {
        let words = words(line);
        let numbers = words.iter().filter(|word| word.parse::<f64>().is_ok());
        words.len() == names + fewer && numbers.count() > 1
    };
    // One number may have spaces between its thousands.
    let is_one_number = |line: &&str| looks_like_a_value(line.trim());
    names > fewer && rows.iter().all(is_a_row) && !rows.iter().all(is_one_number)
}

/// Whether the lines were padded to form columns, one of which holds values under a name.
fn are_aligned(table: &[&str]) -> bool {
    let is_printed = |line: &&str| line.len() < WIDEST && !line.contains(['\t', '|']);
    if table.len() < 2 || table[0].contains(DELIMITERS) || !table.iter().all(is_printed) {
        return false;
    }
    let records = Columns::of(table).cut(table);
    let [names, rows @ ..] = &records[..] else { return false };
    let holds_values = |column: usize| {
        let mut cells = rows.iter().map(|row| row[column].as_str());
        !names[column].is_empty()
            && cells.clone().all(looks_like_a_value)
            && cells.any(|cell| !crate::is_missing(cell))
    };
    let is_padded = table.iter().any(|line| line.contains("  ") || is_rule(line));
    let is_delimited = records.iter().flatten().any(|cell| cell.ends_with(DELIMITERS));
    names.len() > 1 && is_padded && !is_delimited && (0..names.len()).any(holds_values)
}

/// The characters of each column.
struct Columns(Vec<Range<usize>>);

/// A stretch of characters between two that are blank in every line.
struct Stripe {
    places: Range<usize>,
    has_name: bool,
    has_cells: bool,
    is_plus_minus: bool,
}

impl Columns {
    fn of(table: &[&str]) -> Self {
        let mut columns: Vec<Stripe> = Vec::new();
        for stripe in stripes(table) {
            let count = columns.len();
            // One space also sets apart the words of a name, and a number from its unit.
            let goes_on = |last: &&mut Stripe| {
                let names_the_rows = count == 1 && !last.has_name && stripe.has_name;
                let is_whole = |own: &Stripe| own.has_name && own.has_cells;
                last.is_plus_minus
                    || (last.places.end + 1 == stripe.places.start
                        && !(names_the_rows || stripe.is_plus_minus)
                        && !(is_whole(last) && is_whole(&stripe)))
            };
            match columns.last_mut().filter(goes_on) {
                Some(last) => {
                    last.places.end = stripe.places.end;
                    last.has_name |= stripe.has_name;
                    last.has_cells |= stripe.has_cells;
                    last.is_plus_minus = false;
                }
                None => columns.push(stripe),
            }
        }
        Self(columns.into_iter().map(|column| column.places).collect())
    }

    fn cut(&self, table: &[&str]) -> Vec<Vec<String>> {
        let cells = |line: &&str| {
            let characters: Vec<char> = line.chars().collect();
            let cell = |places: &Range<usize>| {
                let own = characters.iter().take(places.end).skip(places.start);
                own.collect::<String>().trim().to_owned()
            };
            self.0.iter().map(cell).collect()
        };
        table.iter().filter(|line| !is_rule(line)).map(cells).collect()
    }
}

fn stripes(table: &[&str]) -> Vec<Stripe> {
    let width = table.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    let blank =
        |at| Stripe { places: at..at, has_name: false, has_cells: false, is_plus_minus: true };
    let mut places: Vec<Stripe> = (0..width).map(blank).collect();
    // A rule with gaps shows the columns, and one without says nothing.
    let telling = table.iter().filter(|line| !is_rule(line) || line.trim().contains(' '));
    for (index, line) in telling.enumerate() {
        let is_row = index > 0 && !is_rule(line);
        for (place, character) in places.iter_mut().zip(line.chars()).filter(|own| own.1 != ' ') {
            place.places.end = place.places.start + 1;
            place.has_name |= index == 0;
            place.has_cells |= is_row;
            place.is_plus_minus &= is_row && character == '±';
        }
    }
    let filled = places.split(|place| place.places.is_empty()).filter(|run| !run.is_empty());
    let stripe = |run: &[Stripe]| Stripe {
        places: run[0].places.start..run[run.len() - 1].places.end,
        has_name: run.iter().any(|place| place.has_name),
        has_cells: run.iter().any(|place| place.has_cells),
        is_plus_minus: run.iter().all(|place| place.is_plus_minus),
    };
    filled.map(stripe).collect()
}
