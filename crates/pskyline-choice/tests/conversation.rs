//! A conversation about a program's own structs.

use pskyline_choice::*;

#[derive(Clone, Debug, PartialEq)]
struct Flat {
    rent: u32,
    area: Option<f64>,
    district: &'static str,
}

/// Rents rise with the area, and scatter.
fn flats() -> Vec<Flat> {
    let flat = |at: u32| Flat {
        rent: 400 + 12 * at + at * 37 % 11 * 25,
        area: (at != 7).then(|| f64::from(25 + at)),
        district: ["north", "docks", "park"][at as usize % 3],
    };
    (0..60).map(flat).collect()
}

fn wish() -> Prefer<'static, Flat> {
    low(|flat: &Flat| flat.rent).named("rent")
        * open(|flat: &Flat| flat.area).named("area")
        * words(|flat: &Flat| flat.district).named("district")
}

fn worth(flat: &Flat) -> f64 {
    let park = if flat.district == "park" { 300.0 } else { 0.0 };
    20.0 * flat.area.unwrap_or(0.0) + park - f64::from(flat.rent)
}

fn after_questions<'a>(
    wish: &Prefer<'a, Flat>,
    flats: &'a [Flat],
    count: usize,
) -> Conversation<'a, Flat> {
    let mut talk = Conversation::new(wish, flats).unwrap().choices(4);
    while let Some(shown) = talk.question().filter(|_| talk.said().len() < count) {
        let best = (0..shown.len()).max_by(|&a, &b| worth(shown[a]).total_cmp(&worth(shown[b])));
        talk.choose(&shown, best.unwrap()).unwrap();
    }
    talk
}

#[test]
fn it_learns_just_what_the_learner_does_on_columns() {
    let flats = flats();
    let talk = after_questions(&wish(), &flats, 4);
    let features = [
        Feature::low(Vec::from_iter(flats.iter().map(|flat| flat.rent))),
        Feature::open(Vec::from_iter(flats.iter().map(|flat| flat.area.unwrap_or(f64::NAN)))),
        Feature::words(flats.iter().map(|flat| Some(flat.district))),
    ];
    let mark = |said: &Said| if let Said::Response(own) = said { own.mark() } else { None };
    let marks = Vec::from_iter(talk.said().iter().filter_map(mark));
    assert!(marks.len() == 4 && marks.iter().all(|mark| mark.rows().count() == 4));
    let mut learner = Learner::new(&features, 0).unwrap().choices(4);
    let estimate = learner.estimate(&marks, &[], &Budget::unlimited()).unwrap();
    assert!(talk.estimate().chances().eq(estimate.chances()));
    assert_eq!(talk.estimate().question(), estimate.question());

    let mut resumed = Conversation::new(&wish(), &flats).unwrap().choices(4);
    resumed.say(talk.said().iter().copied()).unwrap();
    assert_eq!((resumed.best(), resumed.question()), (talk.best(), talk.question()));
}

#[test]
fn it_finds_the_favourite_and_explains_by_name() {
    let flats = flats();
    let talk = after_questions(&wish(), &flats, 30);
    let favourite = flats.iter().max_by(|a, b| worth(a).total_cmp(&worth(b))).unwrap();
    assert!(talk.best().contains(&favourite) && talk.covers() > 0.7, "{talk:?}");

    let explanation = talk.explanation();
    let want = |name| &explanation.factors.iter().find(|own| own.name == name).unwrap().want;
    assert_eq!(want("rent"), &Want::Low);
    assert!(matches!(want("area"), Want::High | Want::Near(70.0.., _)), "{explanation}");
    assert!(matches!(want("district"), Want::Words(words) if words[0] == "park"), "{explanation}");
}

#[test]
fn a_new_item_scores_as_its_twin_in_the_list_does() {
    let flats = flats();
    let talk = after_questions(&wish().only(|flat| flat.rent <= 1200), &flats, 6);
    let scores = talk.scores(flats.clone());
    for (position, score) in scores.iter().enumerate() {
        assert!((score.chance - talk.chance(position)).abs() < 0.1, "{position}: {score:?}");
        assert_eq!(score.standing == 0.0, flats[position].rent > 1200);
    }
    assert_eq!(talk.score(&flats[20]), scores[20]);

    let best = talk.best()[0];
    let bargain = talk.score(&Flat { rent: best.rent / 2, ..best.clone() });
    let blank = talk.score(&Flat { area: None, ..best.clone() });
    assert!(bargain.chance > talk.score(best).chance && bargain.standing > 0.95, "{bargain:?}");
    assert!(blank.chance < 0.1 && blank.standing < 0.5, "{blank:?}");
}

#[test]
fn a_key_with_only_an_order_scores_new_values_in_their_place() {
    let versions = ["b", "d", "f"].map(String::from);
    let talk = Conversation::new(&high(String::clone), &versions).unwrap();
    let standings = talk.scores(["a", "c", "e", "g"].map(String::from));
    assert!(standings.windows(2).all(|two| two[0].standing < two[1].standing), "{standings:?}");
}

#[test]
fn a_limit_is_obeyed_and_loses_no_answer() {
    let flats = flats();
    let mut talk = after_questions(&wish(), &flats, 3);
    talk.like([59]).unwrap();
    let before = talk.clone();
    assert!(talk.positions().contains(&59));

    talk.restate(&wish().only(|flat| flat.rent <= 700)).unwrap();
    talk.like([58]).unwrap();
    assert_eq!(talk.said().len(), 5);
    let on_offer = [talk.best(), talk.question().unwrap().to_vec()].concat();
    assert!(on_offer.iter().all(|flat| flat.rent <= 700), "{on_offer:?}");

    let mut lifted = before.clone();
    lifted.restate(&wish().only(|flat| flat.rent <= 700)).unwrap();
    lifted.restate(&wish()).unwrap();
    assert!(lifted.estimate().chances().eq(before.estimate().chances()));
}

#[test]
fn given_orders_are_explained_as_they_were_given() {
    let flats = flats();
    let wish =
        around(|flat: &Flat| flat.area, 50) * order(|flat: &Flat| flat.district, ["park", "north"]);
    let mut factors = Conversation::new(&wish, &flats).unwrap().explanation().factors;
    factors.sort_by(|a, b| a.name.cmp(&b.name));
    assert_eq!(factors[0].want.to_string(), "around 50");
    assert_eq!(factors[1].want.to_string(), "first park, then north");
}

#[test]
fn a_mistake_names_its_cause_and_changes_nothing() {
    let flats = flats();
    let start = |wish| Conversation::new(&wish, &flats).unwrap_err();
    let ranked = low(|flat: &Flat| flat.rent) & high(|flat: &Flat| flat.area);
    assert_eq!(start(ranked), WinnowError::HasPriorities.into());
    assert_eq!(start(wish().only(|_| false)), ChoiceError::NoneWithinLimits);
    assert_eq!(Conversation::new(&wish(), []).unwrap_err(), ChoiceError::NoRows);

    let mut talk = Conversation::new(&wish(), &flats).unwrap();
    let question = talk.question();
    let shown = question.clone().unwrap();
    assert_eq!(talk.choose(&shown, 2), Err(ChoiceError::NotShown(2)));
    let skip = Response::new(Question::new(0, 99), Answer::Skip);
    assert_eq!(talk.say([skip]), Err(WinnowError::NoSuchRow(99).into()));
    assert_eq!(talk.like([3, 60]), Err(WinnowError::NoSuchRow(60).into()));
    assert_eq!(talk.restate(&wish().only(|_| false)), Err(ChoiceError::NoneWithinLimits));
    assert_eq!((talk.said(), talk.question()), (&[][..], question.clone()));

    talk.answer(&shown, Answer::Skip).unwrap();
    assert_ne!(talk.question(), question);
}

#[test]
fn an_answer_is_about_what_was_shown() {
    let flats = flats();
    let mut talk = Conversation::new(&wish(), &flats).unwrap();
    let shown = talk.question().unwrap();
    talk.like([40]).unwrap();
    assert_ne!(talk.question().unwrap(), shown);
    talk.choose(&shown, 1).unwrap();
    let Said::Response(response) = talk.said()[1] else { panic!("{talk:?}") };
    assert_eq!(response.mark(), Some(Mark::Prefer(shown.positions()[1], shown.positions()[0])));
}

#[test]
fn a_new_word_scores_between_the_known_ones() {
    let flats = flats();
    let talk = after_questions(&wish(), &flats, 8);
    let standing = |district| talk.score(&Flat { district, ..flats[30].clone() }).standing;
    let mean = (standing("north") + standing("docks") + standing("park")) / 3.0;
    assert!(standing("park") > mean + 0.1 && (standing("moor") - mean).abs() < 0.04);
}

#[test]
fn equal_distances_tie_in_single_precision_too() {
    let talk = Conversation::new(&around(|&size: &f32| size, 15.6), &[15.5, 15.7, 17.0]).unwrap();
    assert_eq!(talk.estimate().candidates(), [0, 1]);
}

#[test]
fn a_ranker_is_explained_by_priorities() {
    let items = Vec::from_iter((0..200_u32).map(|at| (at % 5, at % 5 * 40 + at * 7 % 97)));
    let wish = high(|item: &(u32, u32)| item.0).named("grade")
        * low(|item: &(u32, u32)| item.1).named("price");
    let mut talk = Conversation::new(&wish, &items).unwrap();
    // A grade is worth any price, and within one the least saving decides.
    let worth = |at: usize| (items[at].0, std::cmp::Reverse(items[at].1));
    let pairs = (0..60).map(|at| {
        if worth(at) > worth(at + 1 + at % 2 * 69) {
            (at, at + 1 + at % 2 * 69)
        } else {
            (at + 1 + at % 2 * 69, at)
        }
    });
    talk.say(pairs.map(|(better, worse)| Mark::Prefer(better, worse))).unwrap();
    let explanation = talk.explanation();
    assert_eq!(explanation.to_string().lines().next(), Some("grade: high, outranks price"));
    assert_eq!(explanation.factors[0].weight, None);
}

#[test]
fn a_suspected_limit_is_told_in_the_terms_of_its_key() {
    let flats = flats();
    let wish =
        low(|flat: &Flat| flat.rent).named("rent") * high(|flat: &Flat| flat.area).named("area");
    let mut talk = Conversation::new(&wish, &flats).unwrap().choices(4);
    while let Some(shown) = talk.further_question().filter(|_| talk.said().len() < 12) {
        let within = (0..shown.len()).filter(|&at| shown[at].rent <= 750);
        let largest = within.max_by_key(|&at| shown.positions()[at]).and_then(Answer::taking);
        talk.answer(&shown, largest.unwrap_or(Answer::NoneOfThese)).unwrap();
    }
    let explanation = talk.explanation();
    let rent = explanation.factors.iter().find(|own| own.name == "rent").unwrap();
    assert!(matches!(rent.seems_to_need[..], [Need::AtMost(700.0..=800.0)]), "{explanation}");
}
