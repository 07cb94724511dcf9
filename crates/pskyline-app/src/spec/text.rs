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

    use pskyline::elicit::{Answer, Question, Response};
    use pskyline::internal::{SeenRow, answer_named, name_of_answer};
    use pskyline::{Answers, Mark};
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    #[derive(Default, Deserialize, Serialize)]
    #[serde(default, deny_unknown_fields)]
    struct Lists {
        like: Vec<usize>,
        dislike: Vec<usize>,
        answers: Vec<(usize, usize, String)>,
        seen: BTreeMap<usize, SeenRow>,
    }

    pub(crate) fn word<'de, D: Deserializer<'de>>(from: D) -> Result<Answer, D::Error> {
        answer_named(&String::deserialize(from)?).map_err(de::Error::custom)
    }

    pub(crate) fn serialize<S: Serializer>(said: &Answers, to: S) -> Result<S::Ok, S::Error> {
        let answer = |each: &Response| {
            let (first, second) = each.question().rows();
            (first, second, name_of_answer(each.answer()).into())
        };
        let lists = Lists {
            like: said.marks().iter().filter_map(|mark| mark.liked()).collect(),
            dislike: said.marks().iter().filter_map(|mark| mark.disliked()).collect(),
            answers: said.responses().iter().map(answer).collect(),
            seen: said.seen().clone(),
        };
        lists.serialize(to)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Answers, D::Error> {
        let Lists { like, dislike, answers, seen } = Lists::deserialize(from)?;
        let marks = like.into_iter().map(Mark::Like).chain(dislike.into_iter().map(Mark::Dislike));
        let response = |(first, second, word): (usize, usize, String)| {
            let answer = answer_named(&word).map_err(de::Error::custom)?;
            Ok(Response::new(Question::new(first, second), answer))
        };
        let responses = answers.into_iter().map(response).collect::<Result<_, D::Error>>()?;
        Ok(Answers::default().revised(marks.collect(), responses).having_seen(seen))
    }
}
