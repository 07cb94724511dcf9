//! The parts of a spec that are no plain data, as JSON.

/// A value as its name, such as `robust`.
pub(super) mod by_name {
    use std::fmt::Display;
    use std::str::FromStr;

    use serde::{Deserialize, Deserializer, Serializer, de};

    pub(crate) fn serialize<S: Serializer>(own: &impl Display, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(own)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
        from: D,
    ) -> Result<T, D::Error> {
        String::deserialize(from)?.parse().map_err(de::Error::custom)
    }
}

/// As the text of `--attrs`, which is empty for none.
pub(super) mod attributes {
    use pskyline::Attributes;
    use pskyline::algebra::Criterion;
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub fn spelled(all: &[Criterion]) -> String {
        let text =
            |own: &Criterion| if own.is_bare() { own.term().to_string() } else { own.to_string() };
        all.iter().map(text).collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn serialize<S: Serializer>(all: &[Criterion], to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&spelled(all))
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Vec<Criterion>, D::Error> {
        let text = Some(String::deserialize(from)?).filter(|text| !text.is_empty());
        let all =
            text.map(|text| text.parse::<Attributes>()).transpose().map_err(de::Error::custom)?;
        Ok(all.map_or(Vec::new(), |all| all.preference().criteria().to_vec()))
    }
}

/// As lists of rows, which count from 0.
pub(super) mod answers {
    use std::collections::BTreeMap;

    use pskyline::elicit::Response;
    use pskyline::internal::SeenRow;
    use pskyline::{Answers, Mark};
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    #[derive(Default, Deserialize, Serialize)]
    #[serde(default, deny_unknown_fields)]
    struct Lists {
        like: Vec<usize>,
        dislike: Vec<usize>,
        answers: Vec<Listed>,
        seen: BTreeMap<usize, SeenRow>,
    }

    #[derive(Deserialize, Serialize)]
    struct Listed(#[serde(with = "super::response")] Response);

    pub(crate) fn serialize<S: Serializer>(said: &Answers, to: S) -> Result<S::Ok, S::Error> {
        let lists = Lists {
            like: said.marks().iter().filter_map(|mark| mark.liked()).collect(),
            dislike: said.marks().iter().filter_map(|mark| mark.disliked()).collect(),
            answers: said.responses().iter().copied().map(Listed).collect(),
            seen: said.seen().clone(),
        };
        lists.serialize(to)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Answers, D::Error> {
        let Lists { like, dislike, answers, seen } = Lists::deserialize(from)?;
        let marks = like.into_iter().map(Mark::Like).chain(dislike.into_iter().map(Mark::Dislike));
        let responses = answers.into_iter().map(|own| own.0).collect();
        Ok(Answers::default().revised(marks.collect(), responses).having_seen(seen))
    }
}

/// As a list of its rows and then its word, such as `[3, 0, "first"]`.
pub(super) mod response {
    use pskyline::elicit::Response;
    use pskyline::internal::{answer_named, name_of_answer, response_to};
    use serde::{Deserialize, Deserializer, Serializer, de};
    use serde_json::Value;

    pub(crate) fn serialize<S: Serializer>(own: &Response, to: S) -> Result<S::Ok, S::Error> {
        let (question, word) = (own.question(), name_of_answer(own.answer()));
        to.collect_seq(question.choices().iter().map(|&row| Value::from(row)).chain([word.into()]))
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Response, D::Error> {
        let mut items = Vec::<Value>::deserialize(from)?;
        let word =
            String::deserialize(items.pop().unwrap_or_default()).map_err(de::Error::custom)?;
        let rows = Vec::<usize>::deserialize(Value::from(items)).map_err(de::Error::custom)?;
        answer_named(&word).and_then(|answer| response_to(&rows, answer)).map_err(de::Error::custom)
    }
}
