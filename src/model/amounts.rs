//! The kinds of number that a buy is made of.

/// An amount in the buyer's currency, unless it is said to be in a supplier's.
pub(crate) type Money = f64;

/// A quantity of goods. Fractions are allowed, for goods sold by weight.
pub(crate) type Units = f64;

/// A part of a whole, where 1 is all of it.
pub(crate) type Share = f64;

/// How far a sum may pass a limit by floating-point error alone. Always well under a cent.
pub(crate) fn rounding_slack(limit: f64) -> f64 {
    (1e-7 + 1e-12 * limit.abs()).min(0.002)
}
