//! What stands above the lines of one supplier's order, and the signs of its currencies.

use std::hash::{Hash, Hasher};

use jiff::civil::Date;

use super::context::Context;
use crate::input::schema::own::{NO_INBOX, ORDER_DATE, SAVE_IN, order_number_stem};
use crate::input::schema::{Field, Setting};
use crate::input::{Input, currency_in};
use crate::report::order_list::Purchase;

const SIGNS: [(&str, &str); 5] =
    [("GBP", "£"), ("EUR", "€"), ("USD", "$"), ("INR", "₹"), ("JPY", "¥")];

pub(super) struct OrderHead<'a> {
    input: &'a Input,
    pub title: String,
    day: Date,
    /// The earliest and the latest day on which a line is wanted.
    wanted: Option<(Date, Date)>,
}

/// One of a series of orders is placed on the day of its stock count.
pub(super) fn order_date(input: &Input) -> Date {
    input.reorder().map_or_else(|| jiff::ZonedDateTime::now().date(), |reorder| reorder.frame.today)
}

/// Tells the buyer where to save the plan. A later plan reads the sentence back.
pub(super) fn where_to_save(input: &Input) -> String {
    let day = order_date(input);
    let due = (0..input.catalogue.items.len()).filter_map(|item| input.wanted_on(item, day));
    let place = match input.subfolder.as_deref() {
        None => NO_INBOX.to_owned(),
        Some("") => String::new(),
        Some(subfolder) => format!("/{subfolder}"),
    };
    format!("{}{place}{}{}.", SAVE_IN[0], SAVE_IN[1], due.fold(day, Date::max))
}

/// The Currency setting, or else the sign that the first price is shown with.
pub(super) fn own_currency(input: &Input) -> Option<String> {
    input.settings.currency().or_else(|| {
        let price = input.cell(0, Field::Price)?;
        currency_in(price.text().unwrap_or(input.book.format_code(price.format))).map(str::to_owned)
    })
}

/// A number format with the sign of a currency before it.
pub(super) fn signed(code: &str, currency: Option<&str>) -> String {
    let Some(currency) = currency.map(|currency| currency.replace(['"', '\\'], "")) else {
        return code.to_owned();
    };
    let sign =
        SIGNS.iter().find(|sign| sign.0 == currency).map_or(currency.as_str(), |sign| sign.1);
    format!("\"{sign}{}\"{code}", if sign.ends_with(char::is_alphabetic) { " " } else { "" })
}

impl<'a> OrderHead<'a> {
    /// The same order on the same day has the same number, and a changed order has another.
    pub fn new(context: &Context<'a>, purchase: &Purchase, day: Date) -> Self {
        let (input, mut hasher) = (context.input, rustc_hash::FxHasher::default());
        purchase.name.hash(&mut hasher);
        purchase.items.iter().for_each(|&item| {
            (&input.catalogue.sources[item].name, context.plan.lines[item].order.to_bits())
                .hash(&mut hasher)
        });
        let number = format!("{}-{:05}", order_number_stem(day), hasher.finish() % 99_991);
        let to = purchase.name.as_ref().map_or_else(String::new, |name| format!(" to {name}"));
        let wanted = || purchase.items.iter().filter_map(|&item| input.wanted_on(item, day));
        Self {
            input,
            title: format!("Order {number}{to}"),
            day,
            wanted: wanted().min().zip(wanted().max()),
        }
    }

    pub fn has_several_dates(&self) -> bool {
        self.wanted.is_some_and(|(first, last)| first != last)
    }

    pub fn lines(&self) -> Vec<String> {
        let setting = |label: &str, setting: Setting| {
            self.input.settings.text(setting).map(|text| format!("{label}: {text}"))
        };
        let wanted = self
            .wanted
            .filter(|_| !self.has_several_dates())
            .map(|(day, _)| format!("Wanted by: {day}"));
        let lines = [
            setting("From", Setting::Company),
            Some(format!("{ORDER_DATE}{}", self.day)),
            wanted,
            setting("Deliver to", Setting::DeliverTo),
        ];
        lines.into_iter().flatten().collect()
    }
}
