//! Finds, in each city, the hotels that no other beats on both price and rating.

use pskyline_winnow::{Column, Dataset, Query};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let cities = [1, 1, 1, 2, 2];
    let prices = [90.0, 120.0, 150.0, 200.0, 210.0];
    let ratings = [3.9, 4.6, 4.4, 4.1, f64::NAN];
    let hotels = Dataset::new(vec![Column::low(&prices), Column::high(&ratings)])?;

    let preference = "A1 * A2".parse()?;
    let best = Query::new(&preference).group_by(&[Column::low(&cities)]).run(&hotels)?;
    for &row in best.rows() {
        println!("city {}: {} a night, rated {}", cities[row], prices[row], ratings[row]);
    }
    Ok(())
}
