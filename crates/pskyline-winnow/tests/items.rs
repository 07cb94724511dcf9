//! Closures and the growing front, against the definition.

use std::cmp::{Ordering, Reverse};
use std::time::Duration;

use pskyline_graph::{PGraph, sample_relation};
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

#[test]
fn none_is_worst_whatever_it_stands_in_for() {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    enum Grade {
        Good,
        Poor,
    }
    fn check<K: Ord + Clone + Send + Sync + std::fmt::Debug + 'static>(less: K, more: K) {
        let items = [None, Some(less), Some(more)];
        let key = |item: &Option<K>| item.clone();
        for (wish, levels) in [(low(key), [3, 1, 2]), (high(key), [3, 2, 1])] {
            assert_eq!(wish.levels(&items, 3).unwrap().levels(), levels, "{items:?}");
            let mut front = Front::new(wish).unwrap();
            front.insert(items[1].clone());
            assert_eq!(front.insert(None), Insertion::Beaten(None));
        }
    }
    check(Duration::ZERO, Duration::MAX);
    check(Grade::Good, Grade::Poor);
    check(String::new(), "a".into());
    check(None, Some(0));
    check(i128::MIN, i128::MAX);
    check(u64::MIN, u64::MAX);
    check(u32::MIN, u32::MAX);
    check(i32::MIN, i32::MAX);
    check(false, true);
    // The first variant of another enum is no `None`.
    assert_eq!(low(|&grade: &Grade| grade).positions([Grade::Poor, Grade::Good]), Ok(vec![1]));
}

#[test]
fn every_way_in_and_out_obeys_the_limits() {
    let mut beaten = 0;
    for (items, expression) in (0..200).map(case) {
        let is_allowed = |item: &Item| item.grades[0] != 8 && item.id % 3 != 1;
        let wish = keys().only(|item| item.grades[0] != 8).only(|item| item.id % 3 != 1);
        let wish = wish.under(expression.clone()).unwrap();
        let allowed = Vec::from_iter(items.iter().filter(|item| is_allowed(item)).cloned());
        let expected = by_definition(&allowed, &expression);

        assert_eq!(ids(wish.best(&items).unwrap()), expected);
        assert_eq!(ids(wish.best_of(&items).unwrap()), expected);
        assert_eq!(ids(&wish.best_of(items.clone()).unwrap()), expected);
        assert_eq!(wish.positions(&items).unwrap(), expected);
        assert_eq!(wish.top(&items, expected.len()).unwrap().rows(), expected);
        let (mut front, (first, rest)) =
            (Front::new(wish.clone()).unwrap(), items.split_at(items.len() / 2));
        front.insert_all(first.to_vec()).unwrap();
        rest.iter().for_each(|item| drop(front.insert(item.clone())));
        assert_eq!(ids(front.members()), expected);
        let within = allowed.iter().map(|item| item.id).collect();
        let ranking = Query::new(&expression).within(&within).run(&wish.dataset(&items).unwrap());
        assert_eq!(ranking.unwrap().rows(), expected);

        for item in items.iter().take(5) {
            match wish.why(&items, item).unwrap() {
                Why::Best => assert!(expected.contains(&item.id)),
                Why::Beaten(defeat) => {
                    let winner = &items[defeat.by];
                    assert_eq!(
                        by_definition(&[item.clone(), winner.clone()], &expression),
                        [winner.id]
                    );
                    assert!(expected.contains(&winner.id) && is_allowed(item));
                    let names = |order| {
                        let all = expression.attributes().iter();
                        let differing = all.filter(|x| {
                            winner.grades[x.index()].cmp(&item.grades[x.index()]) == order
                        });
                        Vec::from_iter(differing.map(|x| x.to_string()))
                    };
                    let (mut losses, graph) = (Vec::new(), PGraph::from(&expression));
                    for (loss, gain) in defeat.losses {
                        let edge = graph
                            .edges()
                            .find(|own| own.0.to_string() == gain && own.1.to_string() == loss);
                        assert!(edge.is_some() && defeat.gains.contains(&gain));
                        losses.push(loss);
                    }
                    losses.sort();
                    assert_eq!(
                        [defeat.gains, losses],
                        [names(Ordering::Less), names(Ordering::Greater)]
                    );
                    beaten += 1;
                }
                _ => assert!(!is_allowed(item)),
            }
        }
    }
    assert!(beaten > 100, "{beaten}");
}

#[test]
fn a_key_is_not_asked_about_an_item_outside_the_limits() {
    let wish = low(|item: &Option<u8>| item.unwrap()).only(Option::is_some);
    assert_eq!(wish.positions([None, Some(2), Some(1)]), Ok(vec![2]));
    assert_eq!(wish.why([Some(1)], &None), Ok(Why::OutsideLimits));
}

#[test]
fn targets_and_words_rank_as_their_text_does() {
    fn levels<T: Clone + std::fmt::Debug>(wish: &Prefer<'_, T>, items: &[T]) -> Vec<u32> {
        let levels = wish.levels(items, usize::MAX).unwrap().levels().to_vec();
        let mut front = Front::new(wish.clone()).unwrap();
        items.iter().for_each(|item| drop(front.insert(item.clone())));
        assert_eq!(front.members().len(), levels.iter().filter(|&&level| level == 1).count());
        levels
    }
    let sizes = [None, Some(15.5), Some(17.0), Some(15.7), Some(14.0)];
    assert_eq!(levels(&around(|&size: &Option<f32>| size, 15.6), &sizes), [4, 1, 2, 1, 3]);
    assert_eq!(levels(&between(|&size: &Option<f32>| size, 15, 16), &sizes), [3, 1, 2, 1, 2]);

    let times = [100, 200, 300, 500].map(Duration::from_millis);
    assert_eq!(
        levels(&around(|&time: &Duration| time, Duration::from_millis(300)), &times),
        [3, 2, 1, 3]
    );

    let makes = [None, Some("kia"), Some("Ford"), Some("audi"), Some("bmw")];
    let listed = order(|make: &Option<&str>| make, ["bmw", "ford"]);
    assert_eq!(levels(&listed, &makes), [4, 3, 2, 3, 1]);
}

#[cfg(feature = "bands")]
#[test]
fn bands_count_from_the_best_value_within_the_limits() {
    let wish =
        low(|&(price, _): &(u32, u32)| price).within_percent(10) & high(|item: &(u32, u32)| item.1);
    let items = [(50, 0), (100, 1), (110, 2), (111, 3)];
    assert_eq!(wish.positions(items), Ok(vec![0]));
    assert_eq!(wish.clone().only(|item| item.0 > 50).positions(items), Ok(vec![2]));
    assert_eq!(wish.to_string(), "low(A1, within=10%) & high(A2)");
    assert_eq!(Front::new(wish).err(), Some(WinnowError::BandsInFront));

    let text = low(|text: &String| text.clone()).named("text").within(1);
    assert_eq!(text.best(&[]), Err(WinnowError::NoAmount("text".into())));
}

#[test]
fn a_mistake_is_the_error_of_the_first_use() {
    let key = |&x: &u8| x;
    let error = |wish: Prefer<'_, u8>| (low(key) * wish).best(&[1, 2]).unwrap_err();
    assert_eq!(error(open(key).named("size")), WinnowError::NoDirection("size".into()));
    assert_eq!(error(words(|_: &u8| "word")), WinnowError::NoDirection("A2".into()));
    assert_eq!(error(around(|&x: &u8| char::from(x), 1)), WinnowError::NoAmount("A2".into()));
    assert_eq!(error(around(key, f64::NAN)), WinnowError::NotFinite);
    assert_eq!(error(between(key, 2, 1)), ExpressionError::EmptyInterval.into());
    assert_eq!(error((low(key) * low(key)).named("both")), WinnowError::NotOneKey);

    let twice = low(key).named("size") * high(key).named("size");
    assert_eq!(error(twice), WinnowError::RepeatedName("size".into()));

    let mut items = vec![2, 1];
    assert!(open(key).retain(&mut items).is_err() && items == [2, 1]);
}
