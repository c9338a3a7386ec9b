//! One sentence for each item on why its order is what it is, and one word for its status.

use super::words::{limit_amount, money, percent, roughly, units};
use crate::model::{Buy, Item};
use crate::solve::{Line, Reason, Unwanted};

pub(super) const BUY: &str = "Buy";
pub(super) const CUT: &str = "Cut";
pub(super) const RAISED: &str = "Raised";
pub(super) const DROPPED: &str = "Dropped";
pub(super) const NOT_BOUGHT: &str = "Not bought";

pub(super) fn status(line: &Line) -> &'static str {
    match line {
        Line { reason: Reason::Fixed, .. } => "Fixed",
        Line { order: 0.0, ideal_order: 0.0, .. } => NOT_BOUGHT,
        Line { order: 0.0, .. } => DROPPED,
        _ if line.order < line.ideal_order => CUT,
        _ if line.order > line.ideal_order => RAISED,
        _ => BUY,
    }
}

pub(super) fn sentence(buy: Buy, item: &Item, line: &Line) -> String {
    let order = units(line.order);
    let ideal = || units(line.ideal_order);
    let demand = || roughly(item.mean_demand(buy.objective));
    let supplier = item.supplier.map(|id| &buy.limits.suppliers[id.0]);
    match (line.reason, supplier) {
        (Reason::Fixed, _) => format!("Fixed at {order} by you"),
        (Reason::Ideal, _) => {
            let stock = if item.stock > 0.0 {
                format!(" and {} in stock", units(item.stock))
            } else {
                String::new()
            };
            let good = if item.good_share < 1.0 {
                format!(", with {} arriving good", percent(item.good_share))
            } else {
                String::new()
            };
            format!("Buy {order}: the best order for a demand of {}{stock}{good}", demand())
        }
        (Reason::AtMinOrder, _) => format!(
            "Buy {order}: the minimum of {} still pays for a demand of {}",
            units(item.min_order),
            demand()
        ),
        (Reason::AtMaxOrder, _) => format!(
            "Buy {order}: more would pay, but the maximum is {}",
            units(item.max_order.unwrap_or(line.order))
        ),
        (Reason::ForFillRate, _) => format!(
            "Buy {order}: needed to meet {} of a demand of {}",
            percent(item.min_fill_rate),
            demand()
        ),
        (Reason::ForPriceBreak, _) => format!(
            "Buy {order}: reaches the price break, at {} a unit",
            money(item.cost.listed_at(line.order))
        ),
        (Reason::Cut(limit), _) if line.order == 0.0 => {
            format!(
                "Not bought, though {} would pay: {} earns more elsewhere",
                ideal(),
                buy.limits.phrase(limit)
            )
        }
        (Reason::Cut(limit), _) => format!(
            "Cut from {} to {order}: {} earns more elsewhere",
            ideal(),
            buy.limits.phrase(limit)
        ),
        (Reason::Unaffordable(limit, need), _) => format!(
            "Not bought: the smallest order {} {}, more than {} of {}",
            if limit.is_money() { "costs" } else { "takes" },
            limit_amount(limit, need),
            buy.limits.phrase(limit),
            limit_amount(limit, buy.limits.amount(limit)),
        ),
        (Reason::SupplierUnused, Some(terms)) if terms.min_order_value > 0.0 => {
            format!(
                "Not bought: it does not pay to reach {}'s minimum of {}",
                terms.name,
                money(terms.min_order_value)
            )
        }
        (Reason::SupplierUnused, Some(terms)) => format!(
            "Not bought: {}'s order cost of {} is not worth paying",
            terms.name,
            money(terms.order_cost)
        ),
        (Reason::RaisedForSupplier, Some(terms)) => {
            format!(
                "Raised from {} to {order} to reach {}'s minimum of {}",
                ideal(),
                terms.name,
                money(terms.min_order_value)
            )
        }
        (Reason::Shifted | Reason::SupplierUnused | Reason::RaisedForSupplier, _) => {
            format!("Order {order} instead of {}: this fits the limits better", ideal())
        }
        (Reason::NotWanted(cause), _) => {
            format!("Not bought: {}", unwanted(item, cause, &demand()))
        }
        (Reason::DroppedByProcedure, _) => format!(
            "Not bought: the published procedure cut its {} until no profit was left",
            ideal()
        ),
        (Reason::ByFormula, _) => format!(
            "Order {order} by the published formula, although {} would earn as much or more",
            ideal()
        ),
    }
}

fn unwanted(item: &Item, cause: Unwanted, demand: &str) -> String {
    let too_big = |what: &str, size: f64| {
        let need = item.demand.mean - item.stock;
        let verdict = if size >= 2.0 * need { "is far above" } else { "is too much for" };
        let stock = if item.stock > 0.0 {
            format!(" less the {} in stock", units(item.stock))
        } else {
            String::new()
        };
        format!("{what} of {} {verdict} the demand of {demand}{stock}", units(size))
    };
    match cause {
        Unwanted::NoDemand => "its demand is 0".to_owned(),
        Unwanted::NoAllowedOrder => {
            format!("no order fits under its maximum of {}", units(item.max_order.unwrap_or(0.0)))
        }
        Unwanted::StockSuffices => {
            format!("the stock of {} is enough for a demand of {demand}", units(item.stock))
        }
        Unwanted::NoMargin => format!(
            "its price of {} is no more than its cost of {}{}",
            money(item.price),
            money(item.lowest_net_cost()),
            if item.good_share < 1.0 { " for each good unit" } else { "" }
        ),
        Unwanted::OrderCost => {
            format!("an order would not earn back its order cost of {}", money(item.order_cost))
        }
        Unwanted::MinOrder => too_big("the minimum", item.min_order),
        Unwanted::PackSize => too_big("a pack", item.pack_size),
        Unwanted::TooUncertain => {
            format!(
                "a demand of {demand}, give or take {}, is too small or unsure to pay",
                roughly(item.demand.std_dev)
            )
        }
    }
}
