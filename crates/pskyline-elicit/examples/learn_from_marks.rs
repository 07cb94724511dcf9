//! Learns from one liked and one disliked car, and says how sure the result is.

use pskyline_elicit::{Mark, Method, Options, Outcome, learn};
use pskyline_graph::PGraph;
use pskyline_winnow::{Column, Dataset};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let names = ["make", "price", "year"];
    let cars = Dataset::new(vec![
        Column::high(&[1, 2, 0, 1, 2]),
        Column::low(&[30, 45, 20, 40, 50]),
        Column::high(&[2007, 2008, 2007, 2008, 2006]),
    ])?;
    let marks = [Mark::Like(3), Mark::Dislike(2)];
    let Outcome::Found(learned) = learn(&cars, &marks, &Options::new().method(Method::Likely))?
    else {
        return Err("no preference was found".into());
    };
    println!("{}", learned.expression().display_with(&|attribute| names[attribute.index()]));
    let confidence = learned.confidence().ok_or("this method gives confidence")?;
    for (more, less) in PGraph::from(learned.expression()).edges() {
        let share = confidence.outranks(more, less);
        println!("{} outranks {}: {share:.2}", names[more.index()], names[less.index()]);
    }
    Ok(())
}
