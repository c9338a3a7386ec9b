//! The items that were read, as a catalogue with its limits and its brief for the forecast.

use super::state::Reader;

use crate::forecast::{Brief, Timing};
use crate::input::history::{History, Timeline};
use crate::input::items::catalogue::Catalogue;
use crate::input::items::read_item::{self, ReadItem};
use crate::input::problem::{Problem, with_names};
use crate::input::schema::Setting;
use crate::model::Moments;
use crate::reorder::{Line, Reorder, Standing};
use crate::sheet::Book;

impl Reader<'_> {
    pub(super) fn finish(self, book: &Book) -> Catalogue {
        let Self {
            settings,
            problems,
            links,
            scheduler,
            breaks,
            categories,
            suppliers,
            repeated,
            gaps,
            groups,
            bundles,
            supplies,
            mut read,
            mut catalogue,
            ..
        } = self;
        gaps.report(book, problems);
        catalogue.imports.report(book, problems);
        supplies.warn_of_the_rest(book, problems);
        read_item::share_stock_between_quotes(&mut read);
        read_item::pass_on_typed_bundles(&mut read, &bundles, book, problems);
        let (mut needs, mut linked, mut lines) = (Vec::new(), Vec::new(), Vec::new());
        catalogue.items.reserve_exact(read.len());
        let split = |ReadItem { mut item, mut source, need, link, .. }| {
            // Where demand comes from the sales, this is done again once that has been estimated.
            source.stock.projection = need.stock.project_evenly(0.0, item.demand.mean);
            item.stock = source.stock.projection.units;
            let line = |rhythm| Line {
                rhythm,
                stock: need.stock.clone(),
                even: Moments::default(),
                standing: Standing::default(),
            };
            lines.extend(source.schedule.rhythm.map(line));
            catalogue.items.push(item);
            if let Some(link) = link {
                needs.push(need);
                linked.push(*link);
            }
            source
        };
        // Collected like this, the sources take over the memory of what was read.
        catalogue.sources = read.into_iter().map(split).collect();
        catalogue.sources.shrink_to_fit();
        (catalogue.matched_share, catalogue.is_daily) =
            (links.matched_share(), links.history.is_daily);
        let (mut sales, history) = links.finish(linked, book, problems);
        sales.promotions = std::mem::take(&mut catalogue.promotions.all);
        breaks.warn_of_unmatched(
            book,
            "There are price breaks for {}, but no such item.",
            problems,
        );
        categories.warn(book, "category", "budget of its own", problems);
        suppliers.warn(book, "supplier", "order cost, minimum or other terms", problems);
        if let Some(&(_, (sheet, at))) = repeated.first() {
            let found = with_names(
                "{} is on more than one sheet. Each row is planned as its own item, with the same price breaks and history.",
                repeated.iter().map(|(name, _)| name.as_str()),
            );
            problems.add(
                Problem::warning(found, "Delete or hide a sheet that is only a copy.")
                    .at(&book.sheets[sheet], at),
            );
        }
        catalogue.set_limits(book, settings, &categories, &suppliers, problems);
        catalogue.limits.groups = groups.in_use;
        catalogue.reorder = scheduler.frame().map(|frame| Reorder { frame, lines });
        let History { periods, timeline, pattern, ahead, .. } = history;
        let mut brief = Brief {
            timing: Timing::Average { cover: settings.periods_to_cover() },
            seen: sales.periods,
            needs: if sales.series.is_empty() { Vec::new() } else { needs },
        };
        if let Some((Timeline { calendar, end, .. }, counted_on)) =
            timeline.zip(scheduler.counted_on())
        {
            brief.timing = Timing::Dated { calendar, counted_on };
            // Sales from the start of selling on are what is being forecast.
            let start = settings
                .date(Setting::SellingFrom)
                .filter(|_| catalogue.reorder.is_none())
                .map_or(counted_on, |from| from.max(counted_on));
            if start < end {
                brief.seen = brief.seen.min(calendar.period_of(start));
            }
        }
        Catalogue { periods, sales, brief, timeline, pattern, ahead, ..catalogue }
    }
}
