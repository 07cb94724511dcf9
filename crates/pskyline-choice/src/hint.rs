use pskyline_algebra::Attribute;

/// A limit that a person seems to have, and has not stated. It is also a plain fact about their marks:
/// they have passed over several rows outside it, and taken none.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hint {
    /// The attribute that it is on.
    pub attribute: Attribute,
    /// What a row needs to be within it.
    pub need: Need,
    /// The chance that they have a limit of this sort, though perhaps at another value.
    pub chance: f64,
}

/// What a row needs to be within a limit. For a feature with an ideal, values are distances from that.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Deserialize, serde::Serialize),
    serde(rename_all = "snake_case")
)]
pub enum Need {
    /// This value or a greater.
    AtLeast(f64),
    /// This value or a smaller.
    AtMost(f64),
    /// None of these words.
    Not(Vec<String>),
}
