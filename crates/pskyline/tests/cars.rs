//! The facade from end to end, on the paper's five cars.

use pskyline::*;

const CARS: &str =
    "make,price,year\nford,30k,2007\nbmw,45k,2008\nkia,20k,2007\nford,40k,2008\nbmw,50k,2006\n";
const ATTRIBUTES: &str = "order(make, bmw, ford, kia), low(price), high(year)";

fn table(text: &str) -> Table {
    Table::from_bytes(text.into(), &ReadOptions::new()).unwrap()
}

fn problem<'a>(table: &'a Table, scope: &Scope) -> Problem<'a> {
    Problem::new(table, ATTRIBUTES.parse::<Attributes>().unwrap().preference(), scope).unwrap()
}

#[test]
fn levels_filters_and_groups() {
    let cars = table(CARS);
    let all = problem(&cars, &Scope::new());
    assert_eq!(all.levels(usize::MAX).unwrap().levels(), [1, 1, 1, 1, 2]);
    assert_eq!((all.at_least(2).unwrap().rows().len(), all.top(2).unwrap().rows().len()), (4, 2));
    let older = Scope::new().filter("year < 2008".parse().unwrap());
    assert_eq!(problem(&cars, &older).best().unwrap().rows(), [0, 2, 4]);
    assert_eq!(problem(&cars, &Scope::new().by(["year"])).best().unwrap().rows(), [0, 1, 2, 3, 4]);
}

#[test]
fn a_missing_value_is_worst_dropped_or_refused() {
    let cars = table(&CARS.replace("45k", ""));
    let preference = "high(year) & order(make, bmw) & low(price)".parse().unwrap();
    let best = |missing| {
        let problem = Problem::new(&cars, &preference, &Scope::new().missing(missing))?;
        problem.best().map(|best| best.rows().to_vec())
    };
    assert_eq!((best(Missing::Worst).unwrap(), best(Missing::Drop).unwrap()), (vec![1], vec![3]));
    assert!(best(Missing::Error).unwrap_err().to_string().contains("price"));
}

#[test]
fn why_names_a_best_row_that_wins() {
    let cars = table(CARS);
    let problem = problem(&cars, &Scope::new());
    let duel = problem.why(4).unwrap().unwrap();
    assert_eq!((duel.rows(), duel.verdict()), ((1, 4), Verdict::Wins));
    assert_eq!(problem.compare(0, 2).unwrap().verdict(), Verdict::TradeOff);
    assert!(problem.why(0).unwrap().is_none() && problem.why(5).is_err());
}

#[test]
fn a_beaten_like_is_impossible_and_a_row_out_of_scope_is_an_error() {
    let cars = table(CARS);
    let learn = |scope: &Scope, marks: &[Mark]| {
        Request::on(problem(&cars, scope)).method(Approach::Maximal).marks(marks.to_vec()).learn()
    };
    let outcome = learn(&Scope::new(), &[Mark::Like(2), Mark::Like(4)]);
    assert!(
        matches!(outcome, Err(Error::Conflict(conflict)) if conflict.marks() == [Mark::Like(4)])
    );
    let scope = Scope::new().filter("year > 2006".parse().unwrap());
    assert!(matches!(learn(&scope, &[Mark::Like(4)]), Err(Error::OutOfScope(4))));
    let newer = problem(&cars, &scope);
    assert!(newer.compare(0, 4).is_err() && newer.why(4).is_err());
}
