//! One request for every method, and answers about rows that are not in use.

use pskyline::elicit::{Answer, Question, Response};
use pskyline::*;

fn table(text: &str) -> Table {
    Table::from_bytes(text.into(), &ReadOptions::new()).unwrap()
}

/// A price, a memory in GB and a day in May, for one of many rows.
fn values(at: usize) -> [usize; 3] {
    let memory = 128 << (at * 7 % 5);
    [200 + memory / 2 + at * 37 % 101 * 9, memory, at * 11 % 28 + 1]
}

fn laptops(rows: std::ops::Range<usize>) -> Table {
    let line = |at: usize| {
        let [price, memory, day] = values(at);
        let memory =
            if memory > 1000 { format!("{} TB", memory / 1024) } else { format!("{memory} GB") };
        format!("m{at},${price},{memory},2024-05-{day:02},{}\n", ["Alba", "Bora"][at % 3 / 2])
    };
    table(&("name,price,memory,made,brand\n".to_owned() + &rows.map(line).collect::<String>()))
}

const ATTRIBUTES: &str = "low(price), high(memory), high(made), brand";

/// Among the first 60 rows, for someone to whom a GB is worth so many cents.
fn comparisons(cents: i64) -> Vec<Mark> {
    let worth = |at: usize| cents * values(at)[1] as i64 - 100 * values(at)[0] as i64;
    let mark = |(a, b)| if worth(a) > worth(b) { Mark::Prefer(a, b) } else { Mark::Prefer(b, a) };
    (0..30).map(|at| mark((at, 30 + (at * 7 + 1) % 30))).collect()
}

#[test]
fn each_method_gives_what_its_own_function_does() {
    let (table, marks) = (laptops(0..60), &comparisons(0)[..4]);
    let request =
        Request::new(&table, "low(price), high(memory)").unwrap().marks(marks.to_vec()).seed(3);
    let problem = request.problem();
    for (approach, method) in
        [(Approach::Maximal, Method::Maximal), (Approach::Likely, Method::Likely)]
    {
        let finding = request.clone().method(approach).learn().unwrap();
        let own =
            problem.learn(marks, &Options::new().method(method).seed(3)).unwrap().found().unwrap();
        assert_eq!((finding.rows(), finding.preference()), (own.rows(), own.preference()));
    }
    let dialogue =
        problem.dialogue(Default::default(), marks, &[], 3, &Budget::unlimited()).unwrap();
    let advice = problem.advise(&dialogue, None).unwrap();
    assert_eq!(serde_json::json!(request.learn().unwrap()), serde_json::json!(advice));

    let other = laptops(1..61);
    let other = Request::new(&other, "low(price), high(memory)").unwrap();
    assert!(other.problem().advise(&dialogue, None).is_err());
}

#[test]
fn a_memory_never_changes_a_result() {
    let (memory, tables) = (Memory::default(), [laptops(0..60), laptops(1..61)]);
    let response = Response::new(Question::new(3, 4), Answer::Neither);
    for (table, count, seed) in [(0, 3, 0), (0, 4, 0), (1, 4, 0), (1, 4, 1), (1, 2, 1)] {
        let request = Request::new(&tables[table], ATTRIBUTES).unwrap().seed(seed);
        let request = request.marks(comparisons(50).into_iter().take(count)).responses([response]);
        let [alone, sharing] = [request.clone(), request.memory(memory.clone())]
            .map(|own| serde_json::json!(own.learn().unwrap()));
        assert_eq!(alone, sharing);
    }
}

#[test]
fn a_refusal_carries_its_remedies() {
    let table = laptops(0..60);
    let remedies = |attributes, marks: &[Mark]| {
        let request = Request::new(&table, attributes).unwrap().method(Approach::Maximal);
        request.marks(marks.to_vec()).learn().unwrap_err().remedies()
    };
    let circle = [Mark::Prefer(0, 2), Mark::Prefer(2, 0)];
    let found = remedies("low(price), high(memory)", &circle);
    assert_eq!(found, [Remedy::TakeBack(circle.into()), Remedy::Robust]);
    let found = remedies("low(price), brand", &[Mark::Like(0)]);
    assert_eq!(found, [Remedy::Direction("brand".into()), Remedy::Robust]);
    let late =
        Request::new(&table, ATTRIBUTES).unwrap().budget(Budget::from_now(Default::default()));
    assert_eq!(late.learn().unwrap_err().remedies(), [Remedy::MoreTime]);
}

#[test]
fn a_row_that_is_gone_counts_just_as_one_out_of_scope() {
    let (all, later) = (laptops(0..200), laptops(60..200));
    let attributes: Attributes = ATTRIBUTES.parse().unwrap();
    let scope = Scope::new().within((60..200).collect());
    for cents in [10, 300] {
        let limited = Request::on(Problem::new(&all, attributes.preference(), &scope).unwrap());
        let limited = limited.marks(comparisons(cents));
        let answers = limited.said().moved(&all, &later).unwrap();
        assert!(answers.note().unwrap().contains("60 have changed or gone"));
        let moved = Request::new(&later, ATTRIBUTES).unwrap().answers(answers).learn().unwrap();

        let limited = limited.learn().unwrap();
        let in_all = moved.chances().unwrap().into_iter().map(|(row, chance)| (row + 60, chance));
        assert_eq!(in_all.collect::<Vec<_>>(), limited.chances().unwrap());
        let worth = |at: usize| cents * values(at)[1] as i64 - 100 * values(at)[0] as i64;
        let best = (60..200).map(worth).max();
        assert_eq!(limited.rows().iter().map(|&row| worth(row)).max(), best);
    }
}

#[test]
fn rates_are_told_in_the_files_units() {
    let table = laptops(0..60);
    let request = Request::new(&table, "low(price), high(memory)").unwrap().marks(comparisons(50));
    let words = request.learn().unwrap().account().to_string();
    let (_, rest) =
        words.split_once("To raise memory by 100 GB, you would pay about $").expect(&words);
    let dollars: f64 = rest.split(' ').next().unwrap().parse().unwrap();
    assert!((25.0..100.0).contains(&dollars), "{words}");
}

#[test]
fn a_file_that_another_program_has_written_is_not_replaced() {
    let (folder, table) = (tempfile::tempdir().unwrap(), laptops(0..9));
    let path = folder.path().join("a.json");
    let request = Request::new(&table, ATTRIBUTES).unwrap();
    let [mut first, mut second] = [(); 2].map(|()| AnswerFile::open(&path).unwrap());
    first.save(&request.clone().marks([Mark::Like(4)])).unwrap();
    assert!(second.is_outdated() && second.save(&request).is_err());

    // The type of the first releases opens version 3, and writes version 2 as it did.
    let attributes: Attributes = ATTRIBUTES.parse().unwrap();
    let open = || SavedAnswers::open_with(&path, request.problem(), attributes.open()).unwrap();
    assert_eq!(open().marks(), [Mark::Like(4)]);
    open().save(&[Mark::Like(5)], &[]).unwrap();
    assert!(std::fs::read_to_string(&path).unwrap().contains("\"version\": 2"));
    let answers = AnswerFile::open(&path).unwrap().answers_for(request.problem()).unwrap();
    assert_eq!(answers.marks(), [Mark::Like(5)]);
}
