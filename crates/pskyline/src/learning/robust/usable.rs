use pskyline_algebra::{Attribute, Criterion, Term};
use pskyline_table::find_column;

use super::names::is_identifier;
use super::proposal::is_usable;
use crate::{Attributes, Error, Source};

/// The columns that have an order and tell rows apart, all open.
pub(crate) fn usable(source: &dyn Source) -> Result<Attributes, Error> {
    let names = source.column_names();
    let columns: Vec<usize> = (0..names.len()).collect();
    let usable =
        names.iter().zip(source.measured_each(&columns, None)).filter(|(name, measured)| {
            find_column(names, name).is_ok()
                && !is_identifier(name)
                && measured.as_ref().is_ok_and(|each| is_usable(source, each))
        });
    let criteria = usable.map(|(name, _)| Criterion::bare(Term::column(name)));
    Attributes::of(criteria.take(Attribute::LIMIT).collect::<Result<_, _>>()?)
}
