use pskyline::Preference;
use pskyline::algebra::Attribute;
use pskyline::elicit::Confidence;
use pskyline::graph::PGraph;

use super::on_one_line;

/// From this probability on, an edge counts as well supported.
const WELL_SUPPORTED: f64 = 0.9;

/// Sorts the edges of a learned preference into well supported ones and guesses.
pub(crate) fn describe_confidence(preference: &Preference, confidence: &Confidence) -> String {
    let graph = PGraph::from(preference.expression());
    let name = |attribute: Attribute| on_one_line(preference.name(attribute));
    let section = |heading: &str, sure: bool| {
        let lines = graph.nodes().iter().filter_map(|more| {
            let shares =
                graph.children(more).iter().map(|less| (less, confidence.outranks(more, less)));
            let named: Vec<_> = shares
                .filter(|&(_, share)| (share >= WELL_SUPPORTED) == sure)
                .map(|(less, share)| format!("{} ({})", name(less), percent(share)))
                .collect();
            (!named.is_empty()).then(|| format!("\n  {} outranks {}", name(more), named.join(", ")))
        });
        let lines: String = lines.collect();
        format!("{heading}:{}", if lines.is_empty() { " none" } else { &lines })
    };
    format!("{}\n{}", section("Well supported", true), section("Guesses", false))
}

/// Rounds down, so that only what every sample agrees on is 100%.
pub(crate) fn percent(share: f64) -> String {
    format!("{}%", (share * 100.0).floor())
}

/// A chance under the robust method, which is never quite sure either way.
pub(crate) fn chance(chance: f64) -> String {
    if chance < 0.01 { "<1%".into() } else { percent(chance.min(0.99)) }
}
