//! The gamma distribution with a given mean and deviation, for demand that has no forecast.

use std::f64::consts::SQRT_2;

use statrs::consts::SQRT_2PI;
use statrs::function::erf::{erfc, erfc_inv};
use statrs::function::gamma::{gamma_ur, ln_gamma};

use super::amounts::{Share, Units};
use super::moments::Moments;

/// Beyond this shape the distribution is taken as normal. The two then differ by a millionth of the
/// mean, and the series behind the gamma grow long, in spreadsheets too.
pub(crate) const NORMAL_SHAPE: f64 = 1e5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gamma(pub Moments);

/// The standard normal value that is passed with this chance.
pub(crate) fn normal_score(chance_above: Share) -> f64 {
    SQRT_2 * erfc_inv(2.0 * chance_above)
}

/// The chance that a standard normal value passes `score`.
pub(crate) fn normal_tail(score: f64) -> Share {
    erfc(score / SQRT_2) / 2.0
}

/// `x` times the density at `x`, on a scale of 1.
fn weighted_density(shape: f64, x: f64) -> f64 {
    (shape * x.ln() - x - ln_gamma(shape)).exp()
}

impl Gamma {
    /// `None` for demand that is certain.
    fn shape_and_scale(self) -> Option<(f64, Units)> {
        let Moments { mean, std_dev } = self.0;
        let (shape, scale) = ((mean / std_dev).powi(2), std_dev * std_dev / mean);
        (shape.is_normal() && scale.is_normal()).then_some((shape, scale))
    }

    /// The chance that demand passes `supply`, and `E(D − supply)⁺`.
    pub fn tail(self, supply: Units) -> (Share, Units) {
        let Moments { mean, std_dev } = self.0;
        let Some((shape, scale)) =
            self.shape_and_scale().filter(|(_, scale)| (supply / scale).is_normal())
        else {
            return (f64::from(supply < mean), (mean - supply).max(0.0));
        };
        let (chance, bulge) = if shape > NORMAL_SHAPE {
            let score = (supply - mean) / std_dev;
            (normal_tail(score), std_dev * (-score * score / 2.0).exp() / SQRT_2PI)
        } else {
            (gamma_ur(shape, supply / scale), scale * weighted_density(shape, supply / scale))
        };
        (chance, ((mean - supply) * chance + bulge).max(0.0))
    }

    pub fn shortage(self, supply: Units) -> Units {
        self.tail(supply).1
    }

    /// The average demand, given that it is known to reach `floor`.
    pub fn mean_from(self, floor: Units) -> Units {
        let (chance, shortage) = self.tail(floor);
        if chance > 1e-9 { floor + shortage / chance } else { floor }
    }

    /// The supply that runs out with this chance.
    pub fn supply_for_risk(self, risk: Share) -> Units {
        let Some((shape, scale)) = self.shape_and_scale() else { return self.0.mean };
        let risk = risk.clamp(1e-12, 1.0 - 1e-12);
        let score = normal_score(risk);
        if shape > NORMAL_SHAPE {
            return self.0.mean + score * self.0.std_dev;
        }
        // The first guess is Wilson and Hilferty's, or the first term of the series near 0.
        let cubed = shape * (1.0 - 1.0 / (9.0 * shape) + score / (3.0 * shape.sqrt())).powi(3);
        let near_zero = (((1.0 - risk).ln() + ln_gamma(shape + 1.0)) / shape).exp();
        if near_zero < 1e-12 {
            return scale * near_zero;
        }
        // Newton's method on the logarithm, kept inside a bracket. `near_zero` is never too high.
        let (mut low, mut high) = (near_zero.ln(), (shape + 10.0 * shape.sqrt() + 40.0).ln());
        let mut log = cubed.max(near_zero).ln().min(high);
        for _ in 0..60 {
            let excess = gamma_ur(shape, log.exp()) - risk;
            if excess > 0.0 {
                low = log
            } else {
                high = log
            }
            let step = excess / weighted_density(shape, log.exp());
            if step.abs() * (1.0 + shape.sqrt()) < 1e-6 {
                return scale * (log + step).exp();
            }
            log = if (low..high).contains(&(log + step)) { log + step } else { low.midpoint(high) };
        }
        scale * log.exp()
    }
}
