//! Draws one of the relations on six attributes as a Graphviz graph.

use pskyline_algebra::AttributeSet;
use pskyline_graph::{PGraph, count_relations, sample_relation};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let expression = sample_relation(AttributeSet::first_n(6)?, 7)?;
    println!("// {expression} is one of {} relations", count_relations(6).ok_or("too many")?);
    print!("{}", PGraph::from(&expression).to_dot(|attribute| attribute));
    Ok(())
}
