//! Demand as a list of equally likely amounts.

use super::amounts::{Share, Units};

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
