use anyhow::Result;
use pskyline::algebra::{Attribute, AttributeOrder};
use pskyline::internal::parse_attributes;
use pskyline::{Problem, ReadOptions, Scope, Table};

const CARS: &str = include_str!("../../../pskyline-cli/data/cars.csv");
const CAR_ATTRIBUTES: &str =
    "high(mpg), high(horsepower), low(acceleration), low(weight), high(year)";

/// A whole table as numbers, for simulated people who weigh them.
pub struct Catalogue {
    /// How the figures call it.
    pub name: String,
    /// Larger is better, and NaN is missing.
    pub columns: Vec<Vec<f64>>,
}

impl Catalogue {
    /// The attributes of ggplot2's diamonds that have a direction.
    pub const DIAMONDS: &str = r#"low(price), high(carat), order(cut, Ideal, Premium, "Very Good", Good, Fair),
        order(color, D, E, F, G, H, I, J), order(clarity, IF, VVS1, VVS2, VS1, VS2, SI1, SI2, I1)"#;

    /// The values of `attributes` in `table`.
    pub fn new(name: &str, table: &Table, attributes: &str) -> Result<Self> {
        let problem = Problem::new(table, &parse_attributes(attributes)?, &Scope::new())?;
        let column = |attribute: Attribute| {
            let order = problem.preference().criteria()[attribute.index()].order();
            let oriented = |value: f64| match order {
                AttributeOrder::High => value,
                AttributeOrder::Around(target) => -(value - target.to_f64()).abs(),
                AttributeOrder::Between(range) => {
                    (value - range.low().to_f64()).min(range.high().to_f64() - value).min(0.0)
                }
                _ => -value,
            };
            problem
                .rows()
                .map(|row| problem.value(attribute, row).map_or(f64::NAN, oriented))
                .collect()
        };
        let columns = problem.dataset().attributes().iter().map(column).collect();
        Ok(Self { name: name.to_owned(), columns })
    }

    /// The demo's cars, with the demo's five attributes and, if `wide`, two more.
    pub(crate) fn cars(wide: bool) -> Self {
        let table = Table::from_bytes(CARS.into(), &ReadOptions::new()).expect("it is a table");
        let more = if wide { ", high(cylinders), high(displacement)" } else { "" };
        Self::new("cars", &table, &format!("{CAR_ATTRIBUTES}{more}")).expect("they are its columns")
    }

    /// Each column from 0 for the worst value, or a missing one, to 1 for the best.
    pub(crate) fn scaled(&self) -> Vec<Vec<f64>> {
        self.columns.iter().map(|column| scaled(column)).collect()
    }
}

pub(crate) fn scaled(column: &[f64]) -> Vec<f64> {
    let [least, most] =
        [f64::min, f64::max].map(|pick| column.iter().copied().fold(f64::NAN, pick));
    column.iter().map(|value| ((value - least) / (most - least)).max(0.0)).collect()
}
