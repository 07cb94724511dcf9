//! What one program has changed in a file of answers, put on top of what others have written.

use serde_json::{Map, Value};

use crate::Attributes;

/// The items of `mine`, less those that `theirs` has taken from `base`, and then those that it has
/// added. An item that both have added counts twice only if it `may_recur`.
pub(super) fn lists<T: Clone>(
    [base, mine, theirs]: [&[T]; 3],
    is_same: impl Fn(&T, &T) -> bool,
    may_recur: impl Fn(&T) -> bool,
) -> Vec<T> {
    let without = |all: &[T], taken: &[T]| {
        let mut left = all.to_vec();
        for item in taken {
            left.iter().position(|own| is_same(own, item)).map(|at| left.remove(at));
        }
        left
    };
    let (mut merged, mut added) = (without(mine, &without(base, theirs)), without(theirs, base));
    added.retain(|item| may_recur(item) || !merged.iter().any(|own| is_same(own, item)));
    merged.append(&mut added);
    merged
}

/// Mine if it has changed, and else theirs.
pub(super) fn whole<T: Clone + PartialEq>([base, mine, theirs]: [&T; 3]) -> T {
    if mine == base { theirs.clone() } else { mine.clone() }
}

/// Term by term, and mine where both have changed one. Two lists that began apart are not mixed.
pub(super) fn attributes(all @ [base, mine, theirs]: [&Vec<String>; 3]) -> Vec<String> {
    if base.is_empty() || base == mine || base == theirs {
        return whole(all);
    }
    let term = |text: &String| {
        Some(text.parse::<Attributes>().ok()?.preference().criteria().first()?.term().clone())
    };
    let (mut merged, mut terms) =
        (lists(all.map(Vec::as_slice), String::eq, |_| false), Vec::new());
    merged.retain(|text| {
        let own = term(text);
        let is_first = !terms.contains(&own);
        terms.push(own);
        is_first
    });
    if merged.is_empty() { mine.clone() } else { merged }
}

/// Objects key by key, and statements and lists of texts item by item. An arrangement is one setting.
pub(super) fn settings(all: [&Value; 3]) -> Value {
    let are_texts = |own: &&Value| {
        own.is_null() || own.as_array().is_some_and(|items| items.iter().all(Value::is_string))
    };
    match all {
        [base, mine, theirs] if base == mine || base == theirs => whole(all),
        [_, Value::Object(_), _] | [_, _, Value::Object(_)] => {
            let keys = all.iter().filter_map(|own| own.as_object()).flat_map(Map::keys);
            let member = |key: &String| {
                let merge = match key.as_str() {
                    "arrangement" => whole,
                    "stated" => items,
                    _ => settings,
                };
                (key.clone(), merge(all.map(|own| &own[key])))
            };
            keys.map(member).filter(|(_, value)| !value.is_null()).collect::<Map<_, _>>().into()
        }
        _ if all.iter().all(are_texts) => items(all),
        _ => whole(all),
    }
}

fn items(all: [&Value; 3]) -> Value {
    let all = all.map(|own| own.as_array().map_or(&[][..], Vec::as_slice));
    lists(all, Value::eq, |_| false).into()
}
