//! The files that a shop already has, turned into the sheets of one ordinary workbook.
//!
//! - `headings`: columns by the keys in an export's table
//! - `files`: every file, and every file in a zip, as one book
//! - `sales_columns`: the columns of a sheet of sales
//! - `order_lines`: one sheet of sales as its lines
//! - `customers`: sheets that must not be copied
//! - `product_columns`: which product export a sheet is
//! - `products`: a known product export as an item sheet
//! - `lists`: a sheet that lists items
//! - `join`: the item that a code or a name stands for
//! - `precedence`: which lists are the items, and which only add to them
//! - `supplements`: costs and stock from another sheet
//! - `doubts`: lines that would give a wrong history
//! - `overlap`: sales that are in two exports
//! - `sales_sheet`: all the lines as one history, and as items if there are none
//! - `terms`: settings and limits from other files
//! - `combine`: those steps in order

mod combine;
mod customers;
mod doubts;
mod files;
mod headings;
mod join;
mod lists;
mod order_lines;
mod overlap;
mod precedence;
mod product_columns;
mod products;
mod sales_columns;
mod sales_sheet;
mod supplements;
mod terms;

pub(crate) use combine::combine;
pub use files::InputFile;
pub(crate) use files::gather;
