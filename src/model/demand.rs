//! What is known of an item's demand, and the model of it by which each objective scores an order.

use super::amounts::{Share, Units};
use super::moments::{Moments, Supply};
use super::observed::Observed;

/// Which profit a plan is scored by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Objective {
    /// The average under the least favourable demand with the item's mean and deviation.
    #[default]
    WorstCase,
    /// The average over observed demand. An item without any keeps its worst-case profit.
    History,
}

/// What is known of demand in the selling period.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Demand {
    /// `μ`
    pub mean: Units,
    /// `σ`
    pub std_dev: Units,
    observed: Option<Box<Observed>>,
}

/// An item's demand as an objective sees it. Profit, the optimiser and its proof need only the four
/// methods below, so a new model is a new variant whose shortage is convex in the supply.
#[derive(Clone, Copy, Debug)]
pub(crate) enum DemandModel<'a> {
    /// The least favourable distribution with these moments.
    WorstCase(Moments),
    Observed(&'a Observed),
}

impl From<Moments> for Demand {
    fn from(Moments { mean, std_dev }: Moments) -> Self {
        Self { mean, std_dev, observed: None }
    }
}

impl Demand {
    /// Demand over `cover` periods, from a series that is not empty.
    pub fn from_series(series: &[Units], cover: usize) -> Self {
        Self::from(Moments::from_series(series, cover)).with_history(series, cover)
    }

    /// The same demand, which can also be scored on these sales.
    pub fn with_history(self, series: &[Units], cover: usize) -> Self {
        Self { observed: Observed::from_series(series, cover).map(Box::new), ..self }
    }

    pub fn moments(&self) -> Moments {
        Moments { mean: self.mean, std_dev: self.std_dev }
    }

    pub fn observed(&self) -> Option<&Observed> {
        self.observed.as_deref()
    }

    #[inline]
    pub fn model(&self, objective: Objective) -> DemandModel<'_> {
        match (objective, &self.observed) {
            (Objective::History, Some(observed)) => DemandModel::Observed(observed),
            _ => DemandModel::WorstCase(self.moments()),
        }
    }
}

impl DemandModel<'_> {
    #[inline]
    pub fn mean(self) -> Units {
        match self {
            Self::WorstCase(moments) => moments.mean,
            Self::Observed(observed) => observed.mean(),
        }
    }

    /// The demand that an order leaves unmet, on average.
    #[inline]
    pub(super) fn shortage(self, supply: Supply, order: Units) -> Units {
        match self {
            Self::WorstCase(moments) => {
                moments.worst_shortage(supply.mean(order), supply.variance(order))
            }
            Self::Observed(observed) => observed.shortage(supply.mean(order)),
        }
    }

    /// The supply at which one more unit cuts the shortage by `risk`.
    #[inline]
    pub(super) fn supply_for_risk(self, risk: Share, supply: Supply) -> Units {
        match self {
            Self::WorstCase(moments) => moments.worst_case_supply(risk, supply),
            Self::Observed(observed) => observed.supply_for_risk(risk),
        }
    }

    /// With ample stock, more units add more yield risk than cover, and profit turns convex.
    #[inline]
    pub(super) fn makes_profit_convex(self, supply: Supply) -> bool {
        matches!(self, Self::WorstCase(moments) if moments.mean > 0.0 && moments.spread(supply) < 0.0)
    }
}
