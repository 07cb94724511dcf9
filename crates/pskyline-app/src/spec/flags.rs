use pskyline::algebra::Criterion;
use pskyline::{Approach, Missing};
use serde::{Deserialize, Serialize};

use super::{ReadFlags, Spec, spelled, text};

/// What the arguments of a run say, each of which may be silent. Saved answers hold them in this form.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Flags {
    #[serde(with = "text::attributes")]
    pub attributes: Vec<Criterion>,
    #[serde(rename = "where")]
    pub filters: Vec<String>,
    #[serde(with = "text::by_name")]
    pub missing: Missing,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub per: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub across: Vec<String>,
    pub reading: ReadFlags,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    #[serde(skip)]
    pub method: Option<Approach>,
    #[serde(skip)]
    pub choices: Option<usize>,
    /// Whether `missing` was given, even if as the default.
    #[serde(skip)]
    pub has_missing: bool,
    /// Whether they only start a page. One that repeats itself then yields to what was done there since.
    #[serde(skip)]
    pub are_a_start: bool,
}

impl Flags {
    /// Silent wherever `spec` has the default, and on the method.
    pub fn of(spec: &Spec) -> Self {
        let Spec { attributes, filters, missing, per, across, reading, seed, choices, .. } =
            spec.clone();
        let seed = Some(seed).filter(|&seed| seed != 0);
        Self {
            attributes,
            filters,
            missing,
            per,
            across,
            reading,
            seed,
            choices,
            ..Self::default()
        }
    }

    pub fn to_spec(&self) -> Spec {
        let Self { attributes, filters, missing, per, across, reading, choices, .. } = self.clone();
        let (method, seed) = (self.method.unwrap_or_default(), self.seed.unwrap_or_default());
        Spec {
            attributes,
            filters,
            missing,
            per,
            across,
            reading,
            method,
            seed,
            choices,
            ..Spec::default()
        }
    }

    /// With `earlier` wherever it is silent.
    pub(crate) fn over(&self, earlier: &Self) -> Self {
        fn or<T: Clone>(own: &[T], earlier: &[T]) -> Vec<T> {
            if own.is_empty() { earlier } else { own }.to_vec()
        }
        let has_missing = self.has_missing || self.missing != Missing::default();
        Self {
            attributes: or(&self.attributes, &earlier.attributes),
            filters: or(&self.filters, &earlier.filters),
            missing: if has_missing { self.missing } else { earlier.missing },
            per: or(&self.per, &earlier.per),
            across: or(&self.across, &earlier.across),
            reading: self.reading.over(&earlier.reading),
            seed: self.seed.or(earlier.seed),
            ..self.clone()
        }
    }

    /// Silent wherever it says what `earlier` did.
    pub(crate) fn beyond(&self, earlier: &Self) -> Self {
        fn news<T: Clone + Default + PartialEq>(own: &T, earlier: &T) -> T {
            if own == earlier { T::default() } else { own.clone() }
        }
        let are_new = spelled(&self.attributes) != spelled(&earlier.attributes);
        Self {
            attributes: if are_new { self.attributes.clone() } else { Vec::new() },
            filters: news(&self.filters, &earlier.filters),
            missing: news(&self.missing, &earlier.missing),
            has_missing: self.has_missing && self.missing != earlier.missing,
            per: news(&self.per, &earlier.per),
            across: news(&self.across, &earlier.across),
            reading: news(&self.reading, &earlier.reading),
            seed: news(&self.seed, &earlier.seed),
            ..self.clone()
        }
    }
}
