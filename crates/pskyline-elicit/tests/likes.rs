//! Learning from liked items of a program's own type.

use pskyline_elicit::*;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

type Item = [u8; 4];

fn wish() -> Prefer<'static, Item> {
    (1..4).fold(low(|item: &Item| item[0]), |all, at| all * low(move |item: &Item| item[at]))
}

#[test]
fn the_liked_items_are_best_or_the_clash_is_named() {
    let (mut learned, mut clashes) = (0, 0);
    for seed in 0..300 {
        let random = &mut Random::seed_from_u64(seed);
        let items = Vec::from_iter((0..12).map(|_| [(); 4].map(|()| random.random_range(0..6))));
        let likes = [0, 1].map(|_| random.random_range(0..12));
        let beats = |a: Item, b: Item| a != b && (0..4).all(|at| a[at] <= b[at]);
        let is_beaten = |&row: &usize| items.iter().any(|&other| beats(other, items[row]));
        match from_likes(&wish(), &items, &likes) {
            Ok(preference) => {
                let system = NegativeSystem::favoring(&wish().dataset(&items).unwrap(), &likes);
                assert_eq!(
                    preference.expression().unwrap(),
                    &Elicit::new(&system.unwrap()).run().unwrap()
                );
                let best = preference.positions(&items).unwrap();
                assert!(likes.iter().all(|row| best.contains(row)));
                learned += 1;
            }
            Err(ElicitError::Beaten { liked, by, .. }) => {
                assert_eq!(likes.into_iter().find(is_beaten), Some(liked));
                assert!(beats(items[by], items[liked]) && !is_beaten(&by));
                clashes += 1;
            }
            Err(other) => panic!("{other}"),
        }
    }
    assert!(learned > 30 && clashes > 30, "{learned}, {clashes}");
}

#[test]
fn an_item_outside_the_limits_is_no_rival_and_no_example() {
    let items = [[0, 0, 0, 0], [1, 2, 2, 2], [2, 1, 1, 1]];
    let wish = wish().only(|item| item[0] > 0);
    assert_eq!(from_likes(&wish, items, &[1]).unwrap().positions(items), Ok(vec![1]));
    assert_eq!(from_likes(&wish, items, &[]).unwrap().positions(items), Ok(vec![1, 2]));
    assert_eq!(from_likes(&wish, items, &[0]).err(), Some(ElicitError::OutsideLimits(0)));
    assert_eq!(from_likes(&wish, items, &[3]).err(), Some(WinnowError::NoSuchRow(3).into()));
}
