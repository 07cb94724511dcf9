use anyhow::Result;
use pskyline::Preference;
use pskyline::algebra::{Attribute, AttributeSet};
use pskyline::graph::PGraph;
use serde_json::json;

use crate::args::{Drawing, Graph};
use crate::output::{print, print_json};

pub(super) fn run(args: &Graph) -> Result<()> {
    let preference: Preference = args.expression.parse()?;
    let graph = PGraph::from(preference.expression());
    let label = |attribute: Attribute| preference.name(attribute);
    Ok(match args.format {
        Drawing::Text => print(pskyline::importance_tree(&preference, AttributeSet::EMPTY)),
        Drawing::Dot => print(graph.to_dot(label).trim_end()),
        Drawing::Mermaid => print(graph.to_mermaid(label).trim_end()),
        Drawing::Json => print_json(&json!({
            "expression": preference.to_string(),
            "edges": pskyline::importance_edges(&preference),
        })),
    }?)
}
