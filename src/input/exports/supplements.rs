//! Fills the gaps of the planned lists from another sheet, such as a list of costs or a stock count.

use std::collections::HashMap;

use super::headings::amount;
use super::join::{Index, named_rows};
use super::lists::List;
use super::product_columns::STOCK;
use crate::input::cell::{Evidence, group_key, is_placeholder, label, parse_number};
use crate::input::layout::misreads;
use crate::input::problem::{Problem, Problems, list_names, quoted};
use crate::input::schema::{Field, Kind};
use crate::sheet::{Book, Cell, FormatId, ReadError, Row, Sheet, SheetBuilder, Value};

fn filled<'a>(list: &List, row: Row<'a>, field: Field) -> Option<Cell<'a>> {
    row.get(list.header.col(field)?).filter(|cell| !cell.text().is_some_and(is_placeholder))
}

/// By sheet, row and field: the stock that counts have given so far, and where they were taken.
pub(super) type Counts = HashMap<(usize, u32, usize), (f64, Vec<String>)>;

/// A supplement's rows, by the position of their item in the index.
pub(super) struct Supplement<'a> {
    book: &'a Book,
    list: &'a List,
    rows: HashMap<usize, Vec<Row<'a>>>,
    /// The fields that it has supplied.
    pub taken: Vec<Field>,
}

impl<'a> Supplement<'a> {
    pub fn new(book: &'a Book, list: &'a List, index: &Index, problems: &mut Problems) -> Self {
        let (mut rows, mut unknown) = (HashMap::<usize, Vec<Row>>::new(), Vec::new());
        for (row, item, name) in named_rows(book, list) {
            match index.find(Some(&item), name.as_deref()) {
                Some(position) => rows.entry(position).or_default().push(row),
                None => unknown.push(item),
            }
        }
        let sheet = list.on(book);
        if !unknown.is_empty() && sheet.origin.distance == 0 {
            let found = format!(
                "This sheet has {}, but the list of items does not.",
                list_names(unknown.iter().map(AsRef::as_ref))
            );
            problems.add(Problem::warning(found, "Check the spelling on both sheets.").on(sheet));
        }
        Self { book, list, rows, taken: Vec::new() }
    }

    pub fn matched(&self) -> usize {
        self.rows.len()
    }

    /// Stock is added up over the rows. Any other value must be the same on all of them.
    fn value(
        &self,
        rows: &[Row<'a>],
        field: Field,
        evidence: Evidence,
    ) -> Result<Option<(Value<'a>, FormatId)>, ()> {
        let cells: Vec<Cell> =
            rows.iter().filter_map(|&row| filled(self.list, row, field)).collect();
        let Some(first) = cells.first() else { return Ok(None) };
        if STOCK.contains(&field) && cells.len() > 1 {
            let sum: Option<f64> = cells.iter().map(|cell| amount(cell, evidence)).sum();
            return Ok(Some((Value::Number(sum.ok_or(())?), FormatId::default())));
        } else if cells.iter().any(|cell| label(self.book, cell) != label(self.book, first)) {
            return Err(());
        }
        // Each file has its own decimal mark.
        let number = amount(first, evidence).filter(|_| {
            matches!(field.column().kind, Kind::Positive | Kind::Amount | Kind::Signed)
        });
        Ok(Some((number.map_or(first.value, Value::Number), first.format)))
    }

    /// The planned sheet with what this one adds. A nearer file, and a stock count, replace values.
    pub fn fill(
        &mut self,
        planned: &List,
        index: &Index,
        counts: &mut Counts,
        problems: &mut Problems,
    ) -> Result<Sheet, ReadError> {
        let (book, list) = (self.book, self.list);
        let (sheet, own) = (planned.on(book), list.on(book));
        let mut builder = SheetBuilder::copy_of(sheet);
        let mut free_col = sheet.end_col();
        let is_count =
            own.origin.distance == sheet.origin.distance && !list.header.has(Field::Price);
        let mut evidence = Evidence::default();
        for (row, ..) in named_rows(book, list) {
            let figures =
                list.header.found.iter().filter(|found| found.0.column().kind != Kind::Text);
            figures
                .filter_map(|found| parse_number(row.get(found.1)?.text()?))
                .for_each(|typed| evidence.note(&typed));
        }
        let location = |list: &List, row: Row| {
            filled(list, row, Field::Location).map(|cell| group_key(&label(book, &cell)))
        };
        for &(field, from) in list
            .header
            .found
            .iter()
            .filter(|found| !matches!(found.0, Field::Item | Field::Location))
        {
            let replaces = field != Field::Description
                && (own.origin.distance < sheet.origin.distance
                    || (is_count && STOCK.contains(&field)));
            let (mut col, mut clash) = (planned.header.col(field).map(u32::from), None);
            let (mut is_taken, mut recounted) = (false, None);
            for (row, item, _) in named_rows(book, planned)
                .filter(|named| replaces || filled(planned, named.0, field).is_none())
            {
                let mut rows = index
                    .find(Some(&item), None)
                    .and_then(|position| self.rows.get(&position).cloned())
                    .unwrap_or_default();
                rows.retain(|&other| {
                    location(planned, row)
                        .zip(location(list, other))
                        .is_none_or(|(one, other)| one == other)
                });
                match self.value(&rows, field, evidence) {
                    Ok(None) => {}
                    Err(()) => clash = clash.or(Some(item)),
                    Ok(Some((mut value, format))) => {
                        if let Value::Number(units) = value
                            && is_count
                            && STOCK.contains(&field)
                        {
                            let places: Vec<String> =
                                rows.iter().filter_map(|&other| location(list, other)).collect();
                            let count = counts
                                .entry((planned.sheet, row.index, field as usize))
                                .or_insert((units, Vec::new()));
                            let is_elsewhere = !count.1.is_empty()
                                && !places.is_empty()
                                && places.iter().all(|place| !count.1.contains(place));
                            recounted =
                                recounted.or((!is_elsewhere && count.0 != units).then_some(item));
                            count.0 = if is_elsewhere { count.0 + units } else { units };
                            count.1.extend(places);
                            value = Value::Number(count.0);
                        }
                        builder.push((row.index, *col.get_or_insert(free_col)), value, format)?;
                        is_taken = true;
                    }
                }
            }
            if col == Some(free_col) {
                // The heading may name a unit, such as weeks.
                let heading = if field.column().kind == Kind::Days {
                    list.header.heading(from)
                } else {
                    field.name()
                };
                builder.push(
                    (planned.header.row, free_col),
                    Value::Text(heading),
                    FormatId::default(),
                )?;
                free_col += 1;
            }
            self.taken.extend((is_taken && !self.taken.contains(&field)).then_some(field));
            let fault = clash.map(|item| {
                Problem::error(
                    format!("{} has more than one {} on this sheet.", quoted(&item), field.name()),
                    "Keep one row for each item.",
                )
            });
            let misread = misreads(&list.header, field).filter(|_| is_taken);
            let recounted = recounted.map(|item| Problem::error(format!("Another file gives {} a different {}.", quoted(&item), field.name()), "Keep the latest count, or give each file a Location column if they are of different places."));
            fault
                .into_iter()
                .chain(misread)
                .chain(recounted)
                .for_each(|fault| problems.add(fault.on(own)));
        }
        Ok(builder.finish())
    }
}

/// The sheet with an empty column for each of a cost and a price that it lacks, to be asked for.
pub(super) fn with_cost_and_price(book: &Book, list: &List) -> Result<Sheet, ReadError> {
    let mut builder = SheetBuilder::copy_of(list.on(book));
    let lacking =
        [Field::UnitCost, Field::Price].into_iter().filter(|&field| !list.header.has(field));
    for (col, field) in (list.on(book).end_col()..).zip(lacking) {
        builder.push((list.header.row, col), Value::Text(field.name()), FormatId::default())?;
    }
    Ok(builder.finish())
}

/// A sheet of our own making with the best-sellers first, if it still lacks a cost or a price.
pub(super) fn best_sellers_first(
    book: &Book,
    list: &List,
    sold: impl Fn(&str) -> f64,
) -> Option<Sheet> {
    let mut rows: Vec<(f64, Row)> =
        named_rows(book, list).map(|(row, item, _)| (sold(&item), row)).collect();
    let lacks = |&(sold, row): &(f64, Row)| {
        sold > 0.0
            && [Field::UnitCost, Field::Price]
                .iter()
                .any(|&field| filled(list, row, field).is_none())
    };
    (list.on(book).is_rewritten() && rows.iter().any(lacks)).then(|| {
        rows.sort_by(|a, b| b.0.total_cmp(&a.0));
        list.on(book).reordered(&rows.iter().map(|row| row.1.index).collect::<Vec<_>>())
    })
}
