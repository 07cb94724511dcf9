use std::collections::HashSet;
use std::fmt;

use crate::{Attribute, AttributeSet, Criterion, Expression, ExpressionError, TermNode};

/// An [`Expression`] whose attributes are [criteria](Criterion), such as `high(year) & low(price)`.
///
/// Printing is canonical: the operands of `*` are sorted by column name, so preferences that mean
/// the same print the same and compare equal. Parsing numbers the attributes as they are written.
///
/// ```
/// let preference: pskyline_algebra::Preference = "max(year)&min(price,within=5)".parse()?;
/// assert_eq!(preference.to_string(), "high(year) & low(price, within=5)");
/// assert_eq!(preference.expression().to_string(), "A1 & A2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Preference {
    criteria: Vec<Criterion>,
    expression: Expression,
    names: Vec<String>,
}

impl Preference {
    /// Attribute `i` of `expression` stands for `criteria[i]`.
    ///
    /// # Errors
    ///
    /// Unless the expression uses exactly these attributes and no criterion is given twice.
    pub fn new(criteria: Vec<Criterion>, expression: Expression) -> Result<Self, ExpressionError> {
        if expression.attributes() != AttributeSet::first_n(criteria.len())? {
            return Err(ExpressionError::CriteriaMismatch);
        }
        let mut seen = HashSet::new();
        if let Some(twice) = criteria.iter().find(|each| !seen.insert(each.to_string())) {
            return Err(repeated(twice));
        }
        Ok(Self { names: names(&criteria), criteria, expression })
    }

    /// The preference in which all `criteria` are equally important.
    ///
    /// # Errors
    ///
    /// If there is no criterion, more than 64, or one twice.
    pub fn skyline(criteria: Vec<Criterion>) -> Result<Self, ExpressionError> {
        let expression = Expression::skyline(AttributeSet::first_n(criteria.len())?)?;
        Self::new(criteria, expression)
    }

    /// The criteria, indexed by [`Attribute::index`].
    pub fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    /// The name of the column that `attribute` stands for, or the first that its term reads;
    /// empty if it is not one of this preference's.
    pub fn column(&self, attribute: Attribute) -> &str {
        self.criteria.get(attribute.index()).map_or("", Criterion::column)
    }

    /// What to call `attribute`: its column's name if it is that column and no other attribute
    /// reads it, a summary's text if no other has that term, and otherwise its canonical text.
    /// Empty if it is not one of this preference's.
    pub fn name(&self, attribute: Attribute) -> &str {
        self.names.get(attribute.index()).map_or("", String::as_str)
    }

    /// The same preference after [`Criterion::resolve`].
    ///
    /// # Errors
    ///
    /// Those of `find`, and if two criteria turn out to be the same.
    pub fn resolve<E: From<ExpressionError>>(
        &self,
        find: &impl Fn(&str) -> Result<String, E>,
    ) -> Result<Self, E> {
        let criteria = self.criteria.iter().map(|criterion| criterion.resolve(find));
        Ok(Self::new(criteria.collect::<Result<_, _>>()?, self.expression.clone())?)
    }

    /// How the criteria are combined.
    pub fn expression(&self) -> &Expression {
        &self.expression
    }
}

pub(crate) fn repeated(criterion: &Criterion) -> ExpressionError {
    let term = criterion.term();
    ExpressionError::RepeatedColumn(term.as_column().map_or_else(|| term.to_string(), String::from))
}

fn names(criteria: &[Criterion]) -> Vec<String> {
    let read: Vec<&str> = criteria.iter().flat_map(|each| each.term().columns()).collect();
    let is_read_once = |column: &&str| read.iter().filter(|other| *other == column).count() == 1;
    let name = |criterion: &Criterion| {
        let column = criterion.term().as_column().filter(is_read_once);
        let is_alone =
            criteria.iter().filter(|other| other.term() == criterion.term()).count() == 1;
        match criterion.term().node() {
            TermNode::Summary(..) if is_alone => criterion.term().to_string(),
            _ => column.map_or_else(|| criterion.to_string(), String::from),
        }
    };
    criteria.iter().map(name).collect()
}

impl fmt::Display for Preference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let criterion = |attribute: Attribute| &self.criteria[attribute.index()];
        let key = |each| (criterion(each).column(), criterion(each).to_string());
        f.write_str(&self.expression.spell(&criterion, &key))
    }
}

impl PartialEq for Preference {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for Preference {}
