//! The columns of an Arrow schema, in which each member of a struct is one.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef};
use arrow_schema::{ArrowError, DataType, FieldRef, Fields};

pub(crate) struct Leaf {
    /// With the dotted name.
    pub(crate) field: FieldRef,
    /// Its index among the schema's fields, and among the members of each struct below.
    pub(super) path: Vec<usize>,
    /// Its first column in a Parquet file.
    pub(super) number: usize,
    /// A list or a map, which is never read.
    pub(crate) is_nested: bool,
}

pub(super) fn leaves(fields: &Fields) -> Vec<Leaf> {
    let mut all = Vec::new();
    add(fields, "", &[], &mut 0, &mut all);
    all
}

fn add(fields: &Fields, prefix: &str, path: &[usize], number: &mut usize, all: &mut Vec<Leaf>) {
    for (index, field) in fields.iter().enumerate() {
        let (name, path) = (format!("{prefix}{}", field.name()), [path, &[index]].concat());
        if let DataType::Struct(members) = field.data_type() {
            add(members, &format!("{name}."), &path, number, all);
            continue;
        }
        let (is_nested, width) = (is_nested(field.data_type()), width(field.data_type()));
        all.push(Leaf {
            field: Arc::new(field.as_ref().clone().with_name(name)),
            path,
            number: *number,
            is_nested,
        });
        *number += width;
    }
}

fn is_nested(found: &DataType) -> bool {
    match found {
        DataType::RunEndEncoded(_, values) => is_nested(values.data_type()),
        _ => found.is_nested(),
    }
}

/// How many columns Parquet stores for the type.
fn width(found: &DataType) -> usize {
    match found {
        DataType::Struct(members) => members.iter().map(|each| width(each.data_type())).sum(),
        DataType::List(item)
        | DataType::LargeList(item)
        | DataType::ListView(item)
        | DataType::LargeListView(item)
        | DataType::FixedSizeList(item, _)
        | DataType::Map(item, _) => width(item.data_type()),
        _ => 1,
    }
}

impl Leaf {
    /// Its array among `columns`, null wherever a struct above it is. `place` says where each
    /// index of the path is found.
    pub(super) fn pick(
        &self,
        columns: &[ArrayRef],
        place: fn(usize) -> usize,
    ) -> Result<ArrayRef, ArrowError> {
        let mut array = Arc::clone(&columns[place(self.path[0])]);
        for &index in &self.path[1..] {
            let member = array.as_struct().column(place(index));
            array = match array.nulls().filter(|nulls| nulls.null_count() > 0) {
                Some(nulls) => arrow_select::nullif::nullif(member, &(!nulls.inner()).into())?,
                None => Arc::clone(member),
            };
        }
        Ok(array)
    }
}
