//! Where each column of an item sheet stands in the result: the item with its cost, price, stock and demand, the
//! plan, the buyer's other columns, and last those that are empty.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::input::schema::{Added, Field, OURS};
use crate::input::{Basis, Input, Table, key};
use crate::model::{Landing, Objective, paper};
use crate::sheet::At;
use crate::solve::Plan;

const ALWAYS_SHOWN: [Field; 5] =
    [Field::Item, Field::UnitCost, Field::Price, Field::FixedOrder, Field::ActualSales];

pub(super) struct Arrangement<'a> {
    pub table: &'a Table,
    /// The sheet's items, as positions in the plan.
    pub items: Range<usize>,
    /// The rows from the first under the header to the last item's.
    pub rows: (u32, u32),
    /// By the buyer's column, where it goes.
    moved: Vec<Option<u16>>,
    /// Our columns, with their headings.
    pub added: BTreeMap<Added, (u16, String)>,
    pub fixed_order: u16,
    /// Set if it was added for the buyer to fill in.
    pub actual_sales: Option<u16>,
    pub column_count: u16,
    /// The buyer's known columns that hold nothing. They stand last.
    pub empty: Vec<u16>,
    /// From this row on, cells move with their columns. Titles above stay as they are.
    pub first_moved_row: u32,
}

impl<'a> Arrangement<'a> {
    pub fn new(input: &Input, plan: &Plan, table: &'a Table, is_live: bool) -> Self {
        let (header, sheet, sources) =
            (&table.header, &input.book.sheets[table.sheet], &input.catalogue.sources);
        let items = sources.partition_point(|s| s.sheet < table.sheet)
            ..sources.partition_point(|s| s.sheet <= table.sheet);
        let first_col = header.headings.keys().next().copied().unwrap_or(0);
        let is_group_row = |index: &u32| {
            let holds_setting = input
                .settings
                .homes
                .iter()
                .any(|home| home.sheet == table.sheet && home.at.row == *index);
            let starts_further_right = sheet
                .row(*index)
                .and_then(|row| row.cells().next())
                .is_some_and(|cell| cell.at.col > first_col);
            header.is_joined || (starts_further_right && !holds_setting)
        };
        let first_moved_row = header.row.checked_sub(1).filter(is_group_row).unwrap_or(header.row);

        let mut has_data = vec![false; usize::from(u16::MAX)];
        for row in sheet.rows_from(header.row + 1) {
            row.cells().for_each(|cell| has_data[usize::from(cell.at.col)] = true);
        }
        let headings = sheet.rows_from(first_moved_row).take_while(|row| row.index <= header.row);
        let mut theirs: BTreeSet<u16> =
            (headings.flat_map(|row| row.cells()).map(|cell| cell.at.col))
                .chain((0..u16::MAX).filter(|&col| has_data[usize::from(col)]))
                .collect();
        table.added.values().for_each(|col| _ = theirs.remove(col));
        let is_empty = |found: &&(Field, u16)| {
            !has_data[usize::from(found.1)]
                && theirs.contains(&found.1)
                && !ALWAYS_SHOWN.contains(&found.0)
        };
        let mut empty: Vec<u16> =
            header.found.iter().filter(is_empty).map(|found| found.1).collect();
        empty.sort_unstable();
        let mut moved = vec![None; theirs.last().map_or(0, |&col| usize::from(col) + 1)];
        theirs.retain(|col| !empty.contains(col));
        let mut count = 0;
        let mut place = |from: Option<u16>| {
            from.into_iter().for_each(|from| moved[usize::from(from)] = Some(count));
            count += 1;
            count - 1
        };
        let applies = |column| applies(column, input, plan, &items, is_live);
        let first = [
            (Field::Item, true),
            (Field::Description, true),
            (Field::Location, true),
            (Field::UnitCost, true),
            (Field::Price, true),
            (Field::OnHand, true),
            (Field::OnOrder, !applies(Added::StockAtStart)),
            (Field::Committed, !applies(Added::StockAtStart)),
            (Field::Unsellable, !applies(Added::StockAtStart)),
            (Field::Mean, !applies(Added::MeanUsed) && !applies(Added::Forecast)),
        ];
        for col in first.into_iter().filter(|field| field.1).filter_map(|field| header.col(field.0))
        {
            theirs.take(&col).into_iter().for_each(|col| _ = place(Some(col)));
        }
        let mut added = BTreeMap::new();
        let mut fixed_order = 0;
        for (column, name) in Added::ALL.into_iter().filter(|&(column, _)| applies(column)) {
            let is_taken = header.headings.values().any(|heading| key(heading) == key(name));
            added.insert(
                column,
                (place(None), if is_taken { format!("{name}{OURS}") } else { name.to_owned() }),
            );
            if column == Added::Order {
                fixed_order =
                    place(header.col(Field::FixedOrder).and_then(|col| theirs.take(&col)));
            }
        }
        theirs.into_iter().for_each(|col| _ = place(Some(col)));
        let is_offered = !header.has(Field::ActualSales) || has_earlier_sales(input, table);
        let actual_sales = is_offered.then(|| place(None));
        empty.iter().for_each(|&col| _ = place(Some(col)));
        let last_row = sources[items.clone()].last().map_or(header.row + 1, |source| source.row);
        Self {
            table,
            items,
            rows: (header.row + 1, last_row),
            moved,
            added,
            fixed_order,
            actual_sales,
            column_count: count,
            empty,
            first_moved_row,
        }
    }

    pub fn col(&self, added: Added) -> Option<u16> {
        self.added.get(&added).map(|placed| placed.0)
    }

    pub fn field(&self, field: Field) -> Option<u16> {
        if field == Field::FixedOrder {
            Some(self.fixed_order)
        } else {
            self.moved(self.table.header.col(field)?)
        }
    }

    /// `None` for a column that an earlier result added.
    pub fn moved(&self, col: u16) -> Option<u16> {
        *self.moved.get(usize::from(col))?
    }

    /// What was typed over an earlier Order is now under Fixed order.
    pub fn locate(&self, at: At) -> Option<At> {
        if at.row < self.first_moved_row {
            return Some(at);
        }
        let was_order = self.table.added.get(&Added::Order) == Some(&at.col);
        Some(At { col: if was_order { self.fixed_order } else { self.moved(at.col)? }, ..at })
    }

    /// A column's item rows, such as `$E$2:$E$61`.
    pub fn range(&self, col: u16) -> String {
        let name = At::column_name(col);
        format!("${name}${}:${name}${}", self.rows.0 + 1, self.rows.1 + 1)
    }
}

/// Whether its Actual sales came in before there was an order, and must not start a review.
pub(super) fn has_earlier_sales(input: &Input, table: &Table) -> bool {
    let view = table.on(&input.book);
    table.added.is_empty()
        && table.header.has(Field::ActualSales)
        && view.rows().any(|row| view.cell(row, Field::ActualSales).is_some())
}

fn applies(column: Added, input: &Input, plan: &Plan, items: &Range<usize>, is_live: bool) -> bool {
    let catalogue = &input.catalogue;
    let mut terms = catalogue.items[items.clone()].iter();
    match column {
        Added::Packs => terms.any(|item| item.pack_size != 1.0),
        Added::StockAtStart
            if catalogue.sources[items.clone()]
                .iter()
                .any(|source| source.stock.on_row.is_some()) =>
        {
            true
        }
        _ if Added::OF_A_FORECAST.contains(&column) => input.is_forecast(),
        Added::SoldLastYear => items.clone().any(|item| input.sold_last_year(item).is_some()),
        Added::HistoryProfit => input.shows_history_profit(),
        Added::ReorderLevel | Added::OrderUpTo => {
            // The paper's levels are for the worst case, and would not match these orders.
            input.objective() != Objective::Expected
                && terms.any(|item| paper::levels(item).is_some())
        }
        Added::MeanUsed | Added::StdDevUsed => {
            catalogue.sources[items.clone()].iter().any(|source| source.basis != [Basis::Typed; 2])
        }
        Added::Periods => items.clone().any(|item| input.periods_behind(item).is_some()),
        Added::LandedCost => {
            terms.any(|item| item.cost.landing() != Landing::NONE)
                || catalogue.sources[items.clone()].iter().any(|source| source.is_cost_assumed)
        }
        Added::DaysOfStock | Added::RunsOutOn | Added::LostBeforeDelivery | Added::NextOrder => {
            plan.coming.is_some()
        }
        Added::Decline => is_live && plan.coming.is_some(),
        Added::PriceUsed => terms.any(|item| item.discount > 0.0),
        Added::KeptValue => catalogue.sources[items.clone()].iter().any(|source| source.is_kept),
        Added::GroupNumber => is_live && terms.any(|item| item.group.is_some()),
        Added::Shortage | Added::Grouping | Added::Edited => is_live,
        Added::PreviousOrder | Added::Change => {
            plan.review.is_none() && items.clone().any(|item| input.previous_order(item).is_some())
        }
        Added::Goods | Added::SupplierNumber => {
            is_live && !plan.totals.supplier_invoices.is_empty()
        }
        Added::CategoryNumber => is_live && !plan.totals.category_spend.is_empty(),
        _ => true,
    }
}
