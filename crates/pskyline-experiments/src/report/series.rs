/// Student's t at 97.5% for 1 to 10 degrees of freedom.
const T_VALUES: [f64; 10] = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) mean: f64,
    /// Half the width of the 95% confidence interval of the mean.
    pub(crate) margin: Option<f64>,
    pub(crate) count: usize,
}

impl Point {
    pub(crate) fn exact(x: f64, y: f64) -> Self {
        Self { x, mean: y, margin: None, count: 0 }
    }

    pub(crate) fn mean(x: f64, values: impl Iterator<Item = f64>) -> Option<Self> {
        let values: Vec<f64> = values.collect();
        let freedom = values.len().checked_sub(1)?;
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        let margin = (freedom > 0).then(|| {
            let variance = values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>()
                / freedom as f64;
            // Past the table this is within 1% of the true value.
            let t = T_VALUES.get(freedom - 1).copied().unwrap_or(1.96 + 2.5 / freedom as f64);
            t * (variance / values.len() as f64).sqrt()
        });
        Some(Self { x, mean, margin, count: values.len() })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// Series of one name share a colour.
    pub(crate) name: String,
    /// Whose result this is, if it is one to compare with.
    pub(crate) baseline: Option<&'static str>,
    pub(crate) is_joined: bool,
    pub(crate) points: Vec<Point>,
}

impl Series {
    pub(crate) fn new(name: &str, points: impl Iterator<Item = Point>) -> Self {
        Self { name: name.to_owned(), baseline: None, is_joined: true, points: points.collect() }
    }

    /// The paper's curve `name` of `figure`.
    pub(crate) fn published(figure: &str, name: &str) -> Option<Self> {
        super::published::series(figure, name)
    }

    /// The means of trials that each have a value for each of `xs`.
    pub(crate) fn of_trials(name: &str, xs: &[usize], trials: &[Vec<f64>]) -> Self {
        let point = |(index, &x): (usize, &usize)| {
            Point::mean(x as f64, trials.iter().map(|trial| trial[index]))
        };
        Self::new(name, xs.iter().enumerate().filter_map(point))
    }

    /// The same for trials that measure several things at once.
    pub(crate) fn of_measures<const N: usize>(
        names: [&str; N],
        xs: &[usize],
        trials: &[Vec<[f64; N]>],
    ) -> [Self; N] {
        std::array::from_fn(|measure| {
            let values = |trial: &Vec<[f64; N]>| trial.iter().map(|all| all[measure]).collect();
            Self::of_trials(names[measure], xs, &trials.iter().map(values).collect::<Vec<_>>())
        })
    }

    pub(crate) fn into_baseline(self, whose: &'static str) -> Self {
        Self { baseline: Some(whose), ..self }
    }

    pub(crate) fn scattered(self) -> Self {
        Self { is_joined: false, ..self }
    }

    pub(crate) fn label(&self) -> String {
        self.baseline.map_or(self.name.clone(), |whose| format!("{} ({whose})", self.name))
    }

    /// The height of the line at `x`, if it reaches that far.
    pub(crate) fn at(&self, x: f64) -> Option<f64> {
        let right = self.points.iter().position(|point| point.x >= x)?;
        if self.points[right].x == x {
            return Some(self.points[right].mean);
        }
        let (left, right) = (self.points[right.checked_sub(1)?], self.points[right]);
        Some(left.mean + (right.mean - left.mean) * (x - left.x) / (right.x - left.x))
    }
}
