use anyhow::Result;

use crate::args::Sql;
use crate::output::print;

pub(super) fn run(args: &Sql) -> Result<()> {
    let groups = args.by.iter().flat_map(|list| match list.strip_prefix('"') {
        Some(quoted) => vec![quoted.strip_suffix('"').unwrap_or(list)],
        None => list.split(',').map(str::trim).collect(),
    });
    let schema = args.schema.iter().flat_map(|schema| schema.split('.'));
    let table: Vec<&str> = schema.chain([args.table.as_str()]).collect();
    let scope = args.conditions.spec(&[], &[])?.scope()?.by(groups);
    Ok(print(pskyline::to_sql(&args.expression.parse()?, &table, &scope, args.dialect)?)?)
}
