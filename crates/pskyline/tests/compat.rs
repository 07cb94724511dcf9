//! Each deprecated way gives what the present one does.

#![allow(deprecated)]

use pskyline::algebra::AttributeSet;
use pskyline::elicit::{Answer, Question, Response};
use pskyline::*;
use serde_json::json;

const ATTRIBUTES: &str = "low(price), high(memory), high(year)";
const MARKS: [Mark; 2] = [Mark::Prefer(1, 2), Mark::Prefer(9, 5)];

fn laptops(rows: std::ops::Range<usize>) -> Table {
    let line = |at: usize| {
        let (memory, brand) = (128 << (at * 7 % 5), ["Alba", "Bora"][at % 3 / 2]);
        let price = 200 + memory / 2 + at * 37 % 101 * 9;
        format!("m{at},{price},{memory},{},{brand}\n", 2000 + at * 11 % 23)
    };
    let text = "id,price,memory,year,brand\n".to_owned() + &rows.map(line).collect::<String>();
    Table::from_bytes(text.into(), &ReadOptions::new()).unwrap()
}

/// On all rows but the first.
fn request<'a>(table: &'a Table, attributes: &str) -> Request<'a> {
    let (attributes, rows) = (attributes.parse::<Attributes>().unwrap(), 1..table.row_count());
    let problem =
        Problem::new(table, attributes.preference(), &Scope::new().within(rows.collect()));
    Request::on(problem.unwrap()).seed(3)
}

#[test]
fn a_short_list_is_a_strict_finding() {
    let table = laptops(0..60);
    for (approach, method) in
        [(Approach::Maximal, Method::Maximal), (Approach::Likely, Method::Likely)]
    {
        let liked = request(&table, ATTRIBUTES).problem().best().unwrap().rows()[0];
        for marks in [&MARKS[..], &[Mark::Like(liked)], &[Mark::Prefer(1, 2), Mark::Prefer(2, 1)]] {
            let request = request(&table, ATTRIBUTES).method(approach).lenient(true);
            let (request, options) = (request.marks(marks.to_vec()), Options::new().method(method));
            let (problem, new) = (request.problem(), request.learn().unwrap());
            let old =
                problem.learn(marks, &options.seed(3).lenient(true)).unwrap().found().unwrap();
            assert_eq!((old.rows(), old.preference()), (new.rows(), new.preference()));
            assert_eq!((old.dropped(), old.trace()), (new.dropped(), new.trace()));
            assert_eq!((old.edge_chances(), old.is_cut_short()), (new.edge_chances(), false));
            assert_eq!(old.confidence().map(|own| own.rows().collect()), new.chances());
            assert_eq!(problem.skyline_size(), problem.pareto_front().unwrap().rows().len());

            let tree = importance_tree(old.preference(), problem.idle_attributes(&old));
            assert!(new.account().to_string().contains(&tree));
            let seven = request.clone().top(7).learn().unwrap();
            assert_eq!(problem.resized(old, 7).unwrap().rows(), seven.rows());
        }
    }
}

#[test]
fn a_conflict_is_an_outcome_and_a_row_out_of_scope_is_an_error() {
    let (table, circle) = (laptops(0..60), [Mark::Prefer(1, 2), Mark::Prefer(2, 1)]);
    let request = request(&table, ATTRIBUTES).method(Approach::Maximal).marks(circle);
    let (problem, Err(Error::Conflict(conflict))) = (request.problem(), request.learn()) else {
        panic!("a circle fits no preference");
    };
    let old = problem.learn(&circle, &Options::new().seed(3)).unwrap();
    assert_eq!(old, Outcome::Impossible(conflict));

    let outside = [Response::new(Question::new(0, 1), Answer::First)];
    assert!(problem.learn(&[Mark::Like(0)], &Options::new()).is_err());
    assert!(problem.interview(&[], &outside, 0).is_err());
    assert!(problem.dialogue(AttributeSet::EMPTY, &[], &outside, 0, &Budget::default()).is_err());
}

#[test]
fn an_interview_asks_what_the_likely_method_does() {
    let table = laptops(0..60);
    let other = request(&table, "low(price)");
    let request = request(&table, ATTRIBUTES).method(Approach::Likely).dialogue(true).marks(MARKS);
    let (problem, new) = (request.problem(), request.learn().unwrap());
    let old = problem.interview(&MARKS, &[], 3).unwrap().found().unwrap();
    assert_eq!((old.question(), old.is_settled()), (new.question(), new.is_settled()));

    let list = problem.try_estimate(&old).unwrap();
    assert_eq!(list.preference().expression(), old.estimate().expression());
    assert!(list.rows().iter().copied().eq(old.estimate().best().ones().filter(|&row| row > 0)));
    assert_eq!(problem.estimate(&old), list);

    let other = other.problem();
    assert!(other.try_estimate(&old).is_err());
    assert_eq!(other.estimate(&old).rows(), other.pareto_front().unwrap().rows());
}

#[test]
fn advice_is_a_robust_finding() {
    let (table, later, budget) = (laptops(0..60), laptops(1..61), Budget::unlimited());
    for (text, top) in [(ATTRIBUTES, None), ("low(price), memory, brand", Some(4))] {
        let (other, first) = (request(&later, text), request(&table, text).marks(MARKS).top(top));
        let (problem, open) = (first.problem(), text.parse::<Attributes>().unwrap().open());
        let mut dialogue = problem.dialogue(open, &MARKS, &[], 3, &budget).unwrap();
        let agrees = |dialogue: &Dialogue| {
            let old = problem.advise(dialogue, top).unwrap();
            let new = first.clone().responses(dialogue.responses().to_vec()).learn().unwrap();
            assert_eq!((old.rows(), old.preference()), (new.rows(), new.preference()));
            assert_eq!(
                (Some(old.covers()), old.skyline_size()),
                (new.covers(), new.skyline_size())
            );
            assert_eq!((old.edge_chances(), json!(old)), (new.edge_chances(), json!(new)));
            assert_eq!(old.words(), new.account().to_string());
            assert_eq!(old.estimate().question(), new.question());
        };
        for answer in [Answer::First, Answer::Skip] {
            dialogue.answer(answer, &budget).unwrap();
            agrees(&dialogue);
        }
        assert!(dialogue.revise(vec![Mark::Like(0)], Vec::new(), &budget).is_err());
        assert_eq!((dialogue.marks(), dialogue.responses().len()), (&MARKS[..], 2));
        dialogue.revise(MARKS.into(), Vec::new(), &budget).unwrap();
        agrees(&dialogue);
        assert!(other.problem().advise(&dialogue, None).is_err());
    }
}

#[test]
fn saved_answers_open_what_an_answer_file_writes_and_write_versions_1_and_2() {
    let (folder, table) = (tempfile::tempdir().unwrap(), laptops(0..9));
    for (text, version) in [(ATTRIBUTES, 1), ("low(price), memory, brand", 2)] {
        let (path, request) = (folder.path().join(version.to_string()), request(&table, text));
        AnswerFile::open(&path).unwrap().save(&request.clone().marks([Mark::Like(4)])).unwrap();
        let attributes = SavedAnswers::attributes_in(&path).unwrap();
        assert_eq!(attributes.to_string(), text);
        let open = || match version {
            1 => SavedAnswers::open(&path, request.problem()).unwrap(),
            _ => SavedAnswers::open_with(&path, request.problem(), attributes.open()).unwrap(),
        };
        let (mut old, said) = (open(), [Response::new(Question::new(1, 2), Answer::Neither)]);
        assert_eq!((old.marks(), old.is_robust()), (&[Mark::Like(4)][..], Some(true)));
        old.set_robust(version == 2);
        old.save(&[Mark::Like(5)], &said).unwrap();
        let written = std::fs::read_to_string(&path).unwrap();
        assert!(written.contains(&format!("\"version\": {version}")));
        let new = AnswerFile::open(&path).unwrap().answers_for(request.problem()).unwrap();
        assert_eq!((new.marks(), new.responses()), (&[Mark::Like(5)][..], &said[..]));
        assert_eq!((open().marks(), open().responses()), (new.marks(), new.responses()));
    }
}

#[test]
fn parts_give_the_preference_of_the_whole() {
    let table = laptops(0..60);
    let request = request(&table, ATTRIBUTES).method(Approach::Maximal).tries(1);
    let liked = request.problem().best().unwrap().rows()[0];
    let (problem, marks) = (request.problem(), [Mark::Like(liked)]);
    let summary: PartSummary = problem.summarize(&[liked]).unwrap().merge(&PartSummary::default());
    let summary = PartSummary::from_bytes(&summary.to_bytes()).unwrap();
    let old = problem.candidates(&marks, &summary, &Options::new().seed(3).tries(1)).unwrap();
    let new = request.clone().marks(marks).learn().unwrap();
    assert_eq!(old, Outcome::Found(vec![new.preference().clone()]));

    let banded = "low(price, within=50)".parse().unwrap();
    assert_eq!(Problem::anchors(&table, &banded, &Scope::new()).unwrap(), [0]);
}

#[test]
fn the_helpers_still_help() {
    let table = laptops(0..60);
    let (request, attributes) = (request(&table, ATTRIBUTES), ATTRIBUTES.parse::<Attributes>());
    assert_eq!(&parse_attributes(ATTRIBUTES).unwrap(), attributes.unwrap().preference());
    assert_eq!(Attributes::usable(&table).unwrap().to_string(), "price, memory, year");
    let new = request.problem().row_with_id(&table, "id", "M7").unwrap();
    assert_eq!((row_with_id(&table, "id", "M7").unwrap(), new), (7, 7));
    assert_eq!(renumbered(MARKS[0], |row| row + 1), Mark::Prefer(2, 3));
    assert_eq!(marks_as_json(&[Mark::Like(0)]), json!({ "like": [1], "dislike": [] }));
    assert_eq!(answer_named(name_of_answer(Answer::Neither)).unwrap(), Answer::Neither);
}
