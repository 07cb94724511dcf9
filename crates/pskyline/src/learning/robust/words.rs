//! What the robust method has found, in words.

use pskyline_algebra::{Attribute, AttributeOrder, AttributeSet, Preference};
use pskyline_choice::{Direction, Estimate, Role, Taper};
use pskyline_graph::PGraph;
use pskyline_table::Kind;

use super::quantity::{Quantity, is_plain_number, rounded};
use super::rates::{self, Part, spelled};
use super::sum::{by_weight, counts};
use crate::learning::account::{SURE, listed, outranks, percent};
use crate::{Account, Problem, importance_tree};

/// Wishes, rates and words are told only of an attribute whose direction, or mattering, is this likely.
const LIKELY: f64 = 0.7;
/// An attribute with less of the weight is as good as ignored.
const NEGLIGIBLE: f64 = 0.015;
const WANTS_BALANCE: &str = "You seem to want an all-rounder: a row's weakest point counts most.";
/// So many words are named as the best, or the worst.
const FEW_WORDS: usize = 3;

/// `hidden` attributes of `preference` decide nothing, or only break ties. `origins` has the
/// problem's attribute behind each.
pub(super) fn of_ranker(
    problem: &Problem<'_>,
    estimate: &Estimate,
    preference: &Preference,
    origins: &[Attribute],
    hidden: AttributeSet,
) -> Account {
    let shown = preference.expression().without(hidden).unwrap_or(preference.expression().clone());
    let (graph, origin) = (PGraph::from(&shown), |own: Attribute| origins[own.index()]);
    let guess = |more: Attribute| {
        let less = graph.transitive_reduction().filter(|&(from, _)| from == more);
        let chances = less.map(|(_, less)| {
            (name(problem, origin(less)), estimate.outranks(origin(more), origin(less)))
        });
        outranks(name(problem, origin(more)), chances.filter(|&(_, chance)| chance < SURE))
    };
    let guesses = graph.nodes().iter().filter_map(guess).collect();
    let is_sure = is_sure(estimate.ranks(), estimate);
    let premise = premise("you put some columns before others", is_sure);
    let mut account = Account::new(premise, importance_tree(preference, hidden));
    close(
        &mut account,
        problem,
        estimate,
        shown.attributes().iter().map(origin).collect(),
        guesses,
        is_sure,
    );
    account
}

pub(super) fn of_weigher(problem: &Problem<'_>, estimate: &Estimate) -> Account {
    let part = |(attribute, role): (Attribute, _)| {
        let bound = &problem.attributes[attribute.index()];
        Part { attribute, role, bound, quantity: Quantity::of(bound) }
    };
    let mut parts: Vec<_> = by_weight(problem, estimate.roles()).into_iter().map(part).collect();
    parts.retain(|part| counts(part.role));
    let total: f64 = parts.iter().map(|part| part.role.weight()).sum();
    parts.retain(|part| part.role.weight() >= NEGLIGIBLE * total);
    let line =
        |part: &Part<'_>| format!("  {:>3.0}%  {}", 100.0 * part.role.weight() / total, wish(part));
    let weights = parts.iter().map(line).collect::<Vec<_>>().join("\n");
    let weights = if parts.is_empty() {
        "  nothing shows, since the rows in use do not differ".into()
    } else {
        weights
    };
    let is_sure = is_sure(1.0 - estimate.ranks(), estimate);
    let premise = premise("you weigh the columns against each other", is_sure);
    let mut account = Account::new(premise, weights);

    let likely = || parts.iter().filter(|part| part.role.certainty() >= LIKELY);
    let wants_balance = estimate.balance() > 0.0;
    let traits = likely().filter_map(ideal).chain(likely().filter_map(taste));
    account.add(None, traits.chain(wants_balance.then(|| WANTS_BALANCE.to_owned())));
    // Near an ideal, and for an all-rounder, no one rate holds.
    let steady = likely().filter(|part| part.role.ideal().is_none() && !wants_balance);
    account.add(None, rates::of(problem, estimate, &steady.collect::<Vec<_>>()));
    // A slight weight is only a mean over many tastes, some of which it decides.
    let all = problem.dataset.attributes().iter().zip(estimate.roles());
    let deciding = all.filter(|(_, role)| role.weight() > 0.0).map(|own| own.0).collect();
    close(&mut account, problem, estimate, deciding, Vec::new(), is_sure);
    account
}

/// `lower price, judged in percent`, or the name alone while it is unclear what they want of it.
fn wish(part: &Part<'_>) -> String {
    let Part { role, bound, quantity, .. } = part;
    if role.certainty() < LIKELY {
        return quantity.name.clone();
    }
    let (name, either) = (&quantity.name, |low, high| if part.is_low() { low } else { high });
    let wish = match (bound.criterion.order(), bound.kind) {
        _ if role.direction().is_none() => name.clone(),
        (AttributeOrder::Around(target), _) => {
            format!("{name} near {}", quantity.amount(target.to_f64()))
        }
        (AttributeOrder::Between(ends), _) => {
            let [low, high] = [ends.low(), ends.high()].map(|end| quantity.amount(end.to_f64()));
            format!("{name} from {low} to {high}")
        }
        (AttributeOrder::Listed(_), _) => format!("better {name}"),
        (_, Kind::Date) => format!("{} {name}", either("earlier", "later")),
        (_, Kind::Boolean | Kind::Number) if !is_plain_number(part.bound) => {
            format!("{}{name}", either("not ", ""))
        }
        _ => format!("{} {name}", either("lower", "higher")),
    };
    let steps = [role.limit(), role.cap()].into_iter().flatten();
    let curve = match (role.ratios_from(), role.taper()) {
        _ if steps.map(|own| own.share).sum::<f64>() > 0.5 => ", mostly as a limit",
        (Some(_), _) if role.ideal().is_none() => ", judged in percent",
        (_, Taper::Straight) => "",
        _ => ", and gains taper off",
    };
    format!("{wish}{curve}")
}

/// The words of a column that they like best, and least.
fn taste(Part { role, quantity, .. }: &Part<'_>) -> Option<String> {
    let named = |gain: f64| {
        let words = role.words().iter().filter(|word| word.gain == gain);
        let words: Vec<_> = words.map(spelled).collect();
        (1..=FEW_WORDS).contains(&words.len()).then(|| listed(words.iter()))
    };
    let ends = [(1.0, "best"), (0.0, "least")].into_iter();
    let ends = ends.filter_map(|(gain, end)| Some(format!("{} {end}", named(gain)?)));
    let ends = ends.reduce(|best, least| format!("{best}, and {least}"))?;
    Some(format!("In {} you seem to like {ends}.", quantity.name))
}

/// The ideal that they seem to have. Its place is less sure than that there is one.
fn ideal(Part { role, bound, quantity, .. }: &Part<'_>) -> Option<String> {
    let (name, about) = (&quantity.name, quantity.amount(rounded(role.ideal()?, 4)));
    let wish = match bound.kind {
        Kind::Number => format!("near {about}, not more and not less"),
        _ => "neither high nor low".into(),
    };
    let chance = role.certainty();
    let guess =
        if chance < SURE { format!(" (a guess: {})", percent(chance)) } else { String::new() };
    Some(format!("You seem to want {name} {wish}{guess}."))
}

/// While the list is in doubt so are its reasons, whatever the `chance` of this kind of person.
fn is_sure(chance: f64, estimate: &Estimate) -> bool {
    chance.min(estimate.covers(&estimate.rows())) >= SURE
}

fn premise(kind: &str, is_sure: bool) -> Option<String> {
    Some(format!("{kind}{}", if is_sure { "" } else { "; a guess so far" }))
}

/// Adds the guesses with those about directions, and if it `is_sure` the attributes that decide nothing.
fn close(
    account: &mut Account,
    problem: &Problem<'_>,
    estimate: &Estimate,
    deciding: AttributeSet,
    mut guesses: Vec<String>,
    is_sure: bool,
) {
    // Nothing need be said of a column that the limits leave with one value.
    let varies = |each: &Attribute| {
        let mut values =
            problem.attributes[each.index()].floats_in(problem.rows.as_ref()).map(|own| own.1);
        values.next().is_some_and(|first| values.any(|own| own != first))
    };
    let all: AttributeSet = problem.dataset.attributes().iter().filter(varies).collect();
    let (mut idle, mut unclear) = (all - deciding, Vec::new());
    let is_unsure = |(_, role): &(Attribute, &Role)| role.certainty() < SURE;
    for (attribute, role) in
        all.iter().map(|each| (each, &estimate.roles()[each.index()])).filter(is_unsure)
    {
        idle = idle - attribute;
        let name = name(problem, attribute);
        let claim = match role.direction() {
            None if role.ideal().is_some() => continue,
            _ if role.certainty() < 0.5 => {
                unclear.push(name);
                continue;
            }
            None if role.words().is_empty() => "does not matter",
            _ if !deciding.contains(attribute) => continue,
            None => "matters",
            Some(Direction::Low) => "is better low",
            Some(Direction::High) => "is better high",
        };
        guesses.push(format!("{name} {claim} ({})", percent(role.certainty())));
    }
    let may_matter = || format!("{} may matter, but it is not clear how", listed(unclear.iter()));
    guesses.extend((!unclear.is_empty()).then(may_matter));
    let idle: Vec<_> = idle.iter().map(|each| name(problem, each)).collect();
    account.add(
        None,
        (is_sure && !idle.is_empty())
            .then(|| format!("Deciding nothing: {}.", listed(idle.iter()))),
    );
    account.add(Some("Still guesses"), guesses);
}

fn name(problem: &Problem<'_>, attribute: Attribute) -> String {
    Quantity::of(&problem.attributes[attribute.index()]).name
}

/// Given how many others there are, and the chance that the person is like them.
pub(super) fn of_others((count, chance): (usize, f64)) -> String {
    let others =
        if count == 1 { "one other person".into() } else { format!("{count} other people") };
    match chance {
        ..0.05 => {
            format!("Your taste is unlike that of the {others}, so this rests on your own answers.")
        }
        _ => format!(
            "This rests {} on what {others} said: that is the chance that your taste is like theirs.",
            crate::learning::account::percent(chance.min(0.99)),
        ),
    }
}
