//! Parsing and printing.

use pskyline_algebra::*;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

#[track_caller]
fn check(text: &str, canonical: &str) {
    let preference: Preference = text.parse().unwrap();
    assert_eq!(preference.to_string(), canonical);
    assert_eq!(canonical.parse::<Preference>().unwrap(), preference);
}

#[track_caller]
fn check_error(text: &str, place: &str, cause: &str) {
    let error = text.parse::<Preference>().unwrap_err();
    assert_eq!(&text[error.span()], place);
    assert!(error.message().contains(cause), "{error}");
}

#[test]
fn printing_is_canonical() {
    check("min(b) ⊗ MAX(a)", "high(a) * low(b)");
    check("((low(b)) & (low(a) & low(c)))", "low(b) & low(a) & low(c)");
    check("around( size , +015.60 )", "around(size, 15.6)");
    check(r#"order(cut, "Ideal", "Very Good")"#, r#"order(cut, Ideal, "Very Good")"#);
    check(r#"low("a\"b\\\u{1b}")"#, r#"low("a\"b\\\u{1b}")"#);
    check("low(Sepal.Width) * low(größe)", r#"low("Sepal.Width") * low(größe)"#);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    check_error("", "", "expected low(column)");
    check_error("price", "price", "expected low(column)");
    check_error("low(a) * min(a)", "min(a)", "used twice");
    check_error("low(a), low(b)", ",", "expected * (equally");
    check_error("(low(a) * low(b)", "(", "never closed");
    check_error("low(a))", ")", "closes nothing");
    check_error("low(unit price)", "price", "double quotes");
    check_error("low('a')", "'", "double quotes");
    check_error("low(\"a)", "\"", "never closed");
    check_error("around(a, inf)", "inf", "finite number");
    check_error("order(a)", "order(a)", "best first");
    check_error("order(a, x, x)", "order(a, x, x)", "listed twice");
}

#[test]
fn mixed_operators_show_both_readings() {
    let text = "low(a) * low(b) & low(c)";
    check_error(text, "&", "(low(a) * low(b)) & low(c)");
    check_error(text, "&", "low(a) * (low(b) & low(c))");
}

#[test]
fn limits_are_64_attributes_and_200_parentheses() {
    let wide = |count| (0..count).map(|i| format!("low(c{i})")).collect::<Vec<_>>().join(" * ");
    assert_eq!(wide(64).parse::<Preference>().unwrap().criteria().len(), 64);
    check_error(&wide(65), "low(c64)", "at most 64");
    let deep = |depth| format!("{}low(a){}", "(".repeat(depth), ")".repeat(depth));
    check(&deep(200), "low(a)");
    check_error(&deep(201), "(", "deeper than 200");
    check_error(&deep(100_000), "(", "deeper than 200");
}

#[test]
fn lists_of_criteria_are_separated_by_commas() {
    let criteria = parse_criteria("high(year), order(make, bmw, kia), low(price)").unwrap();
    assert_eq!(
        criteria.iter().map(Criterion::column).collect::<Vec<_>>(),
        ["year", "make", "price"]
    );
    assert!(parse_criteria("low(a) * low(b)").unwrap_err().message().contains("comma"));
}

fn random_text(random: &mut Random, pieces: &[&str], most: usize) -> String {
    (0..random.random_range(0..most)).map(|_| *pieces.choose(random).unwrap()).collect()
}

#[test]
fn printing_parses_back() {
    let pieces =
        ["a", "Z", " ", "\"", "\\", "*", "(", ",", "\n", "\0", "é", "日", "-", "1", "\u{9b}"];
    let random = &mut Random::seed_from_u64(1);
    for _ in 0..2000 {
        let count = random.random_range(1..9);
        let criteria = (0..count).map(|index| {
            let number = format!("{}e{}", random.random::<i32>(), random.random_range(-60..60));
            let order = match random.random_range(0..4) {
                0 => AttributeOrder::Low,
                1 => AttributeOrder::High,
                2 => AttributeOrder::Around(number.parse().unwrap()),
                _ => AttributeOrder::Listed(vec![random_text(random, &pieces, 4), "x".into()]),
            };
            Criterion::new(format!("{}{index}", random_text(random, &pieces, 4)), order).unwrap()
        });
        let criteria: Vec<_> = criteria.collect();
        let mut trees: Vec<Expression> =
            AttributeSet::first_n(count).unwrap().iter().map(Into::into).collect();
        while trees.len() > 1 {
            trees.shuffle(random);
            let operator = *[Operator::Pareto, Operator::Prioritized].choose(random).unwrap();
            let joined = Expression::join(operator, trees.drain(..2)).unwrap();
            trees.push(joined);
        }
        let tree = trees.remove(0);
        assert_eq!(tree.to_string().parse::<Expression>().unwrap(), tree);

        let text = Preference::new(criteria.clone(), tree.clone()).unwrap().to_string();
        assert!(!text.contains(char::is_control));
        // Equality of preferences goes through printing, so compare the trees themselves.
        let parsed: Preference = text.parse().unwrap();
        let renumbered = parsed.expression().display_with(&|attribute| {
            let criterion = &parsed.criteria()[attribute.index()];
            Attribute::new(criteria.iter().position(|each| each == criterion).unwrap()).unwrap()
        });
        assert_eq!(renumbered.parse::<Expression>().unwrap(), tree);
    }
}

#[test]
fn arbitrary_text_parses_or_gives_a_printable_error() {
    let pieces = [
        "low(a)",
        "high(b)",
        "around(",
        "order(",
        "(",
        ")",
        "*",
        "&",
        "⊗",
        ",",
        "\"",
        "\\",
        "u{",
        "}",
        "c",
        " ",
        "1e",
        "9999999999",
        "-",
        "\u{1b}",
        "日",
    ];
    let random = &mut Random::seed_from_u64(2);
    for _ in 0..50_000 {
        let text = random_text(random, &pieces, 8);
        match text.parse::<Preference>() {
            Ok(preference) => check(&text, &preference.to_string()),
            Err(error) => assert!(!error.to_string().contains('\u{1b}'), "{text:?}"),
        }
    }
}
