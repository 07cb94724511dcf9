//! The experiments. Each suite turns a [`Setting`] into [`Findings`].

mod accuracy;
mod awkward;
mod likely;
mod noise;
mod questions;
mod robust;
mod sampler;
mod scalability;
mod synthetic;

use std::path::Path;

use anyhow::Result;
use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressStyle};
use pskyline::{Problem, ReadOptions, Scope, Table};
use rayon::prelude::*;

use crate::data::{Rated, Shop, Stock, Subject, Survey};
use crate::{Catalogue, Findings, Nhl, Random, random_for};

/// One experiment, or a group of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Suite {
    /// Precision, recall and F against the number of liked rows
    Accuracy,
    /// How much of the skyline is left after learning
    Size,
    /// Time against liked rows, table size and attributes, on synthetic data
    Scalability,
    /// All, unique and non-redundant constraints, on synthetic data
    Reduction,
    /// How much of the skyline is left after learning, on synthetic data
    SyntheticSize,
    /// How that depends on how alike the liked rows are
    Sensitivity,
    /// Accuracy under three ways to draw the hidden relation
    Families,
    /// The sampler's frequencies against the exact posterior
    Sampler,
    /// The most likely preference against the paper's method, and its calibration
    Likely,
    /// F against the number of questions
    Questions,
    /// The robust method on the recorded choices of real people
    People,
    /// The robust method on simulated people who weigh and slip
    Weighers,
    /// The robust method on simulated people who rank and slip
    Rankers,
    /// The robust method on simulated people with other tastes, and on bare columns
    Outsiders,
    /// The robust method on simulated shoppers, with real prices, words and blanks
    Shoppers,
    /// The conversation with simulated buyers who have limits
    Buyers,
    /// The robust method's questions, answered from real people's ratings
    Rated,
    /// What the robust method loses without each part of its model
    Parts,
    /// The robust method, starting from other people's answers
    Others,
    /// The list that suits several simulated shoppers
    Together,
    /// Chances of being truly best, from noisy repeats
    Noise,
    /// The same on passes and failures, wild values, gaps and few seeds
    Awkward,
    /// The seven suites up to families
    Paper,
    /// Every suite
    All,
}

/// What the suites run on.
pub struct Setting {
    pub(crate) quick: bool,
    pub(crate) seed: u64,
    pub(crate) shows_progress: bool,
    /// Real tables, the widest last.
    pub(crate) subjects: Vec<Subject>,
    pub(crate) diamonds: Option<Subject>,
    /// The same tables, whole.
    pub(crate) catalogues: Vec<Catalogue>,
    pub(crate) surveys: Vec<Survey>,
    pub(crate) shops: Vec<Shop>,
    pub(crate) rated: Vec<Rated>,
    pub(crate) srbench: Option<Table>,
}

impl Suite {
    /// The single suites that `chosen` stand for, each once.
    pub(crate) fn expand(chosen: &[Self]) -> Vec<Self> {
        let wanted = |suite: &Self| {
            let in_paper = *suite <= Self::Families && chosen.contains(&Self::Paper);
            *suite < Self::Paper
                && (in_paper || chosen.contains(suite) || chosen.contains(&Self::All))
        };
        Self::value_variants().iter().copied().filter(wanted).collect()
    }

    pub(crate) fn name(self) -> String {
        self.to_possible_value().map_or_else(String::new, |value| value.get_name().to_owned())
    }

    pub(crate) fn description(self) -> String {
        self.to_possible_value()
            .and_then(|value| value.get_help().map(ToString::to_string))
            .unwrap_or_default()
    }

    /// Runs a single suite. A group has no findings of its own.
    pub fn run(self, setting: &Setting) -> Findings {
        let mut findings = match self {
            Self::Accuracy => accuracy::accuracy(setting),
            Self::Size => accuracy::size(setting),
            Self::Families => accuracy::families(setting),
            Self::Scalability => scalability::run(setting),
            Self::Reduction => synthetic::reduction(setting),
            Self::SyntheticSize => synthetic::size(setting),
            Self::Sensitivity => synthetic::sensitivity(setting),
            Self::Sampler => sampler::run(setting),
            Self::Likely => likely::run(setting),
            Self::Questions => questions::run(setting),
            Self::People => robust::people(setting),
            Self::Weighers => robust::weighers(setting),
            Self::Rankers => robust::rankers(setting),
            Self::Outsiders => robust::outsiders(setting),
            Self::Shoppers => robust::shoppers(setting),
            Self::Buyers => robust::buyers(setting),
            Self::Rated => robust::replay(setting),
            Self::Parts => robust::parts(setting),
            Self::Others => robust::others(setting),
            Self::Together => robust::together(setting),
            Self::Noise => noise::run(setting),
            Self::Awkward => awkward::run(setting),
            Self::Paper | Self::All => Findings::default(),
        };
        let uses_nhl = matches!(
            self,
            Self::Accuracy
                | Self::Size
                | Self::Families
                | Self::Likely
                | Self::Questions
                | Self::Weighers
                | Self::Rankers
        );
        if uses_nhl && setting.subjects.is_empty() {
            let advice = "run `cargo xtask download-nhl`, or name their folder with --nhl DIR or PSKYLINE_NHL";
            findings
                .skipped
                .push(format!("NHL was left out for want of the Hockey Databank files: {advice}."));
        }
        findings
    }
}

impl Setting {
    /// The seed of the figures in the documentation.
    pub const DEFAULT_SEED: u64 = 2026;

    /// With synthetic data only.
    pub fn new(quick: bool, seed: u64) -> Self {
        Self {
            quick,
            seed,
            shows_progress: false,
            subjects: Vec::new(),
            diamonds: None,
            catalogues: Vec::new(),
            surveys: Vec::new(),
            shops: Vec::new(),
            rated: Vec::new(),
            srbench: None,
        }
    }

    /// Adds the NHL table with 6, 9 and 12 attributes.
    pub fn with_nhl(self, nhl: &Nhl) -> Result<Self> {
        let subject = |width: usize| Subject::new(&width.to_string(), "NHL", &nhl.dataset(width)?);
        let subjects = [6, 9, 12].into_iter().map(subject).collect::<Result<_>>()?;
        Ok(Self { subjects, catalogues: vec![nhl.catalogue()?], ..self })
    }

    /// Adds the recorded choices in `folder`.
    pub fn with_people(self, folder: &Path) -> Result<Self> {
        Ok(Self { surveys: Survey::read_all(folder)?, ..self })
    }

    /// Adds the ratings in `folder`.
    pub fn with_rated(self, folder: &Path) -> Result<Self> {
        Ok(Self { rated: Rated::read_all(folder)?, ..self })
    }

    /// Adds the results of SRBench, with a row for each algorithm and data set.
    pub fn with_srbench(self, file: &Path) -> Result<Self> {
        let table = Table::open(file, &ReadOptions::new())?;
        Problem::new(
            &table,
            &noise::SRBENCH.parse()?,
            &Scope::new().per(["algorithm"]).across(["dataset"]),
        )?;
        Ok(Self { srbench: Some(table), ..self })
    }

    /// Adds the tables of monitors, diamonds and laptops, where they are given.
    pub fn with_shops(self, files: [Option<&Path>; 3]) -> Result<Self> {
        let stocks = [Stock::MONITORS, Stock::DIAMONDS, Stock::LAPTOPS].into_iter().zip(files);
        let shops = stocks.filter_map(|(stock, file)| Some(stock.read(file?)));
        Ok(Self { shops: shops.collect::<Result<_>>()?, ..self })
    }

    fn pick<T>(&self, quick: T, full: T) -> T {
        if self.quick { quick } else { full }
    }

    /// Runs `trial` `count` times in parallel, each with a generator of its own.
    fn trials<T: Send>(
        &self,
        task: &str,
        count: usize,
        trial: impl Fn(&mut Random) -> T + Sync,
    ) -> Vec<T> {
        self.each(task, count, |_, random| trial(random))
    }

    /// The same, telling each trial its index.
    fn each<T: Send>(
        &self,
        task: &str,
        count: usize,
        trial: impl Fn(usize, &mut Random) -> T + Sync,
    ) -> Vec<T> {
        let bar = self.progress(task, count);
        let run = |index| trial(index, &mut random_for(self.seed, &format!("{task}/{index}")));
        (0..count).into_par_iter().with_max_len(1).map(run).inspect(|_| bar.inc(1)).collect()
    }

    /// The same one after another, for trials that are timed or large.
    fn serial_trials<T>(
        &self,
        task: &str,
        count: usize,
        trial: impl Fn(&mut Random) -> T,
    ) -> Vec<T> {
        let bar = self.progress(task, count);
        let run = |index| trial(&mut random_for(self.seed, &format!("{task}/{index}")));
        (0..count).map(run).inspect(|_| bar.inc(1)).collect()
    }

    fn progress(&self, task: &str, count: usize) -> ProgressBar {
        let bar = if self.shows_progress {
            ProgressBar::new(count as u64)
        } else {
            ProgressBar::hidden()
        };
        let style = ProgressStyle::with_template("{msg:48!} {wide_bar} {pos}/{len}")
            .expect("valid template");
        bar.with_style(style).with_message(task.to_owned())
    }
}
