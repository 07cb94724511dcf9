//! The paper's worked examples on p-graphs, and drawing.

use pskyline_algebra::*;
use pskyline_graph::*;

fn graph(text: &str) -> PGraph {
    PGraph::from(&text.parse::<Expression>().unwrap())
}

fn a(number: usize) -> Attribute {
    Attribute::new(number - 1).unwrap()
}

fn set(numbers: &[usize]) -> AttributeSet {
    numbers.iter().map(|&number| a(number)).collect()
}

#[test]
fn paper_p_graphs() {
    assert_eq!(graph("(A1 * A2) & A3").edges().collect::<Vec<_>>(), [(a(1), a(3)), (a(2), a(3))]);
    assert_eq!(graph("A1 * A2 * A3").edges().count(), 0);
}

#[test]
fn paper_containment() {
    let relations = ["A1 * A2 * A3", "(A1 & A3) * A2", "(A2 & A1) * A3"].map(graph);
    let [skyline, first, second] = &relations;
    assert!(skyline.is_contained_in(first) && skyline.is_contained_in(second));
    assert!(!first.is_contained_in(second) && !second.is_contained_in(first));

    let rows = [[2, 1, 0], [1, 2, 0], [1, 0, 2], [1, 0, 0]];
    let best = relations.map(|relation| {
        let beats = |a: &[i32; 3], b| relation.dominates(Comparison::of(a, b).unwrap());
        (1..=4).filter(|t| !rows.iter().any(|other| beats(other, &rows[t - 1]))).collect::<Vec<_>>()
    });
    assert_eq!(best, [vec![1, 2, 3], vec![1, 2], vec![2, 3]]);
}

#[test]
fn paper_dominance_testing() {
    let relation = graph("(A1 & A2) * ((A3 * A5) & (A4 * (A6 & A7)))");
    let (t1, t2, t3) = ([1; 7], [2, 0, 1, 0, 2, 1, 0], [2, 0, 1, 0, 1, 2, 0]);

    let pair = Comparison::of(&t1, &t2).unwrap();
    assert_eq!((pair.better_in(), pair.worse_in()), (set(&[2, 4, 7]), set(&[1, 5])));
    assert_eq!((pair.differing(), relation.top(pair)), (set(&[1, 2, 4, 5, 7]), set(&[1, 5])));
    assert!(relation.dominates(pair.reversed()) && !relation.dominates(pair));

    let pair = Comparison::of(&t1, &t3).unwrap();
    assert_eq!((pair.better_in(), pair.worse_in()), (set(&[2, 4, 7]), set(&[1, 6])));
    assert_eq!((pair.differing(), relation.top(pair)), (set(&[1, 2, 4, 6, 7]), set(&[1, 4, 6])));
    assert!(!relation.dominates(pair.reversed()) && !relation.dominates(pair));
}

const ENVELOPE_EXAMPLE: &str = "((A1 * A2 * A3) & (A4 * A5 * A6)) * A7";

#[test]
fn paper_general_envelope() {
    let sets = [set(&[1]), set(&[4]), set(&[2, 3]), set(&[5, 6])];
    assert_eq!(graph(ENVELOPE_EXAMPLE).general_envelope(sets), Some(true));
    assert_eq!(graph("A1 & A2 & A3 & A4 & A5 & A6").general_envelope(sets), None);

    let mut broken = Digraph::default();
    broken.connect(sets[0], sets[1]);
    broken.connect(sets[2], sets[1] | sets[3]);
    assert_eq!(broken.general_envelope(sets), Some(false));
}

#[test]
fn paper_one_new_edge_is_not_enough() {
    let with_edges_to_a7 = |from: &[usize]| {
        let mut edges = Digraph::clone(&graph(ENVELOPE_EXAMPLE));
        edges.connect(set(from), a(7));
        PGraph::try_from(edges)
    };
    assert!(matches!(with_edges_to_a7(&[6]), Err(NotAPGraph::NotTransitive(_))));
    assert!(with_edges_to_a7(&[1, 2, 3, 6]).is_ok());
    assert!(matches!(with_edges_to_a7(&[3]), Err(NotAPGraph::Envelope(_))));
    assert!(with_edges_to_a7(&[1, 2, 3]).is_ok());
}

#[test]
fn paper_rules() {
    let tree: Expression = "(A1 & A2 & A3) * (A4 & A5) * A6 * A7".parse().unwrap();
    let apply = |rule, first: &[usize], second: &[usize]| {
        Extension::new(&tree, rule, set(first), set(second)).map(|step| step.apply().to_string())
    };
    let chain = &[1, 2, 3];
    assert_eq!(apply(Rule::One, chain, &[6]).unwrap(), "(A1 & ((A2 & A3) * A6)) * (A4 & A5) * A7");
    assert_eq!(apply(Rule::Two, chain, &[6]).unwrap(), "(((A1 & A2) * A6) & A3) * (A4 & A5) * A7");
    assert_eq!(apply(Rule::Three, &[7], &[6]).unwrap(), "(A1 & A2 & A3) * (A4 & A5) * (A7 & A6)");
    assert_eq!(
        apply(Rule::Four { s: 2, t: 1 }, chain, &[4, 5]).unwrap(),
        "(((A1 & A2) * A4) & (A3 * A5)) * A6 * A7"
    );
    assert_eq!(apply(Rule::Four { s: 1, t: 2 }, chain, &[4, 5]), None);
    assert_eq!(apply(Rule::Three, &[1], &[2]), None);
}

#[test]
fn relatives() {
    let relation = graph("(A1 & A2 & A3) * A4");
    assert_eq!(relation.parents(a(3)), set(&[1, 2]));
    assert_eq!(relation.immediate_parents(a(3)), set(&[2]));
    assert_eq!(relation.children(set(&[2, 4])), set(&[3]));
    assert_eq!(relation.siblings(a(2)), set(&[4]));
}

#[test]
fn drawings_show_the_reduction_and_keep_labels_as_text() {
    let relation = graph("A1 & A2 & A3");
    let label = |attribute: Attribute| ["a\"];x\\", "<b>&\n", "c"][attribute.index()];
    assert_eq!(
        relation.to_dot(label),
        r#"digraph importance {
    node [shape=box];
    A1 [label="a\"];x\\"];
    A2 [label="<b>&amp; "];
    A3 [label="c"];
    A1 -> A2;
    A2 -> A3;
}
"#
    );
    assert_eq!(
        relation.to_mermaid(label),
        r##"flowchart TD
    A1["a#34;#93;#59;x#92;"]
    A2["#60;b#62;#38; "]
    A3["c"]
    A1 --> A2
    A2 --> A3
"##
    );
}

/// The number in each attribute `name` of the `tag`s of a picture.
fn numbers(svg: &str, tag: &str, name: &str) -> Vec<usize> {
    let number =
        |rest: &str| rest.split(&format!(" {name}=\"")).nth(1)?.split('"').next()?.parse().ok();
    svg.split(&format!("<{tag}")).skip(1).map(|rest| number(rest).unwrap()).collect()
}

#[test]
fn a_picture_keeps_boxes_apart_and_inside_with_the_more_important_above() {
    for tree in all_relations(AttributeSet::first_n(4).unwrap()) {
        let graph = PGraph::from(&tree);
        let svg = graph.to_svg(|each| ["a", "bb", "\u{1100}", "a long <name>"][each.index()]);
        let [x, y, width, height] =
            ["x", "y", "width", "height"].map(|name| numbers(&svg, "rect", name));
        let [right, bottom] = ["width", "height"].map(|name| numbers(&svg, "svg", name)[0]);
        assert!(width[0] < width[1] && width[1] == width[2] && !svg.contains("<name>"));
        for i in 0..4 {
            assert!(x[i] + width[i] <= right && y[i] + height[i] <= bottom, "{tree}");
            let is_apart = |j: usize| {
                x[i] + width[i] < x[j] || x[j] + width[j] < x[i] || y[i].abs_diff(y[j]) > height[i]
            };
            assert!((0..i).all(is_apart), "{tree}");
        }
        assert!(graph.edges().all(|(more, less)| y[more.index()] < y[less.index()]), "{tree}");
        assert_eq!(svg.matches("<path").count(), graph.transitive_reduction().count());
    }
}
