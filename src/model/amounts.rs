//! The kinds of number that a buy is made of.

/// An amount in the workbook's one currency.
pub(crate) type Money = f64;

/// A quantity of goods. Fractions are allowed, for goods sold by weight.
pub(crate) type Units = f64;

/// A part of a whole, where 1 is all of it.
pub(crate) type Share = f64;
