//! Branch and bound, and the exact search of a core.
//!
//! - `core`: the orders that reduced costs leave in play
//! - `completion_bound`: the least that a core's undecided items must lose
//! - `dynamic_programme`: the exact search of a core
//! - `supplier_knapsack`: that search on one supplier's minimum and volume, to tighten the bound
//! - `neighbourhood`: that search on a few items at a time, to improve a plan
//! - `branch`: the decisions that split a region
//! - `tree`: branch and bound, which runs them all

mod branch;
mod completion_bound;
mod core;
mod dynamic_programme;
mod neighbourhood;
mod supplier_knapsack;
mod tree;

pub(crate) use tree::Tree;
