use pskyline_algebra::{AttributeSet, Expression, Node, Preference};

/// The importance of the attributes as an indented tree, without the `omitted` ones.
pub fn importance_tree(preference: &Preference, omitted: AttributeSet) -> String {
    let shown = preference.expression().without(omitted);
    shown.map_or_else(String::new, |shown| lines(preference, &shown).join("\n"))
}

fn lines(preference: &Preference, expression: &Expression) -> Vec<String> {
    let (heading, numbered) = match expression.node() {
        Node::Leaf(attribute) => return vec![preference.criteria()[attribute.index()].to_string()],
        Node::Pareto(_) => ("equally important", false),
        Node::Prioritized(_) => ("most important first", true),
    };
    let mut all = vec![heading.to_owned()];
    for (index, operand) in expression.children().iter().enumerate() {
        let is_last = index + 1 == expression.children().len();
        let (branch, trunk) = if is_last { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        let number = if numbered { format!("{}. ", index + 1) } else { String::new() };
        for (position, line) in lines(preference, operand).into_iter().enumerate() {
            all.push(match position {
                0 => format!("{branch}{number}{line}"),
                _ => format!("{trunk}{}{line}", " ".repeat(number.len())),
            });
        }
    }
    all
}
