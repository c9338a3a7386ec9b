//! Gives the items the demand that was estimated from their sales, and says where it is in doubt.

use super::catalogue::Catalogue;
use super::row::Basis;
use super::row_checks::unreachable_fill_rate;
use super::second_opinion::{warn_of_far_forecasts, warn_of_moving_holidays, warn_of_one_offs};
use super::warnings::{warn_of, warning_about};
use super::whole::Input;
use crate::forecast::{
    self, Estimate, FromSales, Need, Notes, Overview, Step, days_after, days_between,
};
use crate::input::history::Timeline;
use crate::input::problem::{Problem, Problems};
use crate::input::schema::{Added, Field, Setting};
use crate::model::{Moments, Objective, Share};

/// An order for longer than this may cross a season.
const SHORT_ORDER_DAYS: i64 = 28;
/// Forecasts that differ by less are the same, but for rounding.
const SAME_FORECAST: Share = 0.02;

impl Input {
    /// Gives every item whose demand comes from its sales that demand, and then settles what rests on it.
    pub fn estimate(&mut self, problems: &mut Problems) {
        let Catalogue { sales, brief, .. } = &self.catalogue;
        if brief.needs.iter().any(|need| need.from_sales != FromSales::Nothing) {
            let (estimates, overview) = forecast::estimate(sales, brief);
            self.adopt(estimates, overview, problems);
        }
        // A result with a forecast, or of the first releases, has plain numbers there anyway.
        let had_forecast =
            self.layout.tables_for(None).any(|table| table.added.contains_key(&Added::Forecast));
        if !had_forecast && crate::input::layout::order_date(&self.book).is_some() {
            warn_of_typed_estimates(self, [Added::MeanUsed, Added::StdDevUsed], problems);
        }
        self.lower_prices(problems);
        self.open_windows();
        self.check_fill_rates(problems);
        self.choose_suppliers();
        if self.settings.objective() == Some(Objective::History)
            && self.has_history()
            && !self.is_forecast()
        {
            let found = "The worst case was used for {}, whose demand is typed in or whose history is shorter than Periods to cover.";
            let Catalogue { sales, items, .. } = &self.catalogue;
            warn_of(
                self,
                problems,
                found,
                "Clear the typed demand or add history to plan on what sold.",
                |item| {
                    (!sales.series[item].sold.is_empty() || sales.series[item].like.is_some())
                        && items[item].demand.observed().is_none()
                },
            );
        }
    }

    /// A row's own check comes before its demand is estimated, and before it has a window.
    fn check_fill_rates(&mut self, problems: &mut Problems) {
        let objective = self.objective();
        for index in (0..self.catalogue.items.len())
            .filter(|_| !self.notes.is_empty() || self.catalogue.reorder.is_some())
            .collect::<Vec<_>>()
        {
            let (item, source) = (&self.catalogue.items[index], &self.catalogue.sources[index]);
            if let Some(fault) = unreachable_fill_rate(item, &source.name, objective) {
                let is_skipped = problems.skips_rows
                    && (source.basis.contains(&Basis::History) || item.window.is_some());
                let fault = self.place(index, Field::MinFillRate, fault);
                if is_skipped {
                    problems.add_row(vec![fault])
                } else {
                    problems.add(fault)
                }
                let item = &mut self.catalogue.items[index];
                (item.min_fill_rate, item.max_order) = (0.0, Some(0.0));
            }
        }
    }

    fn adopt(
        &mut self,
        estimates: Vec<Option<Estimate>>,
        overview: Option<Overview>,
        problems: &mut Problems,
    ) {
        let Catalogue { items, sources, brief, .. } = &mut self.catalogue;
        let mut is_unseen = vec![false; items.len()];
        for (index, (item, estimate)) in items.iter_mut().zip(estimates).enumerate() {
            let mut notes = Notes::default();
            if let Some(estimate) = estimate {
                (item.demand, item.stock, notes) =
                    (estimate.demand, estimate.stock.units, estimate.notes);
                sources[index].stock.projection = estimate.stock;
            } else if !matches!(
                brief.needs[index].from_sales,
                FromSales::Nothing | FromSales::Deviation { .. }
            ) {
                (item.demand, is_unseen[index]) = (Moments::default().into(), true);
            }
            self.notes.push(notes);
        }
        self.overview = overview;
        let found =
            "{} has no known sales before the selling period, and was taken to have no demand.";
        warn_of(self, problems, found, "Give it a Like item, or type its demand.", |item| {
            is_unseen[item]
        });
        warn_of_one_offs(self, problems);
        if let Some(timeline) = self.catalogue.timeline {
            warn_of_far_forecasts(self, problems);
            warn_of_moving_holidays(self, problems);
            warn_of_forecast(self, timeline, problems);
            warn_of_another_forecast(self, problems);
            warn_of_typed_estimates(self, [Added::Forecast, Added::StockAtStart], problems);
        }
    }
}

/// Every plan works these out again, and a buyer who typed over one expects it to count.
fn warn_of_typed_estimates(input: &Input, columns: [Added; 2], problems: &mut Problems) {
    let sources = &input.catalogue.sources;
    for added in columns {
        let typed = |index: usize| {
            let view = input.view_of(index)?;
            Some((view.sheet, view.typed_over(view.sheet.row(sources[index].row)?, added)?.at))
        };
        let found = format!(
            "What was typed over the {} of {{}} was not used, as each plan works that out again.",
            added.name()
        );
        if let Some((first, warning)) =
            warning_about(input, &found, added.way_to_change(), |item| typed(item).is_some())
            && let Some((sheet, at)) = typed(first)
        {
            problems.add(warning.at(sheet, at));
        }
    }
}

/// A review makes the forecast again, which gives the plan's own only from the same history and dates.
fn warn_of_another_forecast(input: &Input, problems: &mut Problems) {
    let (Catalogue { items, sources, .. }, is_review) = (&input.catalogue, input.is_review());
    let (mut change, mut total) = (0.0, 0.0);
    for (index, item) in items.iter().enumerate().take_while(|_| is_review) {
        let view = input.view_of(index);
        let then = view.and_then(|view| {
            view.earlier_figure(view.sheet.row(sources[index].row)?, Added::Forecast)
        });
        change += then.map_or(0.0, |then| (then - item.demand.mean).abs());
        total += then.unwrap_or(0.0);
    }
    if change > SAME_FORECAST * total {
        let found = "The sales history or the dates have changed since this plan was made, so the review's stock and expected figures are not the plan's.";
        let fix = "Type the day on which On hand was true beside Stock counted on, or take the later sales out.";
        problems.add(Problem { leads: true, ..Problem::warning(found, fix) });
    }
}

fn warn_of_forecast(input: &Input, timeline: Timeline, problems: &mut Problems) {
    let (settings, Catalogue { brief, sales, .. }) = (&input.settings, &input.catalogue);
    let found = "{} has no stock, and its sales stopped suddenly. It was taken to have sold out, and is forecast from its earlier sales.";
    let fix = "If it has stopped selling, type 0 under Fixed order.";
    warn_of(input, problems, found, fix, |item| input.notes[item].unseen.ran_out_in.is_some());
    let (Some(overview), Some(selling)) = (&input.overview, brief.selling()) else { return };
    let year = timeline.calendar.step.in_a_year();
    let is_season = input.reorder().is_none();
    if is_season && brief.seen >= year && selling.count() > SHORT_ORDER_DAYS {
        let found = "{} has been on sale for under half a year, so its own season is not known.";
        warn_of(
            input,
            problems,
            found,
            "If it is seasonal, give it a Like item or type its demand.",
            |item| {
                sales.series[item].like.is_none()
                    && brief.needs[item].from_sales == FromSales::Everything
                    && (1..year / 2).contains(&sales.series[item].sold.len())
            },
        );
    }
    let mut warn = |setting: Option<Setting>, found: &str, fix: &str| {
        let warning = Problem::warning(found, fix);
        problems.add(
            setting
                .into_iter()
                .fold(warning, |warning, setting| settings.place(&input.book, setting, warning)),
        );
    };
    let last_day = days_after(timeline.end, -1);
    if days_between(timeline.end, selling.from) > 365 {
        let found = format!(
            "The history ends on {last_day}, more than a year before selling starts on {}.",
            selling.from
        );
        warn(Some(Setting::SellingFrom), &found, "Add newer sales, or check the year.");
    }
    let may_cross_a_season = selling.count() > SHORT_ORDER_DAYS
        || days_between(timeline.end, selling.end) > 2 * SHORT_ORDER_DAYS;
    if is_season && overview.months.is_none() && brief.seen < year && may_cross_a_season {
        let found = "The history covers less than a year, so no yearly season could be seen, and the forecast has none.";
        warn(None, found, "Add a whole year of sales, or allow for the season with Growth.");
    }
    if let Some(day) = input.notes.iter().find_map(|notes| notes.moved_to) {
        let found = format!(
            "Your sales show that you are shut on that day of the week, so the order is for {day}."
        );
        warn(Some(Setting::SellingFrom), &found, "If you will be open, type the Mean demand.");
    }
    if overview.is_rough {
        let found = "The history is too short to learn how far such a forecast misses, so its range is a rough one.";
        warn(None, found, "Add more history if you have it.");
    }
    if brief.seen < sales.periods {
        let found = format!(
            "The sales from {} on were not used, as selling has started by then.",
            timeline.calendar.period(brief.seen).from
        );
        warn(Some(Setting::StockCountedOn), &found, "Check Stock counted on and Selling from.");
    }
    let is_length_given = [Setting::SellingUntil, Setting::PeriodsToCover]
        .iter()
        .any(|setting| settings.values.contains_key(setting));
    if is_season
        && !is_length_given
        && timeline.cover_step == Step::DAY
        && settings.period().is_none()
    {
        warn(
            None,
            "The order is for a single day.",
            "Type Selling from and Selling until on Settings.",
        );
    }
    let runs_down =
        |(need, notes): (&Need, &Notes)| need.stock.total() > 0.0 && notes.before_selling > 0.0;
    if timeline.has_assumed_years
        && settings.date(Setting::StockCountedOn).is_none()
        && brief.needs.iter().zip(&input.notes).any(runs_down)
    {
        let found = format!(
            "The periods have no year, and were taken to end on {last_day}. Stock was run down from then until selling starts."
        );
        warn(
            None,
            &found,
            "Type the day of your stock count beside Stock counted on, on the Settings sheet.",
        );
    }
    if input.objective() == Objective::History {
        let found = "Optimise for is history, so the orders follow past sales as they were, and not the forecast.";
        warn(Some(Setting::OptimiseFor), found, "To order by the forecast, clear Optimise for.");
    }
}
