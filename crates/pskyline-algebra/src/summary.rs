use std::convert::Infallible;
use std::fmt;

use crate::{Decimal, Term, TermNode};

/// How the repeats of an alternative are summed up. It prints as its function's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Summary {
    /// `mean(x)`
    Mean,
    /// `median(x)`
    Median,
    /// `geomean(x)`
    Geomean,
    /// `quantile(x, level)`, at a level between 0 and 1.
    Quantile(Decimal),
    /// `min(x)`, inside an attribute.
    Min,
    /// `max(x)`, inside an attribute.
    Max,
}

impl Term {
    /// The summaries within it, from left to right. None holds another.
    pub fn summaries(&self) -> Vec<&Self> {
        match self.node() {
            TermNode::Summary(..) => vec![self],
            _ => self.operands().into_iter().flat_map(Self::summaries).collect(),
        }
    }

    /// With `mean` around each largest part that has no summary, and reads a column that `varies`.
    #[must_use]
    pub fn summed_up(&self, varies: &impl Fn(&str) -> bool) -> Self {
        match self.node() {
            TermNode::Summary(..) => self.clone(),
            _ if !self.summaries().is_empty() => {
                let Ok(term) = self.with_operands(|own| Ok::<_, Infallible>(own.summed_up(varies)));
                term
            }
            _ if self.columns().into_iter().any(varies) => {
                Self::new(TermNode::Summary(Summary::Mean, self.clone()))
            }
            _ => self.clone(),
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mean => "mean",
            Self::Median => "median",
            Self::Geomean => "geomean",
            Self::Quantile(_) => "quantile",
            Self::Min => "min",
            Self::Max => "max",
        })
    }
}
