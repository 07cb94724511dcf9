//! What is proposed for a table, and whether the learned preference is written as it was learned.

use pskyline::*;

fn table(text: &str) -> Table {
    Table::from_bytes(text.into(), &ReadOptions::new()).unwrap()
}

#[test]
fn a_proposal_keeps_the_price_and_names_what_it_leaves_out() {
    let line = |row: usize| {
        let price = if row == 4 { "sold out".into() } else { format!("${}", 90 + row * row) };
        let (fee, weight) = if row.is_multiple_of(3) {
            (row.to_string(), row.to_string())
        } else {
            Default::default()
        };
        let (brand, disk) =
            (["Alba", "alba ", "Bora"][row % 3], ["1 TB SSD", "256 GB SSD"][row % 2]);
        let speed = if row == 7 { "n.y.".into() } else { (row % 5 + 2).to_string() };
        let short = if row == 9 { "ask".into() } else { format!("{}k", row + 20) };
        format!(
            "{row},Model {row},{brand},{price},{fee},{weight},{},new,{disk},{speed},{short}\n",
            row % 4
        )
    };
    let header = "sku,name,brand,price,fee,weight,user rating,state,disk,speed,rent\n";
    let table = table(&(header.to_owned() + &(0..30).map(line).collect::<String>()));
    let proposal = Proposal::new(&table);
    let text = proposal.attributes().unwrap().to_string();
    assert_eq!(
        text,
        r#"brand, low(number(price)), low(fee), high("user rating"), number(disk), number(speed)"#
    );
    let attributes: Attributes = text.parse().unwrap();
    assert_eq!(attributes.open().len(), 3);
    Problem::new(&table, attributes.preference(), &Scope::new()).unwrap();

    let told = |all: Vec<(&str, &str)>, wanted: &[(&str, &str)]| {
        let fits = all
            .iter()
            .zip(wanted)
            .all(|(own, wanted)| own.0 == wanted.0 && own.1.contains(wanted.1));
        assert!(fits && all.len() == wanted.len(), "{all:?}");
    };
    told(
        proposal.cautions().collect(),
        &[
            ("price", "sold out"),
            ("fee", "20 of 30"),
            ("user rating", "unrated"),
            ("disk", "1000 (in GB)"),
            ("speed", "n.y."),
        ],
    );
    // The first number of `21k` is not its value, so only the flag mends the rent.
    let left_out = [
        ("sku", "names"),
        ("name", "names"),
        ("weight", "20 of 30"),
        ("state", "one value"),
        ("rent", "--na ask"),
    ];
    told(proposal.left_out().collect(), &left_out);
}

#[test]
fn a_rating_that_most_rows_lack_is_not_proposed() {
    let proposal = Proposal::new(&table("price,rating\n15,0\n19,4.5\n12,0\n17,0\n14,3\n"));
    assert_eq!(proposal.attributes().unwrap().to_string(), "low(price)");
    assert!(proposal.left_out().all(|(_, reason)| reason.contains("0 in 3 of 5 rows")));
}

#[test]
fn a_bare_column_of_names_gets_a_note_and_text_with_a_direction_is_refused() {
    let table = table(
        &("name,kind,x\n".to_owned()
            + &(0..40).map(|row| format!("n{row}x,a,{row}\n")).collect::<String>()),
    );
    let problem = |text: &str| {
        let attributes: Attributes = text.parse().unwrap();
        Problem::new(&table, attributes.preference(), &Scope::new())
    };
    assert!(problem("name, x").unwrap().notes()[0].contains("a word of its own"));
    assert!(problem("high(kind), x").unwrap_err().to_string().contains("order("));
}

/// A row's price, size and speed, and the index of its brand.
type Row = ([f64; 3], usize);
const BRANDS: [&str; 5] = ["Alba", "O'Bora, \"the\" (new)", "7", "in", ""];

/// The gain that the documents of `Role` give a value.
fn gain(role: &choice::Role, value: f64) -> f64 {
    let felt =
        |own: f64| role.ratios_from().map_or(own, |from| (own.max(role.ends()[0]) - from).ln());
    let [low, high] = role.ends().map(felt);
    let is_low = role.direction() == Some(choice::Direction::Low);
    let place = |own: f64| {
        (if is_low { high - felt(own) } else { felt(own) - low } / (high - low)).min(2.0)
    };
    let taper =
        |own: f64| if role.taper() == choice::Taper::Root && own > 0.0 { own.sqrt() } else { own };
    let gain = match role.ideal() {
        _ if value.is_nan() => role.blank(),
        Some(ideal) => 1.0 - (place(value) - place(ideal)).abs(),
        _ => taper(place(value)),
    };
    let Some(limit) = role.limit() else { return gain };
    let is_met = if is_low { value <= limit.value } else { value >= limit.value };
    (1.0 - limit.share) * gain + limit.share * f64::from(is_met)
}

#[test]
fn a_weighers_expression_is_the_sum_that_the_roles_describe() {
    let row = |at: usize| -> Row {
        let price =
            if at == 299 { 1e9 } else { (20.0 * 1.04_f64.powi((at * 37 % 101) as i32)).round() };
        let speed = if at % 29 == 28 { f64::NAN } else { (at * 17 % 53) as f64 };
        ([price, (at * 61 % 103 + 10) as f64, speed], at * at / 3 % 5)
    };
    let line = |at: usize| {
        let ([price, size, speed], brand) = row(at);
        format!("{price},{size},{speed},\"{}\"\n", BRANDS[brand].replace('"', "\"\""))
    };
    let table = table(
        &("price,size,speed,the brand\n".to_owned() + &(0..300).map(line).collect::<String>()),
    );
    let request = Request::new(&table, r#"low(price), size, high(speed), "the brand""#).unwrap();
    let request = request.budget(Budget::unlimited());

    type Taste = fn(Row) -> f64;
    let tastes: [(Taste, &str); 4] = [
        (|([price, size, speed], _)| size / 30.0 + speed / 20.0 - price.ln(), "log("),
        (
            |([price, size, speed], _)| speed / 20.0 - price.ln() - 2.0 * (size / 50.0).ln().abs(),
            "abs(",
        ),
        (
            |([price, _, speed], brand)| {
                [0.0, 3.0, 2.0, 1.0, 0.0][brand] + speed / 20.0 - price.ln()
            },
            "true(\"the brand\"",
        ),
        (
            |([price, size, speed], _)| {
                size + speed - price / 20.0 - f64::from(price > 150.0) * 150.0
            },
            "<= 0)",
        ),
    ];
    for (taste, form) in tastes {
        let pairs = (0..299)
            .map(|at| (at, (at * 7 + 13) % 299))
            .map(|(a, b)| (a, b, taste(row(a)) - taste(row(b))));
        let pairs = pairs.filter(|&(a, b, _)| !(row(a).0[2] + row(b).0[2]).is_nan());
        let marks: Vec<_> = pairs
            .map(|(a, b, lead)| if lead > 0.0 { Mark::Prefer(a, b) } else { Mark::Prefer(b, a) })
            .collect();
        let finding = request.clone().marks(marks).learn().unwrap();
        let (text, estimate) = (finding.preference().to_string(), finding.estimate().unwrap());
        let roles = estimate.roles();
        assert!(text.contains(form) && estimate.balance() == 0.0, "{text}");

        let written = Problem::new(&table, &text.parse().unwrap(), &Scope::new()).unwrap();
        for at in 0..299 {
            let (values, brand) = row(at);
            let numbers = roles.iter().zip(values).filter(|each| each.0.weight() > 0.0);
            let word =
                roles[3].words().iter().find(|word| word.text.as_deref() == Some(BRANDS[brand]));
            let sum = numbers.map(|(role, value)| role.weight() * gain(role, value)).sum::<f64>()
                + roles[3].weight() * word.map_or(0.0, |word| word.gain);
            let value = written.value(algebra::Attribute::new(0).unwrap(), at).unwrap();
            assert!((value - sum).abs() < 0.004, "row {at}: {value} against {sum} in {text}");
        }
        assert!(estimate.rows().contains(&written.best().unwrap().rows()[0]), "{text}");
    }
}
