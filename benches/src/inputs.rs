use std::fmt;
use std::path::Path;

use pskyline::Mark;
use pskyline::winnow::{Dataset, winnow};
use pskyline_experiments::{Distribution, Family, Nhl, Random, Synthetic, Workload, random_for};
use rand::prelude::*;

const SEED: u64 = 42;

/// A kind of data, its rows and its attributes.
#[derive(Clone, Copy, Debug)]
pub struct Shape(pub Workload, pub usize, pub usize);

impl Shape {
    /// The inputs of the winnow targets, each with its target as a multiple of moocore's speed.
    pub const TARGETS: [(Self, f64); 7] = [
        (Self(Workload::Correlated, 1_000_000, 2), 50.0),
        (Self(Workload::Independent, 1_000_000, 4), 50.0),
        (Self(Workload::AntiCorrelated, 1_000_000, 4), 8.0),
        (Self(Workload::Independent, 1_000_000, 8), 25.0),
        (Self(Workload::AntiCorrelated, 1_000_000, 8), 12.0),
        (Self(Workload::Independent, 100_000, 12), 15.0),
        (Self(Workload::Independent, 50_000, 20), 10.0),
    ];
    /// The inputs of the target for all levels.
    pub const LEVELS: [Self; 3] = [
        Self(Workload::Independent, 1_000_000, 2),
        Self(Workload::Independent, 100_000, 12),
        Self(Workload::Independent, 50_000, 20),
    ];

    /// The same columns every time.
    pub fn columns(self) -> Vec<Vec<f64>> {
        self.0.generate(self.1, self.2, &mut random_for(SEED, &self.to_string()))
    }

    /// The columns cut into `values` equal ranges, so that ties abound.
    pub fn tied_columns(self, values: u8) -> Vec<Vec<f64>> {
        let mut columns = self.columns();
        let last = f64::from(values - 1);
        columns
            .iter_mut()
            .flatten()
            .for_each(|value| *value = (*value * f64::from(values)).floor().min(last));
        columns
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(workload, rows, width) = *self;
        let rows = if rows % 1_000_000 == 0 {
            format!("{}M", rows / 1_000_000)
        } else {
            format!("{}k", rows / 1000)
        };
        write!(f, "{}, {rows}, {width}", workload.name())
    }
}

/// Twenty independent columns of five values, and 150 skyline rows near each other.
pub fn five_values(rows: usize) -> (Synthetic, Vec<usize>) {
    let random = &mut random_for(SEED, "five values");
    let table = Synthetic::new(Distribution::Uniform, rows, 20, random);
    let liked = table.similar_rows(150, random);
    (table, liked)
}

/// The NHL table's 12 attributes.
pub fn nhl() -> Option<Dataset<'static>> {
    nhl_files()?.dataset(12).inspect_err(|error| eprintln!("NHL is left out: {error}")).ok()
}

/// The NHL table, if `PSKYLINE_NHL` or the download folder has the files.
pub fn nhl_files() -> Option<Nhl> {
    let downloaded = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/nhl");
    let folder = std::env::var_os("PSKYLINE_NHL").map_or(downloaded, Into::into);
    Nhl::build(&folder).inspect_err(|error| eprintln!("NHL is left out: {error}")).ok()
}

/// `count` likes and `count` dislikes, all on the skyline.
///
/// Those that are `consistent` come from a hidden relation. The others have the same likes and
/// random dislikes, which no relation is likely to fit.
pub fn marks(
    table: &Dataset<'_>,
    count: usize,
    consistent: bool,
    random: &mut Random,
) -> Vec<Mark> {
    let skyline = table.skyline();
    loop {
        let relation = Family::Split.draw(table.attributes(), random);
        let liked = winnow(table, &relation)
            .expect("these are its attributes")
            .ones()
            .sample(random, count);
        let beaten = |row| {
            liked
                .iter()
                .any(|&like| table.compare(like, row).is_ok_and(|each| relation.dominates(each)))
        };
        let others = skyline.ones().filter(|row| !liked.contains(row));
        let disliked = others.filter(|&row| !consistent || beaten(row)).sample(random, count);
        if liked.len() == count && disliked.len() == count {
            return liked
                .into_iter()
                .map(Mark::Like)
                .chain(disliked.into_iter().map(Mark::Dislike))
                .collect();
        }
    }
}
