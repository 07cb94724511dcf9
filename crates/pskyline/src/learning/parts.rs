//! Learning from a table that is held in parts, as on a cluster.

use pskyline_algebra::{AttributeSet, Preference};
use pskyline_constraints::{NegativeConstraint, NegativeSystem};
use pskyline_elicit::{Evidence, Mark, Options, Outcome};
use rayon::prelude::*;

use crate::bind::Binding;
use crate::{Error, Problem, Scope, Source};

/// All that some rows of a table say about its liked rows: for each, the non-redundant
/// constraints that keep it among the best. Its size is at most one constraint for each liked
/// row and other row, and with few attributes or few values it soon stops growing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PartSummary(Vec<NegativeSystem>);

impl PartSummary {
    /// The summary of both parts together.
    #[must_use]
    pub fn merge(&self, other: &Self) -> Self {
        let merged = |like: usize| {
            NegativeSystem::merge(self.0.get(like).into_iter().chain(other.0.get(like)))
        };
        Self((0..self.0.len().max(other.0.len())).into_par_iter().map(merged).collect())
    }

    /// Bytes to send to another process of the same version. They are not for keeping.
    pub fn to_bytes(&self) -> Vec<u8> {
        let words = self.0.iter().flat_map(|system| {
            let sides = system.constraints().iter().flat_map(|each| [each.left(), each.right()]);
            [system.len() as u64].into_iter().chain(sides.map(AttributeSet::to_bits))
        });
        words.flat_map(u64::to_le_bytes).collect()
    }

    /// The inverse of [`PartSummary::to_bytes`]. It refuses what that did not write.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let damaged = || Error::Argument("these bytes are not the summary of a part".into());
        let (mut words, []) = bytes.as_chunks::<8>() else { return Err(damaged()) };
        let set = |word: &[u8; 8]| AttributeSet::from_bits(u64::from_le_bytes(*word));
        let mut systems = Vec::new();
        while let [length, rest @ ..] = words {
            let sides =
                usize::try_from(u64::from_le_bytes(*length)).ok().and_then(|n| n.checked_mul(2));
            let (own, rest) =
                sides.and_then(|sides| rest.split_at_checked(sides)).ok_or_else(damaged)?;
            let constraints =
                own.chunks(2).map(|pair| NegativeConstraint::new(set(&pair[0]), set(&pair[1])));
            systems.push(NegativeSystem::new(AttributeSet::EMPTY, constraints));
            words = rest;
        }
        Ok(Self(systems))
    }
}

/// The rows that hold the best value of an attribute with bands, one for each attribute and group.
/// A part of a table has the bands of the whole once it holds the whole's anchors, and those are the
/// anchors among the anchors of all parts.
pub fn anchors(
    source: &dyn Source,
    prefer: &Preference,
    scope: &Scope,
) -> Result<Vec<usize>, Error> {
    Binding::new(source, prefer, scope)?.anchors()
}

/// Summarises a `part` of a table. It must also hold copies of the liked rows, at `liked`.
pub fn summarize(part: &Problem<'_>, liked: &[usize]) -> Result<PartSummary, Error> {
    part.check_marks(liked.iter().map(|&row| Mark::Like(row)))?;
    Ok(PartSummary(NegativeSystem::favoring_each(&part.dataset, liked)?))
}

/// The tries of the maximal method for the whole table, given a problem that holds the `marked` rows
/// and the summary of all parts. The likes must be in the order in which they were summarised. The
/// first preference with the fewest best rows is the one that a request would find.
pub fn candidates(
    marked: &Problem<'_>,
    marks: &[Mark],
    summary: &PartSummary,
    options: &Options,
) -> Result<Outcome<Vec<Preference>>, Error> {
    marked.check_marks(marks.iter().copied())?;
    let mut evidence = Evidence::new(&marked.dataset, marks)?;
    let liked = marks.iter().filter_map(|mark| mark.liked());
    for (row, system) in liked.zip(&summary.0) {
        if !system.attributes().is_subset(marked.dataset.attributes()) {
            return Err(Error::Argument("the summary is of other attributes".into()));
        }
        evidence.add_rivals(row, system);
    }
    let named = |relations: &[_]| relations.iter().map(|each| marked.named(each)).collect();
    Ok(evidence.candidates(options).and_then(|found| Outcome::Found(named(found.relations()))))
}
