//! A joint list in words, and as JSON.

use serde_json::{Value, json};

use super::{count, list, on_one_line};
use crate::{Demand, Joint};

impl Joint {
    /// What the list is, as the start of a sentence. The `noun` is that for a row.
    pub fn heading(&self, noun: &str) -> String {
        let among = count(self.together.row_count(), noun);
        let groups = on_one_line(&list(self.groups.iter().cloned())).into_owned();
        match &self.clash {
            Some(_) => format!("The closest, with each one's expected place among {among}"),
            None if groups.is_empty() => {
                format!(
                    "Best for whoever is served worst, with each one's expected place among {among}"
                )
            }
            None => format!(
                "Best for whoever is served worst, for each {groups}, with each one's expected place there"
            ),
        }
    }

    /// Whose limits clash, and whose could not be checked, if there are any such.
    pub fn warning(&self) -> Option<String> {
        let named = |all: &[Demand]| list(all.iter().map(|own| self.demand(own)));
        let cause = self.clash.as_ref().map(|(demands, _)| match demands.len() {
            0 => "they need different runs, or values that are missing".into(),
            1 => format!("none meets {}", named(demands)),
            _ => format!("{} clash", named(demands)),
        });
        let unchecked = (!self.unchecked.is_empty()).then(|| {
            format!(
                "Rows may break {}, which cannot be checked on this table.",
                named(&self.unchecked)
            )
        });
        let clash = cause.map(|cause| format!("No row suits everyone: {cause}."));
        clash.into_iter().chain(unchecked).reduce(|a, b| format!("{a} {b}"))
    }

    /// Sentences of one line each: on the limits, and then on what the people want.
    pub fn remarks(&self) -> Vec<String> {
        let each = self.together.names().iter().zip(&self.limits).filter(|own| !own.1.is_empty());
        let each = Vec::from_iter(
            each.map(|(name, limits)| format!("{} for {name}", list(limits.iter().cloned()))),
        );
        let kept =
            if self.clash.is_some() { "The limits" } else { "Every row is within these limits" };
        let limits = (!each.is_empty())
            .then(|| on_one_line(&format!("{kept}: {}.", each.join("; "))).into());
        limits.into_iter().chain(self.together.remarks().iter().cloned()).collect()
    }

    /// For each row, the limits that it breaks, if they clash.
    pub fn breaks(&self) -> Option<impl Iterator<Item = String>> {
        let in_words =
            |all: &Vec<Demand>| Vec::from_iter(all.iter().map(|own| self.demand(own))).join("; ");
        Some(self.clash.as_ref()?.1.iter().map(in_words))
    }

    /// What has an entry for each row has those in the order of `rows`, which is ascending.
    pub fn to_json(&self) -> Value {
        let mut object = self.together.to_json();
        let spelled = |all: &Vec<Demand>| -> Value {
            let names = self.together.names();
            all.iter().map(|(who, limit)| json!({ "name": names[*who], "limit": limit })).collect()
        };
        for (who, limits) in self.limits.iter().enumerate() {
            object["people"][who]["limits"] = json!(limits);
        }
        object["remarks"] = self.warning().into_iter().chain(self.remarks()).collect();
        object["unchecked"] = spelled(&self.unchecked);
        object["closest"] = self.clash.is_some().into();
        if let Some((demands, breaks)) = &self.clash {
            let mut breaks = Vec::from_iter(self.together.rows().iter().zip(breaks));
            breaks.sort_by_key(|own| own.0);
            object["clash"] = spelled(demands);
            object["breaks"] = breaks.into_iter().map(|own| spelled(own.1)).collect();
        }
        object
    }

    /// `ana's price <= 300`
    fn demand(&self, (who, limit): &Demand) -> String {
        let whose = match &*self.together.names()[*who] {
            "you" => "your".into(),
            name => format!("{name}'s"),
        };
        on_one_line(&format!("{whose} {limit}")).into()
    }
}
