//! Recognises a product export, and tells its columns from those that the buyer has added.

use super::headings::Headed;
use crate::input::cell::key;
use crate::input::layout::{Header, Vocabulary, headings, is_earlier_result};
use crate::input::schema::exports::{PRODUCT_EXPORTS, ProductExport};
use crate::input::schema::{Field, Kind};
use crate::sheet::{Book, Row, Sheet};

pub(super) const STOCK: [Field; 3] = [Field::OnHand, Field::OnOrder, Field::Committed];

pub(super) struct Products<'a> {
    pub headed: Headed<'a>,
    pub export: &'static ProductExport,
    /// Each field that the export has, with its columns.
    pub fields: Vec<(Field, Vec<u16>)>,
    /// The buyer's own columns, which are copied.
    pub carried: Vec<u16>,
    /// Whether On hand is only what is available, so that nothing is to be taken from it.
    pub is_net: bool,
}

impl<'a> Products<'a> {
    pub fn recognise(book: &'a Book, sheet: &'a Sheet, vocabulary: &Vocabulary) -> Option<Self> {
        let (headed, export) =
            Headed::recognise(book, sheet, PRODUCT_EXPORTS, |export| export.signs)?;
        let headings = headings(book, headed.row);
        let header = Header::from_headings(headed.row.index, headings.clone(), vocabulary);
        // A buyer who has added an Item column has named the items already.
        let is_named = export.title != "item"
            && header
                .col(Field::Item)
                .is_some_and(|col| vocabulary.is_exact(header.heading(col), Field::Item));
        if is_earlier_result(&headings) || is_named {
            return None;
        }
        let (mut fields, mut is_net) = (Vec::<(Field, Vec<u16>)>::new(), false);
        for &(field, patterns) in export.fields {
            let mut cols = headed.cols(patterns);
            cols.retain(|&col| {
                field != Field::Price || !key(headed.heading(col)).contains("point")
            });
            if field == Field::Category {
                cols = headed.col(patterns).into_iter().collect();
            }
            if !cols.is_empty() && fields.iter().all(|known| known.0 != field) {
                is_net |= field == Field::OnHand && patterns.starts_with("available*");
                fields.push((field, cols));
            }
        }
        if let Some(last) = headed.col(export.stock_after) {
            let is_location = |col: &u16| *col > last && header.field_at(*col).is_none();
            fields.push((Field::OnHand, headings.keys().copied().filter(is_location).collect()));
        }
        let mut used: Vec<u16> = fields.iter().flat_map(|field| field.1.clone()).collect();
        used.extend(
            [export.code, export.title, "status"]
                .into_iter()
                .flat_map(|patterns| headed.cols(patterns)),
        );
        let mut carried = Vec::new();
        for &(field, col) in
            header.found.iter().chain(&header.ties).filter(|found| !used.contains(&found.1))
        {
            let own = fields.iter().position(|known| known.0 == field);
            let is_filled = |own: usize| fields[own].1.iter().any(|&col| headed.is_filled(col));
            let is_buyers = vocabulary.is_exact(header.heading(col), field)
                || (field == Field::UnitCost && !own.is_some_and(is_filled));
            let is_open = !export.fields.iter().any(|known| known.0 == field)
                || field == Field::UnitCost && own.is_none();
            if matches!(field, Field::Item | Field::Description | Field::ProductStatus) {
                continue;
            } else if let Some(own) = own.filter(|_| is_buyers && !STOCK.contains(&field)) {
                fields[own].1.insert(0, col);
            } else if let Some(own) = own.filter(|_| is_buyers && headed.is_filled(col)) {
                fields[own].1 = vec![col];
            } else if own.is_none()
                && (is_buyers || is_open)
                && (field == Field::UnitCost || field == Field::Price)
            {
                fields.push((field, vec![col]));
            } else if own.is_none() && (is_buyers || is_open) {
                carried.push(col);
            }
        }
        // In a sheet that the buyer has worked on, any column may be theirs.
        let is_worked_on = carried.iter().any(|&col| {
            header.field_at(col).is_some_and(|field| field.column().kind != Kind::Text)
        });
        let is_markup = |row: Row, col| {
            row.get(col)
                .and_then(|cell| cell.text())
                .is_some_and(|text| text.starts_with('<') || text.starts_with("http"))
        };
        for (&col, heading) in headings.iter().filter(|(col, _)| !used.contains(col)) {
            let is_near = vocabulary.near_miss(heading).is_some_and(|column| {
                export.fields.iter().all(|known| known.0 != column.field)
                    && column.kind != Kind::Text
            });
            if (is_worked_on || is_near)
                && vocabulary.claims(heading).is_empty()
                && headed.is_filled(col)
                && !headed.rows().take(50).any(|row| is_markup(row, col))
            {
                carried.push(col);
            }
        }
        carried.sort_unstable();
        if fields.iter().any(|field| field.0 == Field::Price)
            && fields.iter().all(|field| field.0 != Field::UnitCost)
        {
            fields.push((Field::UnitCost, Vec::new()));
        }
        fields.retain(|field| !(is_net && field.0 == Field::Committed));
        fields.sort_by_key(|field| field.0 as usize);
        Some(Self { headed, export, fields, carried, is_net })
    }
}
