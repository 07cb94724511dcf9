//! Notes and refusals carry their remedies as values.

use pskyline::table::{Note, Remedy};
use pskyline::{Attributes, Problem, Proposal, ReadOptions, Scope, Table};

fn table(text: &str) -> Table {
    Table::from_bytes(text.into(), &ReadOptions::new()).unwrap()
}

fn assert_offers_missing(note: &Note, word: &str) {
    assert_eq!(note.remedy(), Some(&Remedy::Missing(word.into())), "{note}");
    assert!(!note.fact().contains("--") && note.as_str().ends_with(&format!("--na {word}")));
}

#[test]
fn the_notes_of_a_problem_keep_their_remedies() {
    let table = table("price,size\n0,1\n5,2\n7,3\n9,big\n");
    let attributes: Attributes = "low(price), size".parse().unwrap();
    let problem = Problem::new(&table, attributes.preference(), &Scope::new()).unwrap();
    let [words, placeholder] = problem.remarks() else { panic!("{:?}", problem.notes()) };
    assert_offers_missing(words, "big");
    assert_offers_missing(placeholder, "0");
    assert_eq!(problem.notes(), [words.to_string(), placeholder.to_string()]);
}

#[test]
fn a_proposal_keeps_its_remedies() {
    let proposal = Proposal::new(&table("rating,user rating\n0,0\n4.5,0\n4,0\n3.5,4\n5,5\n"));
    assert_offers_missing(proposal.caution_remarks().next().unwrap().1, "0");
    assert_offers_missing(proposal.left_out_remarks().next().unwrap().1, "0");
}

#[test]
fn what_needs_repeats_asks_for_them() {
    let table = table("seed,time\n1,5\n2,6\n");
    for (text, scope) in
        [("low(mean(time))", Scope::new()), ("low(time)", Scope::new().across(["seed"]))]
    {
        let error = Problem::new(&table, &text.parse().unwrap(), &scope).unwrap_err();
        assert_eq!(error.remedies(), [pskyline::Remedy::Per]);
        assert!(!error.to_string().contains("--"), "{error}");
    }
}
