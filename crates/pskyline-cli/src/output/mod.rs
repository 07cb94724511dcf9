//! Everything that is printed. Results go to standard output, and all else to standard error.

mod duel;
mod rows;
mod sheet;

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use pskyline::Problem;
pub(crate) use pskyline_app::{
    RowNames, chance, column_list, count, list, on_one_line, percent,
};
use pskyline_app::{escaped_json, keeping_lines};
use serde_json::{Value, json};

pub(crate) use self::duel::side_by_side;
pub(crate) use self::rows::Listing;
pub(crate) use self::sheet::Sheet;
use crate::args::Format;

const PATIENCE: Duration = Duration::from_secs(1);

pub(crate) fn print(text: impl Display) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{}", keeping_lines(&text.to_string()))
}

pub(crate) fn print_json(value: &Value) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{}", escaped_json(&value.to_string()))
}

pub(crate) fn say(text: impl Display) {
    // With standard error closed there is nowhere to report that.
    let _ = writeln!(io::stderr().lock(), "{}", keeping_lines(&text.to_string()));
}

pub(crate) fn note(text: impl Display) {
    say(format!("note: {text}"));
}

/// What the rows in scope are called.
pub(crate) fn noun(problem: &Problem<'_>) -> &'static str {
    if problem.repeats().is_some() { "alternative" } else { "row" }
}

impl Format {
    pub(crate) fn or_default(chosen: Option<Self>) -> Self {
        chosen.unwrap_or(if io::stdout().is_terminal() { Self::Table } else { Self::Csv })
    }
}

/// Shows a spinner on a terminal if `work` takes longer than a second.
pub(crate) fn with_progress<T>(doing: &'static str, work: impl FnOnce() -> T) -> T {
    with_shares(doing, |_| work())
}

/// The same for work that reports the share that it has done.
pub(crate) fn with_shares<T>(
    doing: &'static str,
    work: impl FnOnce(&(dyn Fn(f64) + Sync)) -> T,
) -> T {
    if !io::stderr().is_terminal() {
        return work(&|_| ());
    }
    let (done, waiting) = mpsc::channel::<()>();
    let spinner = &ProgressBar::hidden().with_message(doing);
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if waiting.recv_timeout(PATIENCE) == Err(mpsc::RecvTimeoutError::Timeout) {
                let style = ProgressStyle::with_template("{spinner} {msg} {elapsed}")
                    .expect("valid template");
                spinner.set_style(style);
                spinner.set_draw_target(ProgressDrawTarget::stderr());
                spinner.enable_steady_tick(Duration::from_millis(100));
                let _ = waiting.recv();
                spinner.finish_and_clear();
            }
        });
        let result = work(&|share| spinner.set_message(format!("{doing} {:.0}%", 100.0 * share)));
        drop(done);
        result
    })
}

/// The time spent up to typed columns, and from there to row numbers.
pub(crate) struct Timings {
    wanted: bool,
    read: Duration,
    /// The part of the reading in which the query ran on the batches of a large file.
    sift: Duration,
    compute: Duration,
}

impl Timings {
    /// Runs `compute`. All the time since `start` counts as reading.
    pub(crate) fn measure<T>(
        wanted: bool,
        start: Instant,
        compute: impl FnOnce() -> T,
    ) -> (Self, T) {
        let read = start.elapsed();
        let result = with_progress("computing", compute);
        (Self { wanted, read, sift: Duration::ZERO, compute: start.elapsed() - read }, result)
    }

    pub(crate) fn sifting(self, time: Duration) -> Self {
        Self { sift: time.min(self.read), ..self }
    }

    /// Adds the timings to a JSON object, or else says them.
    pub(crate) fn report(&self, object: Option<&mut Value>) {
        let [read, sift, compute] =
            [self.read, self.sift, self.compute].map(|time| time.as_micros() as f64 / 1000.0);
        match object {
            _ if !self.wanted => {}
            Some(object) => {
                object["timings"] =
                    json!({ "read_ms": read, "sift_ms": sift, "compute_ms": compute })
            }
            None if sift > 0.0 => say(format!(
                "read in {read:.1} ms, of which {sift:.1} ms sifting; computed in {compute:.1} ms"
            )),
            None => say(format!("read in {read:.1} ms, computed in {compute:.1} ms")),
        }
    }
}
