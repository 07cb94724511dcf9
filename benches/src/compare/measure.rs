//! Clocks, memory and the printing of tables.

use std::fs;
use std::hint::black_box;
use std::time::Instant;

/// Runs are repeated this often at most, and not once they have taken this many seconds.
const REPEATS: usize = 15;
const ENOUGH_SECONDS: f64 = 3.0;

/// The seconds of one run, and its result.
pub(crate) fn once<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

/// The seconds of the fastest of a few runs, which is the one least disturbed, and a result.
pub(crate) fn fastest<T>(mut work: impl FnMut() -> T) -> (f64, T) {
    let start = Instant::now();
    let (first, result) = once(&mut work);
    let more = (1..REPEATS).take_while(|_| start.elapsed().as_secs_f64() < ENOUGH_SECONDS);
    (more.map(|_| once(&mut work).0).fold(first, f64::min), result)
}

/// The megabytes by which `work` raises the peak of resident memory; NaN except on Linux.
pub(crate) fn extra_memory<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let megabytes = |field: &str| {
        let status = fs::read_to_string("/proc/self/status").ok()?;
        let line = status.lines().find_map(|line| line.strip_prefix(field))?;
        Some(line.trim_end_matches("kB").trim().parse::<f64>().ok()? * 1024.0 / 1e6)
    };
    let before = fs::write("/proc/self/clear_refs", "5").ok().and_then(|()| megabytes("VmRSS:"));
    let result = work();
    (
        megabytes("VmHWM:").zip(before).map_or(f64::NAN, |(peak, before)| (peak - before).max(0.0)),
        result,
    )
}

pub(crate) fn heading(title: &str, columns: &[&str]) {
    println!("\n## {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub(crate) fn time(seconds: f64) -> String {
    match seconds {
        1.0.. => format!("{seconds:.2} s"),
        0.1.. => format!("{:.0} ms", seconds * 1000.0),
        _ => format!("{:.1} ms", seconds * 1000.0),
    }
}

/// The inverse of [`time`].
pub(crate) fn seconds_in(text: &str) -> Option<f64> {
    let (number, unit) = text.trim().split_once(' ')?;
    Some(number.parse::<f64>().ok()? / if unit == "ms" { 1000.0 } else { 1.0 })
}

pub(crate) fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "MISSED" }
}
