//! Between the controls for priorities and weights, and a preference.

use pskyline::algebra::{Criterion, Operator};
use pskyline::graph::PGraph;
use pskyline::table::find_column;
use pskyline::{Attributes, Error, Preference, Problem, WeightedSum};

use super::choice::{Choice, Hand, Way, Wish};
use super::view::View;

/// Makes the wishes those of a typed expression, unless it is one term over several of them.
pub(super) fn adopt_text(choice: &mut Choice, names: &[String]) -> Result<(), Error> {
    let Some(Hand::Text(text)) = &choice.hand else { return Ok(()) };
    let spelling = |name: &str| Ok::<_, Error>(names[find_column(names, name)?].clone());
    let typed = text.parse::<Preference>()?.resolve(&spelling)?;
    if choice.attributes().is_ok_and(|own| combines(&typed, &own)) {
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
    let (tiers, are_exact) = tiers(choice.attributes()?.preference().criteria(), &typed);
    if are_exact {
        choice.hand = Some(Hand::Tiers(tiers));
    }
    Ok(())
}

fn combines(typed: &Preference, wishes: &Attributes) -> bool {
    let [only] = typed.criteria() else { return false };
    let wished = wishes.preference().criteria().iter().flat_map(|each| each.term().columns());
    let (wished, columns) = (wished.collect::<Vec<_>>(), only.term().columns());
    columns.iter().any(|name| *name != columns[0])
        && columns.iter().all(|name| wished.contains(name))
}

/// An arrangement needs directions, so the open wishes take those that `before` has learned.
pub(super) fn give_directions(choice: &mut Choice, before: &View) {
    let earlier = &before.choice.wishes;
    let is_newly_open = |wish: &Wish| wish.way == Way::Open && !earlier.contains(wish);
    let has_no_rows = before.found.as_ref().is_some_and(|found| found.in_scope.is_clear());
    if (before.choice.hand.is_some() && choice.wishes.iter().any(is_newly_open))
        || (has_no_rows && choice.wishes.iter().any(|wish| wish.way == Way::Open))
    {
        choice.hand = None;
    }
    for wish in
        choice.wishes.iter_mut().filter(|wish| wish.way == Way::Open && choice.hand.is_some())
    {
        match earlier.iter().position(|each| each == wish).zip(before.found.as_ref()) {
            Some((at, found)) => *wish = Wish::new(&found.outcome.directed[at], false),
            None => wish.way = Way::High,
        }
    }
}

/// With its parts, if it is a sum. `problem` is on the wishes, none of which is open.
pub(super) fn preference(
    problem: &Problem<'_>,
    hand: &Hand,
) -> Result<(Preference, Option<WeightedSum>), Error> {
    let criteria = problem.preference().criteria();
    let misfit = || Error::Argument("the arrangement does not fit the columns that count".into());
    match hand {
        Hand::Text(text) => Ok((text.parse()?, None)),
        Hand::Weights(weights) if weights.len() != criteria.len() => Err(misfit()),
        // Filters may leave nothing to scale the weights by.
        Hand::Weights(_) if problem.row_count() < 2 => Ok((problem.preference().clone(), None)),
        Hand::Weights(weights) => {
            let sum = WeightedSum::new(problem, weights)?;
            Ok((sum.preference().clone(), Some(sum)))
        }
        Hand::Tiers(tiers) => {
            let tier = |tier: &Vec<usize>| {
                let members: Option<Vec<_>> =
                    tier.iter().map(|&at| criteria.get(at).map(Criterion::to_string)).collect();
                Some(format!("({})", members?.join(" * ")))
            };
            let tiers: Option<Vec<_>> =
                tiers.iter().filter(|tier| !tier.is_empty()).map(tier).collect();
            Ok((tiers.ok_or_else(misfit)?.join(" & ").parse()?, None))
        }
    }
}

/// The wishes by how many others outrank them in `preference`, and whether that says it all.
pub(super) fn tiers(own: &[Criterion], preference: &Preference) -> (Vec<Vec<usize>>, bool) {
    let (mut tiers, mut placed) = (Vec::new(), Vec::new());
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
