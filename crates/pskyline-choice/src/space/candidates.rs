//! The rows that can be someone's best, going by their values.

use pskyline_algebra::Expression;
use pskyline_winnow::{Column, Dataset, FixedBitSet, Query};

use crate::error::ChoiceError;
use crate::feature::{Direction, Feature};
use crate::prior::Reading;

/// With more open numbers than this, nearly every row is on some skyline.
const MOST_OPEN_FOR_SKYLINES: usize = 3;

/// Any word or any open value may be the wanted one. So a row is out only if another agrees with
/// it in all of those, and beats it in the rest. If that leaves too many, open numbers are taken
/// to have some direction.
pub(super) fn of(
    features: &[Feature<'_>],
    columns: &[Vec<f64>],
    reading: &Reading,
) -> Result<Vec<usize>, ChoiceError> {
    let given: Vec<_> = features.iter().map(|feature| feature.direction).collect();
    let is_open_number = |&at: &usize| given[at].is_none() && features[at].words.is_none();
    let open: Vec<usize> = (0..features.len()).filter(is_open_number).collect();
    let must_be_exact = !(1..=MOST_OPEN_FOR_SKYLINES).contains(&open.len());
    if must_be_exact || columns[0].len() <= 5 * reading.candidates {
        let rows = unbeaten(features, columns, &given)?;
        if must_be_exact || rows.len() <= reading.candidates {
            return Ok(rows);
        }
    }
    let mut union = FixedBitSet::with_capacity(columns[0].len());
    for ways in 0..1_usize << open.len() {
        let mut directions = given.clone();
        for (bit, &at) in open.iter().enumerate() {
            directions[at] = Some([Direction::High, Direction::Low][ways >> bit & 1]);
        }
        union.extend(unbeaten(features, columns, &directions)?);
    }
    Ok(union.ones().collect())
}

/// The skyline of each group of rows that agree in the columns without a direction.
fn unbeaten(
    features: &[Feature<'_>],
    columns: &[Vec<f64>],
    directions: &[Option<Direction>],
) -> Result<Vec<usize>, ChoiceError> {
    let (mut directed, mut groups) = (Vec::new(), Vec::new());
    for ((feature, values), direction) in features.iter().zip(columns).zip(directions) {
        match direction {
            None => groups.push(Column::low(values)),
            Some(_) if feature.ideal.is_some() => directed.push(Column::low(values)),
            Some(Direction::Low) => directed.push(Column::low(feature.values.clone())),
            Some(Direction::High) => directed.push(Column::high(feature.values.clone())),
        }
    }
    let mut rows = if directed.is_empty() {
        (0..columns[0].len()).collect()
    } else {
        let table = Dataset::new(directed)?;
        let skyline = Expression::skyline(table.attributes()).expect("it has an attribute");
        Query::new(&skyline).group_by(&groups).run(&table)?.rows().to_vec()
    };
    rows.retain(|&row| columns.iter().any(|values| !values[row].is_nan()));
    Ok(rows)
}
