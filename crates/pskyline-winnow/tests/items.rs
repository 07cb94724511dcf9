//! Closures and the growing front, against the definition.

use std::cmp::Reverse;

use pskyline_graph::sample_relation;
use pskyline_winnow::*;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

#[derive(Clone, Debug, PartialEq)]
struct Item {
    id: usize,
    /// Smaller is better in each, and 9 is missing.
    grades: [u8; 6],
}

/// The grades as keys of six kinds.
fn keys() -> Prefer<'static, Item> {
    let known = |grade: u8| (grade < 9).then_some(grade);
    low(|item: &Item| i64::from(item.grades[0]) - 4)
        * high(move |item: &Item| known(item.grades[1]).map_or(f32::NAN, |x| 2.0 - f32::from(x)))
        * low(move |item: &Item| known(item.grades[2]))
        * high(|item: &Item| Reverse(item.grades[3].to_string()))
        * ordered_by(|a: &Item, b| a.grades[4].cmp(&b.grades[4]))
        * low(move |item: &Item| known(item.grades[5]).map(f64::from))
}

fn case(seed: u64) -> (Vec<Item>, Expression) {
    let random = &mut Random::seed_from_u64(seed);
    let least = random.random_range(0..9);
    let item = |id| Item { id, grades: [(); 6].map(|()| random.random_range(least..10)) };
    let items = (0..[0, 1, 30, 200, 700][seed as usize % 5]).map(item).collect();
    (items, sample_relation(AttributeSet::from_bits(random.random_range(1..64)), seed).unwrap())
}

fn by_definition(items: &[Item], expression: &Expression) -> Vec<usize> {
    let beats = |a: &Item, b: &Item| {
        let order = |x: Attribute| b.grades[x.index()].cmp(&a.grades[x.index()]);
        expression.dominates(Comparison::from_fn(expression.attributes(), order))
    };
    ids(items.iter().filter(|item| !items.iter().any(|other| beats(other, item))))
}

fn ids<'a>(items: impl IntoIterator<Item = &'a Item>) -> Vec<usize> {
    let mut ids: Vec<_> = items.into_iter().map(|item| item.id).collect();
    ids.sort_unstable();
    ids
}

#[test]
fn the_best_items_equal_the_definition() {
    for (items, expression) in (0..200).map(case) {
        let best = keys().under(expression.clone()).unwrap().best(&items).unwrap();
        assert_eq!(ids(best), by_definition(&items, &expression), "{expression}");
    }
}

#[test]
fn a_front_is_the_best_so_far_and_says_what_changed() {
    let mut evictions = [0, 0];
    for (items, expression) in (0..500).map(case) {
        let mut front = Front::new(keys().under(expression.clone()).unwrap()).unwrap();
        for (step, part) in items.chunks(7).enumerate() {
            for part in part.chunks(if step % 2 == 0 { 1 } else { 7 }) {
                let before = front.members().to_vec();
                let (admitted, evicted) = match part {
                    [item] => match front.insert(item.clone()) {
                        Insertion::Admitted { evicted } => (vec![item.id], evicted),
                        Insertion::Beaten(back) => {
                            assert_eq!(&back, item);
                            (Vec::new(), Vec::new())
                        }
                    },
                    _ => {
                        let batch = front.insert_all(part.to_vec()).unwrap();
                        (ids(batch.admitted().ones().map(|at| &part[at])), batch.into_evicted())
                    }
                };
                let now = ids(front.members());
                assert_eq!(admitted, ids(part.iter().filter(|item| now.contains(&item.id))));
                assert_eq!(
                    ids(&evicted),
                    ids(before.iter().filter(|item| !now.contains(&item.id)))
                );
                evictions[step % 2] += evicted.len();
            }
        }
        assert_eq!(ids(&front.into_members()), by_definition(&items, &expression), "{expression}");
    }
    assert!(evictions.iter().all(|&count| count > 500), "{evictions:?}");
}

#[test]
fn operators_number_the_keys_from_the_left() {
    let key = || low(|&x: &u8| x);
    let preference = (key() * key()) & (key() * (key() & key()));
    assert_eq!(preference.expression(), Ok(&"(A1 * A2) & (A3 * (A4 & A5))".parse().unwrap()));
    assert!(matches!(
        preference.under("A6".parse().unwrap()),
        Err(WinnowError::NoSuchAttribute(_))
    ));

    let many = |count| (1..count).fold(key(), |all, _| all * key());
    assert_eq!(many(64).best(&[3, 1]), Ok(vec![&1]));
    assert!(many(65).best(&[3, 1]).is_err() && Front::new(many(65)).is_err());
}

#[test]
fn a_missing_number_is_worse_than_the_worst() {
    assert_eq!(low(|&x: &Option<u64>| x).best(&[None, Some(u64::MAX)]), Ok(vec![&Some(u64::MAX)]));
    assert_eq!(
        high(|&x: &f64| x).best(&[f64::NAN, f64::NEG_INFINITY]),
        Ok(vec![&f64::NEG_INFINITY])
    );
    assert_eq!(low(|&x: &f64| x).best(&[0.0, -0.0]).unwrap().len(), 2);
}
