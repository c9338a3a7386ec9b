//! Why, for one of a series of orders.

use super::words::{counted, day_and_month, roughly, units};
use crate::input::Input;
use crate::model::{Item, Objective, Units};
use crate::solve::{Line, Reason, Unwanted};

/// Whole units read best, but for the smallest amounts.
fn counted_out(quantity: Units) -> String {
    roughly(if quantity < 2.0 { (10.0 * quantity).round() / 10.0 } else { quantity.round() })
}

/// `None` where a limit or a rule shapes the order, which is said as for any order.
pub(super) fn reason(input: &Input, index: usize, item: &Item, line: &Line) -> Option<String> {
    let (reorder, window) = (input.reorder()?, item.window.as_ref()?);
    let (rhythm, frame) = (reorder.lines[index].rhythm, reorder.frame);
    let (arrives, stock) = (day_and_month(frame.date(rhythm.lead)), counted_out(item.stock));
    let until = match frame.end {
        Some(end) if end <= frame.date(rhythm.next()) => "until selling ends",
        _ if rhythm.shelf_life.is_some_and(|life| life < rhythm.every) => "before it expires",
        _ => "until the next delivery",
    };
    let need = counted_out(window.wanted - window.out_of_reach);
    let incoming = if window.incoming >= 0.5 {
        format!(", with {} more from open orders", counted_out(window.incoming))
    } else {
        String::new()
    };
    let have = if item.stock < 0.5 * item.pack_size.min(1.0) {
        "none".to_owned()
    } else {
        format!("about {stock}")
    };
    let early = reorder.lines[index].stock.arrivals().iter().filter(|due| due.0 < rhythm.lead);
    let on_its_way = match early.map(|due| due.1).sum::<Units>() {
        ..0.5 => String::new(),
        coming => format!(". That counts {} already on order", counted_out(coming)),
    };
    let usable = window.wanted
        - window.out_of_reach
        - window.shortage(0.0, Objective::Expected)
        - window.incoming;
    let is_expiring = usable < 0.7 * item.stock - 1.0 && window.net_need.mean > 0.3 * window.wanted;
    let incoming = if is_expiring {
        format!(
            ", of which only {} will sell before they expire{incoming}",
            counted_out(usable.max(0.0))
        )
    } else {
        incoming
    };
    match line.reason {
        Reason::Ideal => {
            let spare = item.on_shelf(line.order) - window.wanted;
            let lasts = (spare / item.demand.mean * rhythm.every as f64).min(3650.0);
            let chance = match spare >= 1.0 {
                true => "The rest is spare stock, so the chance of running out is",
                false => "The chance of running out is then",
            };
            let rest = match (100.0 * item.chance_of_selling_out(line.order)).round() {
                _ if reorder.lines[index].standing.cycle >= 1.5 * rhythm.every as f64
                    && lasts >= rhythm.every as f64 =>
                {
                    format!(
                        ". The rest lasts about {} more, which saves further orders",
                        counted(lasts as usize, "day")
                    )
                }
                _ if item.demand.std_dev == 0.0 => String::new(),
                0.0 => format!(". {chance} under 1%"),
                percent => format!(". {chance} {}%", percent.min(99.0)),
            };
            Some(format!(
                "Order {}: you will have {have} when it arrives on {arrives}{incoming}, and need {need} {until}{on_its_way}{rest}",
                units(line.order)
            ))
        }
        Reason::NotWanted(_) if frame.end.is_some_and(|end| end <= frame.date(rhythm.lead)) => {
            Some(format!("No order: it would arrive on {arrives}, after selling ends"))
        }
        Reason::NotWanted(_) if rhythm.window(frame).is_empty() => {
            Some("No order yet: a later one arrives before selling starts".to_owned())
        }
        Reason::NotWanted(Unwanted::StockSuffices | Unwanted::TooUncertain)
            if item.fill_rate(0.0, Objective::Expected) > 0.5 =>
        {
            Some(format!(
                "No order: you will have {have} on {arrives}{incoming}, and need {need} {until}{on_its_way}"
            ))
        }
        Reason::SupplierUnused if item.fill_rate(0.0, Objective::Expected) > 0.5 => Some(format!(
            "No order: you will have {have} on {arrives}{incoming}, and its supplier's next order can wait"
        )),
        _ => None,
    }
}
