//! What is known of demand: two moments, or the observations themselves.

use super::{Share, Units};

/// The mean `μ` and standard deviation `σ` of demand in the selling period.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Demand {
    pub mean: Units,
    pub std_dev: Units,
}

impl Demand {
    /// The PERT rule.
    pub fn from_estimates(low: Units, likely: Units, high: Units) -> Self {
        Self { mean: (low + 4.0 * likely + high) / 6.0, std_dev: (high - low) / 6.0 }
    }

    /// Demand over `cover` independent periods, from a series that is not empty.
    ///
    /// One period shows no spread. Its deviation is taken to equal its mean, because a deviation
    /// of 0 would treat a single sale as certain.
    pub fn from_series(series: &[Units], cover: usize) -> Self {
        let count = series.len() as f64;
        let mean = series.iter().sum::<f64>() / count;
        let squares: f64 = series.iter().map(|sold| (sold - mean).powi(2)).sum();
        let std_dev = if series.len() > 1 { (squares / (count - 1.0)).sqrt() } else { mean };
        let cover = cover as f64;
        Self { mean: mean * cover, std_dev: std_dev * cover.sqrt() }
    }

    /// The largest expected shortage of any demand with these moments: (4) and (24).
    pub fn worst_shortage(self, supply: Units, supply_variance: f64) -> Units {
        if self.mean == 0.0 {
            return 0.0;
        }
        let variance = self.std_dev * self.std_dev;
        let second_moment = self.mean * self.mean + variance;
        if supply_variance == 0.0 && 2.0 * self.mean * supply < second_moment {
            // Scarf's bound for demand that cannot be negative.
            return self.mean - supply * self.mean * self.mean / second_moment;
        }
        let excess = supply - self.mean;
        ((variance + supply_variance + excess * excess).sqrt() - excess) / 2.0
    }
}

/// Demands that really occurred, each as likely as the others.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Observed {
    ascending: Vec<Units>,
    /// `tail_sums[i]` is the sum of `ascending[i..]`.
    tail_sums: Vec<Units>,
}

impl Observed {
    /// Every sum of `cover` consecutive periods. `None` if the series is shorter than that.
    pub fn from_series(series: &[Units], cover: usize) -> Option<Self> {
        let mut ascending: Vec<Units> = series.windows(cover).map(|run| run.iter().sum()).collect();
        ascending.sort_unstable_by(f64::total_cmp);
        let mut tail_sums = vec![0.0; ascending.len() + 1];
        for (index, demand) in ascending.iter().enumerate().rev() {
            tail_sums[index] = tail_sums[index + 1] + demand;
        }
        (!ascending.is_empty()).then_some(Self { ascending, tail_sums })
    }

    pub fn demands(&self) -> &[Units] {
        &self.ascending
    }

    pub fn mean(&self) -> Units {
        self.tail_sums[0] / self.ascending.len() as f64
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
