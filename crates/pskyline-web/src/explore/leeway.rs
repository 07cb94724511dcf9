//! How far one weight of a sum can move while a row leads.

use pskyline::algebra::{Attribute, AttributeOrder, Criterion};
use pskyline::{Error, Preference, Problem, Scope, Source, WeightedSum};

/// The shares of the weight that one attribute can have, while the others keep their proportions.
#[derive(Debug)]
pub(super) struct Leeway {
    pub(super) attribute: Attribute,
    pub(super) now: f64,
    /// The least share and the greatest, each with the row that passes it there, if one does.
    pub(super) ends: [(f64, Option<usize>); 2],
}

/// For each attribute whose weight alone can make `row` lead. `sum` must have no balance.
pub(super) fn of(
    source: &dyn Source,
    scope: &Scope,
    sum: &WeightedSum,
    row: usize,
) -> Result<Vec<Leeway>, Error> {
    let criteria = sum.parts().map(|(.., term)| Criterion::of(term.clone(), AttributeOrder::High));
    let summands = Preference::skyline(criteria.collect::<Result<_, _>>()?)?;
    let summands = Problem::new(source, &summands, scope)?;
    let all = summands.dataset().attributes();
    let total = |row| all.iter().map(|each| summands.value(each, row)).sum::<Option<f64>>();
    let Some(own_total) = total(row) else { return Ok(Vec::new()) };
    let leads: Vec<_> =
        summands.rows().filter_map(|other| Some((other, own_total - total(other)?))).collect();
    let weights: f64 = sum.parts().map(|(_, weight, _)| weight).sum();

    let leeway = |((attribute, weight, _), summand): ((Attribute, f64, _), Attribute)| {
        // With this summand multiplied by t, the lead over another row is rest + t * gap.
        let mut ends = [(0.0, None), (f64::INFINITY, None)];
        for &(other, lead) in &leads {
            let gap = summands.value(summand, row)? - summands.value(summand, other)?;
            let rest = lead - gap;
            match -rest / gap {
                _ if gap == 0.0 && rest < 0.0 => return None,
                even if gap > 0.0 && even > ends[0].0 => ends[0] = (even, Some(other)),
                even if gap < 0.0 && even < ends[1].0 => ends[1] = (even, Some(other)),
                _ => {}
            }
        }
        let share = |times: f64| 1.0 / (1.0 + (weights - weight) / (times * weight));
        let shares = ends.map(|(times, rival)| (share(times), rival));
        (ends[0].0 < ends[1].0 && weight < weights).then(|| Leeway {
            attribute,
            now: share(1.0),
            ends: shares,
        })
    };
    Ok(sum.parts().zip(all).filter_map(leeway).collect())
}

#[test]
fn a_row_leads_just_within_its_leeway() {
    let line = |at: usize| format!("{},{},{}\n", at * 37 % 101, at * 61 % 103, at * at % 89);
    let text = "a,b,c\n".to_owned() + &(0..40).map(line).collect::<String>();
    let table = pskyline::Table::from_bytes(text.into(), &pskyline::ReadOptions::new()).unwrap();
    let bind = |preference: &Preference| Problem::new(&table, preference, &Scope::new()).unwrap();
    let (wishes, weights) = (bind(&"low(a) * high(b) * high(c)".parse().unwrap()), [0.5, 0.3, 0.2]);
    let sum = WeightedSum::new(&wishes, &weights).unwrap();
    let all: Vec<_> = (0..40).map(|row| of(&table, &Scope::new(), &sum, row).unwrap()).collect();
    for (at, step) in (0..3).flat_map(|at| (0..50).map(move |step| (at, step))) {
        let (share, mut moved) = (0.01 + 0.02 * f64::from(step), weights);
        moved[at] = (1.0 - weights[at]) * share / (1.0 - share);
        let best = bind(WeightedSum::new(&wishes, &moved).unwrap().preference()).best().unwrap();
        let holds = |own: &Leeway| {
            own.attribute.index() == at && (own.ends[0].0..own.ends[1].0).contains(&share)
        };
        let claimed: Vec<_> = (0..40).filter(|&row| all[row].iter().any(holds)).collect();
        assert_eq!(claimed, best.rows(), "attribute {at} at {share}");
    }
    assert!(all.iter().filter(|own| !own.is_empty()).count() > 2);
}
