//! What the suites find, and the files that show it.

mod figure;
mod page;
mod plot;
mod published;
mod series;

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

pub use self::figure::Figure;
pub(crate) use self::series::{Point, Series};
use crate::{Setting, Suite};

/// The results of one suite.
#[derive(Default)]
pub struct Findings {
    /// Its figures.
    pub figures: Vec<Figure>,
    /// The statements that it tested.
    pub claims: Vec<Claim>,
    /// What it had to leave out, and how to get it.
    pub skipped: Vec<String>,
}

/// A statement that was tested against the results.
pub struct Claim {
    text: String,
    /// Whether the results bear it out.
    pub holds: bool,
    evidence: String,
}

impl Claim {
    pub(crate) fn new(text: impl Into<String>, holds: bool, evidence: String) -> Self {
        Self { text: text.into(), holds, evidence }
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}: {} ({})",
            if self.holds { "Holds" } else { "DOES NOT HOLD" },
            self.text,
            self.evidence
        )
    }
}

/// Writes a CSV for each suite, an SVG for each figure, and the page, whose path it returns.
pub(crate) fn write(
    folder: &Path,
    setting: &Setting,
    all: &[(Suite, Findings)],
) -> Result<PathBuf> {
    for (suite, findings) in all.iter().filter(|(_, findings)| !findings.figures.is_empty()) {
        let mut table = csv::Writer::from_path(folder.join(suite.name()).with_extension("csv"))?;
        table.write_record(["figure", "series", "x", "mean", "margin_95", "count"])?;
        for figure in &findings.figures {
            fs::write(folder.join(&figure.id).with_extension("svg"), plot::svg(figure)?)?;
            for series in &figure.series {
                for point in &series.points {
                    table.serialize((
                        &figure.id,
                        series.label(),
                        point.x,
                        point.mean,
                        point.margin,
                        point.count,
                    ))?;
                }
            }
        }
        table.flush()?;
    }
    let path = folder.join("index.html");
    fs::write(&path, page::html(setting, all)?)?;
    Ok(path)
}
