//! Dislikes, comparisons, conflicts and leniency against brute force over all relations.

mod support;

use std::time::Duration;

use pskyline_algebra::Expression;
use pskyline_constraints::{Budget, NegativeSystem};
use pskyline_elicit::*;
use pskyline_graph::{PGraph, all_relations};
use pskyline_winnow::{Dataset, winnow};
use rand::prelude::*;
use support::*;

fn liked(marks: &[Mark]) -> Vec<usize> {
    marks.iter().filter_map(|mark| mark.liked()).collect()
}

/// By the definition, with `liked` rows available to beat the disliked ones.
fn fits(dataset: &Dataset<'_>, relation: &Expression, marks: &[Mark], liked: &[usize]) -> bool {
    let beats = |a, b| relation.dominates(dataset.compare(a, b).unwrap());
    marks.iter().all(|&mark| match mark {
        Mark::Like(row) => (0..dataset.row_count()).all(|other| !beats(other, row)),
        Mark::Dislike(row) => liked.iter().any(|&other| beats(other, row)),
        Mark::Prefer(a, b) => beats(a, b),
        Mark::TradeOff(a, b) => !beats(a, b) && !beats(b, a),
        _ => unreachable!(),
    })
}

fn cases() -> impl Iterator<Item = (Dataset<'static>, Vec<Mark>)> {
    (0..1200).map(|seed| {
        let random = &mut Random::seed_from_u64(seed);
        let dataset = random_table(random, 16, 2 + seed as usize % 4, 3 + seed as u8 % 3);
        let mut rows: Vec<_> = (0..dataset.row_count()).collect();
        rows.shuffle(random);
        if seed % 9 != 0 {
            let skyline = dataset.skyline();
            rows.sort_by_key(|&row| !skyline[row]);
        }
        let (likes, dislikes) = (random.random_range(1..4), random.random_range(0..4));
        let mut marks: Vec<_> = rows[..likes].iter().map(|&row| Mark::Like(row)).collect();
        marks.extend(rows[likes..][..dislikes].iter().map(|&row| Mark::Dislike(row)));
        match seed % 7 {
            0 => marks.push(Mark::Prefer(rows[3], rows[5])),
            1 => marks.push(Mark::TradeOff(rows[0], rows[4])),
            _ => {}
        }
        (dataset, marks)
    })
}

#[test]
fn verdicts_maximality_and_conflicts_equal_brute_force() {
    let (mut found, mut long_conflicts) = (0, 0);
    for (dataset, marks) in cases() {
        let liked = liked(&marks);
        let all = || all_relations(dataset.attributes());
        let possible =
            |marks: &[Mark]| all().any(|relation| fits(&dataset, &relation, marks, &liked));
        match learn(&dataset, &marks, &Options::new()).unwrap() {
            Outcome::Found(learned) => {
                let graph = PGraph::from(learned.expression());
                let fitting = all().filter(|relation| fits(&dataset, relation, &marks, &liked));
                let containing: Vec<_> =
                    fitting.filter(|each| graph.is_contained_in(&each.into())).collect();
                assert_eq!(containing, [learned.expression().clone()]);
                assert_eq!(*learned.best(), winnow(&dataset, learned.expression()).unwrap());
                found += 1;
            }
            Outcome::Impossible(conflict) => {
                let all = conflict.marks();
                assert!(conflict.is_minimal() && !possible(all));
                for (index, mark) in all.iter().enumerate() {
                    assert!(
                        marks.contains(mark)
                            && possible(&[&all[..index], &all[index + 1..]].concat())
                    );
                }
                long_conflicts += usize::from(all.len() > 2);
            }
            Outcome::Unknown => panic!("the budget is ample"),
        }
    }
    assert!(found > 200 && long_conflicts > 20, "{found} {long_conflicts}");
}

#[test]
fn leniency_drops_only_marks_that_cannot_be_put_back() {
    for (dataset, marks) in cases() {
        let learned =
            learn(&dataset, &marks, &Options::new().lenient(true)).unwrap().found().unwrap();
        let kept: Vec<_> =
            marks.iter().copied().filter(|mark| !learned.dropped().contains(mark)).collect();
        assert!(fits(&dataset, learned.expression(), &kept, &liked(&kept)));
        for &dropped in learned.dropped() {
            let more = [&kept[..], &[dropped]].concat();
            let mut relations = all_relations(dataset.attributes());
            assert!(!relations.any(|relation| fits(&dataset, &relation, &more, &liked(&more))));
            assert!(liked(&[dropped]).iter().all(|&row| !dataset.skyline()[row]));
        }
    }
}

#[test]
fn the_likely_relation_and_all_its_samples_fit() {
    for (dataset, marks) in cases().take(60) {
        let likely = learn(&dataset, &marks, &Options::new().method(Method::Likely)).unwrap();
        let maximal = learn(&dataset, &marks, &Options::new()).unwrap();
        let Outcome::Found(learned) = likely else {
            assert_eq!(likely, maximal);
            continue;
        };
        assert_eq!(*learned.best(), winnow(&dataset, learned.expression()).unwrap());
        let samples = learned.confidence().unwrap().samples();
        assert!(samples.contains(&learned.expression().into()));
        assert!(samples.iter().all(|each| fits(
            &dataset,
            &each.to_expression(),
            &marks,
            &liked(&marks)
        )));
    }
}

#[test]
fn more_tries_never_lengthen_the_list() {
    let mut shortened = 0;
    for seed in 0..10 {
        let dataset = random_table(&mut Random::seed_from_u64(seed), 3000, 10, 6);
        let marks: Vec<_> = dataset.skyline().ones().take(4).map(Mark::Like).collect();
        let lengths = [1, 3, 30].map(|tries| {
            let learned = learn(&dataset, &marks, &Options::new().tries(tries)).unwrap().found();
            learned.unwrap().best().count_ones(..)
        });
        assert!(lengths[0] >= lengths[1] && lengths[1] >= lengths[2], "{lengths:?}");
        shortened += usize::from(lengths[0] > lengths[2]);
    }
    assert!(shortened > 0);
}

#[test]
fn evidence_gathered_in_parts_equals_that_of_the_whole() {
    let mut mattered = 0;
    for (dataset, marks) in cases().take(300) {
        let whole = Evidence::new(&dataset, &marks).unwrap().candidates(&Options::new());
        // Each unmarked row becomes a copy of a marked one, so only the rivals can tell of it.
        let marked: Vec<usize> = marks.iter().flat_map(|mark| mark.rows()).collect();
        let Some(&stand_in) = marked.first() else { continue };
        let rows =
            (0..dataset.row_count()).map(|row| if marked.contains(&row) { row } else { stand_in });
        let mut evidence = Evidence::new(&dataset.select(rows).unwrap(), &marks).unwrap();
        let fits = |outcome: Outcome<Candidates>| outcome.found().is_some();
        let without_rivals = evidence.candidates(&Options::new());
        for row in liked(&marks) {
            evidence.add_rivals(row, &NegativeSystem::favoring(&dataset, &[row]).unwrap());
        }
        let in_parts = evidence.candidates(&Options::new());
        mattered += usize::from(fits(without_rivals) != fits(whole.clone()));
        assert_eq!(in_parts, whole);
    }
    assert!(mattered > 10, "{mattered}");
}

#[test]
fn bad_marks_are_errors_and_a_spent_budget_is_unknown() {
    let dataset = random_table(&mut Random::seed_from_u64(2), 30, 4, 5);
    let error = |marks: &[Mark]| learn(&dataset, marks, &Options::new()).unwrap_err();
    assert_eq!(error(&[Mark::Dislike(1)]), ElicitError::DislikesWithoutLikes);
    assert_eq!(error(&[Mark::Like(1), Mark::Dislike(1)]), ElicitError::MarkedBothWays(1));
    assert!(matches!(error(&[Mark::Like(999)]), ElicitError::Dataset(_)));

    let best: Vec<_> = dataset.skyline().ones().collect();
    let spent = Options::new().budget(Budget::from_now(Duration::ZERO));
    let marks = [Mark::Like(best[0]), Mark::Dislike(best[1])];
    assert_eq!(learn(&dataset, &marks, &spent).unwrap(), Outcome::Unknown);
}
