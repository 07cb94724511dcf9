//! A preference as one SQL query.
//!
//! The query is a chain of steps that each add columns or drop rows. `column` reads the table,
//! `value` computes the attributes, and this file keeps the best rows.

mod column;
mod condition;
mod dialect;
mod steps;
mod value;

use pskyline_algebra::{Attribute, Expression, Operator, Preference};

pub use self::dialect::Dialect;
use self::dialect::refusal;
use self::steps::{Key, Steps, partition_by};
use crate::{Error, Missing, Scope};

/// Rows are first tried against so many of the strongest, which beat most. Those that are left are
/// then few enough to be tried against each other.
const STRONGEST: [usize; 2] = [32, 1024];

/// One `SELECT` of all columns of the best rows of `table`, which is a name, after any catalog
/// and schema.
///
/// Columns are taken as typed: null and NaN are missing. Names must be spelled
/// as the database has them. A band's edge is right to 14 digits, since databases compute it in
/// floats.
///
/// ```
/// use pskyline::{Dialect, Scope, to_sql};
///
/// let preference = "high(year) & low(price)".parse()?;
/// let query = to_sql(&preference, &["cars"], &Scope::new().by(["make"]), Dialect::Postgres)?;
/// assert!(query.contains("DENSE_RANK() OVER") && !query.contains("EXISTS"));
/// # Ok::<(), pskyline::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Argument`] for what SQL cannot say: `number(...)`, noise, control characters, an order
/// between texts, and a scope that lists rows, is distinct or has [`Missing::Error`].
pub fn to_sql(
    preference: &Preference,
    table: &[&str],
    scope: &Scope,
    dialect: Dialect,
) -> Result<String, Error> {
    if scope.rows.is_some() || scope.distinct || scope.missing == Missing::Error {
        return Err(refusal("a list of rows, distinct rows, or an error for a missing value"));
    }
    if let Some(form) = scope.noisy_form(preference) {
        return Err(refusal(format!("{form}, or anything else about noisy measurements")));
    }
    let mut steps = Steps::new(dialect, table)?;
    let filters = scope.filters.iter().map(|filter| steps.condition(&filter.condition));
    let filters: Vec<_> = filters.collect::<Result<_, _>>()?;
    steps.keep(&filters);

    let groups: Vec<_> =
        scope.by.iter().map(|name| steps.present(name)).collect::<Result<_, _>>()?;
    let values = preference.criteria().iter().map(|criterion| steps.value(criterion));
    let values: Vec<_> = values.collect::<Result<_, _>>()?;
    if scope.missing == Missing::Drop {
        steps.keep(&values.iter().map(|value| format!("{value} IS NOT NULL")).collect::<Vec<_>>());
    }
    let keys = preference.criteria().iter().zip(&values).map(|(c, v)| steps.key(c, v, &groups));
    let keys: Vec<_> = keys.collect::<Result<_, _>>()?;

    // The best rows under `P & Q` are the best under `Q` among P's best that are equal on `P`.
    let mut classes = groups;
    let operands = preference.expression().operands(Operator::Prioritized);
    let is_leaf = |operand: &Expression| operand.children().is_empty();
    for run in operands.chunk_by(|a, b| is_leaf(a) && is_leaf(b)) {
        let stage = Expression::join(Operator::Prioritized, run)?;
        keep_best(&mut steps, &stage, &keys, &classes);
        classes.extend(stage.attributes().iter().map(|each| keys[each.index()].column.clone()));
    }
    Ok(steps.finish())
}

/// Keeps the rows that no row beats among those that agree in `classes`.
fn keep_best(steps: &mut Steps, expression: &Expression, keys: &[Key], classes: &[String]) {
    let (partition, dimensions) = (partition_by(classes), expression.dimensions());
    // A sum of these says how strong a row is, whatever the units and however many rows tie.
    let function = if dimensions.len() > 2 { "RANK" } else { "DENSE_RANK" };
    let rank = |attributes: &Vec<Attribute>| {
        let order = attributes.iter().map(|each| {
            let Key { column, is_descending } = &keys[each.index()];
            format!("{column}{} NULLS LAST", if *is_descending { " DESC" } else { "" })
        });
        let order = order.collect::<Vec<_>>().join(", ");
        steps.name(format!("{function}() OVER ({partition}ORDER BY {order})"))
    };
    let ranks: Vec<String> = dimensions.iter().map(rank).collect();
    match &ranks[..] {
        [only] => steps.keep(&[format!("{only} = 1")]),
        [first, second] => {
            let unbeaten = [(first, second), (second, first)].map(|(own, other)| {
                let least = steps.name(format!("MIN({own}) OVER ({partition}ORDER BY {other})"));
                format!("{own} = {least}")
            });
            steps.keep(&unbeaten);
        }
        _ => {
            let class = (!classes.is_empty()).then(|| {
                steps.name(format!("DENSE_RANK() OVER (ORDER BY {})", classes.join(", ")))
            });
            let sum = steps.name(ranks.join(" + "));
            let same_class = class.iter().map(|class| format!("rival.{class} = own.{class}"));
            let nowhere_worse = ranks.iter().map(|rank| format!("rival.{rank} <= own.{rank}"));
            let differs = format!("rival.{sum} < own.{sum}");
            let beats = Vec::from_iter(same_class.chain(nowhere_worse).chain([differs]));
            let columns =
                Vec::from_iter(class.iter().chain(&ranks).chain([&sum]).cloned()).join(", ");
            // Spark plans the rows so far anew for each use, so there a second round costs more than it saves.
            let rounds = if steps.dialect == Dialect::Spark { 1 } else { STRONGEST.len() };
            for count in &STRONGEST[..rounds] {
                let strongest = |rows: &str| match &class {
                    None => format!("SELECT {columns} FROM {rows} ORDER BY {sum} LIMIT {count}"),
                    Some(class) => format!(
                        "SELECT {columns} FROM (\n    SELECT {columns}, ROW_NUMBER() OVER (PARTITION BY \
                         {class} ORDER BY {sum}) AS place FROM {rows}\n  ) AS placed WHERE place <= {count}"
                    ),
                };
                steps.keep_unrivalled(strongest, &beats);
            }
            steps.keep_unrivalled(
                |rows| format!("SELECT DISTINCT {columns} FROM {rows} ORDER BY {sum}"),
                &beats,
            );
        }
    }
}
