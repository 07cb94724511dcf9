//! Each measurement runs in a process of its own, so that it can be stopped and its memory seen.
//!
//! A worker gets a task, a file of `f64` columns, their number, and a file for each row's level,
//! with 0 for a row that is not in the result. It prints its seconds and its extra megabytes.
//! `python/peer.py` does the same for the other tools.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::{Context, Result, bail, ensure};
use pskyline::algebra::Expression;
use pskyline::elicit::{Method, Options, learn};
use pskyline::winnow::{Dataset, Query};
use pskyline::{Mark, ReadOptions, Table};
use pskyline_benches::Shape;
use pskyline_experiments::as_dataset;
use tempfile::TempDir;

use crate::measure::{extra_memory, fastest, time};
use crate::script;

const FLAG: &str = "--worker";

pub(crate) struct Runner {
    python: PathBuf,
    cap: Duration,
    data: Option<PathBuf>,
    folder: TempDir,
}

/// Columns on disk, ready for workers.
pub(crate) struct Input<'a> {
    runner: &'a Runner,
    width: usize,
    pub(crate) megabytes: f64,
}

pub(crate) struct Measurement {
    pub(crate) seconds: f64,
    pub(crate) megabytes: f64,
    pub(crate) levels: Vec<u8>,
}

impl Runner {
    pub(crate) fn new(python: &Path, cap: Duration, data: Option<PathBuf>) -> Result<Self> {
        Ok(Self { python: python.to_owned(), cap, data, folder: TempDir::new()? })
    }

    pub(crate) fn workload(&self, shape: Shape) -> Result<Input<'_>> {
        let Some(folder) = &self.data else { return self.input(&shape.columns()) };
        let path = folder.join(format!("{}_{}_{}.parquet", shape.0.name(), shape.1, shape.2));
        let table = Table::open(path, &ReadOptions::new())?;
        let column = |column| table.cells(column).map(str::parse).collect::<Result<Vec<f64>, _>>();
        self.input(&(0..table.names().len()).map(column).collect::<Result<Vec<_>, _>>()?)
    }

    pub(crate) fn input<T: Copy + Into<f64>>(&self, columns: &[Vec<T>]) -> Result<Input<'_>> {
        let mut file = BufWriter::new(fs::File::create(self.folder.path().join("columns"))?);
        columns
            .iter()
            .flatten()
            .try_for_each(|&value| file.write_all(&value.into().to_le_bytes()))?;
        file.flush()?;
        Ok(Input {
            runner: self,
            width: columns.len(),
            megabytes: (8 * columns.len() * columns[0].len()) as f64 / 1e6,
        })
    }
}

impl Input<'_> {
    /// `task` is `best` or `levels`, or a method and the liked rows, as in `likely:4,17`.
    pub(crate) fn ours(&self, task: &str, threads: usize) -> Result<Measurement> {
        self.by(&env::current_exe()?, task, threads)
    }

    /// As `ours`, by another build of this program.
    pub(crate) fn by(&self, program: &Path, task: &str, threads: usize) -> Result<Measurement> {
        let mut command = Command::new(program);
        self.measure(command.args([FLAG, task]), threads)?.context("pskyline ran past the time cap")
    }

    /// `None` if it ran past the time cap.
    pub(crate) fn peer(&self, task: &str) -> Result<Option<Measurement>> {
        self.measure(script(&self.runner.python, "peer.py").arg(task), 2)
    }

    pub(crate) fn over_the_cap(&self) -> String {
        format!("over {}", time(self.runner.cap.as_secs_f64()))
    }

    fn measure(&self, command: &mut Command, threads: usize) -> Result<Option<Measurement>> {
        let [columns, levels] =
            ["columns", "levels"].map(|name| self.runner.folder.path().join(name));
        command.arg(columns).arg(self.width.to_string()).arg(&levels);
        let mut child =
            command.env("RAYON_NUM_THREADS", threads.to_string()).stdout(Stdio::piped()).spawn()?;
        let start = Instant::now();
        while child.try_wait()?.is_none() {
            if start.elapsed() > self.runner.cap {
                child.kill().and_then(|()| child.wait())?;
                return Ok(None);
            }
            thread::sleep(Duration::from_millis(50));
        }
        let output = child.wait_with_output()?;
        ensure!(output.status.success(), "{command:?} failed");
        let printed = String::from_utf8(output.stdout)?;
        let (seconds, megabytes) =
            printed.trim().split_once(' ').context("the worker printed no result")?;
        Ok(Some(Measurement {
            seconds: seconds.parse()?,
            megabytes: megabytes.parse()?,
            levels: fs::read(levels)?,
        }))
    }
}

pub(crate) fn run_if_asked() -> Option<Result<()>> {
    match &env::args().collect::<Vec<_>>()[..] {
        [_, flag, task, columns, width, levels] if flag == FLAG => {
            Some(work(task, columns, width, levels))
        }
        _ => None,
    }
}

fn work(task: &str, columns: &str, width: &str, output: &str) -> Result<()> {
    let bytes = fs::read(columns)?;
    let values = bytes.as_chunks::<8>().0;
    let columns = values.chunks(values.len() / width.parse::<usize>()?);
    let columns: Vec<Vec<f64>> =
        columns.map(|column| column.iter().copied().map(f64::from_le_bytes).collect()).collect();
    let (megabytes, found) = extra_memory(|| perform(task, &as_dataset(&columns)));
    let (seconds, _) = fastest(|| perform(task, &as_dataset(&columns)));
    let mut levels = vec![[0; 4]; columns[0].len()];
    found?.into_iter().for_each(|(row, level)| levels[row] = level.to_le_bytes());
    fs::write(output, levels.as_flattened())?;
    println!("{seconds} {megabytes}");
    Ok(())
}

fn perform(task: &str, table: &Dataset<'_>) -> Result<Vec<(usize, u32)>> {
    let skyline = Expression::skyline(table.attributes())?;
    let Some((method, liked)) = task.split_once(':') else {
        let ranking = Query::new(&skyline)
            .levels(if task == "levels" { usize::MAX } else { 1 })
            .run(table)?;
        return Ok(ranking.rows().iter().copied().zip(ranking.levels().iter().copied()).collect());
    };
    let marks: Vec<Mark> =
        liked.split(',').map(|row| row.parse().map(Mark::Like)).collect::<Result<_, _>>()?;
    let options = match method {
        "maximal" => Options::new(),
        "likely" => Options::new().method(Method::Likely),
        _ => bail!("unknown method {method}"),
    };
    let learned = learn(table, &marks, &options)?.found().context("nothing was learned")?;
    Ok(learned.best().ones().map(|row| (row, 1)).collect())
}

/// The task of learning from `liked` by `method`.
pub(crate) fn learning(method: &str, liked: &[usize]) -> String {
    format!("{method}:{}", liked.iter().map(ToString::to_string).collect::<Vec<_>>().join(","))
}
