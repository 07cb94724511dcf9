//! The paper's own points, and how ours compare with them.

use super::figure::short;
use super::{Point, Series};

pub(super) const PAPER: &str = "paper";
const POINTS: &str = include_str!("../../data/published.csv");
/// Curves agree where they are this close, or on a logarithmic axis within this factor.
const CLOSE: f64 = 0.05;
const CLOSE_FACTOR: f64 = 2.0;

pub(super) fn series(figure: &str, name: &str) -> Option<Series> {
    let prefix = format!("{figure},{name},");
    let points = POINTS.lines().filter_map(|line| {
        let (x, y) = line.strip_prefix(&prefix)?.split_once(',')?;
        Some(Point::exact(x.parse().ok()?, y.parse().ok()?))
    });
    Some(Series::new(name, points).into_baseline(PAPER)).filter(|series| !series.points.is_empty())
}

/// A sentence on where two curves agree, and where they differ most.
pub(super) fn compare(ours: &Series, theirs: &Series, by_ratio: bool) -> Option<String> {
    let gap = |&(_, ours, theirs): &(f64, f64, f64)| {
        if by_ratio { (ours / theirs).max(theirs / ours) } else { (ours - theirs).abs() }
    };
    let shared: Vec<_> = ours
        .points
        .iter()
        .filter_map(|point| Some((point.x, point.mean, theirs.at(point.x)?)))
        .collect();
    let widest = shared.iter().max_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    let (limit, within) = if by_ratio { (CLOSE_FACTOR, "a factor of ") } else { (CLOSE, "") };
    Some(format!(
        "{} is within {within}{limit} of the paper at {} of {} points, lower at {}, and furthest at {}: {} against {}.",
        ours.name[..1].to_uppercase() + &ours.name[1..],
        shared.iter().filter(|point| gap(point) <= limit).count(),
        shared.len(),
        shared.iter().filter(|(_, ours, theirs)| ours < theirs).count(),
        short(widest.0),
        short(widest.1),
        short(widest.2),
    ))
}
