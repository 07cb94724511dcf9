//! Checks against brute force over all small relations.

use std::collections::{HashMap, HashSet};

use pskyline_algebra::*;
use pskyline_graph::*;

fn first(count: usize) -> AttributeSet {
    AttributeSet::first_n(count).unwrap()
}

fn graphs(count: usize) -> Vec<PGraph> {
    all_relations(first(count)).map(|tree| PGraph::from(&tree)).collect()
}

fn subsets(count: usize) -> impl Iterator<Item = AttributeSet> {
    (0..1 << count).map(AttributeSet::from_bits)
}

fn comparisons(count: usize) -> impl Iterator<Item = Comparison> {
    subsets(count).flat_map(move |better| {
        let sides = subsets(count).filter(move |worse| !worse.intersects(better));
        sides.map(move |worse| Comparison::new(better, worse))
    })
}

#[test]
fn counts_and_enumeration_agree() {
    for (count, expected) in (1..).zip([1, 3, 19, 195, 2791, 51303]) {
        assert_eq!(count_relations(count), Some(expected as u128));
        let graphs = graphs(count);
        assert_eq!(graphs.len(), expected);
        assert_eq!(graphs.iter().collect::<HashSet<_>>().len(), expected);
    }
    assert!(count_relations(25).is_some());
    assert_eq!([26, 64, usize::MAX].map(count_relations), [None; 3]);
}

#[test]
fn tree_to_graph_to_tree_is_the_identity() {
    for tree in (1..=6).flat_map(|count| all_relations(first(count))) {
        let graph = PGraph::from(&tree);
        assert_eq!(graph.to_expression(), tree);
        assert_eq!(PGraph::try_from(&graph.to_petgraph()), Ok(graph));
    }
}

#[test]
fn exactly_195_digraphs_on_four_nodes_are_accepted_and_refusals_are_true() {
    let pairs: Vec<_> =
        first(4).iter().flat_map(|a| first(4).iter().map(move |b| (a, b))).collect();
    let mut accepted = HashSet::new();
    for mask in 0..1 << 16 {
        let edges: Vec<_> =
            (0..16).filter(|bit| mask >> bit & 1 == 1).map(|bit| pairs[bit]).collect();
        let has = |a, b| edges.contains(&(a, b));
        match PGraph::from_edges(first(4), edges.iter().copied()) {
            Ok(graph) => assert!(accepted.insert(graph)),
            Err(NotAPGraph::Loop(a)) => assert!(has(a, a)),
            Err(NotAPGraph::NotTransitive([a, b, c])) => {
                assert!(has(a, b) && has(b, c) && !has(a, c))
            }
            Err(NotAPGraph::Envelope([a, b, c, d])) => {
                assert_eq!(AttributeSet::from_iter([a, b, c, d]).len(), 4);
                assert!(has(a, b) && has(c, d) && has(c, b));
                assert!(!has(c, a) && !has(a, d) && !has(d, b));
            }
            Err(other) => panic!("{other}"),
        }
    }
    assert_eq!(accepted.len(), 195);
    assert_eq!(accepted, graphs(4).into_iter().collect());
}

#[test]
fn both_graph_conditions_and_derivations_equal_the_definition() {
    for count in 1..=5 {
        for tree in all_relations(first(count)) {
            let graph = PGraph::from(&tree);
            for comparison in comparisons(count) {
                let expected = tree.dominates(comparison);
                assert_eq!(graph.dominates(comparison), expected);
                let top = graph.top(comparison);
                assert_eq!(!top.is_empty() && top.is_subset(comparison.better_in()), expected);
                let derivation = graph.derivation(comparison);
                assert_eq!(derivation.is_some(), expected);
                if let Some(steps) = derivation {
                    assert!(steps.iter().all(|step| graph.connects(step.gain(), step.losses())));
                    let gains = steps.iter().map(|step| step.gain()).collect();
                    let losses = steps.iter().map(|step| step.losses()).collect();
                    assert_eq!(Comparison::new(gains, losses), comparison);
                }
            }
        }
    }
}

#[test]
fn rules_give_exactly_the_minimal_extensions() {
    for (count, total) in [(2, 2), (3, 30), (4, 528), (5, 11_060)] {
        let graphs = graphs(count);
        let mut seen = 0;
        for graph in &graphs {
            let below = |a: &PGraph, b: &PGraph| a != b && a.is_contained_in(b);
            let above: Vec<_> = graphs.iter().filter(|other| below(graph, other)).collect();
            let minimal = above.iter().filter(|&other| !above.iter().any(|mid| below(mid, other)));
            let mut expected: HashSet<_> = minimal.copied().collect();
            assert_eq!(HashSet::from_iter(&graph.minimal_extensions()), expected);
            let tree = graph.to_expression();
            for extension in minimal_extensions(&tree) {
                let extended = PGraph::from(&extension.apply());
                assert!(expected.remove(&extended), "{tree} by {}", extension.rule());
                let mut predicted = Digraph::clone(graph);
                extension.new_edges().for_each(|(from, to)| predicted.connect(from, to));
                assert_eq!(predicted, *extended);
                seen += 1;
            }
            assert!(expected.is_empty(), "{tree}");
        }
        assert_eq!(seen, total);
    }
}

#[test]
fn containment_of_graphs_is_containment_of_relations() {
    let trees: Vec<_> = all_relations(first(4)).collect();
    for a in &trees {
        for b in &trees {
            let contained = comparisons(4).all(|pair| !a.dominates(pair) || b.dominates(pair));
            assert_eq!(PGraph::from(a).is_contained_in(&b.into()), contained);
            let pair = PGraph::from(a).separating_pair(&b.into());
            assert_eq!(pair.is_none(), contained);
            if let Some((winner, loser)) = pair {
                let comparison = Comparison::of(&winner, &loser).unwrap();
                assert!(a.dominates(comparison) && !b.dominates(comparison));
            }
        }
    }
}

#[test]
fn a_p_graph_has_unrelated_parts_or_only_forks() {
    for graph in graphs(5) {
        let all = graph.nodes();
        let only_forks = all.iter().all(|a| (all - a).iter().all(|b| graph.is_fork(a, b)));
        match graph.partition(all).unwrap() {
            Partition::Unrelated(a, b) => {
                assert!(!only_forks && !(graph.children(a) | graph.parents(a)).intersects(b));
            }
            Partition::Ordered(a, b) => assert!(only_forks && graph.connects(a, b)),
        }
    }
}

#[test]
fn general_envelope_holds_in_every_p_graph() {
    let mut checked = 0;
    for graph in graphs(5) {
        for assignment in 0..4_usize.pow(5) {
            let part_of = |a: Attribute| assignment >> (2 * a.index()) & 3;
            let sets =
                [0, 1, 2, 3].map(|part| first(5).iter().filter(|&a| part_of(a) == part).collect());
            if let Some(holds) = graph.general_envelope(sets) {
                assert!(holds);
                checked += 1;
            }
        }
    }
    assert!(checked > 100_000);
}

#[test]
fn sampling_is_uniform() {
    let mut counts = HashMap::new();
    for seed in 0..195 * 400 {
        *counts.entry(sample_relation(first(4), seed).unwrap()).or_insert(0.0) += 1.0;
    }
    assert_eq!(counts.len(), 195);
    let chi_squared: f64 = counts.values().map(|count: &f64| (count - 400.0).powi(2) / 400.0).sum();
    // The 99.9th percentile for 194 degrees of freedom.
    assert!(chi_squared < 260.6, "{chi_squared}");
    assert_eq!(sample_relation(first(64), 0).unwrap().attributes(), first(64));
    assert!(sample_relation(AttributeSet::EMPTY, 0).is_err());
}

#[test]
fn in_a_frontier_pair_one_top_outranks_the_other_bottom() {
    let graphs = graphs(4);
    for tree in all_relations(first(4)) {
        let own = PGraph::from(&tree);
        for extension in graphs.iter().filter(|other| own.is_contained_in(other)) {
            let pairs = frontier_pairs(&tree, extension);
            assert_eq!(pairs.is_empty(), *extension == own);
            let over = |a: &Expression, b: &Expression| {
                extension.connects(
                    a.top_component().unwrap().attributes(),
                    b.bottom_component().unwrap().attributes(),
                )
            };
            assert!(pairs.into_iter().all(|(a, b)| over(a, b) || over(b, a)));
        }
    }
}
