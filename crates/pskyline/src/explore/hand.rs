//! Between the controls for priorities and weights, and a preference.

use pskyline_algebra::{
    Arithmetic, AttributeOrder, Criterion, Function, Operator, Preference, Term, TermNode,
};
use pskyline_graph::PGraph;

use super::choice::{Choice, Hand, Wish};
use crate::{Attributes, Error, Problem};

/// Makes the wishes those of a typed expression, unless it is a sum over them.
pub(super) fn adopt_text(choice: &mut Choice, names: &[String]) -> Result<(), Error> {
    let Some(Hand::Text(text)) = &choice.hand else { return Ok(()) };
    let typed = text.parse::<Preference>()?.resolve(&crate::query::source::spelling_in(names))?;
    if choice.attributes().is_ok_and(|own| weights(&own, &typed).is_some()) {
        return Ok(());
    }
    let wishes: Vec<_> =
        typed.criteria().iter().map(|criterion| Wish::new(criterion, false)).collect();
    // The order of the attributes is part of what was learned, so it is kept where it can be.
    if wishes.len() != choice.wishes.len()
        || !wishes.iter().all(|wish| choice.wishes.contains(wish))
    {
        choice.wishes = wishes;
    }
    let (tiers, are_exact) = tiers(&choice.attributes()?, &typed);
    if are_exact {
        choice.hand = Some(Hand::Tiers(tiers));
    }
    Ok(())
}

/// `problem` is on the wishes, none of which is open.
pub(super) fn preference(problem: &Problem<'_>, hand: &Hand) -> Result<Preference, Error> {
    let criteria = problem.preference().criteria();
    let misfit = || Error::Argument("the arrangement does not fit the columns that count".into());
    match hand {
        Hand::Text(text) => Ok(text.parse()?),
        Hand::Weights(weights) if weights.len() != criteria.len() => Err(misfit()),
        // Filters may leave nothing to scale the weights by.
        Hand::Weights(_) if problem.row_count() < 2 => Ok(problem.preference().clone()),
        Hand::Weights(weights) => problem.weighed_by(weights),
        Hand::Tiers(tiers) => {
            let tier = |tier: &Vec<usize>| {
                let members: Option<Vec<_>> =
                    tier.iter().map(|&at| criteria.get(at).map(Criterion::to_string)).collect();
                Some(format!("({})", members?.join(" * ")))
            };
            let tiers: Option<Vec<_>> =
                tiers.iter().filter(|tier| !tier.is_empty()).map(tier).collect();
            Ok(tiers.ok_or_else(misfit)?.join(" & ").parse()?)
        }
    }
}

/// The wishes by how many others outrank them in `preference`, and whether that says it all.
pub(super) fn tiers(wishes: &Attributes, preference: &Preference) -> (Vec<Vec<usize>>, bool) {
    let (own, mut tiers, mut placed) = (wishes.preference().criteria(), Vec::new(), Vec::new());
    let mut are_exact = preference.criteria().len() == own.len();
    for layer in layers(preference) {
        let mut tier = Vec::new();
        for criterion in layer.into_iter().map(|at| &preference.criteria()[at]) {
            let same = own.iter().position(|each| each == criterion);
            let like = same.or_else(|| own.iter().position(|each| each.term() == criterion.term()));
            are_exact &= same.is_some();
            tier.extend(like.filter(|at| !placed.contains(at)));
            placed.extend(like);
        }
        tier.sort_unstable();
        tiers.push(tier);
    }
    tiers.push((0..own.len()).filter(|at| !placed.contains(at)).collect());
    tiers.retain(|tier| !tier.is_empty());
    let chain = preference.expression().operands(Operator::Prioritized);
    are_exact &= chain
        .iter()
        .all(|tier| tier.operands(Operator::Pareto).iter().all(|each| each.children().is_empty()));
    (tiers, are_exact)
}

/// The attributes' indices, each in the layer below its lowest parent.
pub(super) fn layers(preference: &Preference) -> Vec<Vec<usize>> {
    let graph = PGraph::from(preference.expression());
    let (mut layers, mut depths) = (Vec::<Vec<usize>>::new(), vec![0; preference.criteria().len()]);
    for attribute in preference.expression().leaves() {
        let depth = graph
            .parents(attribute)
            .iter()
            .map(|parent| depths[parent.index()] + 1)
            .max()
            .unwrap_or(0);
        depths[attribute.index()] = depth;
        layers.resize(layers.len().max(depth + 1), Vec::new());
        layers[depth].push(attribute.index());
    }
    layers
}

/// The weight of each wish, if `preference` is a sum of weights times something of one wish each.
pub(super) fn weights(wishes: &Attributes, preference: &Preference) -> Option<Vec<f64>> {
    let ([only], own) = (preference.criteria(), wishes.preference().criteria()) else {
        return None;
    };
    let (mut weights, mut pending) = (vec![0.0; own.len()], vec![without_shortfall(only.term())]);
    while let Some(term) = pending.pop() {
        if let TermNode::Arithmetic(Arithmetic::Add, left, right) = term.node() {
            pending.extend([right, left]);
        } else {
            // A column of words has a summand for each worth, and its weight is the greatest.
            let fitting = (0..own.len())
                .filter(|&at| distinct_columns(own[at].term()) == distinct_columns(term));
            let at = fitting.min_by_key(|&at| weights[at] > 0.0)?;
            weights[at] = leading_factor(term).filter(|&weight| weight >= 0.0)?.max(weights[at]);
        }
    }
    let (is_sum, heaviest) = (
        weights.iter().filter(|&&weight| weight > 0.0).count() > 1,
        weights.iter().copied().fold(1.0, f64::max),
    );
    (is_sum && *only.order() == AttributeOrder::High)
        .then(|| weights.iter().map(|weight| weight / heaviest).collect())
}

/// A sum that was learned for an all-rounder ends in `- factor * max(...)`.
fn without_shortfall(term: &Term) -> &Term {
    let is_greatest = |each: &&Term| matches!(each.node(), TermNode::Call(Function::Max, _));
    match term.node() {
        TermNode::Arithmetic(Arithmetic::Subtract, sum, rest)
            if rest.operands().last().is_some_and(is_greatest) =>
        {
            sum
        }
        _ => term,
    }
}

fn distinct_columns(term: &Term) -> std::collections::BTreeSet<&str> {
    term.columns().into_iter().collect()
}

/// The `w` of `w * gain`, where the gain runs from 0 to 1 and so is more than a bare column.
fn leading_factor(term: &Term) -> Option<f64> {
    match term.node() {
        TermNode::Arithmetic(Arithmetic::Divide, left, _) => match left.node() {
            TermNode::Arithmetic(Arithmetic::Multiply, weight, _) => constant(weight),
            _ => None,
        },
        TermNode::Arithmetic(Arithmetic::Multiply, weight, gain) if gain.as_column().is_none() => {
            constant(weight)
        }
        _ => None,
    }
}

fn constant(term: &Term) -> Option<f64> {
    if let TermNode::Constant(value) = term.node() { Some(value.to_f64()) } else { None }
}
