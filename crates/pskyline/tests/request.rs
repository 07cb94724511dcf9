//! One request for every method, and answers about rows that are not in use.

use pskyline::elicit::{Answer, Interview, Question, Response};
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

/// All of a finding that a dialogue must leave as it is.
fn told(finding: &Finding<'_>) -> (serde_json::Value, String) {
    (serde_json::json!(finding), finding.account().to_string())
}

#[test]
fn a_dialogue_adds_only_the_question() {
    let table = laptops(0..60);
    let attributes: Attributes = "low(price), high(memory), high(made)".parse().unwrap();
    let problem =
        || Problem::new(&table, attributes.preference(), &Scope::new().within((1..60).collect()));
    for method in [Approach::Likely, Approach::Maximal, Approach::Robust] {
        for seed in 0..3 {
            // The strict methods set this mark aside.
            let request = Request::on(problem().unwrap()).marks([Mark::Prefer(0, 59)]);
            let mut request = request.method(method).seed(seed).dialogue(true);
            for answer in [Answer::First, Answer::Skip, Answer::Second, Answer::Skip] {
                let finding = request.learn().unwrap();
                let said = finding.counted();
                let plain = request.clone().answers(said.clone()).dialogue(false).learn().unwrap();
                assert_eq!(told(&finding), told(&plain), "{method}, seed {seed}");
                if method == Approach::Likely {
                    let dataset = request.problem().dataset();
                    let own = Interview::new(dataset, said.marks(), said.responses(), seed);
                    let own = own.unwrap().found().unwrap();
                    assert_eq!((finding.question(), plain.question()), (own.question(), None));
                    assert_eq!(finding.is_settled(), own.is_settled());
                }
                request =
                    request.responses(finding.question().map(|own| Response::new(own, answer)));
            }
        }
    }
}

#[test]
fn a_lenient_dialogue_goes_on_without_what_it_drops() {
    let table = laptops(0..60);
    let request = Request::new(&table, "low(price), high(memory), high(made)").unwrap();
    let front = request.problem().pareto_front().unwrap().rows().to_vec();
    let beaten = (0..60).find(|row| !front.contains(row)).unwrap();
    let both_ways = [Answer::First, Answer::Second]
        .map(|answer| Response::new(Question::new(front[0], front[1]), answer));
    let request = request.method(Approach::Likely).lenient(true);
    for request in [
        request.clone().responses(both_ways),
        request.clone().marks([Mark::Like(beaten), Mark::Dislike(front[0])]),
    ] {
        let finding = request.clone().dialogue(true).learn().unwrap();
        assert!(!finding.dropped().is_empty());
        assert_eq!(finding.question().is_some(), finding.expected_f() < Some(1.0));
        assert_eq!(told(&finding), told(&request.learn().unwrap()));
    }
}

#[test]
fn a_person_is_learned_from_their_answers() {
    let table = laptops(0..60);
    let request = Request::new(&table, ATTRIBUTES).unwrap().marks(comparisons(50).drain(..3));
    let ana = Person::new("Ana", ATTRIBUTES.parse().unwrap(), request.said().clone());
    let own = ana.request(request.shared_problem().source(), &Scope::new()).unwrap();
    assert_eq!((ana.name(), told(&own.learn().unwrap())), ("Ana", told(&request.learn().unwrap())));
}

#[test]
fn the_expected_f_is_that_of_the_list_that_was_asked_for() {
    let table = laptops(0..60);
    let request = Request::new(&table, "low(price), high(memory), high(made)").unwrap();
    let request = request.method(Approach::Likely).marks([Mark::Prefer(3, 4)]).lenient(true);
    let finding = request.clone().top(60).learn().unwrap();
    // Every sample's best rows are among the 60, and their mean number is the sum of the chances.
    let best: f64 = finding.chances().unwrap().iter().map(|own| own.1).sum();
    let (stated, at_most) = (finding.expected_f().unwrap(), 2.0 * best / (60.0 + best));
    assert!(stated <= at_most && stated > 0.8 * at_most, "{stated} {at_most}");
    let usual = request.learn().unwrap();
    let as_long = request.top(usual.rows().len()).learn().unwrap();
    assert!((as_long.expected_f().unwrap() - usual.expected_f().unwrap()).abs() < 1e-5);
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
}
