use std::fmt;

use pskyline_algebra::{Attribute, AttributeSet};
use pskyline_elicit::Learned;
use pskyline_graph::PGraph;

use crate::{Problem, importance_edges, importance_tree};

/// What is less likely than this is called a guess.
pub(super) const SURE: f64 = 0.9;

/// What matters to a person, in words and in the columns' own units. `Display` gives all of it.
/// The wording may improve from release to release.
#[derive(Clone, Debug)]
pub struct Account {
    premise: Option<String>,
    /// The importance tree, or the weights.
    outline: String,
    /// Sentences, or the items that follow a title.
    sections: Vec<(Option<&'static str>, Vec<String>)>,
}

impl Account {
    pub(super) fn new(premise: Option<String>, outline: String) -> Self {
        Self { premise, outline, sections: Vec::new() }
    }

    pub(super) fn add(
        &mut self,
        title: Option<&'static str>,
        lines: impl IntoIterator<Item = String>,
    ) {
        let lines = lines.into_iter().map(|line| line.replace(char::is_control, " "));
        let lines: Vec<_> = lines.collect();
        self.sections.extend((!lines.is_empty()).then_some((title, lines)));
    }

    /// What kind of person the robust method takes them for, as a clause that starts with "you".
    pub fn premise(&self) -> Option<&str> {
        self.premise.as_deref()
    }

    /// All but the premise and the priorities or weights, for a program that draws those itself.
    /// Each remark is one line.
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        self.sections.iter().flat_map(|(title, lines)| match title {
            Some(title) => vec![format!("{title}: {}.", lines.join("; "))],
            None => lines.clone(),
        })
    }

    pub(super) fn of_strict(problem: &Problem<'_>, learned: &Learned) -> Self {
        let preference = &problem.named(learned.expression());
        // Looking for them takes a query each, for which there may be no time left.
        let idle = match learned.is_cut_short() {
            true => AttributeSet::EMPTY,
            false => problem.idle(learned.expression(), 1, Some(&problem.front())),
        };
        let mut account = Self::new(None, importance_tree(preference, idle));
        let names = listed(idle.iter().map(|each| preference.name(each)));
        let last = format!("Last in line, and deciding nothing on the Pareto front: {names}.");
        account.add(None, (!idle.is_empty()).then_some(last));
        let are_equal = importance_edges(preference).is_empty();
        account
            .add(None, are_equal.then(|| "Nothing shows that one column outranks another.".into()));

        let Some(confidence) = learned.confidence() else { return account };
        let graph = PGraph::from(preference.expression());
        for (title, is_sure) in [("Well supported", true), ("Guesses", false)] {
            let line = |more: Attribute| {
                let all = graph.children(more).iter();
                let all = all.map(|less| (preference.name(less), confidence.outranks(more, less)));
                outranks(preference.name(more), all.filter(|each| (each.1 >= SURE) == is_sure))
            };
            account.add(Some(title), graph.nodes().iter().filter_map(line));
        }
        account
    }
}

/// `a, b and c`
pub(crate) fn listed(items: impl Iterator<Item = impl fmt::Display>) -> String {
    let mut items: Vec<_> = items.map(|item| item.to_string()).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// `year outranks price (80%), mpg (65%)`, if it may outrank any.
pub(super) fn outranks<N: fmt::Display>(
    more: N,
    less: impl Iterator<Item = (N, f64)>,
) -> Option<String> {
    let named: Vec<_> =
        less.map(|(less, chance)| format!("{less} ({})", percent(chance))).collect();
    (!named.is_empty()).then(|| format!("{more} outranks {}", named.join(", ")))
}

/// Rounds down, so that only what every sample agrees on is 100%.
pub(super) fn percent(chance: f64) -> String {
    format!("{}%", (100.0 * chance).floor())
}

impl fmt::Display for Account {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let premise = self.premise.as_ref().map_or(String::new(), |own| format!(" ({own})"));
        write!(f, "What matters to you{premise}:\n{}", self.outline)?;
        self.sections.iter().try_for_each(|(title, lines)| match title {
            Some(title) => write!(f, "\n\n{title}:\n  {}", lines.join("\n  ")),
            None => write!(f, "\n\n{}", lines.join("\n")),
        })
    }
}
