//! What matters to a person, in words.

use pskyline_algebra::{Attribute, AttributeOrder, AttributeSet, Criterion, Preference, TermNode};
use pskyline_choice::{Direction, Estimate, Role, Taper, Word};
use pskyline_graph::PGraph;
use pskyline_table::Kind;

use super::Dialogue;
use super::expression::counts;
use super::names::is_money;
use crate::bind::Bound;
use crate::report::list;
use crate::{Problem, importance_tree};

/// What is less likely than this is marked as a guess, and so is a rate that may be off by more
/// than this factor from end to end.
const SURE: f64 = 0.9;
const NARROW: f64 = 3.0;
/// Rates and words are told only of an attribute whose direction, or mattering, is this likely.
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
) -> String {
    let shown = preference.expression().without(hidden).unwrap_or(preference.expression().clone());
    let (graph, origin) = (PGraph::from(&shown), |own: Attribute| origins[own.index()]);
    let mut guesses = Vec::new();
    for more in graph.nodes() {
        let less = graph
            .transitive_reduction()
            .filter(|&(from, _)| from == more)
            .map(|(_, to)| origin(to));
        let chances = less.map(|less| (less, estimate.outranks(origin(more), less)));
        let unsure = chances.filter(|&(_, chance)| chance < SURE);
        let named: Vec<_> =
            unsure.map(|(less, p)| format!("{} ({})", name(problem, less), percent(p))).collect();
        if !named.is_empty() {
            guesses.push(format!("{} outranks {}", name(problem, origin(more)), named.join(", ")));
        }
    }
    let deciding: AttributeSet = shown.attributes().iter().map(origin).collect();
    let mut sections = vec![format!(
        "{}\n{}",
        heading("you put some attributes before others", estimate.ranks()),
        importance_tree(preference, hidden)
    )];
    sections.extend(closing(problem, estimate, deciding, guesses));
    sections.join("\n\n")
}

pub(super) fn of_weigher(problem: &Problem<'_>, dialogue: &Dialogue) -> String {
    let estimate = dialogue.estimate();
    let mut parts: Vec<_> = problem.dataset.attributes().iter().zip(estimate.roles()).collect();
    parts.retain(|(_, role)| counts(role) && role.weight() >= NEGLIGIBLE);
    parts.sort_by(|a, b| b.1.weight().total_cmp(&a.1.weight()));
    let mut lines =
        vec![heading("you weigh the attributes against each other", 1.0 - estimate.ranks())];
    lines.extend(parts.iter().map(|&(attribute, role)| {
        let criterion =
            problem.directed(attribute, role).ok().and_then(|each| each.within(None).ok());
        let tapers = match (role.ratios_from(), role.taper()) {
            (Some(_), _) if role.ideal().is_none() => ", by ratios",
            (_, Taper::Straight) => "",
            _ => ", and gains taper off",
        };
        let is_told = |each: &Criterion| {
            role.words().is_empty()
                && (role.ideal().is_none() || matches!(each.order(), AttributeOrder::Around(_)))
        };
        let criterion = criterion.filter(is_told).map(|each| each.to_string());
        let criterion = criterion.unwrap_or_else(|| name(problem, attribute));
        format!("  {:>3.0}%  {criterion}{tapers}", 100.0 * role.weight())
    }));
    let mut sections = vec![lines.join("\n")];
    let mut kinks: Vec<_> =
        parts.iter().filter_map(|&(each, role)| kink(problem, each, role)).collect();
    let likely = parts.iter().filter(|(_, role)| role.certainty() >= LIKELY);
    kinks.extend(likely.filter_map(|&(each, role)| taste(problem, each, role)));
    let wants_balance = estimate.balance() > 0.0;
    kinks.extend(wants_balance.then(|| WANTS_BALANCE.to_owned()));
    sections.extend((!kinks.is_empty()).then(|| kinks.join("\n")));
    let deciding = parts.iter().map(|part| part.0).collect();
    // Near an ideal, and for an all-rounder, no one rate holds.
    parts
        .retain(|(_, role)| role.ideal().is_none() && !wants_balance && role.certainty() >= LIKELY);

    let is_plain = |&&(attribute, _): &&(Attribute, &Role)| {
        let bound = &problem.attributes[attribute.index()];
        let is_directed =
            matches!(bound.criterion.order(), AttributeOrder::Low | AttributeOrder::High);
        is_directed
            && bound.kind == Kind::Number
            && !matches!(bound.criterion.term().node(), TermNode::Holds(_))
    };
    let is_paid = |part: &&(Attribute, &Role)| is_money(problem.preference.name(part.0));
    let yardsticks = || parts.iter().filter(is_plain);
    if let Some(&(price, price_role)) = yardsticks().find(is_paid).or(yardsticks().next()) {
        let rate = |&(good, role): &(Attribute, &Role)| {
            if !role.words().is_empty() {
                return premium(problem, estimate, (good, role), (price, price_role));
            }
            let step = step(problem, good, role);
            let [low, middle, high] =
                estimate.worth(good, price)?.map(|rate| rounded(rate * step, 2));
            let guess = if high > NARROW * low { "a guess: " } else { "" };
            Some(format!(
                "{} is worth about {} to you ({guess}{low} to {high}).",
                gain(problem, good, role, step),
                gain(problem, price, price_role, middle),
            ))
        };
        let rates: Vec<_> = parts.iter().filter(|part| part.0 != price).filter_map(rate).collect();
        sections.extend((!rates.is_empty()).then(|| rates.join("\n")));
    }
    sections.extend(closing(problem, estimate, deciding, Vec::new()));
    sections.join("\n\n")
}

/// The words of a column that they like best, and least.
fn taste(problem: &Problem<'_>, attribute: Attribute, role: &Role) -> Option<String> {
    let named = |gain: f64| {
        let words: Vec<_> =
            role.words().iter().filter(|word| word.gain == gain).map(spelled).collect();
        (1..=FEW_WORDS).contains(&words.len()).then(|| list(words))
    };
    let ends = [(1.0, "best"), (0.0, "least")].into_iter();
    let ends = ends.filter_map(|(gain, end)| Some(format!("{} {end}", named(gain)?)));
    let ends = ends.reduce(|best, least| format!("{best}, and {least}"))?;
    Some(format!("In {} you seem to like {ends}.", name(problem, attribute)))
}

/// What their best word is worth against the commonest, or that against the worst.
fn premium(
    problem: &Problem<'_>,
    estimate: &Estimate,
    (column, role): (Attribute, &Role),
    (price, price_role): (Attribute, &Role),
) -> Option<String> {
    let named = || role.words().iter().filter(|word| word.text.is_some());
    let commonest = |gain: Option<f64>| {
        named().filter(|word| gain.is_none_or(|own| word.gain == own)).max_by_key(|word| word.rows)
    };
    let (best, usual) = (commonest(Some(named().next()?.gain))?, commonest(None)?);
    let other = if usual.gain < best.gain { usual } else { commonest(Some(0.0))? };
    let amounts =
        estimate.worth_of_word(column, [best, other], price).filter(|all| all[1] > 0.0)?;

    let guess = if amounts[2] > NARROW * amounts[0] { "a guess: " } else { "" };
    let paid = estimate.likeliest().next().and_then(|row| problem.value(price, row));
    let is_price =
        is_money(problem.preference.name(price)) && price_role.direction() == Some(Direction::Low);
    let (worth, [low, _, high]) = match paid.filter(|&paid| paid > 0.0 && is_price) {
        Some(paid) => {
            let shares =
                amounts.map(|amount| format!("{}%", rounded((100.0 * amount / paid).round(), 2)));
            (format!("{} of the {}", shares[1], name(problem, price)), shares)
        }
        None => {
            let amounts = amounts.map(|amount| rounded(amount, 2));
            (gain(problem, price, price_role, amounts[1]), amounts.map(|own| own.to_string()))
        }
    };
    let low = if amounts[0] > 0.0 { &low } else { "nothing" };
    let [best, other] = [best, other].map(spelled);
    Some(format!("{best} is worth about {worth} to you, against {other} ({guess}{low} to {high})."))
}

fn spelled(word: &Word) -> String {
    word.text.as_ref().map_or("the rare ones".into(), |text| text.replace(char::is_control, " "))
}

/// The limit or the ideal that they seem to have. Its place is less sure than that there is one.
fn kink(problem: &Problem<'_>, attribute: Attribute, role: &Role) -> Option<String> {
    let Bound { criterion, kind, unit, .. } = &problem.attributes[attribute.index()];
    let (term, unit) =
        (criterion.term(), unit.as_ref().map_or(String::new(), |unit| format!(" {unit}")));
    let (wish, chance) = match (role.ideal(), role.limit(), criterion.order(), kind) {
        (Some(ideal), _, _, Kind::Number) => (
            format!("want {term} near {}{unit}, not more and not less", rounded(ideal, 4)),
            role.certainty(),
        ),
        (Some(_), ..) => (format!("want {term} neither high nor low"), role.certainty()),
        (_, Some(limit), AttributeOrder::Low | AttributeOrder::High, Kind::Number) => {
            let side = if role.direction() == Some(Direction::Low) { "above" } else { "below" };
            (
                format!(
                    "pass over rows with {term} {side} about {}{unit}",
                    rounded(limit.value, 4)
                ),
                limit.chance,
            )
        }
        (_, limit, ..) => (format!("pass over rows that are poor in {term}"), limit?.chance),
    };
    let guess =
        if chance < SURE { format!(" (a guess: {})", percent(chance)) } else { String::new() };
    Some(format!("You seem to {wish}{guess}.").replace(char::is_control, " "))
}

fn heading(kind: &str, chance: f64) -> String {
    let guess = if chance < SURE { "; a guess so far" } else { "" };
    format!("What matters to you ({kind}{guess}):")
}

/// The guesses, with those about directions, and the attributes that decide nothing.
fn closing(
    problem: &Problem<'_>,
    estimate: &Estimate,
    deciding: AttributeSet,
    mut guesses: Vec<String>,
) -> Vec<String> {
    let all = problem.dataset.attributes();
    let mut idle = all - deciding;
    for (attribute, role) in
        all.iter().zip(estimate.roles()).filter(|(_, role)| role.certainty() < SURE)
    {
        let claim = match role.direction() {
            None if role.ideal().is_some() => continue,
            None if role.words().is_empty() && role.certainty() < 0.5 => {
                guesses.push(format!(
                    "{} may matter, but it is not clear how",
                    name(problem, attribute)
                ));
                idle = idle - attribute;
                continue;
            }
            None if role.words().is_empty() => "does not matter",
            None if !deciding.contains(attribute) => continue,
            None => "matters",
            Some(_) if !deciding.contains(attribute) => continue,
            Some(Direction::Low) => "is better low",
            Some(Direction::High) => "is better high",
        };
        guesses.push(format!(
            "{} {claim} ({})",
            name(problem, attribute),
            percent(role.certainty())
        ));
    }
    let idle: Vec<_> = idle.iter().map(|each| name(problem, each)).collect();
    let idle = (!idle.is_empty()).then(|| format!("Deciding nothing: {}.", idle.join(", ")));
    let guesses =
        (!guesses.is_empty()).then(|| format!("Still guesses:\n  {}", guesses.join("\n  ")));
    idle.into_iter().chain(guesses).collect()
}

/// A round amount that is neither tiny nor huge for the attribute.
fn step(problem: &Problem<'_>, attribute: Attribute, role: &Role) -> f64 {
    let span = role.range()[1] - role.range()[0];
    let is_counted =
        matches!(problem.attributes[attribute.index()].kind, Kind::Category | Kind::Boolean);
    if is_counted || span == 1.0 || (2.0..=100.0).contains(&span) {
        return 1.0;
    }
    rounded(libm::exp10(libm::log10(span / 5.0).floor()), 1)
}

/// `90 lb less weight`, `1 step better cut`
fn gain(problem: &Problem<'_>, attribute: Attribute, role: &Role, amount: f64) -> String {
    let bound = &problem.attributes[attribute.index()];
    let (term, is_low) = (bound.criterion.term(), role.direction() == Some(Direction::Low));
    let plural = if amount == 1.0 { "" } else { "s" };
    let unit = bound.unit.as_ref().map_or(String::new(), |unit| format!(" {unit}"));
    match (bound.criterion.order(), bound.kind) {
        (_, Kind::Category) => format!("{amount} step{plural} better {term}"),
        (_, Kind::Boolean) => format!("{term} being {}", if is_low { "no" } else { "yes" }),
        _ if matches!(term.node(), TermNode::Holds(_)) && !is_low => term.to_string(),
        (AttributeOrder::Around(_) | AttributeOrder::Between(_), _) => {
            format!("{term} {amount}{unit} nearer to the ideal")
        }
        (_, Kind::Date) => {
            format!("{amount} day{plural} {} {term}", if is_low { "earlier" } else { "later" })
        }
        (_, Kind::Time) => format!("{amount} s {} {term}", if is_low { "less" } else { "more" }),
        _ => format!("{amount}{unit} {} {term}", if is_low { "less" } else { "more" }),
    }
}

fn name(problem: &Problem<'_>, attribute: Attribute) -> String {
    problem.preference.name(attribute).replace(char::is_control, " ")
}

fn percent(chance: f64) -> String {
    format!("{}%", (100.0 * chance).floor())
}

/// To so many significant digits.
pub(super) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
