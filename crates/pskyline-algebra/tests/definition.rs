//! Normalisation, dominance and exact decimals.

use std::cmp::Ordering;

use pskyline_algebra::*;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

fn tree(text: &str) -> Expression {
    text.parse().unwrap()
}

/// The best of the paper's five cars, from 1. Attributes are make, price and year.
fn best_cars(expression: &str) -> Vec<usize> {
    let cars = [[1, -30, 2007], [2, -45, 2008], [0, -20, 2007], [1, -40, 2008], [2, -50, 2006]];
    let beats = |a: &[i32; 3], b| tree(expression).dominates(Comparison::of(a, b).unwrap());
    (1..=5).filter(|car| !cars.iter().any(|other| beats(other, &cars[car - 1]))).collect()
}

#[test]
fn paper_five_cars() {
    assert_eq!(best_cars("A1 * A2 * A3"), [1, 2, 3, 4]);
    assert_eq!(best_cars("A3 & (A1 * A2)"), [2, 4]);
    assert_eq!(best_cars("A3 & A2 & A1"), [4]);
}

#[test]
fn paper_normalised_syntax_tree() {
    let normalised = tree("(A1 * (A2 & A3)) * (A4 & (A5 * A6))");
    assert_eq!(normalised.children(), [tree("A1"), tree("A2 & A3"), tree("A4 & (A5 * A6)")]);
    assert_eq!(normalised, tree("(A2 & A3) * A1 * (A4 & (A6 * A5))"));
    assert_ne!(tree("A1 & A2"), tree("A2 & A1"));
}

#[test]
fn lower_operand_decides_only_between_equal_rows() {
    let expression = tree("(A1 * A2) & A3");
    let beats = |a: [i32; 3], b: [i32; 3]| expression.dominates(Comparison::of(&a, &b).unwrap());
    assert!(beats([1, 1, 1], [1, 1, 0]));
    assert!(!beats([1, 0, 1], [0, 1, 0]));
    assert!(!beats([1, 1, 1], [1, 1, 1]));
}

#[test]
fn top_and_bottom_components() {
    let chain = tree("(A1 * A2) & A3 & A4");
    assert_eq!(chain.top_component(), Some(&tree("A1 * A2")));
    assert_eq!(chain.bottom_component(), Some(&tree("A4")));
    assert_eq!(tree("A1").top_component(), Some(&tree("A1")));
    assert_eq!(tree("A1 * A2").bottom_component(), None);
}

#[test]
fn invalid_values_cannot_be_built() {
    assert!("A1 * A1".parse::<Expression>().unwrap_err().message().contains("twice"));
    assert_eq!(Expression::skyline(AttributeSet::EMPTY), Err(ExpressionError::Empty));
    assert_eq!(AttributeSet::first_n(65), Err(ExpressionError::TooManyAttributes));
    let criteria = parse_criteria("low(a), low(b)").unwrap();
    assert_eq!(Preference::new(criteria, tree("A1 * A3")), Err(ExpressionError::CriteriaMismatch));
}

#[test]
fn decimals_compare_like_scaled_integers() {
    let random = &mut Random::seed_from_u64(1);
    for _ in 0..20_000 {
        let [target, a, b] = [(); 3]
            .map(|()| random.random_range(-30..30_i64) * 10_i64.pow(random.random_range(0..3)));
        let decimal = |value: i64| format!("{value}e-2").parse::<Decimal>().unwrap();
        assert_eq!(decimal(a).cmp(&decimal(b)), a.cmp(&b));
        assert_eq!(
            decimal(target).compare_distances(decimal(a), decimal(b)),
            (a - target).abs().cmp(&(b - target).abs())
        );
    }
    let [tiny, low, high] =
        ["1e-300", "-1e300", "1e300"].map(|text| text.parse::<Decimal>().unwrap());
    assert_eq!(tiny.compare_distances(high, low), Ordering::Less);
}

#[test]
fn sets_of_attributes_behave_as_their_bits() {
    for (a, b) in (0..16_u64).flat_map(|a| (0..16).map(move |b| (a, b))) {
        let (x, y) = (AttributeSet::from_bits(a), AttributeSet::from_bits(b));
        assert_eq!([x | y, x & y, x - y].map(AttributeSet::to_bits), [a | b, a & b, a & !b]);
        assert_eq!((x.is_subset(y), x.intersects(y)), (a & !b == 0, a & b != 0));
    }
}

#[test]
fn a_number_is_the_decimal_that_it_prints_as() {
    for value in [0_i64, 7, -1500, i64::MIN, i64::MAX] {
        assert_eq!(Ok(Decimal::from(value)), value.to_string().parse());
    }
    assert_eq!(Decimal::from(1500_u64).to_parts(), (15, 2));
    assert_eq!(Decimal::from_f64(15.6).map(Decimal::to_parts), Some((156, -1)));
    assert_eq!([f64::NAN, f64::INFINITY].map(Decimal::from_f64), [None; 2]);
}

#[test]
fn a_relation_accepts_what_its_sign_says() {
    use Relation::*;
    for relation in [Less, AtMost, Equal, Unequal, AtLeast, Greater] {
        let sign = relation.to_string().replace("!=", "<>");
        for (ordering, part) in
            [(Ordering::Less, '<'), (Ordering::Equal, '='), (Ordering::Greater, '>')]
        {
            assert_eq!(relation.accepts(ordering), sign.contains(part), "{sign}");
        }
    }
}
