//! Where a weigher's gain in one attribute breaks off: at a limit, or at an ideal value.

use rand::prelude::*;

use crate::math::{Random, exp, pick};
use crate::space::Axis;

/// The prior of no kink, of one in either place, and of two.
const PRIOR: [f32; 4] = [0.8, 0.05, 0.05, 0.1];
/// The logarithms of the least and the most that missing a limit may cost.
const COSTS: (f32, f32) = (-2.3, 0.0);

#[derive(Clone, Copy)]
pub(crate) struct Kink {
    pub(crate) axis: usize,
    /// Past an ideal the gain falls as it rose. Only an open attribute may have one. Any other
    /// kink is a limit, and a row that misses it loses the `cost`.
    pub(crate) is_ideal: bool,
    pub(crate) cost: f32,
    /// The share of the rows with a smaller value.
    share: f32,
}

#[derive(Clone, Copy)]
pub(crate) struct Kinks([Option<Kink>; 2]);

impl Kink {
    fn draw(axes: &[Axis], random: &mut Random) -> Self {
        let is_ideal = axes.iter().any(Axis::is_open) && random.random::<bool>();
        let fitting = (0..axes.len()).filter(|&axis| !is_ideal || axes[axis].is_open());
        let axis = fitting.choose(random).expect("there is such an attribute");
        Self { axis, is_ideal, cost: draw_cost(random), share: random.random() }
    }

    pub(crate) fn value(&self, axes: &[Axis]) -> f64 {
        axes[self.axis].quantile(self.share)
    }
}

impl Kinks {
    pub(super) fn draw(axes: &[Axis], random: &mut Random) -> Self {
        let places = pick(PRIOR, random);
        Self([1, 2].map(|place| (places & place != 0).then(|| Kink::draw(axes, random))))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Kink> {
        self.0.iter().flatten()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// Adds, removes or replaces kinks. See `Kind::vary`.
    pub(super) fn vary(&mut self, axes: &[Axis], random: &mut Random) -> f64 {
        let (before, place) = (self.prior(), random.random_range(0..2));
        match random.random_range(0..3) {
            0 => {
                *self = Self::draw(axes, random);
                return 0.0;
            }
            1 => self.0[place] = Some(Kink::draw(axes, random)),
            _ => self.0[place] = None,
        }
        libm::log(f64::from(self.prior() / before))
    }

    /// Moves one kink, or changes its cost, in a way that keeps the prior.
    pub(super) fn shift(&mut self, size: f32, random: &mut Random) {
        let Some(kink) = self.0.iter_mut().flatten().choose(random) else { return };
        if kink.is_ideal || random.random_bool(0.7) {
            kink.share = (kink.share + size * random.random_range(-0.3..0.3)).rem_euclid(1.0);
        } else {
            kink.cost = draw_cost(random);
        }
    }

    fn prior(&self) -> f32 {
        PRIOR[usize::from(self.0[0].is_some()) + 2 * usize::from(self.0[1].is_some())]
    }
}

fn draw_cost(random: &mut Random) -> f32 {
    exp(random.random_range(COSTS.0..COSTS.1))
}
