//! Says for each of five cars whether it is among the best, and if not, which one beats it.

use pskyline::{Problem, ReadOptions, Scope, Table};

fn main() -> Result<(), pskyline::Error> {
    let cars = "price,year\n30k,2007\n45k,2008\n20k,2007\n40k,2008\n50k,2006\n";
    let table = Table::from_bytes(cars.into(), &ReadOptions::new())?;
    let problem = Problem::new(&table, &"low(price) * high(year)".parse()?, &Scope::new())?;
    for row in 0..table.row_count() {
        match problem.why(row)? {
            Some(duel) => println!("car {} loses to car {}", row + 1, duel.rows().0 + 1),
            None => println!("car {} is among the best", row + 1),
        }
    }
    Ok(())
}
