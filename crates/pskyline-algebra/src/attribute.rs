use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crate::ExpressionError;

/// One of at most 64 attributes, known by its position. It prints from 1, as `A1`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Attribute(u8);

impl Attribute {
    /// The most attributes that a preference can have.
    pub const LIMIT: usize = 64;

    /// The attribute at `index`, counted from 0.
    ///
    /// # Errors
    ///
    /// If `index` is [`Attribute::LIMIT`] or more.
    pub fn new(index: usize) -> Result<Self, ExpressionError> {
        if index < Self::LIMIT {
            Ok(Self(index as u8))
        } else {
            Err(ExpressionError::TooManyAttributes)
        }
    }

    /// The position, counted from 0.
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

impl fmt::Display for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "A{}", self.0 + 1)
    }
}

impl fmt::Debug for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A set of attributes in one machine word. `|`, `&` and `-` are union, intersection and
/// difference. [`Ord`] is an arbitrary total order for sorting, not inclusion.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AttributeSet(u64);

impl AttributeSet {
    /// The set of no attributes.
    pub const EMPTY: Self = Self(0);

    /// The first `count` attributes.
    ///
    /// # Errors
    ///
    /// If `count` is above [`Attribute::LIMIT`].
    pub fn first_n(count: usize) -> Result<Self, ExpressionError> {
        (0..count).map(Attribute::new).collect()
    }

    /// The set that holds attribute `i` where bit `i` is set.
    #[inline]
    pub fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// The inverse of [`AttributeSet::from_bits`].
    #[inline]
    pub fn to_bits(self) -> u64 {
        self.0
    }

    /// The number of attributes in the set.
    #[inline]
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether the set holds no attribute.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether the set holds `attribute`.
    #[inline]
    pub fn contains(self, attribute: Attribute) -> bool {
        self.intersects(attribute.into())
    }

    /// Whether `other` holds every attribute of this set.
    #[inline]
    pub fn is_subset(self, other: Self) -> bool {
        (self - other).is_empty()
    }

    /// Whether the two sets share an attribute.
    #[inline]
    pub fn intersects(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    /// The attribute with the lowest position.
    #[inline]
    pub fn first(self) -> Option<Attribute> {
        (self.0 != 0).then(|| Attribute(self.0.trailing_zeros() as u8))
    }

    /// The attributes by ascending position.
    #[inline]
    pub fn iter(self) -> Attributes {
        Attributes(self)
    }
}

impl From<Attribute> for AttributeSet {
    #[inline]
    fn from(attribute: Attribute) -> Self {
        Self(1 << attribute.0)
    }
}

impl<T: Into<AttributeSet>> BitOr<T> for AttributeSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl<T: Into<AttributeSet>> BitOrAssign<T> for AttributeSet {
    #[inline]
    fn bitor_assign(&mut self, other: T) {
        *self = *self | other;
    }
}

impl BitAnd for AttributeSet {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl<T: Into<AttributeSet>> Sub<T> for AttributeSet {
    type Output = Self;

    #[inline]
    fn sub(self, other: T) -> Self {
        Self(self.0 & !other.into().0)
    }
}

/// Collects attributes, or the union of sets.
impl<T: Into<AttributeSet>> FromIterator<T> for AttributeSet {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        items.into_iter().fold(Self::EMPTY, BitOr::bitor)
    }
}

impl IntoIterator for AttributeSet {
    type Item = Attribute;
    type IntoIter = Attributes;

    #[inline]
    fn into_iter(self) -> Attributes {
        self.iter()
    }
}

impl fmt::Debug for AttributeSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(*self).finish()
    }
}

/// The iterator over an [`AttributeSet`].
#[derive(Clone, Debug)]
pub struct Attributes(AttributeSet);

impl Iterator for Attributes {
    type Item = Attribute;

    #[inline]
    fn next(&mut self) -> Option<Attribute> {
        let first = self.0.first()?;
        self.0.0 &= self.0.0 - 1;
        Some(first)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl ExactSizeIterator for Attributes {}
