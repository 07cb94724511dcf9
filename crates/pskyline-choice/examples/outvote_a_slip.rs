//! A buyer always takes the cheaper of two flats, except once.

use pskyline_choice::{Budget, ChoiceError, Feature, Learner, Mark};

fn main() -> Result<(), ChoiceError> {
    let (rents, areas) = ([500, 600, 700, 800, 900, 1000], [30, 45, 50, 70, 75, 90]);
    let mut learner = Learner::new(&[Feature::low(&rents), Feature::high(&areas)], 0)?;
    let mut marks = vec![Mark::Prefer(5, 0)];
    marks.extend(
        (0..4).flat_map(|flat| [Mark::Prefer(flat, flat + 1), Mark::Prefer(flat, flat + 2)]),
    );
    let estimate = learner.estimate(&marks, &[], &Budget::default())?;
    println!("short list {:?}, doubted {:?}", estimate.rows(), estimate.doubted());
    Ok(())
}
