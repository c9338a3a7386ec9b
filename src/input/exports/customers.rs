//! Tells a sheet of customers' details, which must not be copied into a result.

use super::headings::Headed;
use crate::sheet::{Book, Sheet};

/// A sheet of the buyer's own workbook may list suppliers' addresses, so it needs more evidence than
/// an export, which is a file of its own.
pub(super) fn lists_customers(book: &Book, sheet: &Sheet, is_export: bool) -> bool {
    let has_headings = sheet.rows().take(3).any(|row| {
        let headed = Headed::new(book, sheet, row);
        let is_of_orders = !headed.cols("order* lineitem* invoice* receipt* customer* billingname shippingname shipto* financialstatus kunde*").is_empty();
        row.cells().len() > 2 && headed.is_personal() && (is_export || is_of_orders)
    });
    let mut cells = sheet.rows().take(200).flat_map(|row| row.cells());
    has_headings || (is_export && cells.any(|cell| cell.text().is_some_and(is_email_address)))
}

fn is_email_address(text: &str) -> bool {
    text.split_once('@')
        .is_some_and(|(name, host)| !name.is_empty() && host.contains('.') && !text.contains(' '))
}
