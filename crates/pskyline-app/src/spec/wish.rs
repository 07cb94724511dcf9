use pskyline::algebra::{AttributeOrder, Criterion, Term};
use pskyline::{Attributes, Error};
use serde::{Deserialize, Serialize};

use crate::words::rounded;

/// An attribute, in the parts that have controls.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Wish {
    term: String,
    /// The name of its function, such as `low`, or `open` for a bare name.
    way: String,
    values: Vec<String>,
    within: String,
    error: String,
}

impl From<&Criterion> for Wish {
    fn from(criterion: &Criterion) -> Self {
        let (way, values) = match criterion.order() {
            _ if criterion.is_bare() => ("open", Vec::new()),
            AttributeOrder::Low => ("low", Vec::new()),
            AttributeOrder::Around(target) => ("around", vec![target.to_string()]),
            AttributeOrder::Between(range) => {
                ("between", vec![range.low().to_string(), range.high().to_string()])
            }
            AttributeOrder::Listed(values) => ("order", values.clone()),
            _ => ("high", Vec::new()),
        };
        let within = criterion.width().map_or(String::new(), |width| width.to_string());
        let error = criterion.error().map_or(String::new(), |error| format!("{error:#}"));
        Self { term: criterion.term().to_string(), way: way.into(), values, within, error }
    }
}

impl Wish {
    /// Whether it has a target or a width, which count in the term's unit.
    pub(super) fn has_amounts(&self) -> bool {
        self.way != "order" && (!self.values.is_empty() || self.within.parse::<f64>().is_ok())
    }

    /// With those multiplied by `rate`.
    pub(super) fn scaled(mut self, rate: f64) -> Self {
        for text in self.values.iter_mut().chain([&mut self.within]) {
            if let Ok(number) = text.parse::<f64>() {
                *text = rounded(number * rate, 12);
            }
        }
        self
    }

    pub(super) fn criterion(&self) -> Result<Criterion, Error> {
        let spell = |value: &String| match &*self.way {
            "order" => Term::column(value).to_string(),
            _ => value.clone(),
        };
        let options = [("error", &self.error), ("within", &self.within)].into_iter();
        let options =
            options.filter(|own| !own.1.is_empty()).map(|(key, text)| format!("{key}={text}"));
        let parts = [self.term.clone()].into_iter().chain(self.values.iter().map(spell));
        let text = match &*self.way {
            "open" => self.term.clone(),
            way => format!("{way}({})", parts.chain(options).collect::<Vec<_>>().join(", ")),
        };
        match text.parse::<Attributes>()?.preference().criteria() {
            [only] => Ok(only.clone()),
            _ => Err(Error::Argument(format!("{text} is more than one attribute"))),
        }
    }
}
