use pskyline_algebra::Operator;

/// The number of p-skyline relations on `attributes` attributes: 1, 3, 19, 195, … It is `None`
/// from 26 attributes on, where it does not fit in 128 bits.
pub fn count_relations(attributes: usize) -> Option<u128> {
    let add_product = |sum: Option<u128>, [ways, first, rest]: [Option<u128>; 3]| {
        sum?.checked_add(ways?.checked_mul(first?)?.checked_mul(rest?)?)
    };
    let census = Census::new(attributes, Some(0), add_product, |ways| Some(ways.into()));
    census?.all[attributes]
}

/// How many relations there are on each number of attributes, by the operator at the root.
///
/// A tree with an operator at its root is one operand that lacks this operator, and any tree on
/// the other attributes. Under `&` the operand is the first; under `*` it is the one that holds
/// the first attribute.
pub(crate) struct Census<N> {
    pub(crate) all: Vec<N>,
    not_pareto: Vec<N>,
    not_prioritized: Vec<N>,
    number: fn(u64) -> N,
}

impl<N: Copy> Census<N> {
    /// `add_product` adds the product of three numbers to a fourth. Fails past 64 attributes.
    pub(crate) fn new(
        attributes: usize,
        zero: N,
        add_product: fn(N, [N; 3]) -> N,
        number: fn(u64) -> N,
    ) -> Option<Self> {
        pskyline_algebra::AttributeSet::first_n(attributes).ok()?;
        let one = number(1);
        let start = || vec![zero, one];
        let mut census =
            Self { all: start(), not_pareto: start(), not_prioritized: start(), number };
        for size in 2..=attributes {
            let [pareto, prioritized] = [Operator::Pareto, Operator::Prioritized].map(|root| {
                (1..size).map(|first| census.factors(root, size, first)).fold(zero, add_product)
            });
            census.all.push(add_product(pareto, [prioritized, one, one]));
            census.not_pareto.push(prioritized);
            census.not_prioritized.push(pareto);
        }
        Some(census)
    }

    /// Factors of the number of trees on `size` attributes under `root` whose leading operand
    /// has `first` of them.
    pub(crate) fn factors(&self, root: Operator, size: usize, first: usize) -> [N; 3] {
        let (ways, operands) = match root {
            Operator::Pareto => (binomial(size - 1, first - 1), self.not_pareto[first]),
            Operator::Prioritized => (binomial(size, first), self.not_prioritized[first]),
        };
        [(self.number)(ways), operands, self.all[size - first]]
    }
}

fn binomial(n: usize, k: usize) -> u64 {
    (0..k).fold(1, |product, i| product * (n - i) as u128 / (i + 1) as u128) as u64
}
