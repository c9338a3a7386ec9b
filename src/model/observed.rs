//! Demand as a list of equally likely amounts.

use super::amounts::{Share, Units};

/// Demands that occurred, or that a forecast finds possible, each as likely as the others.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Observed {
    ascending: Vec<Units>,
    /// `tail_sums[i]` is the sum of `ascending[i..]`.
    tail_sums: Vec<Units>,
}

impl Observed {
    /// `None` if there are none.
    pub fn new(mut ascending: Vec<Units>) -> Option<Self> {
        ascending.sort_unstable_by(f64::total_cmp);
        let mut tail_sums = vec![0.0; ascending.len() + 1];
        for (index, demand) in ascending.iter().enumerate().rev() {
            tail_sums[index] = tail_sums[index + 1] + demand;
        }
        (!ascending.is_empty()).then_some(Self { ascending, tail_sums })
    }

    /// Every sum of `cover` consecutive periods that are all known, times `scale`.
    pub fn from_series(series: &[Units], cover: usize, scale: f64) -> Option<Self> {
        let sums = series.windows(cover).map(|run| scale * run.iter().sum::<f64>());
        Self::new(sums.filter(|sum| !sum.is_nan()).collect())
    }

    pub fn demands(&self) -> &[Units] {
        &self.ascending
    }

    pub fn mean(&self) -> Units {
        self.tail_sums[0] / self.ascending.len() as f64
    }

    pub fn std_dev(&self) -> Units {
        let squares: f64 = self.ascending.iter().map(|demand| (demand - self.mean()).powi(2)).sum();
        (squares / self.ascending.len() as f64).sqrt()
    }

    pub fn share_above(&self, supply: Units) -> Share {
        1.0 - self.ascending.partition_point(|&demand| demand <= supply) as f64
            / self.ascending.len() as f64
    }

    pub fn shortage(&self, supply: Units) -> Units {
        let met = self.ascending.partition_point(|&demand| demand <= supply);
        let unmet = (self.ascending.len() - met) as f64;
        (self.tail_sums[met] - unmet * supply) / self.ascending.len() as f64
    }

    /// The least supply that runs out in at most this share of the periods.
    pub fn supply_for_risk(&self, risk: Share) -> Units {
        let count = self.ascending.len();
        let may_run_out = (risk * count as f64) as usize;
        count.checked_sub(may_run_out + 1).map_or(0.0, |index| self.ascending[index])
    }
}
