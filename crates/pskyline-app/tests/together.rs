//! Joint lists against the plain meaning of limits, on random tables and people.

use pskyline::{Attributes, Budget, Missing, ReadOptions, Table};
use pskyline_app::{Arrangement, Change, Member, Spec, together};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

const MAKES: [&str; 3] = ["Alba", "Bora", "Cira"];

/// A price, a size that may be blank, and a make.
type Row = (u32, Option<u32>, &'static str);
/// Its text, and its meaning.
type Limit = (String, Box<dyn Fn(&Row) -> bool>);

fn limit(random: &mut Random) -> Limit {
    let (bound, make) = (random.random_range(5..95), *MAKES.choose(random).unwrap());
    match random.random_range(0..5) {
        0 => (format!("price <= {bound}"), Box::new(move |row| row.0 <= bound)),
        1 => (format!("price > {bound}"), Box::new(move |row| row.0 > bound)),
        2 => (format!("size >= {bound}"), Box::new(move |row| row.1 >= Some(bound))),
        3 => (format!("make != {make}"), Box::new(move |row| row.2 != make)),
        _ => (
            format!("make = {make} or price < {bound}"),
            Box::new(move |row| row.2 == make || row.0 < bound),
        ),
    }
}

fn member(limits: &mut Vec<Limit>, table: &Table, random: &mut Random) -> Member {
    let attributes = ["low(price)", "high(size)", "low(price), high(size)"].choose(random).unwrap();
    let attributes = attributes.parse::<Attributes>().unwrap().preference().criteria().to_vec();
    let texts = Vec::from_iter(limits.iter().map(|own| own.0.clone()));
    let (flagged, stated) = texts.split_at(random.random_range(0..=texts.len()));
    let change = match random.random() {
        true => Change::Dislike(random.random_range(0..table.row_count())),
        false => Change::Arrange(Some(Arrangement::Weights(vec![1.0; attributes.len()]))),
    };
    let by = Vec::from_iter(random.random_bool(0.15).then(|| "make".to_owned()));
    let spec =
        Spec { attributes, filters: flagged.into(), limits: stated.into(), by, ..Spec::default() };
    let mut spec = spec.changed([change], table).unwrap();
    if spec.attributes[0].column() == "size" && random.random() {
        spec.missing = Missing::Drop;
        limits.push(("size != NA".into(), Box::new(|row| row.1.is_some())));
    }
    Member {
        name: format!("person {}", random.random::<u32>()),
        spec,
        memory: None,
        notes: Vec::new(),
    }
}

#[test]
fn no_row_breaks_a_limit_unless_it_is_marked_as_the_closest() {
    let mut clashes = 0;
    for seed in 0..40 {
        let random = &mut Random::seed_from_u64(seed);
        let row = |_| {
            let size = Some(random.random_range(1..100)).filter(|_| random.random_bool(0.9));
            (random.random_range(1..100), size, *MAKES.choose(random).unwrap())
        };
        let rows: Vec<Row> = (0..20).map(row).collect();
        let line = |row: &Row| {
            format!("{},{},{}\n", row.0, row.1.map_or(String::new(), |own| own.to_string()), row.2)
        };
        let text = "price,size,make\n".to_owned() + &String::from_iter(rows.iter().map(line));
        let table = Table::from_bytes(text.into(), &ReadOptions::new()).unwrap();
        let mut limits: Vec<Vec<Limit>> = (0..2 + seed % 2)
            .map(|_| (0..random.random_range(0..4)).map(|_| limit(random)).collect())
            .collect();
        let members = Vec::from_iter(limits.iter_mut().map(|own| member(own, &table, random)));
        let top = random.random_bool(0.3).then(|| random.random_range(1..25));
        let list = together(&table, &Spec::default(), &members, top, &Budget::unlimited());
        let list = list.unwrap_or_else(|error| panic!("seed {seed}: {error}")).list;

        let broken_by = |row: &Row| {
            let each = limits
                .iter()
                .enumerate()
                .flat_map(|(who, all)| all.iter().map(move |own| (who, own)));
            Vec::from_iter(
                each.filter(|own| !(own.1.1)(row)).map(|(who, own)| (who, own.0.clone())),
            )
        };
        let broken = Vec::from_iter(list.rows.iter().map(|&row| broken_by(&rows[row])));
        assert!(!list.rows.is_empty(), "seed {seed}");
        let Some((demands, breaks)) = list.joint.unwrap().clash else {
            assert!(broken.iter().all(Vec::is_empty), "seed {seed}: {broken:?}");
            continue;
        };
        clashes += 1;
        assert_eq!(breaks, broken, "seed {seed}");
        let can_be_met = |spared: Option<usize>| {
            let kept = demands.iter().enumerate().filter(|own| Some(own.0) != spared);
            rows.iter().any(|row| kept.clone().all(|own| !broken_by(row).contains(own.1)))
        };
        assert!(
            !can_be_met(None) && (0..demands.len()).all(|at| can_be_met(Some(at))),
            "seed {seed}"
        );
    }
    assert!((8..32).contains(&clashes), "{clashes}");
}
