//! One row as an item, with its terms, its stock and its sales.

use super::state::Reader;

use crate::forecast::{Days, Need};
use crate::input::cell::item_key;
use crate::input::items::catalogue::{Exclusion, Source};
use crate::input::items::read_item::ReadItem;
use crate::input::items::row::{Basis, ItemRow};
use crate::input::items::row_stock::Horizon;
use crate::input::items::schedule::Schedule;
use crate::input::items::status::{Status, status_of};
use crate::input::items::terms::SupplierTerms;
use crate::input::layout::{RowKind, TableView};
use crate::input::problem::Severity;
use crate::input::schema::Field;
use crate::model::{CategoryId, Landing, Moments, SupplierId};
use crate::sheet::Row;

impl Reader<'_> {
    pub(super) fn read_item(&mut self, view: TableView, row: Row) {
        let mut faults = Vec::new();
        let name = view.required_name(row, Field::Item, &mut faults).unwrap_or_default();
        match view.surplus_field(row) {
            Some(warning) if warning.severity == Severity::Warning => self.problems.add(warning),
            fault => faults.extend(fault),
        }
        let location = view.text(row, Field::Location);
        let at_location = location.as_deref().filter(|_| self.links.history.is_by_location);
        let like = view.text(row, Field::LikeItem);
        let sales_key = self.links.key_of(&name, at_location);
        let (mut link, like_fault) = self.links.link(&name, at_location, like.as_deref());
        let breaks =
            self.breaks.claim(&item_key(&name)).map(|found| found.1.clone()).unwrap_or_default();
        let first_quote = self
            .note_name(view, row, &name, &sales_key)
            .map_err(|fault| faults.push(fault))
            .ok()
            .flatten();
        // A broken cell matters only where a limit depends on it.
        let mut group = |field, has_limits: bool| {
            if has_limits { view.name(row, field, &mut faults) } else { None }
        };
        let category = group(Field::Category, !self.categories.listing.entries.is_empty());
        let supplier = group(Field::Supplier, !self.suppliers.listing.entries.is_empty());

        let mut reading =
            ItemRow::new(view, row, &name, self.settings, self.links.has_history(), faults);
        reading.is_in_series = self.scheduler.intervals.shortest().is_some();
        like_fault
            .into_iter()
            .for_each(|fault| reading.judge_like_item(fault, !link.series.sold.is_empty()));
        let status = status_of(view, row, &reading);
        let exclusion = (status == Status::Retired)
            .then_some(Exclusion::Retired)
            .or(self.bundles.parts(&name).map(|_| Exclusion::Bundle));
        let landing = self.landing(view, row, supplier.as_deref(), &mut reading);
        let (periods, has_sold) = self.links.sold(&link);
        let item = reading.item(periods, breaks, landing);
        let is_typed = !matches!(reading.basis[0], Basis::History | Basis::NeverSold);
        let has_no_demand = !is_typed && !has_sold;
        let Some(mut item) =
            item.filter(|item| !(has_no_demand && item.price == 0.0 && item.fixed_order.is_none()))
        else {
            self.supplies.pass_over(&name, location.as_deref());
            return self.refuse_row(view, row, &name, reading, exclusion.is_some(), has_no_demand);
        };

        let named_supplier = view.text(row, Field::Supplier).filter(|_| self.scheduler.is_dated);
        let schedule = match self.scheduler.is_dated {
            true => self.scheduler.schedule(|field| reading.get(field), named_supplier.as_deref()),
            false => Schedule::default(),
        };
        let typed_days =
            schedule.rhythm.map(|rhythm| rhythm.every).or(schedule.selling.map(Days::count));
        if let Some((days, selling_days)) = self.days_a_rate.zip(typed_days).filter(|_| is_typed) {
            reading.convert_rate(&mut item, days, selling_days);
        }
        if schedule.misses_everything()
            && !(self.links.history.timeline.is_some() && reading.basis[0] == Basis::History)
        {
            (item.demand, reading.basis) = (Moments::default().into(), [Basis::Missed; 2]);
        }
        let ahead = self.links.history.ahead;
        let horizon = match self.scheduler.frame() {
            Some(frame) => Horizon::from_today(frame.today),
            None => Horizon {
                is_series: false,
                counted_on: self.scheduler.counted_on().or(ahead.map(|days| days.from)),
                selling: schedule.selling.or(ahead),
            },
        };
        let (stock, stock_facts) = reading.stock(&mut self.supplies, location.as_deref(), horizon);
        link.series.has_run_out = reading.get(Field::OnHand).is_some_and(|units| units <= 0.0);
        if self.links.has_history() {
            link.series.category = self
                .links
                .relatives
                .category(view.text(row, Field::Category).as_deref().unwrap_or(&view.sheet.name));
        }

        item.category =
            self.categories.number(category.as_deref().unwrap_or(&view.sheet.name)).map(CategoryId);
        item.supplier = supplier.and_then(|name| self.suppliers.number(&name)).map(SupplierId);
        // A prepack is shipped whole, but a range is full without such a row.
        let comes_too_late = schedule.misses_everything() && reading.per_prepack().is_none();
        // With no demand, only a supplier's minimum or sale or return could still have it bought.
        let is_unwanted = schedule.misses_everything() || reading.basis[0] == Basis::NeverSold;
        if exclusion.is_some() {
            (item.max_order, item.min_fill_rate) = (Some(0.0), 0.0);
        } else if self.groups.has_rules(view, row) && comes_too_late {
            item.max_order = Some(0.0);
        } else if self.groups.has_rules(view, row) {
            self.groups.join(view, row, &mut item, self.problems);
        } else if is_unwanted && (item.supplier.is_some() || item.max_order.is_some()) {
            item.max_order = Some(0.0);
        }
        let is_result = !view.table.added.is_empty();
        link.series.promotions = self.catalogue.promotions.of_row(view, row);
        let source = Source {
            name: name.as_ref().into(),
            sheet: view.table.sheet,
            row: row.index,
            basis: reading.basis,
            is_cost_assumed: reading.is_cost_assumed,
            is_kept: reading.is_kept,
            exclusion,
            has_unknown_status: status == Status::Unknown,
            is_spread: link.is_spread,
            tax: reading.tax,
            stock: stock_facts,
            schedule,
            lacks_interval: schedule.rhythm.is_some()
                && self
                    .scheduler
                    .intervals
                    .given(reading.get(Field::OrderEvery), named_supplier.as_deref())
                    .is_none(),
            previous_order: is_result.then(|| view.previous_order(row)).flatten(),
            actual_sales: reading.get(Field::ActualSales).filter(|_| is_result),
            first_quote,
            promotions: link.series.promotions.clone(),
        };
        first_quote.into_iter().for_each(|first| self.read[first].source.first_quote = Some(first));
        let step = self.links.history.timeline.map(|timeline| timeline.calendar.step);
        let reach = schedule
            .rhythm
            .zip(self.scheduler.frame())
            .zip(step)
            .map(|((rhythm, frame), step)| rhythm.reach(frame, step));
        let need = Need { reach, ..reading.need(&item, stock, schedule.selling) };
        self.read.push(ReadItem {
            item,
            source,
            need,
            link: self.links.has_history().then(|| Box::new(link)),
            cells_of_stock: reading.cells_of_stock(),
        });
        reading.warnings.into_iter().for_each(|warning| self.problems.add(warning));
    }

    /// Also asks for the Unit size that its supplier's terms need.
    fn landing(
        &mut self,
        view: TableView,
        row: Row,
        supplier: Option<&str>,
        reading: &mut ItemRow,
    ) -> Landing {
        let imports = &mut self.catalogue.imports;
        let terms = supplier
            .and_then(|name| self.suppliers.amounts(name))
            .map(SupplierTerms::from)
            .unwrap_or_default();
        if terms.container_size.is_some() {
            reading.require_size("its supplier ships in containers");
        } else if terms.capacity.is_some() {
            reading.require_size("its supplier has a Capacity");
        }
        let per_size = imports.shipping(view, row).and_then(|terms| terms.freight_per_size);
        if per_size.is_some_and(|freight| freight > 0.0) && reading.get(Field::Freight).is_none() {
            reading.require_size("its supplier has a Freight per size");
        }
        imports.landing(
            view,
            row,
            [Field::Duty, Field::Freight, Field::UnitSize].map(|field| reading.get(field)),
        )
    }

    fn refuse_row(
        &mut self,
        view: TableView,
        row: Row,
        name: &str,
        mut reading: ItemRow,
        is_retired: bool,
        has_no_demand: bool,
    ) {
        // A prepack is shipped whole, so no row of it can be left out.
        if reading.per_prepack().is_some() && self.groups.has_rules(view, row) && !is_retired {
            let missing = reading.lacks.iter().map(|&field| view.missing(row, field));
            return missing.chain(reading.faults).for_each(|fault| self.problems.add(fault));
        }
        // No cost or price is asked for where none would change the order.
        let is_free = reading.get(Field::Price) == Some(0.0) && view.sheet.is_rewritten();
        let is_idle =
            (is_retired || is_free || has_no_demand) && reading.get(Field::FixedOrder).is_none();
        if is_idle && reading.lacks_only_money() {
            return self.catalogue.other_rows.push((
                view.table.sheet,
                row.index,
                RowKind::Unpriced,
            ));
        }
        let asks_once =
            (self.links.has_history() || view.sheet.is_rewritten()) && !self.problems.skips_rows;
        for &field in reading.lacks.iter().rev() {
            if asks_once {
                self.gaps.add(field, name, view.spot(row.index, field));
            } else {
                reading.faults.insert(0, view.missing(row, field));
            }
        }
        self.problems.add_row(reading.faults);
    }
}
