//! The text of terms, bands and conditions.

use pskyline_algebra::*;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

#[track_caller]
fn check(text: &str, canonical: &str) {
    let preference: Preference = text.parse().unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(preference.to_string(), canonical);
    let again: Preference = canonical.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(again.to_string(), canonical, "{text}");
}

#[test]
fn a_lone_word_is_a_column() {
    for name in ["1", "a-b", "x+y", "within", "-", "true", "abs", "1e3"] {
        let criterion: Criterion = format!("min({name})").parse().unwrap();
        assert_eq!(criterion, Criterion::new(name, AttributeOrder::Low).unwrap());
    }
    check("order(sold, true, false)", "order(sold, true, false)");
    check("low(within, within=1)", "low(within, within=1)");
}

#[test]
fn printing_is_canonical() {
    check("LOW(price/carat , WITHIN = 10 %)", "low(price / carat, within=10%)");
    check("high((a * b) + (c - (d - 1.50)))", "high(a * b + (c - (d - 1.5)))");
    check(r#"low("1" * 2 - a-b)"#, r#"low("1" * 2 - "a-b")"#);
    check("low(number(c, 1) * number(c, 2))", "low(number(c) * number(c, 2))");
    check("high(true(a<=1))", "true(a <= 1)");
    check("true(a > 1) * low(b)", "true(a > 1) * low(b)");
    check("true(body style not in(a b,'c,d'))", r#"true("body style" not in ("a b", "c,d"))"#);
    check("true(name CONTAINS o'brien)", r#"true(name contains "o'brien")"#);
    check("low(a) * between(a,1,2) * high(a)", "between(a, 1, 2) * high(a) * low(a)");
}

#[test]
fn errors_point_at_the_place() {
    let deep = format!("low({}a{})", "abs(".repeat(100_000), ")".repeat(100_000));
    let long = format!("low(a{})", " + a".repeat(201));
    for (text, place, cause) in [
        ("low(exp(a))", "exp", "no function"),
        ("low(a, within=0)", "0", "positive"),
        ("low(a, within=-5%)", "-5%", "positive"),
        ("low(a, b)", "b", "within="),
        ("around(a, 0, within=5%)", ", within=5%", "percentage of 0"),
        ("between(a, 1, 2, within=1)", ", within=1", "low, high and around"),
        ("between(a, 2, 1)", "2, 1", "lower end"),
        ("low(round(a, 0))", "0", "positive step"),
        ("low(number(a, 0))", "0", "from 1"),
        ("low(abs(a, b))", "abs", "one argument"),
        ("low(a -b)", "-b", "space on each side"),
        ("low(1 + 2)", "low(1 + 2)", "reads no column"),
        ("true(a)", "a", "not one condition"),
        ("true(a > 1", "t", "never closed"),
        (&deep, "abs", "deeper than 200"),
        (&long, "+", "deeper than 200"),
    ] {
        let error = text.parse::<Preference>().unwrap_err();
        assert_eq!(&text[error.span()], place, "{error}");
        assert!(error.message().contains(cause), "{error}");
    }
    let nested = format!("{}a{}", "true(".repeat(2000), " > 0)".repeat(2000));
    assert!(nested.parse::<Preference>().unwrap_err().message().contains("deeper than 200"));
}

#[test]
fn attributes_go_by_their_column_unless_it_is_shared_or_computed() {
    let preference: Preference = "low(a, within=1) * low(b / c) * high(c)".parse().unwrap();
    let names: Vec<_> =
        preference.expression().leaves().into_iter().map(|a| preference.name(a)).collect();
    assert_eq!(names, ["a", "low(b / c)", "high(c)"]);
}

#[test]
fn a_left_side_that_names_a_column_is_that_column() {
    let subject = |text: &str, names: &[&str]| {
        let find = |name: &str| names.contains(&name).then(|| name.to_owned()).ok_or(());
        text.parse::<Condition>().unwrap().resolve(&find).unwrap().subject().clone()
    };
    assert_eq!(subject("p / q > 1", &["p", "q"]).to_string(), "p / q");
    for name in ["p / q", "size\"", "size (in", "made in (x)", "a contains b", "2 * 3", r"a\n"] {
        for text in [format!("{name} > 1"), format!("'{name}' > 1"), format!("\"{name}\" > 1")] {
            assert_eq!(subject(&text, &["p", "q", name]).as_column(), Some(name), "{text}");
        }
    }
    assert_eq!(subject("price in (EUR) in (1)", &["price in (EUR)"]).columns(), ["price in (EUR)"]);
}

fn random_term(random: &mut Random, depth: usize) -> String {
    let name =
        *["a", "\"1\"", "a-b", "\"x y\"", r#""q\"\n""#, "\"-\"", "é"].choose(random).unwrap();
    if depth == 0 {
        return name.into();
    }
    let (kind, sign) = (random.random_range(0..9), ["+", "-", "*", "/"].choose(random).unwrap());
    let [x, y] = [(); 2].map(|()| random_term(random, depth - 1));
    match kind {
        0 | 1 => format!("({x}) {sign} ({y})"),
        2 => format!("-2.5 {sign} {x}"),
        3 => format!("coalesce({x}, {y}, 1e-50)"),
        4 => format!("floor({x}, 0.25)"),
        5 => format!("position({name}, 1, \"a)\")"),
        6 => format!("number({name}, 3)"),
        7 => format!("true({x} in ({name}, \"(,\\\\\"))"),
        _ => format!("true({x} >= {name})"),
    }
}

#[test]
fn printing_parses_back_to_the_same_tree() {
    let random = &mut Random::seed_from_u64(3);
    let settled = |term: &Term| {
        let known = term.columns();
        term.resolve(&|name| known.contains(&name).then(|| name.to_owned()).ok_or(())).unwrap()
    };
    for _ in 0..5000 {
        let text = random_term(random, 3);
        let term: Term = text.parse().unwrap_or_else(|error| panic!("{error}"));
        let again: Term = term.to_string().parse().unwrap();
        assert!(!term.to_string().contains(char::is_control));
        assert!(same_tree(&settled(&term), &settled(&again)), "{text}\n{term}\n{again}");
    }
}

/// Apart from how the left sides of conditions were spelled.
fn same_tree(a: &Term, b: &Term) -> bool {
    let (left, right) = (a.operands(), b.operands());
    let same_root = match (a.node(), b.node()) {
        (TermNode::Holds(a), TermNode::Holds(b)) => a.test() == b.test(),
        (TermNode::Arithmetic(a, ..), TermNode::Arithmetic(b, ..)) => a == b,
        (TermNode::Call(a, _), TermNode::Call(b, _)) => a == b,
        (TermNode::Multiple(a, _, x), TermNode::Multiple(b, _, y)) => (a, x) == (b, y),
        (a, b) => a == b,
    };
    same_root && left.len() == right.len() && left.iter().zip(right).all(|(a, b)| same_tree(a, b))
}

#[test]
fn arbitrary_text_parses_back_or_gives_a_printable_error() {
    let pieces = [
        "low(",
        "true(",
        "abs(",
        "round(",
        "(",
        ")",
        ")",
        ",",
        " + ",
        "-",
        "*",
        "/",
        "a",
        "1",
        " ",
        "\"",
        "'",
        "\\",
        " > ",
        "=",
        "%",
        ", within=",
        " in (",
        " not",
        " contains ",
        "≠",
        "\u{1b}",
    ];
    let random = &mut Random::seed_from_u64(4);
    let mut parsed = 0;
    for _ in 0..300_000 {
        let count = random.random_range(0..8);
        let inner: String = (0..count).map(|_| *pieces.choose(random).unwrap()).collect();
        let _ = (inner.parse::<Condition>(), inner.parse::<Term>());
        let text = format!("{}{inner})", ["low(", "true("].choose(random).unwrap());
        match text.parse::<Preference>() {
            Ok(preference) => {
                check(&text, &preference.to_string());
                parsed += 1;
            }
            Err(error) => assert!(!error.to_string().contains('\u{1b}'), "{text:?}"),
        }
    }
    assert!(parsed > 5000, "{parsed}");
}

#[test]
fn a_condition_on_an_odd_name_parses_back() {
    for text in ["((cc)) = 1", r#""≠M\\≤" < 1"#] {
        let printed = Term::from(text.parse::<Condition>().unwrap()).to_string();
        assert_eq!(printed.parse::<Term>().unwrap().to_string(), printed);
    }
}
