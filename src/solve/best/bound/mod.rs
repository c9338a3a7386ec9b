//! Prices for the limits, and the Lagrangian bound that they prove.
//!
//! - `pricing`: the best orders of items and suppliers at given prices
//! - `master`: the linear programme that mixes those proposals
//! - `lagrangian`: column generation, which lowers the bound and gives a fractional plan

mod lagrangian;
mod master;
mod pricing;

pub(crate) use lagrangian::{ColumnGeneration, Relaxation};
