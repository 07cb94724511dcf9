//! Counts the constraints that are left after each reduction.

use pskyline_constraints::NegativeSystem;
use pskyline_winnow::{Column, Dataset};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scrambled = |prime: u64| (1..5000_u64).map(|row| row * row % prime % 7).collect::<Vec<_>>();
    let primes = [1009, 2003, 3001, 4001, 5003, 6007, 7001, 8009];
    let dataset = Dataset::new(primes.map(|prime| Column::low(scrambled(prime))).into())?;
    let liked: Vec<usize> = dataset.skyline().ones().take(10).collect();

    println!("all:           {}", NegativeSystem::favoring(&dataset, &liked)?.len());
    let system = NegativeSystem::favoring_in_skyline(&dataset, &liked)?;
    println!("skyline only:  {}", system.len());
    let system = system.without_duplicates();
    println!("unique:        {}", system.len());
    println!("non-redundant: {}", system.without_redundant().len());
    Ok(())
}
