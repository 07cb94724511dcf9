use std::fmt;

use super::{Series, published};

/// One panel. It prints as a table of our own points.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub(super) id: String,
    pub(super) title: String,
    pub(super) x_label: String,
    pub(super) y_label: String,
    pub(super) is_logarithmic: bool,
    pub(super) has_diagonal: bool,
    pub(super) series: Vec<Series>,
    pub(super) remark: String,
}

impl Figure {
    pub(crate) fn new(id: &str, title: &str) -> Self {
        Self { id: id.to_owned(), title: title.to_owned(), ..Self::default() }
    }

    pub(crate) fn axes(self, x: &str, y: &str) -> Self {
        Self { x_label: x.to_owned(), y_label: y.to_owned(), ..self }
    }

    pub(crate) fn logarithmic(self) -> Self {
        Self { is_logarithmic: true, ..self }
    }

    pub(crate) fn with_diagonal(self) -> Self {
        Self { has_diagonal: true, ..self }
    }

    pub(crate) fn remarking(self, remark: String) -> Self {
        Self { remark, ..self }
    }

    pub(crate) fn add(&mut self, series: Series) {
        self.series.push(series);
    }

    pub(crate) fn with(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }

    /// Adds the paper's curves for this figure, if it has any, and says how ours compare.
    pub(crate) fn beside_paper(self) -> Self {
        let pairs: Vec<_> = self
            .series
            .iter()
            .filter_map(|ours| Some((ours, published::series(&self.id, &ours.name)?)))
            .collect();
        let remarks: Vec<_> = pairs
            .iter()
            .filter_map(|(ours, theirs)| published::compare(ours, theirs, self.is_logarithmic))
            .collect();
        let theirs: Vec<_> = pairs.into_iter().map(|(_, theirs)| theirs).collect();
        self.with(theirs).remarking(remarks.join(" "))
    }

    /// The value of our series `name` at `x`, and the paper's.
    pub fn ours_and_published(&self, name: &str, x: f64) -> Option<(f64, f64)> {
        self.ours(name, x).zip(published::series(&self.id, name)?.at(x))
    }

    /// The value of our series `name` at `x`.
    pub fn ours(&self, name: &str, x: f64) -> Option<f64> {
        self.series.iter().find(|series| series.name == name)?.at(x)
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {} by {}", self.title, self.y_label, self.x_label)?;
        for series in self.series.iter().filter(|series| series.baseline != Some(published::PAPER))
        {
            writeln!(f, "  {}", series.label())?;
            for point in &series.points {
                let margin =
                    point.margin.map_or(String::new(), |margin| format!(" ± {}", short(margin)));
                let count = match point.count {
                    0 => String::new(),
                    count => format!("  (n = {count})"),
                };
                writeln!(f, "    {:>7}  {}{margin}{count}", short(point.x), short(point.mean))?;
            }
        }
        Ok(())
    }
}

/// Three decimals, fewer for large numbers and more for small ones, without trailing zeros.
pub(super) fn short(value: f64) -> String {
    let decimals = match value.abs() {
        100.0.. => return format!("{value:.0}"),
        10.0.. => 1,
        0.01.. => 3,
        _ => 4,
    };
    format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
}
