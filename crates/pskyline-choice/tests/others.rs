//! Starting from what other people said.

#[expect(dead_code, reason = "the other tests use the rest")]
mod support;

use pskyline_choice::*;
use support::*;

#[test]
fn what_goes_together_for_others_is_expected_of_the_next_person() {
    // Each of the last four rows is good in just one column.
    let mut columns = table(3, 200, 4, 100);
    for (at, column) in columns.iter_mut().enumerate() {
        column.extend((0..4).map(|own| if own == at { 90.0 } else { 10.0 }));
    }
    // One camp minds only the first two columns, and the other only the last two.
    let person = |at: usize| {
        let say = by_utility(|row| columns[at % 2 * 2][row] + columns[at % 2 * 2 + 1][row]);
        (0..25).map(|pair| say((at + 2 * pair) % 200, (at + 2 * pair + 1) % 200)).collect()
    };
    let others: Vec<Vec<Mark>> = (0..20).map(person).collect();
    let alone = Learner::new(&highs(&columns), 0).unwrap();
    let mut helped = alone.with_others(&others, &Budget::unlimited()).unwrap();

    let [first, last] = [Mark::Prefer(200, 202), Mark::Prefer(202, 200)].map(|mark| {
        helped.estimate(&[mark], &[], &Budget::unlimited()).unwrap().prefers(201, 203).unwrap()
    });
    assert!(first > last + 0.08, "{first} against {last}");
}
