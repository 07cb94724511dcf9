use std::fmt::Display;

use pskyline_algebra::Attribute;

use crate::PGraph;

impl PGraph {
    /// The text of its expression, with `name` spelling each attribute.
    pub fn display_with<T: Display>(&self, name: &impl Fn(Attribute) -> T) -> String {
        self.to_expression().display_with(name)
    }

    /// The transitive reduction in Graphviz's DOT language. Labels are escaped.
    pub fn to_dot<T: Display>(&self, label: impl Fn(Attribute) -> T) -> String {
        let escape = |character: char| match character {
            '"' | '\\' => format!("\\{character}"),
            '&' => "&amp;".to_owned(),
            _ => character.to_string(),
        };
        let nodes = self
            .nodes()
            .iter()
            .map(|node| format!("    {node} [label=\"{}\"];\n", escaped(label(node), escape)));
        let edges = self.transitive_reduction().map(|(from, to)| format!("    {from} -> {to};\n"));
        let body: String = nodes.chain(edges).collect();
        format!("digraph importance {{\n    node [shape=box];\n{body}}}\n")
    }

    /// The transitive reduction as a Mermaid flowchart. Labels are escaped.
    pub fn to_mermaid<T: Display>(&self, label: impl Fn(Attribute) -> T) -> String {
        let escape = |character: char| {
            if character.is_ascii_punctuation() && !"_(),.-".contains(character) {
                format!("#{};", u32::from(character))
            } else {
                character.to_string()
            }
        };
        let nodes = self
            .nodes()
            .iter()
            .map(|node| format!("    {node}[\"{}\"]\n", escaped(label(node), escape)));
        let edges = self.transitive_reduction().map(|(from, to)| format!("    {from} --> {to}\n"));
        format!("flowchart TD\n{}", nodes.chain(edges).collect::<String>())
    }
}

pub(crate) fn escaped(label: impl Display, escape: impl Fn(char) -> String) -> String {
    label.to_string().replace(char::is_control, " ").chars().map(escape).collect()
}
