//! An item, its terms and its profit at an order, and the limits that items share. No I/O.
//!
//! Equation numbers are those of Alfares and Elmorra, "The distribution-free newsboy problem:
//! Extensions to the shortage penalty case".

mod buy;
mod demand;
mod item;
mod orders;
pub(crate) mod paper;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub(crate) use buy::{Buy, Category, Limit, Limits, Supplier, Totals, rounding_slack};
pub(crate) use demand::{Demand, Observed};
pub(crate) use item::{CategoryId, Item, Objective, PriceBreak, SupplierId};
pub(crate) use orders::{Charge, OrderRule, Packs, Peak, Span, Tier};

/// An amount in the workbook's one currency.
pub(crate) type Money = f64;
/// A quantity of goods. Fractions are allowed, for goods sold by weight.
pub(crate) type Units = f64;
/// A part of a whole, where 1 is all of it.
pub(crate) type Share = f64;
