//! Sales in time to each item's demand over the selling period. No I/O, and knows nothing of money.
//! See `docs/forecast.md`.
//!
//! - `tuning`: every constant, with its reason
//! - `calendar`: stretches of days, and periods
//! - `holidays`: the holidays that are known, and their dates
//! - `sales`: the sales, and what each item asks of them
//! - `weights`: arithmetic on weighted averages
//! - `path`: an item's demand in time
//! - `scenarios`: ways in which that demand may run
//! - `history`: from sales to past demand
//! - `lifts`: promotions and holidays
//! - `pattern`: whether an average would mislead
//! - `parts`: the level, trend, fall and seasons, and their product
//! - `cases`: those products at past origins
//! - `blend`: their shares, learned from those cases
//! - `errors`: distributions, learned from them too
//! - `lesson`: both of those, for one horizon
//! - `overview`: what was found about the whole buy
//! - `dated`: the forecast of items that have a history
//! - `launch`: the forecast of new styles
//! - `second_opinion`: last year's sales and the recent rate
//! - `estimate`: each item's demand, from all of these

mod blend;

mod calendar;
mod cases;
mod dated;
mod errors;
mod estimate;
mod history;
mod holidays;
mod launch;
mod lesson;
mod lifts;
mod overview;
mod parts;
mod path;
mod pattern;
mod sales;
mod scenarios;
mod second_opinion;
#[cfg(test)]
mod tests;
mod tuning;
mod weights;

pub(crate) use calendar::{
    Calendar, DAYS_A_YEAR, Days, Step, days_after, days_between, is_odd_gap,
};
pub(crate) use estimate::{Estimate, Notes, estimate};
pub(crate) use lifts::{Cause, Finding, Subject, average_discount};
pub(crate) use overview::Overview;
pub(crate) use pattern::Pattern;
pub(crate) use sales::{
    Brief, FromSales, Kin, Like, Named, Need, Promotion, Reach, Sales, Series, Timing,
};
pub(crate) use scenarios::Scenarios;
pub(crate) use second_opinion::SecondOpinion;
pub(crate) use tuning::MOST_PARTS;
