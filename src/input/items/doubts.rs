//! What had to be assumed about the items' prices, demand, status and stock.

use super::catalogue::{Exclusion, Source};
use super::row::{Basis, Tax};
use super::warnings::{warn_under, warning_about};
use super::whole::Input;
use crate::input::layout::period_of_rate;
use crate::input::problem::{Problem, Problems, quoted};
use crate::input::schema::Field;

pub(super) fn check(input: &Input, problems: &mut Problems) {
    let sources = &input.catalogue.sources;
    let mut warn = |field: Field, found: &str, fix: &str, applies: &dyn Fn(&Source) -> bool| {
        warn_under(field, input, problems, found, fix, |item| applies(&sources[item]));
    };
    let found = "{} has a Tax rate, but nothing says whether its price includes that tax. It was taken not to.";
    warn(
        Field::TaxRate,
        found,
        "Type yes or no beside Price includes tax on Settings.",
        &|source| source.tax == Tax::Unsaid,
    );
    let found = "The Product status of {} is not known, so it was taken to be on sale.";
    warn(
        Field::ProductStatus,
        found,
        "Type discontinued there if it is not to be bought.",
        &|source| source.has_unknown_status,
    );
    let found = "{} is a bundle, so its parts are bought in its place. Any stock of the bundle itself is not counted.";
    warn(
        Field::Item,
        found,
        "If you buy it ready-made, take it off the list of bundles.",
        &|source| source.exclusion == Some(Exclusion::Bundle),
    );
    let found =
        "An open order for {} was due before the stock was counted, and was taken to arrive now.";
    warn(
        Field::OnOrder,
        found,
        "Delete it if it has arrived, or give its new due date.",
        &|source| source.stock.has_overdue_order,
    );
    let found =
        "For {}, On order and the list of open orders differ. The larger total was counted.";
    warn(Field::OnOrder, found, "Correct the one that is out of date.", &|source| {
        source.stock.has_two_totals
    });
    let found = "The due or expiry dates of {} were not used, as the days that this order is for are not known. All those goods were counted.";
    warn(Field::Item, found, "Type Selling from and Selling until on Settings.", &|source| {
        source.stock.has_unused_dates
    });
    check_headings(input, problems);
}

/// A heading that says "per day" or "with tax" is about all the items of its sheet.
fn check_headings(input: &Input, problems: &mut Problems) {
    let sources = &input.catalogue.sources;
    for view in input.layout.tables_for(None).map(|table| table.on(&input.book)) {
        let mut warn =
            |col: u16, found: &str, fix: &str, applies: &dyn Fn(&Source) -> bool| {
                if let Some((_, warning)) = warning_about(input, "", fix, |item| {
                    sources[item].sheet == view.table.sheet && applies(&sources[item])
                }) {
                    problems.add(view.place_in_header(
                        Problem { found: found.into(), leads: true, ..warning },
                        col,
                    ));
                }
            };
        let header = &view.table.header;
        if let Some(col) = header.col(Field::Price) {
            let found = format!(
                "{} includes tax, which was not taken off, as no Tax rate is given.",
                quoted(header.heading(col))
            );
            warn(
                col,
                &found,
                "Type the rate beside Tax rate on Settings, or in a Tax rate column.",
                &|source| source.tax == Tax::NoRate,
            );
        }
        let demand = header.col(Field::Mean).or(header.col(Field::Likely));
        if let Some((col, (period, _))) =
            demand.and_then(|col| Some((col, period_of_rate(header.heading(col))?)))
        {
            let start = format!("{} is per {period}", quoted(header.heading(col)));
            let found =
                format!("{start}, so it was multiplied up to all the days that this order is for.");
            warn(
                col,
                &found,
                "If the figure is for all those days already, change the heading to Mean demand.",
                &|source| source.basis[0] == Basis::Converted,
            );
            let found = format!(
                "{start}, and no dates say how long the order must last. So the order is for one {period}."
            );
            warn(col, &found, "Type Selling from and Selling until on Settings.", &|source| {
                matches!(source.basis[0], Basis::Typed | Basis::Estimates)
            });
        }
    }
}
