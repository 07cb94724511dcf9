//! What real tables have: ratios, words, blanks, absurd rows, and more to a row than its values.

mod support;

use pskyline_choice::*;
use support::*;

const BRANDS: [&str; 4] = ["Alba", "Bora", "Cira", "Duna"];

/// Prices from 10 to 1,000, and speeds that rise with them.
fn shop(rows: usize) -> [Vec<f64>; 2] {
    let [a, b] = table(7, rows, 2, 1000).try_into().unwrap();
    let prices = a.iter().map(|own| (10.0 * 100_f64.powf(own / 1000.0)).round());
    [prices.collect(), a.iter().zip(b).map(|(own, luck)| 100.0 + own + luck / 2.0).collect()]
}

fn pairs(count: usize, say: impl Fn(usize, usize) -> Mark) -> Vec<Mark> {
    (0..count).map(|pair| say(2 * pair, 2 * pair + 1)).collect()
}

fn first(estimate: &Estimate) -> usize {
    estimate.likeliest().next().unwrap()
}

#[test]
fn ratios_and_differences_are_told_apart() {
    let [prices, speeds] = shop(200);
    let features = [Feature::low(&prices), Feature::high(&speeds)];
    let origin = |pain: &dyn Fn(f64) -> f64| {
        let marks = pairs(100, by_utility(|row| speeds[row] - pain(prices[row])));
        learn(&features, &marks).roles()[0].ratios_from()
    };
    assert_eq!((origin(&|price| 220.0 * price.ln()), origin(&|price| price)), (Some(0.0), None));
}

#[test]
fn units_and_an_absurd_row_change_nothing() {
    let [prices, speeds] = shop(200);
    let say = by_utility(|row| speeds[row] - 220.0 * prices[row].ln());
    let outcome = |prices: &[f64], speeds: &[f64]| {
        let (estimate, marks) = converse(&[Feature::low(prices), Feature::high(speeds)], &say);
        (estimate.chances().collect::<Vec<_>>(), marks)
    };
    let (chances, marks) = outcome(&prices, &speeds);
    let with_absurd = [[&prices[..], &[1e9]].concat(), [&speeds[..], &[500.0]].concat()];
    assert_eq!(outcome(&with_absurd[0], &with_absurd[1]), (chances.clone(), marks.clone()));

    let cents: Vec<f64> = prices.iter().map(|price| 100.0 * price).collect();
    assert_eq!(outcome(&cents, &speeds), (chances, marks));
}

#[test]
fn a_weighers_words_get_their_worths_and_rare_ones_share_one() {
    let [prices, _] = shop(300);
    let brand = |row: usize| match row % 10 {
        9 => format!("only {row}"),
        own => BRANDS[own % 7 % 4].to_owned(),
    };
    let worth = |row| if brand(row) == "Cira" { 1.5 } else { 0.0 } - prices[row].ln();
    let features = [Feature::low(&prices), Feature::words((0..300).map(|row| Some(brand(row))))];
    let marks: Vec<_> = (0..200).map(|row| by_utility(worth)(row, (row * 7 + 13) % 300)).collect();
    let estimate = learn(&features, &marks);
    let words = estimate.roles()[1].words();
    let named =
        |text: Option<&str>| words.iter().find(|word| word.text.as_deref() == text).unwrap();
    assert_eq!((words.len(), &words[0], named(None).rows), (5, named(Some("Cira")), 30));
    assert!(words[1].gain < 0.2 && brand(first(&estimate)) == "Cira", "{estimate:?}");

    let pair = [named(Some("Cira")), named(Some("Alba"))];
    let [_, amount, _] = estimate.worth_of_word(attribute(1), pair, attribute(0)).unwrap();
    assert!((amount / prices[first(&estimate)] - 1.5).abs() < 0.4, "{amount} {estimate:?}");
}

#[test]
fn a_rankers_words_get_their_order() {
    let columns = table(8, 240, 3, 4);
    let brands = Feature::words(columns[0].iter().map(|&own| Some(BRANDS[own as usize])));
    let features = [brands, Feature::high(&columns[1]), Feature::high(&columns[2])];
    // Cira, then Alba, and the others tie; after that, the other two columns count alike.
    let values = |row: usize| {
        [[1.0, 0.0, 2.0, 0.0][columns[0][row] as usize], columns[1][row], columns[2][row]]
    };
    let beats = |a: [f64; 3], b: [f64; 3]| {
        a[0] > b[0] || (a[0] == b[0] && a[1] >= b[1] && a[2] >= b[2] && a != b)
    };
    let marks =
        pairs(120, |a, b| match (beats(values(a), values(b)), beats(values(b), values(a))) {
            (true, _) => Mark::Prefer(a, b),
            (_, true) => Mark::Prefer(b, a),
            _ => Mark::TradeOff(a, b),
        });
    let estimate = learn(&features, &marks);
    assert_eq!(estimate.priorities(), Some(&"A1 & (A2 * A3)".parse().unwrap()));
    let listed = estimate.roles()[0].words().iter().filter(|word| word.gain > 0.0);
    assert!(listed.flat_map(|word| &word.text).eq(["Cira", "Alba"]));
}

#[test]
fn a_row_that_keeps_losing_falls_and_one_that_keeps_winning_rises() {
    for rows in [12, 3000] {
        let mut columns = table(9, rows, 2, 90);
        // The first row beats every other in everything.
        columns.iter_mut().for_each(|column| column[0] = 100.0);
        let features = highs(&columns);
        let mut order: Vec<usize> = (1..rows).collect();
        order.sort_by_key(|&row| -(columns[0][row] + columns[1][row]) as i64);
        assert_eq!(learn(&features, &[]).rows(), [0]);

        let losses: Vec<_> = order[..7].iter().map(|&row| Mark::Prefer(row, 0)).collect();
        let estimate = learn(&features, &losses);
        assert!(estimate.chance(0) < 0.2 && first(&estimate) != 0, "{rows}: {estimate:?}");

        let winner = order[rows / 10];
        let rivals = [0].iter().chain(&order[..7]).filter(|&&row| row != winner);
        let wins: Vec<_> = rivals.chain(&[0, 0]).map(|&row| Mark::Prefer(winner, row)).collect();
        let estimate = learn(&features, &wins);
        assert!(
            first(&estimate) == winner && estimate.doubted().is_empty(),
            "{rows}: {estimate:?}"
        );
    }
}

#[test]
fn a_blank_is_not_shown_while_other_pairs_will_do() {
    let [mut prices, speeds] = shop(400);
    prices
        .iter_mut()
        .enumerate()
        .filter(|(row, _)| row % 4 > 0)
        .for_each(|(_, own)| *own = f64::NAN);
    let say = by_utility(|row| speeds[row] - 220.0 * prices[row].ln());
    let (_, marks) = converse(&[Feature::low(&prices), Feature::high(&speeds)], say);
    assert!(marks.len() >= 8 && marks.iter().flat_map(|mark| mark.rows()).all(|row| row % 4 == 0));

    let (prices, speeds) = ([f64::NAN, 1.0, 2.0], [1.0, 2.0, f64::NAN]);
    assert!(learn(&[Feature::low(&prices), Feature::high(&speeds)], &[]).question().is_some());
}

#[test]
fn a_blank_in_a_mark_is_unknown_and_not_the_worst() {
    let [mut prices, mut speeds] = shop(100);
    // Row 0 is fast and has no price, and row 1 is slow and cheap.
    (prices[0], speeds[0], prices[1], speeds[1]) = (f64::NAN, 900.0, 10.0, 200.0);
    (prices[2], speeds[2]) = (1000.0, 900.0);
    let features = [Feature::low(&prices), Feature::high(&speeds)];
    // Were the blank the highest price, these answers would show that price does not matter.
    let cheap_over_dear = |marks: &[Mark]| learn(&features, marks).prefers(1, 2).unwrap();
    let [before, after] = [&[][..], &[Mark::Prefer(0, 1); 4]].map(cheap_over_dear);
    assert!(before > 0.4 && (after - before).abs() < 0.06, "{before} {after}");
    assert!(learn(&features, &[]).prefers(0, 1).unwrap() > 0.85);
}

#[test]
fn covers_does_not_flatter_the_rows_that_were_chosen() {
    let columns = table(10, 2000, 12, 1000);
    let features: Vec<_> = columns.iter().map(Feature::open).collect();
    let prior = Prior::default();
    let estimate = |seed| {
        let mut learner = Learner::with_prior(&features, seed, prior.clone()).unwrap();
        // One who says this weighs, and so has a single favourite among many.
        let marks = pairs(12, by_utility(|row| columns.iter().map(|all| all[row]).sum()));
        learner.estimate(&marks, &[], &Budget::unlimited()).unwrap()
    };
    let all: Vec<_> = (0..6).map(estimate).collect();
    let excess = |pick: &dyn Fn(&Estimate) -> Vec<usize>| {
        let gaps = all.iter().zip(all.iter().cycle().skip(1));
        gaps.map(|(own, other)| own.covers(&pick(own)) - other.covers(&pick(own))).sum::<f64>()
            / 6.0
    };
    let by_own_chances = |estimate: &Estimate| {
        let mut chances: Vec<_> = estimate.chances().collect();
        chances.sort_by(|a, b| b.1.total_cmp(&a.1));
        chances.into_iter().take(100).map(|each| each.0).collect()
    };
    let (honest, flattered) =
        (excess(&|own| own.likeliest().take(100).collect()), excess(&by_own_chances));
    assert!(honest.abs() < 0.04 && flattered > 0.06, "{honest} {flattered}");
}

#[test]
fn a_vague_persons_upsets_are_not_taken_for_slips() {
    let [prices, speeds] = shop(200);
    let worth = |row: usize| speeds[row] - prices[row];
    // This person is vague: they get small gaps wrong half of the time, and large ones never.
    let noise = table(11, 100, 1, 400).remove(0);
    let lead = |pair: usize| worth(2 * pair) - worth(2 * pair + 1);
    let is_first = |pair: usize| lead(pair) + noise[pair] > 200.0;
    let marks =
        pairs(100, |a, b| if is_first(a / 2) { Mark::Prefer(a, b) } else { Mark::Prefer(b, a) });
    let upsets = (0..100).filter(|&pair| is_first(pair) != (lead(pair) > 0.0)).count();
    let estimate = learn(&[Feature::low(&prices), Feature::high(&speeds)], &marks);
    assert!(upsets >= 8 && estimate.doubted().len() <= 1, "{upsets} {:?}", estimate.doubted());
}

#[test]
fn marks_of_withdrawn_rows_count_and_those_rows_are_never_shown() {
    let [prices, speeds] = shop(200);
    let features = [Feature::low(&prices), Feature::high(&speeds)];
    let withdrawn = Vec::from_iter(0..60);
    for worth in [0.3, 30.0] {
        let utility = |row: usize| worth * speeds[row] - prices[row];
        let best_of = |rows: std::ops::Range<usize>| {
            rows.max_by(|&a, &b| utility(a).total_cmp(&utility(b))).unwrap()
        };
        let marks = [pairs(30, by_utility(utility)), vec![Mark::Like(best_of(0..60))]].concat();
        let mut learner = Learner::with_withdrawn(&features, 0, &withdrawn).unwrap();
        let estimate = learner.estimate(&marks, &[], &Budget::unlimited()).unwrap();
        assert!(estimate.rows().contains(&best_of(60..200)), "{estimate:?}");
        let asked = <[usize; 2]>::from(estimate.question().unwrap().rows());
        assert!(estimate.chances().map(|(row, _)| row).chain(asked).all(|row| row >= 60));
    }
    assert!(Learner::with_withdrawn(&features, 0, &[200]).is_err());
}
