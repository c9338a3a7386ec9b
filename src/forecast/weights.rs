//! Arithmetic on weighted averages.

/// Fewer tracks are not worth handing to another core.
pub(super) const TRACKS_A_THREAD: usize = 500;
/// After this many half-lives a period no longer matters.
const HALF_LIVES_KEPT: f64 = 8.0;

/// The weights of the last of `count` periods, ending in 1. Those that no longer matter are left out.
pub(super) fn decay(count: usize, half_life: f64) -> Vec<f64> {
    let kept = count.min((HALF_LIVES_KEPT * half_life).ceil() as usize);
    let factor = 0.5_f64.powf(1.0 / half_life);
    let mut weights: Vec<f64> =
        std::iter::successors(Some(1.0), |weight| Some(weight * factor)).take(kept).collect();
    weights.reverse();
    weights
}

/// The sum of the last values, each times its weight. Four sums run at once, for speed.
pub(super) fn weighted_sum(values: &[f64], weights: &[f64]) -> f64 {
    let (values, last_values) = values[values.len() - weights.len()..].as_chunks::<4>();
    let (weights, last_weights) = weights.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (values, weights) in values.iter().zip(weights) {
        (0..4).for_each(|lane| sums[lane] += values[lane] * weights[lane]);
    }
    let rest = last_values.iter().zip(last_weights).map(|(value, weight)| value * weight);
    sums.into_iter().chain(rest).sum()
}

/// 0 where there is nothing to divide by.
pub(super) fn ratio(top: f64, bottom: f64) -> f64 {
    if bottom > 0.0 { top / bottom } else { 0.0 }
}

/// Splits values into bins that hold about as many each.
pub(super) struct Bins(Vec<f64>);

impl Bins {
    /// There must be some values.
    pub fn new(values: impl Iterator<Item = f64>, count: usize) -> Self {
        let mut values: Vec<f64> = values.collect();
        values.sort_unstable_by(f64::total_cmp);
        Self((1..count).map(|bin| values[bin * values.len() / count]).collect())
    }

    pub fn of(&self, value: f64) -> usize {
        self.0.partition_point(|&edge| edge < value)
    }
}
