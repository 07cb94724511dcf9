//! The rows that are best for whoever is served worst.

use rand::prelude::*;
use rayon::prelude::*;

use crate::error::ChoiceError;
use crate::estimate::Estimate;
use crate::math::{random_for, stir};

/// Of a longer table, so many rows are looked at closely.
const CONTENDERS: usize = 192;
/// So many people stand for each person, and so many groups are formed of those.
const PEOPLE: usize = 128;
const GROUPS: usize = 512;
/// The first look at all rows takes about so many places for each person, from this range of people.
const FIRST_LOOK: (usize, [usize; 2]) = (250_000, [8, 48]);
const MOST_ROWS: usize = 7;
/// A row is added if it takes this much off the list's expected loss, which is from 0 to 1.
const WORTH_A_ROW: f64 = 0.012;

/// A few rows that suit several people. A row's *place* for a person is one more than the number of
/// rows that beat it for them, so strong feelings count for no more than mild ones.
///
/// The first row has the least expected worst place. Each next one does most for the cases in which
/// those before it are far from the best compromise. The order of the people changes nothing.
///
/// ```
/// use pskyline_choice::{Budget, Compromise, Feature, Learner, Mark};
///
/// let (prices, sizes) = ([1, 2, 3, 4, 5], [10, 20, 30, 40, 50]);
/// let mut learner = Learner::new(&[Feature::low(&prices), Feature::high(&sizes)], 0)?;
/// let mut hear = |[a, b, c, d, e]: [usize; 5]| {
///     let marks = [(a, b), (b, c), (c, d), (d, e), (a, c), (b, d)].map(|(x, y)| Mark::Prefer(x, y));
///     learner.estimate(&marks, &[], &Budget::unlimited())
/// };
/// let (thrifty, grand) = (hear([0, 1, 2, 3, 4])?, hear([4, 3, 2, 1, 0])?);
/// assert_eq!(Compromise::new(&[&thrifty, &grand], &[0, 1, 2, 3, 4], Some(1))?.rows(), [2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Compromise {
    rows: Vec<usize>,
    places: Vec<Vec<f64>>,
    doubts: Vec<f64>,
}

/// For each of the people who stand for one person, the place of each row.
struct Places {
    all: Vec<Vec<u32>>,
    /// Which of them is in each group.
    seats: Vec<usize>,
}

impl Compromise {
    /// Among `rows`, which are ascending and the same rows for all `people`. Each may have been learned
    /// about on other features. With `top` there are exactly so many rows, and otherwise up to seven.
    ///
    /// # Errors
    ///
    /// If there are no people or no rows, or a row is not in someone's table.
    pub fn new(
        people: &[&Estimate],
        rows: &[usize],
        top: Option<usize>,
    ) -> Result<Self, ChoiceError> {
        if people.is_empty() || rows.is_empty() {
            return Err(ChoiceError::NoRows);
        }
        let contenders = contenders(people, rows, CONTENDERS.max(top.unwrap_or(0)))?;
        let places = Places::of_each(people, &contenders, rows, PEOPLE)?;
        let worst = worst_places(&places.iter().collect::<Vec<_>>(), contenders.len());
        let chosen = covering(&worst, (rows.len() as f64 / 100.0).max(1.0), top);
        let expected = |own: &Places| {
            let means = means(&own.all);
            chosen.iter().map(|&at| means[at]).collect()
        };
        Ok(Self {
            rows: chosen.iter().map(|&at| contenders[at]).collect(),
            places: places.iter().map(expected).collect(),
            doubts: (0..people.len()).into_par_iter().map(|who| doubt(&places, who)).collect(),
        })
    }

    /// The rows, the best compromise first.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// For each person, the expected place of each of the rows.
    pub fn places(&self) -> &[Vec<f64>] {
        &self.places
    }

    /// For each person, how many places the one served worst would be expected to gain, if that
    /// person's taste were known. Further answers help most where this is largest.
    pub fn doubts(&self) -> &[f64] {
        &self.doubts
    }
}

impl Places {
    fn of_each(
        people: &[&Estimate],
        rows: &[usize],
        rivals: &[usize],
        count: usize,
    ) -> Result<Vec<Self>, ChoiceError> {
        let of_person = |estimate: &&Estimate| {
            let all = estimate.places(rows, rivals, count)?;
            // The seats hang on nothing but the person, so not on who comes first.
            let seed = all.iter().flatten().fold(0, |hash, &place| stir(hash ^ u64::from(place)));
            let mut seats: Vec<usize> =
                (0..GROUPS.min(4 * count)).map(|seat| seat % count).collect();
            seats.shuffle(&mut random_for(seed, []));
            Ok(Self { all, seats })
        };
        people.iter().map(of_person).collect()
    }
}

/// For each group and each of `count` rows. With no people it is 0.
fn worst_places(people: &[&Places], count: usize) -> Vec<Vec<u32>> {
    let of_group = |group: usize| {
        let mut worst = vec![0; count];
        for own in people {
            let places = worst.iter_mut().zip(&own.all[own.seats[group]]);
            places.for_each(|(worst, &place)| *worst = place.max(*worst));
        }
        worst
    };
    (0..people.first().map_or(1, |first| first.seats.len())).into_par_iter().map(of_group).collect()
}

/// The best compromise of each group, and the rows that are best on average.
fn contenders(
    people: &[&Estimate],
    rows: &[usize],
    count: usize,
) -> Result<Vec<usize>, ChoiceError> {
    if rows.len() <= count {
        return Ok(rows.to_vec());
    }
    let (work, [fewest, most]) = FIRST_LOOK;
    let places = Places::of_each(people, rows, rows, (work / rows.len()).clamp(fewest, most))?;
    let worst = worst_places(&places.iter().collect::<Vec<_>>(), rows.len());
    let (means, mut wins) = (means(&worst), vec![0; rows.len()]);
    for own in &worst {
        let best = (0..rows.len())
            .min_by(|&a, &b| own[a].cmp(&own[b]).then(means[a].total_cmp(&means[b])));
        best.into_iter().for_each(|at| wins[at] += 1);
    }
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by(|&a, &b| means[a].total_cmp(&means[b]));
    order[count / 3..].sort_by_key(|&at| std::cmp::Reverse(wins[at]));
    order[..count].sort_unstable();
    Ok(order[..count].iter().map(|&at| rows[at]).collect())
}

/// A list loses nothing in a group whose best compromise it holds, and half if it is `tolerance`
/// places off.
fn covering(worst: &[Vec<u32>], tolerance: f64, top: Option<usize>) -> Vec<usize> {
    let losses = |own: &Vec<u32>| {
        let least = own.iter().min().copied().unwrap_or(0);
        own.iter()
            .map(|place| f64::from(place - least))
            .map(|off| off / (off + tolerance))
            .collect()
    };
    let (losses, means): (Vec<Vec<f64>>, _) = (worst.iter().map(losses).collect(), means(worst));
    let mut left: Vec<usize> = (0..means.len()).collect();
    left.sort_by(|&a, &b| means[a].total_cmp(&means[b]));
    let mut chosen = vec![left.remove(0)];
    let mut lost: Vec<f64> = losses.iter().map(|own| own[chosen[0]]).collect();
    while chosen.len() < top.unwrap_or(MOST_ROWS) {
        let gain = |&row: &usize| {
            losses.iter().zip(&lost).map(|(own, lost)| (lost - own[row]).max(0.0)).sum::<f64>()
        };
        let best = left.iter().map(gain).enumerate().rev().max_by(|a, b| a.1.total_cmp(&b.1));
        let is_worth_it =
            |own: &(usize, f64)| top.is_some() || own.1 >= WORTH_A_ROW * lost.len() as f64;
        let Some((at, _)) = best.filter(is_worth_it) else { break };
        lost.iter_mut().zip(&losses).for_each(|(lost, own)| *lost = lost.min(own[left[at]]));
        chosen.push(left.remove(at));
    }
    chosen.truncate(top.unwrap_or(MOST_ROWS));
    chosen.sort_by(|&a, &b| means[a].total_cmp(&means[b]));
    chosen
}

/// The expected value of knowing the taste of the person `who`.
fn doubt(people: &[Places], who: usize) -> f64 {
    let others = people.iter().enumerate().filter(|own| own.0 != who).map(|own| own.1);
    let mut others = worst_places(&others.collect::<Vec<_>>(), people[who].all[0].len());
    others.truncate(PEOPLE / 2);
    let expected = |own: &Vec<u32>| -> Vec<f64> {
        let worst = |(at, &place): (usize, &u32)| {
            others.iter().map(move |all| f64::from(place.max(all[at])))
        };
        own.iter().enumerate().map(|row| worst(row).sum::<f64>() / others.len() as f64).collect()
    };
    let if_known: Vec<Vec<f64>> = people[who].all.iter().map(expected).collect();
    let least = |all: &[f64]| all.iter().copied().fold(f64::MAX, f64::min);
    let knowing = if_known.iter().map(|own| least(own)).sum::<f64>() / if_known.len() as f64;
    (least(&means(&if_known)) - knowing).max(0.0)
}

/// Of each position.
fn means<T: Copy + Into<f64>>(lists: &[Vec<T>]) -> Vec<f64> {
    let mut sums = vec![0.0; lists[0].len()];
    for list in lists {
        sums.iter_mut().zip(list).for_each(|(sum, &own)| *sum += own.into());
    }
    sums.into_iter().map(|sum| sum / lists.len() as f64).collect()
}
