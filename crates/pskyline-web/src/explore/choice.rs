//! All that a person has said about a table. The page sends it whole with each change.

use pskyline::algebra::{AttributeOrder, Criterion, Term};
use pskyline::elicit::{Question, Response};
use pskyline::table::DecimalMark;
use pskyline::{
    Answers, Approach, Attributes, Error, Mark, ReadOptions, Scope, answer_named, name_of_answer,
};
use serde::{Deserialize, Serialize};

/// Rows count from 0.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Choice {
    pub flags: Flags,
    pub wishes: Vec<Wish>,
    pub filters: Vec<String>,
    pub by: Vec<String>,
    /// The columns that say which rows are repeats, and which were measured alike.
    pub per: Vec<String>,
    pub across: Vec<String>,
    pub missing: Missing,
    pub like: Vec<usize>,
    pub dislike: Vec<usize>,
    pub answers: Vec<(usize, usize, String)>,
    #[serde(with = "by_name")]
    pub method: Approach,
    /// What was arranged by hand, which takes the place of what was learned.
    pub hand: Option<Hand>,
}

/// How to read the file.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Flags {
    pub sheet: Option<String>,
    pub records: Option<String>,
    pub delimiter: Option<char>,
    pub encoding: Option<String>,
    /// `.` or `,`, for a column or for the file.
    pub decimal: Vec<(Option<String>, char)>,
    pub na: Vec<String>,
    pub date_format: Option<String>,
    pub header_row: Option<usize>,
    pub no_header: bool,
    /// Saved only if it is set, so that earlier releases open the other files.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub transpose: bool,
    pub last_row: Option<usize>,
    pub keep_total: bool,
}

/// An attribute, in the parts that have controls.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Wish {
    term: String,
    pub(super) way: Way,
    pub(super) values: Vec<String>,
    within: String,
    #[serde(default)]
    error: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Way {
    Low,
    High,
    Around,
    Between,
    Order,
    Open,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Missing {
    #[default]
    Worst,
    Drop,
    Error,
}

mod by_name {
    use pskyline::Approach;
    use serde::{Deserialize, Deserializer, Serializer};

    pub(super) fn serialize<S: Serializer>(own: &Approach, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(own)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Approach, D::Error> {
        String::deserialize(from)?.parse().map_err(serde::de::Error::custom)
    }
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Hand {
    Text(String),
    /// Sets of equally important wishes, the most important first.
    Tiers(Vec<Vec<usize>>),
    /// One for each wish.
    Weights(Vec<f64>),
}

impl Choice {
    pub fn set_attributes(&mut self, attributes: &Attributes) {
        self.wishes = Wish::all(attributes);
    }

    /// As for `--attrs`.
    pub(super) fn wishes_as_text(&self) -> String {
        self.wishes.iter().map(Wish::text).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn attributes(&self) -> Result<Attributes, Error> {
        let attributes: Attributes = self.wishes_as_text().parse()?;
        let is_whole = attributes.preference().criteria().len() == self.wishes.len();
        is_whole
            .then_some(attributes)
            .ok_or_else(|| Error::Argument("each wish must be one attribute".into()))
    }

    /// Without the groups.
    pub(super) fn scope(&self) -> Result<Scope, Error> {
        // Groups split the repeats, also where they are not kept apart.
        let per = self.per.iter().chain(self.by.iter().filter(|_| !self.per.is_empty()));
        let scope = Scope::new().per(per).across(&self.across).missing(match self.missing {
            Missing::Worst => pskyline::Missing::Worst,
            Missing::Drop => pskyline::Missing::Drop,
            Missing::Error => pskyline::Missing::Error,
        });
        self.filters.iter().try_fold(scope, |scope, text| Ok(scope.filter(text.parse()?)))
    }

    /// What it says of rows, with the cells that `earlier` knows.
    pub(super) fn said(&self, earlier: &Answers) -> Result<Answers, Error> {
        let dislikes = self.dislike.iter().copied().map(Mark::Dislike);
        let marks = self.like.iter().copied().map(Mark::Like).chain(dislikes).collect();
        let response = |(first, second, word): &(usize, usize, String)| match first == second {
            true => Err(Error::Argument("a row cannot be compared with itself".into())),
            false => Ok(Response::new(Question::new(*first, *second), answer_named(word)?)),
        };
        Ok(earlier.revised(marks, self.answers.iter().map(response).collect::<Result<_, _>>()?))
    }

    pub(super) fn set_said(&mut self, said: &Answers) {
        self.like = said.marks().iter().filter_map(|mark| mark.liked()).collect();
        self.dislike = said.marks().iter().filter_map(|mark| mark.disliked()).collect();
        let answer = |each: &Response| {
            let (first, second) = each.question().rows();
            (first, second, name_of_answer(each.answer()).into())
        };
        self.answers = said.responses().iter().map(answer).collect();
    }
}

impl Flags {
    pub fn to_options(&self) -> ReadOptions {
        let options = ReadOptions::new()
            .sheet(self.sheet.clone())
            .records(self.records.clone())
            .delimiter(self.delimiter)
            .encoding(self.encoding.clone())
            .missing(&self.na)
            .date_format(self.date_format.clone())
            .header_row(self.header_row)
            .no_header(self.no_header)
            .transpose(self.transpose)
            .last_row(self.last_row)
            .keep_total(self.keep_total);
        self.decimal.iter().fold(options, |options, (column, mark)| {
            let mark = if *mark == ',' { DecimalMark::Comma } else { DecimalMark::Point };
            match column {
                Some(column) => options.decimal_of(column, mark),
                None => options.decimal(mark),
            }
        })
    }
}

impl Wish {
    pub(super) fn all(attributes: &Attributes) -> Vec<Self> {
        let criteria = attributes.preference().criteria().iter();
        criteria.map(|criterion| Self::new(criterion, criterion.is_bare())).collect()
    }

    pub(super) fn new(criterion: &Criterion, is_open: bool) -> Self {
        let (way, values) = match criterion.order() {
            _ if is_open => (Way::Open, Vec::new()),
            AttributeOrder::Low => (Way::Low, Vec::new()),
            AttributeOrder::Around(target) => (Way::Around, vec![target.to_string()]),
            AttributeOrder::Between(range) => {
                (Way::Between, vec![range.low().to_string(), range.high().to_string()])
            }
            AttributeOrder::Listed(values) => (Way::Order, values.clone()),
            _ => (Way::High, Vec::new()),
        };
        let within = criterion.width().map_or(String::new(), |width| width.to_string());
        let error = criterion.error().map_or(String::new(), |error| format!("{error:#}"));
        Self { term: criterion.term().to_string(), way, values, within, error }
    }

    fn text(&self) -> String {
        let name = match self.way {
            Way::Open => return self.term.clone(),
            Way::Low => "low",
            Way::High => "high",
            Way::Around => "around",
            Way::Between => "between",
            Way::Order => "order",
        };
        let spell = |value: &String| {
            if self.way == Way::Order { Term::column(value).to_string() } else { value.clone() }
        };
        let options = [("error", &self.error), ("within", &self.within)].into_iter();
        let options =
            options.filter(|own| !own.1.is_empty()).map(|(key, text)| format!("{key}={text}"));
        let parts: Vec<_> = [self.term.clone()]
            .into_iter()
            .chain(self.values.iter().map(spell))
            .chain(options)
            .collect();
        format!("{name}({})", parts.join(", "))
    }
}
