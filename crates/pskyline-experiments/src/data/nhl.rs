//! NHL skaters by season, from the Hockey Databank.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use pskyline::internal::parse_attributes;
use pskyline::winnow::Dataset;
use pskyline::{Problem, ReadOptions, Scope, Table};

use super::Catalogue;

/// The Databank's condition of use is that this is shown whole.
pub(crate) const NHL_CREDIT: &str = "The information used herein was obtained free of charge from and is \
    copyrighted by the Hockey Databank project. For more information about the Hockey Databank project \
    please visit http://sports.groups.yahoo.com/group/hockey-databank";

const SEASONS: std::ops::RangeInclusive<i64> = 1997..=2008;
const COUNTS: [&str; 12] =
    ["GP", "G", "A", "Pts", "+/-", "PIM", "PPG", "PPA", "SHG", "SHA", "GWG", "SOG"];
const HEADER: &str = "player,season,team,pos,GP,G,A,Pts,PlusMinus,PIM,PPG,PPA,SHG,SHA,GWG,SOG,height_in,weight_lb,player_id\n";
/// The first 6, 9 and 12 were chosen to give skylines near the paper's, whose columns are unknown.
const ATTRIBUTES: [&str; 12] = [
    "high(GP)",
    "high(G)",
    "high(Pts)",
    "high(SHG)",
    "high(SHA)",
    "high(GWG)",
    "high(PPG)",
    "high(SOG)",
    "high(height_in)",
    "high(A)",
    "low(PIM)",
    "high(PPA)",
];

/// One row for each skater and season from 1997 to 2008.
pub struct Nhl {
    csv: Vec<u8>,
}

type Record = HashMap<String, String>;

#[derive(Default)]
struct Season {
    teams: Vec<String>,
    position: String,
    counts: [i64; COUNTS.len()],
}

impl Nhl {
    /// The whole table, with all 12 attributes.
    pub fn catalogue(&self) -> Result<Catalogue> {
        let table = Table::from_bytes(self.csv.clone(), &ReadOptions::new())?;
        Catalogue::new("NHL", &table, &ATTRIBUTES.join(", "))
    }

    /// Sums the regular-season stints of `Scoring.csv` in `folder`, and joins `Master.csv`.
    pub fn build(folder: &Path) -> Result<Self> {
        let mut seasons: BTreeMap<(i64, String), Season> = BTreeMap::new();
        for stint in records(&folder.join("Scoring.csv"))? {
            let is_skater = field(&stint, "lgID")? == "NHL" && field(&stint, "pos")? != "G";
            let year = number(&stint, "year")?;
            if is_skater && SEASONS.contains(&year) && number(&stint, "GP")? > 0 {
                let season =
                    seasons.entry((year, field(&stint, "playerID")?.to_owned())).or_default();
                season.teams.push(field(&stint, "tmID")?.to_owned());
                season.position = field(&stint, "pos")?.to_owned();
                for (total, name) in season.counts.iter_mut().zip(COUNTS) {
                    *total += number(&stint, name)?;
                }
            }
        }
        ensure!(
            !seasons.is_empty(),
            "Scoring.csv in {folder:?} has no NHL skater from 1997 to 2008"
        );

        let people = records(&folder.join("Master.csv"))?;
        let people: HashMap<_, _> =
            people.iter().filter_map(|each| Some((each.get("playerID")?, each))).collect();
        let mut writer = csv::Writer::from_writer(Vec::from(HEADER));
        for ((year, id), season) in seasons {
            let person =
                people.get(&id).with_context(|| format!("Master.csv lacks the player {id:?}"))?;
            let name = format!("{} {}", field(person, "firstName")?, field(person, "lastName")?);
            let start = [
                name,
                format!("{year}-{:02}", (year + 1) % 100),
                season.teams.join("/"),
                season.position,
            ];
            let end = [field(person, "height")?, field(person, "weight")?, &id].map(String::from);
            writer.write_record(
                start.into_iter().chain(season.counts.map(|count| count.to_string())).chain(end),
            )?;
        }
        Ok(Self { csv: writer.into_inner()? })
    }

    /// The table as CSV.
    pub fn csv(&self) -> &[u8] {
        &self.csv
    }

    /// The table's first `width` attributes, of 12.
    pub fn dataset(&self, width: usize) -> Result<Dataset<'static>> {
        let table = Table::from_bytes(self.csv.clone(), &ReadOptions::new())?;
        let attributes = parse_attributes(&ATTRIBUTES[..width].join(", "))?;
        Ok(Problem::new(&table, &attributes, &Scope::new())?
            .dataset()
            .select(0..table.row_count())?)
    }
}

fn records(path: &Path) -> Result<Vec<Record>> {
    let read = || csv::Reader::from_path(path)?.into_deserialize().collect::<csv::Result<_>>();
    read().with_context(|| format!("cannot read {path:?}; `cargo xtask download-nhl` fetches it"))
}

fn field<'a>(record: &'a Record, name: &str) -> Result<&'a str> {
    record
        .get(name)
        .map(String::as_str)
        .with_context(|| format!("a Databank file lacks the column {name}"))
}

/// A blank count is 0.
fn number(record: &Record, name: &str) -> Result<i64> {
    let text = field(record, name)?;
    let number = if text.is_empty() { Ok(0) } else { text.parse::<i32>() };
    Ok(number
        .with_context(|| format!("{text:?} in the column {name} of Scoring.csv is not a count"))?
        .into())
}
