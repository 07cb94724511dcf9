//! Shows how the verdict on two cars changes with the importance of their attributes.

use pskyline_algebra::{Comparison, Preference};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Year, then negated price: greater is better in both.
    let comparison = Comparison::of(&[2008, -40], &[2007, -20])?;
    for text in ["high(year) * low(price)", "high(year) & low(price)"] {
        let preference: Preference = text.parse()?;
        let wins = preference.expression().dominates(comparison);
        println!("{preference}: does the newer, dearer car win? {wins}");
    }
    Ok(())
}
