//! The groups that have a rule, and whether their rows agree.

use std::collections::HashMap;

use crate::input::cell::{group_key, located};
use crate::input::layout::TableView;
use crate::input::problem::{Problem, Problems, quoted};
use crate::input::schema::Field;
use crate::model::{CategoryId, Group, GroupId, Item, SupplierId};
use crate::sheet::Row;

const RULES: [Field; 3] = [Field::GroupMinOrder, Field::FullRange, Field::PerPrepack];

#[derive(Default)]
struct Found {
    /// The first value of each of [`RULES`], with its row.
    rules: [Option<(f64, u32)>; 3],
    id: Option<GroupId>,
    supplier: Option<(Option<SupplierId>, u32)>,
    prepack_category: Option<(Option<CategoryId>, u32)>,
}

/// A group lies on one sheet and at one location.
#[derive(Default)]
pub(super) struct Groups {
    on_sheet: HashMap<String, Found>,
    pub in_use: Vec<Group>,
}

fn key_of(view: TableView, row: Row) -> Option<String> {
    let name = view.text(row, Field::Group)?;
    Some(group_key(&located(&name, &view.text(row, Field::Location).unwrap_or_default())))
}

fn disagreement(view: TableView, row: Row, field: Field, first_row: u32, fix: &str) -> Problem {
    let group = quoted(&view.text(row, Field::Group).unwrap_or_default());
    let found = format!(
        "The group {group} has another {} here than in row {}.",
        field.name(),
        first_row + 1
    );
    view.place(Problem::error(found, fix), row.index, field)
}

impl Groups {
    /// Gathers a sheet's rules, which may stand on any row of their group.
    pub fn start_sheet(&mut self, view: TableView, problems: &mut Problems) {
        self.on_sheet.clear();
        let mut stray = None;
        for row in
            view.rows().take_while(|_| RULES.iter().any(|&field| view.table.header.has(field)))
        {
            for (rule, field) in RULES.into_iter().enumerate() {
                // The row itself reports a cell that cannot be read.
                let value = view
                    .number(row, field, &mut Vec::new())
                    .filter(|&value| value > 0.0 || field != Field::PerPrepack);
                let Some(value) = value else { continue };
                let Some(key) = key_of(view, row) else {
                    // With no groups at all, a prepack is just a pack.
                    let is_meant =
                        field != Field::PerPrepack || view.table.header.has(Field::Group);
                    stray = stray.or((value > 0.0 && is_meant).then_some((row.index, field)));
                    continue;
                };
                let first = *self.on_sheet.entry(key).or_default().rules[rule]
                    .get_or_insert((value, row.index));
                if first.0 != value && field != Field::PerPrepack {
                    problems.add(disagreement(
                        view,
                        row,
                        field,
                        first.1,
                        "Type it on one of the group's rows, or the same on all.",
                    ));
                }
            }
        }
        self.on_sheet.retain(|_, found| found.rules.iter().flatten().any(|rule| rule.0 > 0.0));
        if let Some((row, field)) = stray {
            let fault = Problem::error(
                format!("{} is given for a row that has no Group.", field.name()),
                "Type the same name under Group on the rows that belong together.",
            );
            let warning = match field {
                Field::PerPrepack => Problem::warning(
                    format!("{} It counts as a pack of its own.", fault.found),
                    fault.fix,
                ),
                _ => fault.passed_over(),
            };
            problems.add(view.place(warning, row, field));
        }
    }

    pub fn has_rules(&self, view: TableView, row: Row) -> bool {
        !self.on_sheet.is_empty()
            && key_of(view, row).is_some_and(|key| self.on_sheet.contains_key(&key))
    }

    /// Puts an item that has its supplier and category into its group, if that has rules.
    pub fn join(&mut self, view: TableView, row: Row, item: &mut Item, problems: &mut Problems) {
        let Some(found) = key_of(view, row).and_then(|key| self.on_sheet.get_mut(&key)) else {
            return;
        };
        let [min_order, full_range, _] = found.rules.map(|rule| rule.map_or(0.0, |rule| rule.0));
        item.group = Some(*found.id.get_or_insert_with(|| {
            let name = view.text(row, Field::Group).unwrap_or_default().into_owned();
            self.in_use.push(Group { name, min_order, is_full_range: full_range == 1.0 });
            GroupId(self.in_use.len() - 1)
        }));
        item.is_prepacked =
            view.number(row, Field::PerPrepack, &mut Vec::new()).is_some_and(|units| units > 0.0);
        let first = *found.supplier.get_or_insert((item.supplier, row.index));
        if first.0 != item.supplier {
            problems.add(disagreement(
                view,
                row,
                Field::Supplier,
                first.1,
                "Give the group one supplier, or split it.",
            ));
        }
        let first = item
            .is_prepacked
            .then(|| *found.prepack_category.get_or_insert((item.category, row.index)));
        if let Some(first) = first.filter(|first| first.0 != item.category) {
            problems.add(disagreement(
                view,
                row,
                Field::Category,
                first.1,
                "A prepack is paid from one category's budget, so give its rows the same.",
            ));
        }
    }
}
