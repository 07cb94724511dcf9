//! Choices that survey respondents made. The files have a row for each alternative shown:
//! `person`, `task`, `chosen`, then its attributes.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use pskyline::elicit::{Answer, Question, Response};
use pskyline::{Mark, ReadOptions, Table};

use super::{Catalogue, words_in};

const KIDNEY: &str = "low(age), low(drinks), high(dependents)";
const CAMERA: &str =
    "low(price), high(high_pixels), high(high_zoom), high(hd_video), high(swivel), high(wifi)";
/// Each study's file, its attributes that have an order, and any column of words.
const STUDIES: [(&str, &str, Option<&str>); 5] = [
    ("kidney_strict", KIDNEY, None),
    ("kidney_coinflip", KIDNEY, None),
    ("train", "low(price), low(time), low(changes), low(discomfort)", None),
    ("cars_us", "low(price), low(op_cost), low(accel_time), high(fast_charge)", None),
    ("camera", CAMERA, Some("brand")),
];

pub(crate) struct Survey {
    pub(crate) name: &'static str,
    pub(crate) respondents: Vec<Respondent>,
}

pub(crate) struct Respondent {
    /// The alternatives that they saw. Larger is better.
    pub(crate) columns: Vec<Vec<f64>>,
    pub(crate) words: Vec<Vec<Option<String>>>,
    /// For each task, the choice among its alternatives, or a toss-up if none was chosen.
    pub(crate) tasks: Vec<Mark>,
}

impl Survey {
    /// Those that are in `folder`, of which there must be some.
    pub(crate) fn read_all(folder: &Path) -> Result<Vec<Self>> {
        let read = |(name, attributes, words)| {
            let path =
                Some(folder.join(name).with_extension("csv")).filter(|path| path.exists())?;
            Some(Self::read(name, &path, attributes, words).with_context(|| format!("in {path:?}")))
        };
        let all: Vec<Self> = STUDIES.into_iter().filter_map(read).collect::<Result<_>>()?;
        ensure!(!all.is_empty(), "{folder:?} holds none of the surveys, such as train.csv");
        Ok(all)
    }

    fn read(
        name: &'static str,
        path: &Path,
        attributes: &str,
        words: Option<&str>,
    ) -> Result<Self> {
        let table = Table::open(path, &ReadOptions::new())?;
        let [person, task, chosen] =
            [table.find("person")?, table.find("task")?, table.find("chosen")?];
        let all = Catalogue::new(name, &table, attributes)?.columns;
        let words = words.map(|column| words_in(&table, column)).transpose()?;
        let same = |column| {
            let table = &table;
            move |a: &usize, b: &usize| table.cell(*a, column) == table.cell(*b, column)
        };
        let respondent = |own: &[usize]| {
            let mark = |shown: &[usize]| {
                let winner = shown.iter().position(|&row| table.cell(row, chosen) == "1");
                let question = Question::among(shown)?.renumbered(|row| row - own[0]);
                Response::new(question, winner.map_or(Some(Answer::Neither), Answer::taking)?)
                    .mark()
            };
            Some(Respondent {
                columns: all.iter().map(|column| column[own[0]..][..own.len()].to_vec()).collect(),
                words: words.iter().map(|column| column[own[0]..][..own.len()].to_vec()).collect(),
                tasks: own.chunk_by(same(task)).map(mark).collect::<Option<_>>()?,
            })
        };
        let rows: Vec<usize> = (0..table.row_count()).collect();
        let respondents: Option<_> = rows.chunk_by(same(person)).map(respondent).collect();
        Ok(Self { name, respondents: respondents.context("a task must have two to five rows")? })
    }
}
