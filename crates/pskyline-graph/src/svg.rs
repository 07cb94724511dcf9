use std::fmt::Display;

use pskyline_algebra::{Attribute, Expression, Node};

use crate::PGraph;
use crate::draw::escaped;

const LAYER: usize = 64;
const BOX_HEIGHT: usize = 28;
const GAP: usize = 12;
/// Of a character of the font, generously.
const CHARACTER: usize = 9;

/// The centre of a box from the left, its layer, and its width.
type Places = [(usize, usize, usize); Attribute::LIMIT];

impl PGraph {
    /// The transitive reduction as a picture, with more important attributes higher up. Labels
    /// are escaped.
    pub fn to_svg<T: Display>(&self, label: impl Fn(Attribute) -> T) -> String {
        let mut places = [(0, 0, 0); Attribute::LIMIT];
        for node in self.nodes() {
            let columns = label(node)
                .to_string()
                .chars()
                .map(|c| if c < '\u{1100}' { 1 } else { 2 })
                .sum::<usize>();
            places[node.index()].2 = (columns + 2) * CHARACTER;
        }
        let (width, layers) = lay_out(&self.to_expression(), &mut places);
        let top = |node: Attribute| GAP + places[node.index()].1 * LAYER;

        let edges = self.transitive_reduction().map(|(from, to)| {
            let (x1, x2) = (places[from.index()].0, places[to.index()].0);
            format!(
                r##"<path d="M{x1} {}L{x2} {}" stroke="#666"/>"##,
                top(from) + BOX_HEIGHT,
                top(to)
            )
        });
        let boxes = self.nodes().iter().map(|node| {
            let ((x, _, width), y) = (places[node.index()], top(node));
            let text = escaped(label(node), |c| if "<>&\"'".contains(c) { format!("&#{};", u32::from(c)) } else { c.into() });
            format!(
                r##"<rect x="{}" y="{y}" width="{width}" height="{BOX_HEIGHT}" rx="5" fill="#e8f1f8" stroke="#0072b2"/><text x="{x}" y="{}">{text}</text>"##,
                x - width / 2,
                y + 19,
            )
        });
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{}" font-family="monospace" font-size="14" text-anchor="middle">{}</svg>"#,
            (layers - 1) * LAYER + BOX_HEIGHT + 2 * GAP,
            edges.chain(boxes).collect::<String>(),
        )
    }
}

/// Places `tree` at the origin: `*` side by side, and `&` centred one above the other. Returns
/// its width and its number of layers.
fn lay_out(tree: &Expression, places: &mut Places) -> (usize, usize) {
    if let Node::Leaf(attribute) = tree.node() {
        let width = places[attribute.index()].2 + GAP;
        places[attribute.index()].0 = width / 2;
        return (width, 1);
    }
    let sizes: Vec<_> = tree.children().iter().map(|child| lay_out(child, places)).collect();
    let widest = sizes.iter().map(|size| size.0).max().unwrap_or(0);
    let (mut width, mut layers) = (0, 0);
    for (child, size) in tree.children().iter().zip(sizes) {
        let (right, down) = match tree.node() {
            Node::Pareto(_) => (width, 0),
            _ => ((widest - size.0) / 2, layers),
        };
        for attribute in child.attributes() {
            places[attribute.index()].0 += right;
            places[attribute.index()].1 += down;
        }
        (width, layers) = (width.max(right + size.0), layers.max(down + size.1));
    }
    (width, layers)
}
