//! Chances against what statistics says of simple cases.

use pskyline_noise::*;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

fn normal(random: &mut Random) -> f64 {
    (0..12).map(|_| random.random::<f64>()).sum::<f64>() - 6.0
}

/// The alternatives and the blocks of a full grid, one alternative after another.
fn grid(alternatives: usize, blocks: usize) -> [Vec<usize>; 2] {
    let all = 0..alternatives * blocks;
    [all.clone().map(|at| at / blocks).collect(), all.map(|at| at % blocks).collect()]
}

fn highest(measures: &[Measure]) -> Chances {
    let names: Vec<_> = (1..=measures.len()).map(|at| format!("A{at}")).collect();
    let (expression, high) = (names.join(" * ").parse().unwrap(), vec![Better::High; names.len()]);
    Truth::new(measures, 0).unwrap().chances_under(&expression, &high).unwrap()
}

#[test]
fn two_values_with_errors_compare_as_normal_ones() {
    let chances = highest(&[Measure::with_errors(&[5.0, 0.0], &[3.0, 4.0]).unwrap()]);
    assert!((chances.of(0) - 0.841).abs() < 0.02, "{chances:?}");
    assert_eq!(chances.measure_next(), [1, 0]);
}

#[test]
fn summaries_are_the_usual_ones() {
    let repeats = Repeats::new(&[0, 0, 0, 0, 0, 2, 2, 3, 3]);
    let values = [8.0, 1.0, f64::NAN, 4.0, 2.0, 0.1, 0.5, 0.2, 0.4];
    let of = |summary| repeats.measure(&values, summary).unwrap().values().to_vec();
    assert_eq!([of(Summary::Mean)[0], of(Summary::Median)[0]], [3.75, 3.0]);
    assert_eq!(of(Summary::Quantile(0.9))[0], 6.8);
    assert!((of(Summary::Geomean)[0] - 8_f64.sqrt()).abs() < 1e-12);
    assert!(of(Summary::Mean)[1].is_nan());
    assert_eq!(of(Summary::Mean)[2..], [0.3, 0.3]);
}

#[test]
fn equal_repeats_leave_no_doubt_and_keep_their_ties() {
    let [alternatives, blocks] = grid(9, 3);
    let values: Vec<f64> = alternatives.iter().map(|&at| 0.1 * (at % 4) as f64).collect();
    for repeats in [Repeats::new(&alternatives), Repeats::across(&alternatives, &blocks).unwrap()] {
        let chances = highest(&[repeats.measure(&values, Summary::Mean).unwrap()]);
        assert_eq!(chances.all(), [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
        assert!(chances.measure_next().is_empty());
    }
}

#[test]
fn three_repeats_that_do_not_overlap_are_not_certain() {
    let values = [-1.0, 0.0, 1.0, 1.1, 2.0, 2.9];
    let measure = Repeats::new(&grid(2, 3)[0]).measure(&values, Summary::Mean).unwrap();
    // Welch's test gives 0.97, and a plain bootstrap 1. Both forget that alternatives are seldom so far apart.
    assert!((0.82..0.92).contains(&highest(&[measure]).of(1)));
}

#[test]
fn what_a_block_does_to_all_is_no_noise_between_them() {
    let ([alternatives, blocks], random) = (grid(2, 12), &mut Random::seed_from_u64(1));
    let effects: Vec<f64> = (0..12).map(|_| 30.0 * normal(random)).collect();
    let value = |at: usize| effects[blocks[at]] + alternatives[at] as f64 + 0.3 * normal(random);
    let values: Vec<f64> = (0..24).map(value).collect();
    let chance =
        |repeats: Repeats| highest(&[repeats.measure(&values, Summary::Mean).unwrap()]).of(1);
    assert!(chance(Repeats::new(&alternatives)) < 0.6);
    assert!(chance(Repeats::across(&alternatives, &blocks).unwrap()) > 0.99);
}

#[test]
fn measures_of_one_run_move_together() {
    let (repeats, random) = (Repeats::new(&grid(2, 30)[0]), &mut Random::seed_from_u64(2));
    let half: Vec<f64> = (0..30).map(|_| normal(random)).collect();
    let values = [half.clone(), half].concat();
    let on_the_front = |sign: f64| {
        let other: Vec<f64> = values.iter().map(|value| sign * value).collect();
        highest(&[&values, &other].map(|own| repeats.measure(own, Summary::Mean).unwrap())).of(0)
    };
    // Were they independent, it would be three in four.
    assert!((on_the_front(1.0) - 0.5).abs() < 0.03 && on_the_front(-1.0) > 0.99);
}

#[test]
fn skipping_the_hard_blocks_gains_nothing() {
    let [alternatives, blocks] = grid(2, 6);
    let repeats = Repeats::across(&alternatives, &blocks).unwrap();
    let gap = f64::NAN;
    let values = [90.0, 92.0, 91.0, 60.0, 50.0, 55.0, 89.0, 90.5, 90.2, gap, gap, gap];
    for summary in [Summary::Mean, Summary::Median, Summary::Geomean, Summary::Quantile(0.25)] {
        let measure = repeats.measure(&values, summary).unwrap();
        assert_eq!(measure.adjusted(), [1]);
        let lead = measure.values()[0] - measure.values()[1];
        assert!((0.5..1.6).contains(&lead), "{summary:?}: {lead}");
    }
}

#[test]
fn a_gap_is_filled_from_linked_blocks_and_within_the_range() {
    // The second is far ahead on the hard tasks, and has no others. The last two share only with each other.
    let (alternatives, blocks) = ([0, 0, 0, 0, 1, 1, 2, 2, 3, 3], [0, 1, 2, 3, 0, 1, 4, 5, 4, 5]);
    let values = [0.1, 0.2, 0.9, 0.95, 0.8, 0.85, 0.5, 0.6, 0.4, 0.45];
    let measure = Repeats::across(&alternatives, &blocks).unwrap().measure(&values, Summary::Mean);
    let measure = measure.unwrap();
    assert_eq!((measure.adjusted(), &measure.values()[2..]), (&[1][..], &[0.55, 0.425][..]));
    assert!((0.9..0.95).contains(&measure.values()[1]), "{measure:?}");
}

#[test]
fn those_who_lack_the_same_blocks_keep_their_order() {
    // The first has all 40 tasks, and fails nearly all of the 20 that the others have.
    let [alternatives, blocks] = grid(3, 40);
    for (pass, fail) in [(1.0, 0.0), (0.9, 0.1)] {
        let value = |at: usize| match (at / 40, at % 40) {
            (0, task) => {
                if !(2..=20).contains(&task) {
                    pass
                } else {
                    fail
                }
            }
            (_, 20..) => f64::NAN,
            (own, task) => {
                if task < [18, 13][own - 1] {
                    pass
                } else {
                    fail
                }
            }
        };
        let values = Vec::from_iter((0..120).map(value));
        let measure =
            Repeats::across(&alternatives, &blocks).unwrap().measure(&values, Summary::Mean);
        let measure = [measure.unwrap()];
        let [_, ahead, behind] = measure[0].values()[..] else { panic!() };
        assert!(
            behind < ahead && ahead < pass && highest(&measure).of(1) > 0.75,
            "{ahead} {behind} {:?}",
            highest(&measure)
        );
    }
}

#[test]
fn two_seeds_settle_a_huge_gap_and_not_a_small_one() {
    let repeats = Repeats::across(&[0, 0, 1, 1], &[0, 1, 0, 1]).unwrap();
    let first =
        |values: [f64; 4]| highest(&[repeats.measure(&values, Summary::Mean).unwrap()]).of(0);
    let [huge, small] = [[90.0, 92.0, 60.0, 63.0], [0.91, 0.92, 0.90, 0.91]].map(first);
    assert!(huge > 0.93 && (0.7..0.92).contains(&small), "{huge} {small}");
}

#[test]
fn a_median_is_in_doubt_when_nearly_half_the_runs_are_wild() {
    let time =
        |at: usize| [9.0, 30.0, 11.0][if at < 21 { at / 11 } else { 2 }] + 0.01 * (at % 7) as f64;
    let measure =
        Repeats::new(&grid(2, 21)[0]).measure(&Vec::from_iter((0..42).map(time)), Summary::Median);
    let slowest = highest(&[measure.unwrap()]).of(0);
    assert!((0.15..0.45).contains(&slowest), "{slowest}");
}

#[test]
fn two_passes_of_two_are_behind_ninety_nine_of_a_hundred() {
    let alternatives = Vec::from_iter((0..102).map(|at| usize::from(at >= 2)));
    let values = Vec::from_iter((0..102).map(|at| f64::from(u8::from(at != 50))));
    let measure = [Repeats::new(&alternatives).measure(&values, Summary::Mean).unwrap()];
    let errors = measure[0].errors();
    assert_eq!(measure[0].values(), [1.0, 0.99]);
    assert!(errors[0] > 0.2 && (errors[1] - 0.00995).abs() < 1e-4, "{errors:?}");
    assert!(highest(&measure).of(1) > 0.6, "{:?}", highest(&measure));
    let truth = Truth::new(&measure, 0).unwrap();
    assert!(
        (0..500)
            .flat_map(|index| truth.draw(index).remove(0))
            .all(|own| (0.0..=1.0).contains(&own))
    );
}

#[test]
fn how_wild_a_run_is_changes_nothing_of_a_median() {
    let repeats = Repeats::new(&grid(2, 7)[0]);
    let with = |wild: f64| {
        let values = [4.1, 4.2, 4.0, wild, 4.3, 4.15, 4.05, 4.6, 4.5, 4.7, 4.4, 4.65, 4.55, 4.45];
        let measure = repeats.measure(&values, Summary::Median).unwrap();
        (measure.errors(), highest(&[measure]).of(1))
    };
    assert!(with(9.0) == with(9000.0) && with(9.0).1 > 0.98, "{:?}", with(9.0));
}

#[test]
fn an_extreme_has_the_noise_of_the_extreme_of_so_many() {
    let random = &mut Random::seed_from_u64(4);
    let values = Vec::from_iter((0..2000).map(|_| normal(random)));
    for (summary, pick) in [(Summary::Min, f64::min as fn(_, _) -> _), (Summary::Max, f64::max)] {
        let measure = Repeats::new(&grid(400, 5)[0]).measure(&values, summary).unwrap();
        let plain = values.chunks(5).map(|own| own.iter().copied().reduce(pick).unwrap());
        assert_eq!(
            Vec::from_iter(plain.map(|own| own as f32)),
            Vec::from_iter(measure.values().iter().map(|&own| own as f32))
        );
        // That of five standard normal values has a deviation of 0.67.
        let usual = measure.errors().iter().sum::<f64>() / 400.0;
        assert!((0.55..0.8).contains(&usual), "{usual}");
    }
}

#[test]
fn a_quick_program_does_not_get_the_noise_of_a_slow_one() {
    let (alternatives, random) = (grid(12, 3)[0].clone(), &mut Random::seed_from_u64(3));
    let time = |&at: &usize| 3_f64.powi(at as i32) * (1.0 + 0.02 * normal(random));
    let times: Vec<f64> = alternatives.iter().map(time).collect();
    let errors = Repeats::new(&alternatives).measure(&times, Summary::Median).unwrap().errors();
    assert!(errors[0] < 0.04 && errors[11] > 500.0, "{errors:?}");
}

#[test]
fn noise_that_is_not_known_is_borrowed_or_said_to_be_unknown() {
    let values = [1.0, 3.0, 2.0, 4.0, 3.2];
    let measure = Repeats::new(&[0, 0, 1, 1, 2]).measure(&values, Summary::Mean).unwrap();
    assert!(measure.borrowed() == [2] && measure.errors()[2] > measure.errors()[0]);
    let single = Repeats::new(&[0, 1, 2, 3, 4]).measure(&values, Summary::Mean).unwrap();
    assert!(single.is_noise_unknown() && !single.is_noisy());
    let given = Measure::with_errors(&values[..3], &[0.1, f64::NAN, 0.5]).unwrap();
    assert_eq!((given.borrowed(), given.errors()), (&[1][..], vec![0.1, 0.5, 0.5]));
}

#[test]
fn bad_input_is_named() {
    let repeats = Repeats::new(&[0, 0]);
    let refusal = |values: &[f64], summary| repeats.measure(values, summary).unwrap_err();
    assert_eq!(refusal(&[1.0], Summary::Mean), NoiseError::UnequalLengths);
    assert_eq!(refusal(&[1.0, 0.0], Summary::Geomean), NoiseError::NotPositive(1));
    assert_eq!(refusal(&[1.0, 2.0], Summary::Quantile(1.0)), NoiseError::BadLevel);
    let given = |errors: &[f64]| Measure::with_errors(&[1.0, 2.0], errors).unwrap_err();
    assert_eq!(given(&[1.0, -1.0]), NoiseError::BadError(1));
    assert_eq!(given(&[f64::NAN; 2]), NoiseError::NoErrors);
}

#[test]
fn no_values_make_a_draw_lose_a_value_or_depend_on_the_threads() {
    let odd = [0.0, 1.0, 1.0, 2.5, -3.0, 1e-300, 1e300, f64::NAN, f64::INFINITY];
    for seed in 0..300 {
        let random = &mut Random::seed_from_u64(seed);
        let (count, pool) = (
            random.random_range(0..40),
            &odd[random.random_range(0..2)..][..3 + seed as usize % 6],
        );
        let [alternatives, blocks] =
            [8, 4].map(|most| (0..count).map(|_| random.random_range(0..most)).collect::<Vec<_>>());
        let repeats = Repeats::across(&alternatives, &blocks).unwrap();
        let measures = [Summary::Mean, Summary::Median, Summary::Min].map(|summary| {
            let values: Vec<f64> = (0..count).map(|_| *pool.choose(random).unwrap()).collect();
            repeats.measure(&values, summary).unwrap()
        });
        for (drawn, measure) in Truth::new(&measures, 0).unwrap().draw(0).iter().zip(&measures) {
            let are_kept =
                drawn.iter().zip(measure.values()).all(|(a, b)| a.is_nan() == b.is_nan());
            assert!(are_kept, "seed {seed}: {drawn:?} for {measure:?}");
        }
        if seed < 5 {
            let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
            assert_eq!(alone.install(|| highest(&measures)), highest(&measures));
        }
    }
}
