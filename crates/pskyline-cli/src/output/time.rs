//! How long work is taking, and has taken.

use std::io::{self, IsTerminal};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde_json::{Value, json};

use super::{print_json, say};

const PATIENCE: Duration = Duration::from_secs(1);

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

    /// Prints the `object` of a result with them, or else says them.
    pub(crate) fn finish(&self, object: Option<Value>) -> io::Result<()> {
        let [read, sift, compute] =
            [self.read, self.sift, self.compute].map(|time| time.as_micros() as f64 / 1000.0);
        if let Some(mut object) = object {
            if self.wanted {
                object["timings"] =
                    json!({ "read_ms": read, "sift_ms": sift, "compute_ms": compute });
            }
            return print_json(&object);
        }
        let sifting = format!(", of which {sift:.1} ms sifting;");
        let sifting = if sift > 0.0 { &sifting } else { "," };
        if self.wanted {
            say(format!("read in {read:.1} ms{sifting} computed in {compute:.1} ms"));
        }
        Ok(())
    }
}
