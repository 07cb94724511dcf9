use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, Parser};
use pskyline::internal::parse_attributes;
use pskyline::{Problem, ReadOptions, Scope, Table};

use crate::data::{NHL_CREDIT, Subject, download_nhl};
use crate::{Catalogue, Nhl, Setting, Suite, report};

const NHL_CACHE: &str = "target/nhl";

/// The paper's experiments, and the data for them.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
pub enum Command {
    /// Run experiment suites, and write their tables, figures and report
    Experiments(Box<Experiments>),
    /// Fetch the two Hockey Databank files, and check them
    DownloadNhl {
        /// Where to keep them
        #[arg(long, value_name = "DIR", default_value = NHL_CACHE)]
        out: PathBuf,
    },
}

/// The arguments of `cargo xtask experiments`.
#[derive(Args)]
pub struct Experiments {
    /// Which to run [default: paper]
    #[arg(value_name = "SUITE")]
    suites: Vec<Suite>,
    /// Fewer points and repeats
    #[arg(long)]
    quick: bool,
    /// The folder that holds Scoring.csv and Master.csv [default: where download-nhl puts them]
    #[arg(long, value_name = "DIR", env = "PSKYLINE_NHL")]
    nhl: Option<PathBuf>,
    /// The diamonds table of ggplot2, for the likely, weighers, shoppers and buyers suites
    #[arg(long, value_name = "FILE")]
    diamonds: Option<PathBuf>,
    /// The folder of the surveys' files, for the people suite
    #[arg(long, value_name = "DIR")]
    people: Option<PathBuf>,
    /// The monitors of docyx/pc-part-dataset as CSV, for the shoppers, buyers and parts suites
    #[arg(long, value_name = "FILE")]
    monitors: Option<PathBuf>,
    /// Its laptops, for the shoppers and buyers suites
    #[arg(long, value_name = "FILE")]
    laptops: Option<PathBuf>,
    /// The folder of the ratings' files, for the rated and parts suites
    #[arg(long, value_name = "DIR")]
    rated: Option<PathBuf>,
    /// The results of SRBench as CSV, for the noise suite
    #[arg(long, value_name = "FILE")]
    srbench: Option<PathBuf>,
    /// Use your own table in place of NHL [default suites: accuracy, size]
    #[arg(long, value_name = "FILE", requires = "attrs")]
    table: Option<PathBuf>,
    /// Its attributes, such as 'low(price), high(year)'
    #[arg(long, value_name = "LIST", requires = "table")]
    attrs: Option<String>,
    /// Where to write
    #[arg(long, value_name = "DIR", default_value = "target/experiments")]
    out: PathBuf,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = Setting::DEFAULT_SEED)]
    seed: u64,
}

impl Command {
    /// Does what the command says.
    pub fn run(self) -> Result<()> {
        match self {
            Self::Experiments(arguments) => arguments.run(),
            Self::DownloadNhl { out } => {
                download_nhl(&out)?;
                eprintln!("The files are in {}.\n\n{NHL_CREDIT}", out.display());
                Ok(())
            }
        }
    }
}

impl Experiments {
    fn run(self) -> Result<()> {
        let mut setting = Setting::new(self.quick, self.seed);
        setting.shows_progress = true;
        let cached =
            Some(Path::new(NHL_CACHE)).filter(|folder| folder.join("Scoring.csv").exists());
        if let (Some(path), Some(attributes)) = (&self.table, &self.attrs) {
            setting.subjects = vec![subject("table", path, attributes)?];
            setting.catalogues = vec![catalogue("table", path, attributes)?];
        } else if let Some(folder) = self.nhl.as_deref().or(cached) {
            setting = setting.with_nhl(&Nhl::build(folder)?)?;
        }
        if let Some(path) = &self.diamonds {
            setting.diamonds = Some(subject("diamonds", path, DIAMOND_ATTRIBUTES)?);
            setting.catalogues.push(catalogue("diamonds", path, Catalogue::DIAMONDS)?);
        }
        if let Some(folder) = &self.people {
            setting = setting.with_people(folder)?;
        }
        if let Some(file) = &self.srbench {
            setting = setting.with_srbench(file)?;
        }
        if let Some(folder) = &self.rated {
            setting = setting.with_rated(folder)?;
        }
        setting = setting
            .with_shops([&self.monitors, &self.diamonds, &self.laptops].map(Option::as_deref))?;

        let default: &[Suite] =
            if self.table.is_some() { &[Suite::Accuracy, Suite::Size] } else { &[Suite::Paper] };
        let suites = Suite::expand(if self.suites.is_empty() { default } else { &self.suites });
        std::fs::create_dir_all(&self.out)?;
        let findings: Vec<_> =
            suites.into_iter().map(|suite| (suite, suite.run(&setting))).collect();
        for (suite, findings) in &findings {
            findings.claims.iter().for_each(|claim| println!("{}: {claim}", suite.name()));
            findings.skipped.iter().for_each(|reason| println!("{}: {reason}", suite.name()));
        }
        println!("Wrote {}", report::write(&self.out, &setting, &findings)?.display());
        Ok(())
    }
}

const DIAMOND_ATTRIBUTES: &str = r#"low(price), high(carat), order(cut, Ideal, Premium, "Very Good", Good, Fair),
    order(color, D, E, F, G, H, I, J), order(clarity, IF, VVS1, VVS2, VS1, VS2, SI1, SI2, I1),
    around(depth, 61.5), around(table, 56)"#;

fn catalogue(name: &str, path: &Path, attributes: &str) -> Result<Catalogue> {
    Catalogue::new(name, &Table::open(path, &ReadOptions::new())?, attributes)
}

fn subject(key: &str, path: &Path, attributes: &str) -> Result<Subject> {
    let table = Table::open(path, &ReadOptions::new())?;
    let problem = Problem::new(&table, &parse_attributes(attributes)?, &Scope::new())?;
    table.notes().iter().chain(problem.notes()).for_each(|note| eprintln!("note: {note}"));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    Subject::new(key, &name, problem.dataset())
}
