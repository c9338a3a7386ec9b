//! What is known of an item's demand, and the model of it by which each objective scores an order.

use std::sync::Arc;

use super::amounts::{Share, Units};
use super::gamma::Gamma;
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
    /// The average under the item's forecast, or else under a gamma distribution.
    Expected,
}

impl Objective {
    pub const ALL: [Self; 3] = [Self::WorstCase, Self::History, Self::Expected];

    /// In the Optimise for setting and in JSON.
    pub fn word(self) -> &'static str {
        match self {
            Self::WorstCase => "worst case",
            Self::History => "history",
            Self::Expected => "expected",
        }
    }
}

/// The chance that demand passes its high, and that it stays under its low.
pub(crate) const RANGE_TAIL: Share = 0.1;
/// The correlation between the demands for any two items, where nothing tells more.
pub(crate) const MOVE_TOGETHER: Share = 0.3;

/// What is known of demand in the selling period.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Demand {
    /// `μ`
    pub mean: Units,
    /// `σ`
    pub std_dev: Units,
    observed: Option<Box<Observed>>,
    /// A forecast's distribution, as multiples of the mean. Many items share one.
    shape: Option<Arc<Observed>>,
}

/// An item's demand as an objective sees it. Profit, the optimiser and its proof need only the
/// methods below, so a new model is a new variant whose shortage is convex in the supply.
#[derive(Clone, Copy, Debug)]
pub(crate) enum DemandModel<'a> {
    /// The least favourable distribution with these moments.
    WorstCase(Moments),
    Observed(&'a Observed),
    Gamma(Gamma),
    /// `mean` times any one of the multiples.
    Forecast {
        mean: Units,
        multiples: &'a Observed,
    },
}

impl From<Moments> for Demand {
    fn from(Moments { mean, std_dev }: Moments) -> Self {
        Self { mean, std_dev, observed: None, shape: None }
    }
}

impl Demand {
    pub fn forecast(mean: Units, shape: Arc<Observed>) -> Self {
        let std_dev = mean * shape.std_dev();
        Self { mean, std_dev, observed: None, shape: (std_dev > 0.0).then_some(shape) }
    }

    /// The plain average over `cover` periods. Some period must be known.
    pub fn from_series(series: &[Units], cover: f64) -> Self {
        Self::from(Moments::from_series(series, cover)).with_history(series, cover, 1.0)
    }

    /// The same demand, which can also be scored on these sales times `growth`.
    pub fn with_history(self, series: &[Units], cover: f64, growth: f64) -> Self {
        let whole = cover.round().max(1.0);
        let observed = Observed::from_series(series, whole as usize, growth * cover / whole);
        Self { observed: observed.map(Box::new), ..self }
    }

    /// The whole distribution times a factor. Any history is dropped.
    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            shape: self.shape.clone().filter(|_| factor > 0.0),
            ..Moments { mean: self.mean, std_dev: self.std_dev }.scaled(factor).into()
        }
    }

    /// The demand for several items together.
    pub fn total(demands: impl Iterator<Item = Moments>, together: Share) -> Self {
        let (mut mean, mut deviations, mut variances) = (0.0, 0.0, 0.0);
        for each in demands {
            mean += each.mean;
            deviations += each.std_dev;
            variances += each.std_dev.powi(2);
        }
        let variance: f64 = (1.0 - together) * variances + together * deviations * deviations;
        Moments { mean, std_dev: variance.sqrt() }.into()
    }

    pub fn shape(&self) -> Option<&Arc<Observed>> {
        self.shape.as_ref()
    }

    /// The 10th and 90th percentile.
    pub fn range(&self) -> [Units; 2] {
        [1.0 - RANGE_TAIL, RANGE_TAIL].map(|chance| self.passed_with(chance))
    }

    /// The demand that is passed with this chance.
    pub fn passed_with(&self, chance: Share) -> Units {
        self.model(Objective::Expected)
            .supply_for_risk(chance, Supply { stock: 0.0, good_share: 1.0 })
    }

    pub fn chance_of_passing(&self, supply: Units) -> Share {
        match &self.shape {
            Some(multiples) => multiples.share_above(supply / self.mean),
            None => Gamma(self.moments()).tail(supply).0,
        }
    }

    pub fn moments(&self) -> Moments {
        Moments { mean: self.mean, std_dev: self.std_dev }
    }

    pub fn observed(&self) -> Option<&Observed> {
        self.observed.as_deref()
    }

    #[inline(always)]
    pub fn model(&self, objective: Objective) -> DemandModel<'_> {
        match (objective, &self.observed, &self.shape) {
            (Objective::History, Some(observed), _) => DemandModel::Observed(observed),
            (Objective::Expected, _, Some(multiples)) => {
                DemandModel::Forecast { mean: self.mean, multiples }
            }
            (Objective::Expected, _, None) => DemandModel::Gamma(Gamma(self.moments())),
            _ => DemandModel::WorstCase(self.moments()),
        }
    }
}

// Inlined, the two matches fold into one test in the optimiser's innermost loop.
impl DemandModel<'_> {
    #[inline]
    pub fn mean(self) -> Units {
        match self {
            Self::WorstCase(Moments { mean, .. })
            | Self::Gamma(Gamma(Moments { mean, .. }))
            | Self::Forecast { mean, .. } => mean,
            Self::Observed(observed) => observed.mean(),
        }
    }

    /// The demand that an order leaves unmet, on average.
    #[inline(always)]
    pub(super) fn shortage(self, supply: Supply, order: Units) -> Units {
        match self {
            Self::WorstCase(moments) => {
                moments.worst_shortage(supply.mean(order), supply.variance(order))
            }
            Self::Observed(observed) => observed.shortage(supply.mean(order)),
            Self::Gamma(gamma) => gamma.shortage(supply.mean(order)),
            Self::Forecast { mean, multiples } => {
                mean * multiples.shortage(supply.mean(order) / mean)
            }
        }
    }

    /// The supply at which one more unit cuts the shortage by `risk`.
    #[inline(always)]
    pub(super) fn supply_for_risk(self, risk: Share, supply: Supply) -> Units {
        match self {
            Self::WorstCase(moments) => moments.worst_case_supply(risk, supply),
            Self::Observed(observed) => observed.supply_for_risk(risk),
            Self::Gamma(gamma) => gamma.supply_for_risk(risk),
            Self::Forecast { mean, multiples } => mean * multiples.supply_for_risk(risk),
        }
    }

    /// How many units of the optimiser's work one evaluation takes.
    pub fn work(self) -> usize {
        if matches!(self, Self::Gamma(_)) { 8 } else { 1 }
    }

    /// With ample stock, more units add more yield risk than cover, and profit turns convex.
    #[inline]
    pub(super) fn makes_profit_convex(self, supply: Supply) -> bool {
        matches!(self, Self::WorstCase(moments) if moments.mean > 0.0 && moments.spread(supply) < 0.0)
    }
}
