//! Which models of a leaderboard may be on the front of score and price?

use pskyline_noise::{Better, Measure, Truth};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let names = ["large", "medium", "rival", "small"];
    let scores = Measure::with_errors(&[82.6, 79.4, 79.2, 61.0], &[1.0, 0.9, 0.8, 1.2])?;
    let prices = Measure::exact(&[30.0, 12.0, 15.0, 1.0]);
    let truth = Truth::new(&[scores, prices], 0)?;
    let chances = truth.chances_under(&"A1 * A2".parse()?, &[Better::High, Better::Low])?;
    for (model, name) in names.iter().enumerate() {
        println!("{name}: {:.0}%", 100.0 * chances.of(model));
    }
    Ok(())
}
