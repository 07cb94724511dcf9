//! The learner on simulated people. The experiment suites measure how well it does.

mod support;

use pskyline_algebra::{Comparison, Operator};
use pskyline_choice::*;
use pskyline_winnow::{Column, Dataset, winnow};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;
use support::*;

#[test]
fn a_weigher_is_found_with_directions_and_rates() {
    let columns = table(1, 300, 4, 1000);
    let utility = |row: usize| 3.0 * columns[0][row] - 2.0 * columns[1][row] + columns[2][row];
    let features: Vec<_> = columns.iter().map(Feature::open).collect();
    let say = by_utility(utility);
    let marks: Vec<_> = (0..150).map(|pair| say(2 * pair, 2 * pair + 1)).collect();
    let estimate = learn(&features, &marks);
    assert!(estimate.ranks() < 0.01 && estimate.priorities().is_none());
    let directions: Vec<_> = estimate.roles().iter().map(Role::direction).collect();
    assert_eq!(
        directions,
        [Some(Direction::High), Some(Direction::Low), Some(Direction::High), None]
    );
    let [low, _, high] = estimate.worth(attribute(0), attribute(1)).unwrap();
    assert!(1.2 < low && low < 1.6 && 1.4 < high && high < 1.9, "{low} {high}");

    let (estimate, marks) = converse(&features, say);
    let favourite = (0..300).max_by(|&a, &b| utility(a).total_cmp(&utility(b))).unwrap();
    assert!(estimate.rows().contains(&favourite) && (8..30).contains(&marks.len()), "{estimate:?}");
}

#[test]
fn a_ranker_is_found_and_a_slip_is_outvoted_and_named() {
    let columns = table(2, 400, 5, 6);
    let dataset = Dataset::new(columns.iter().map(Column::high).collect()).unwrap();
    let relation: Expression = "(A1 & A2) * (A3 & (A4 * A5))".parse().unwrap();
    let beats = |a, b| relation.dominates(dataset.compare(a, b).unwrap());
    let say = |a, b| match (beats(a, b), beats(b, a)) {
        (true, _) => Mark::Prefer(a, b),
        (_, true) => Mark::Prefer(b, a),
        _ => Mark::TradeOff(a, b),
    };
    let mut marks: Vec<_> = (0..120).map(|pair| say(2 * pair, 2 * pair + 1)).collect();
    let slip = marks.iter().position(|mark| matches!(mark, Mark::Prefer(..))).unwrap();
    let Mark::Prefer(a, b) = marks[slip] else { unreachable!() };
    marks[slip] = Mark::Prefer(b, a);

    let estimate = learn(&highs(&columns), &marks);
    assert_eq!(estimate.priorities(), Some(&relation));
    assert_eq!(estimate.doubted(), [Mark::Prefer(b, a)]);
    assert!(estimate.rows().into_iter().eq(winnow(&dataset, &relation).unwrap().ones()));
    assert!(
        estimate.outranks(attribute(0), attribute(1)) > 0.95
            && estimate.prefers(a, b).unwrap() > 0.9
    );
}

#[test]
fn a_rankers_bands_are_learned() {
    let columns = table(3, 400, 2, 100);
    let band = |row: usize| ((99.0 - columns[0][row]) / 30.0).ceil().max(1.0);
    let say = by_utility(|row| columns[1][row] - 1000.0 * band(row));
    let marks: Vec<_> = (0..200).map(|pair| say(2 * pair, 2 * pair + 1)).collect();
    let estimate = learn(&highs(&columns), &marks);
    let first_then_second = Expression::join(Operator::Prioritized, [attribute(0), attribute(1)]);
    assert_eq!(estimate.priorities(), first_then_second.ok().as_ref());
    assert_eq!(estimate.roles()[0].width(), Some(30.0));
}

#[test]
fn a_limit_and_an_ideal_are_found_where_there_are_some_and_only_there() {
    let columns = table(6, 400, 3, 1000);
    let features =
        [Feature::high(&columns[0]), Feature::open(&columns[1]), Feature::low(&columns[2])];
    let learned = |utility: &dyn Fn(usize) -> f64| {
        let say = by_utility(utility);
        let marks: Vec<_> = (0..200).map(|pair| say(2 * pair, 2 * pair + 1)).collect();
        let estimate = learn(&features, &marks);
        // Pairs at random cannot part near ties, in utilities that span thousands.
        let top = (0..400).map(utility).fold(f64::MIN, f64::max);
        assert!(estimate.rows().iter().any(|&row| utility(row) > top - 30.0), "{estimate:?}");
        let kinks = |role: &Role| (role.limit().map(|limit| limit.value), role.ideal());
        estimate.roles().iter().map(kinks).collect::<Vec<_>>()
    };
    let sum = |row: usize| columns[0][row] - columns[2][row];
    assert_eq!(learned(&|row| sum(row) + columns[1][row]), [(None, None); 3]);
    let kinked = learned(&|row| {
        let penalty = if columns[2][row] > 600.0 { 1500.0 } else { 0.0 };
        sum(row) - penalty - 2.0 * (columns[1][row] - 400.0).abs()
    });
    let [(None, None), (None, Some(ideal)), (Some(limit), None)] = kinked[..] else {
        panic!("{kinked:?}")
    };
    assert!((ideal - 400.0).abs() < 40.0 && (limit - 600.0).abs() < 40.0, "{kinked:?}");
}

/// With two attributes and two rows there are three rankers, so the posterior can be summed.
#[test]
fn the_sampled_rankers_match_the_exact_posterior() {
    let columns = [vec![1.0, 0.0], vec![0.0, 1.0]];
    let features: Vec<_> = columns.iter().map(|all| Feature::high(all).within(None)).collect();
    let said = [0, 0, 2, 0, 2];
    let marks =
        said.map(|answer| [Mark::Prefer(0, 1), Mark::Prefer(1, 0), Mark::TradeOff(0, 1)][answer]);
    let slips = [(0.01, 0.25), (0.07, 0.2), (0.15, 0.25), (0.23, 0.22), (0.4, 0.07), (1.0, 0.01)];
    let likelihood = |text: &str| {
        let comparison = Comparison::of(&[1, 0], &[0, 1]).unwrap();
        let wins = [comparison, comparison.reversed()]
            .map(|each| text.parse::<Expression>().unwrap().dominates(each));
        let mut total = 0.0;
        for (habit, habit_prior) in [(0.0, 0.2), (0.6, 0.1), (1.0, 0.7)] {
            let split = |neither: f64| [(1.0 - neither) / 2.0, (1.0 - neither) / 2.0, neither];
            let meant = if wins == [false; 2] {
                split(habit)
            } else {
                [wins[0], wins[1], false].map(|x| f64::from(u8::from(x)))
            };
            let at_random = [1.0, 1.0, if habit > 0.0 { 1.0 } else { 0.04 }];
            let at_random = at_random.map(|odds| odds / (2.02 + at_random[2]));
            for (rate, prior) in slips {
                let chance =
                    |&answer: &usize| (1.0 - rate) * meant[answer] + rate * at_random[answer];
                total += habit_prior * prior * said.iter().map(chance).product::<f64>();
            }
        }
        total
    };
    let weights = [likelihood("A1 & A2"), likelihood("A2 & A1"), 2.0 * likelihood("A1 * A2")];
    let exact = weights[0] / weights.iter().sum::<f64>();
    let estimate = learn(&features, &marks);
    let sampled = estimate.outranks(attribute(0), attribute(1)) / estimate.ranks();
    assert!((0.3..0.8).contains(&exact) && (sampled - exact).abs() < 0.06, "{sampled} {exact}");
}

#[test]
fn likes_and_dislikes_count() {
    let columns = table(4, 300, 3, 1000);
    let mut by_first: Vec<usize> = (0..300).collect();
    by_first.sort_by(|&a, &b| columns[0][b].total_cmp(&columns[0][a]));
    let before = learn(&highs(&columns), &[]);
    let likeliest = before.chances().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0;
    let liked = learn(&highs(&columns), &[Mark::Like(by_first[0])]);
    assert!(liked.chance(by_first[0]) > before.chance(by_first[0]) + 0.2);
    let disliked = learn(&highs(&columns), &[Mark::Dislike(likeliest)]);
    assert!(
        before.chance(likeliest) > 0.2
            && disliked.chance(likeliest) < before.chance(likeliest) / 2.0,
        "{} {}",
        before.chance(likeliest),
        disliked.chance(likeliest)
    );
    let worst =
        (0..300).min_by_key(|&row| columns.iter().map(|all| all[row] as u32).sum::<u32>()).unwrap();
    let marks = [Mark::Like(likeliest), Mark::Like(worst)];
    assert_eq!(learn(&highs(&columns), &marks).doubted(), [Mark::Like(worst)]);
}

#[test]
fn the_estimate_depends_on_the_marks_alone_and_not_on_threads_or_history() {
    let columns = table(5, 200, 5, 50);
    let features = highs(&columns);
    let say = by_utility(|row| columns[0][row] + 2.0 * columns[3][row]);
    let on = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let [(estimate, marks), (other, same_marks)] =
        [1, 3].map(|n| on(n).install(|| converse(&features, &say)));
    assert_eq!(marks, same_marks);

    let mut learner = Learner::new(&features, 0).unwrap();
    for detour in [vec![Mark::Like(0)], vec![marks[0], marks[2], Mark::TradeOff(1, 2)]] {
        learner.estimate(&detour, &[], &Budget::unlimited()).unwrap();
    }
    let resumed = learner.estimate(&marks, &[], &Budget::unlimited()).unwrap();
    for other in [other, resumed] {
        assert!(estimate.chances().eq(other.chances()));
        assert_eq!(
            (estimate.question(), estimate.is_settled()),
            (other.question(), other.is_settled())
        );
    }
}

#[test]
fn no_marks_and_no_table_are_refused_or_give_nonsense() {
    let odd = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 0.0, 1.0, 1e300, -1e300, 5e-324, 7.0];
    for seed in 0..40 {
        let random = &mut Random::seed_from_u64(seed);
        let (rows, width) = (random.random_range(1..12), *[1, 2, 3, 5, 64].choose(random).unwrap());
        let mut cell = |_| *odd[seed as usize % 8..].choose(random).unwrap();
        let mut columns: Vec<Vec<f64>> =
            (0..width).map(|_| (0..rows).map(&mut cell).collect()).collect();
        columns[0][0] = 1.0;
        let ideal = Interval::from("0.5".parse::<pskyline_algebra::Decimal>().unwrap());
        let features: Vec<_> = (columns.iter())
            .map(|all| {
                [Feature::low(all), Feature::open(all), Feature::near(all, ideal)]
                    .choose(random)
                    .unwrap()
                    .clone()
            })
            .collect();
        let mut mark = |_| {
            let [a, b] = [(); 2].map(|()| random.random_range(0..rows));
            *[Mark::Like(a), Mark::Dislike(a), Mark::Prefer(a, b), Mark::TradeOff(a, b)]
                .choose(random)
                .unwrap()
        };
        let marks: Vec<_> = (0..seed % 7).map(&mut mark).collect();
        let estimate = learn(&features, &marks);
        let chances = [
            estimate.covers(&estimate.rows()),
            estimate.ranks(),
            estimate.prefers(0, rows - 1).unwrap(),
        ];
        let mut chances = estimate.chances().map(|(_, chance)| chance).chain(chances);
        assert!(!estimate.rows().is_empty() && chances.all(|p| (0.0..=1.0).contains(&p)), "{seed}");
    }
}

#[test]
fn bad_input_and_a_spent_budget_are_errors() {
    assert_eq!(Learner::new(&[Feature::low(&[f64::NAN])], 0).unwrap_err(), ChoiceError::NoRows);
    let mut learner = Learner::new(&[Feature::low(&[1, 2])], 0).unwrap();
    let missing = learner.estimate(&[Mark::Like(2)], &[], &Budget::unlimited());
    assert!(matches!(missing, Err(ChoiceError::Dataset(_))));
    let spent = Budget::from_now(std::time::Duration::ZERO);
    assert_eq!(learner.estimate(&[], &[], &spent).unwrap_err(), ChoiceError::OutOfTime);
}
