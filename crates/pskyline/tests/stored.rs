//! What the feature `serde` writes. Later releases must read these texts.

use pskyline::algebra::{Criterion, Expression};
use pskyline::elicit::{Answer, Question, Response};
use pskyline::{Mark, Preference};
use serde_json::{from_str, to_string};

#[test]
fn preferences_are_stored_as_their_text() {
    let text = r#"["A1 & (A2 * A3)","high(year) & low(price, within=10%)","low(price)"]"#;
    let stored: (Expression, Preference, Criterion) = from_str(text).unwrap();
    assert_eq!(stored.1.criteria().len(), 2);
    assert_eq!(to_string(&stored).unwrap(), text);
    assert!(from_str::<Preference>(r#""low(price) &""#).is_err());
}

#[test]
fn marks_and_responses_keep_their_form() {
    let marks = [Mark::Like(0), Mark::Dislike(1), Mark::Prefer(2, 3), Mark::TradeOff(4, 5)];
    let stored = (marks, Response::new(Question::new(1, 2), Answer::Neither));
    let text = concat!(
        r#"[[{"like":0},{"dislike":1},{"prefer":[2,3]},{"trade_off":[4,5]}],"#,
        r#"{"question":{"first":1,"second":2},"answer":"neither"}]"#
    );
    assert_eq!(to_string(&stored).unwrap(), text);
    assert_eq!(from_str::<([Mark; 4], Response)>(text).unwrap(), stored);
}

#[test]
fn a_conversation_keeps_its_form() {
    use pskyline::choice::Said;

    let said = [Mark::Like(0).into(), Response::new(Question::new(1, 2), Answer::Skip).into()];
    let text =
        r#"[{"mark":{"like":0}},{"response":{"question":{"first":1,"second":2},"answer":"skip"}}]"#;
    assert_eq!(to_string::<[Said; 2]>(&said).unwrap(), text);
    assert_eq!(from_str::<[Said; 2]>(text).unwrap(), said);
}
