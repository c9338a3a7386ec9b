//! A plan that is one of a series of orders: its windows, its share of the month's budget, and its checks.

use super::catalogue::{Catalogue, MonthShare};
use super::row::Basis;
use super::warnings::warn_of;
use super::whole::Input;
use crate::forecast::{Days, days_after, days_between};
use crate::input::cell::item_key;
use crate::input::problem::{Problem, Problems};
use crate::input::schema::{AGAIN_AND_AGAIN, Field, Setting};
use crate::model::{Day, Moments, Objective, Projection, Share, Stock, Units};
use crate::reorder::{Coming, Forecasts, Frame, Line, Reorder, Rhythm, Standing};
use crate::solve::Method;

/// Sales that end more than this many days, and two rounds, before the stock count are stale.
const STALE_DAYS: Day = 28;
/// A buyer who has not said how often they order is shown this interval, or the history's period if that is longer.
const USUAL_INTERVAL: Day = 7;

impl Input {
    pub fn reorder(&self) -> Option<&Reorder> {
        self.catalogue.reorder.as_ref()
    }

    /// The days between the most frequent orders.
    pub fn order_every(&self) -> Option<Day> {
        self.reorder()?.lines.iter().map(|line| line.rhythm.every).min()
    }

    /// What the time that an order is for is called.
    pub fn stretch(&self) -> &'static str {
        let is_one_day = || self.catalogue.is_daily && self.settings.periods_to_cover() == 1;
        let days = match self.selling_dates() {
            [Some(from), Some(last)] => Some(days_between(from, last) + 1),
            _ => self.catalogue.ahead.map(Days::count).or(is_one_day().then_some(1)),
        };
        match days {
            _ if self.reorder().is_some() => "round",
            Some(1) => "day",
            Some(7) => "week",
            Some(2..=31) => "period",
            _ => "season",
        }
    }

    pub fn forecasts(&self) -> Option<(&Reorder, Forecasts<'_>)> {
        let reorder = self.reorder()?;
        Some((reorder, Forecasts::new(reorder.frame, self.catalogue.brief.calendar(), &self.notes)))
    }

    pub fn coming(&self, orders: &[Units]) -> Option<Coming> {
        self.forecasts().map(|(reorder, forecasts)| reorder.coming(self.buy(), orders, &forecasts))
    }

    /// The units sold over the units wanted, in all the windows.
    pub fn expected_fill_rate(&self, orders: impl Iterator<Item = Units>) -> Option<Share> {
        let lines = self
            .reorder()
            .map(|_| self.catalogue.items.iter().zip(&self.catalogue.sources).zip(orders))?;
        let (wanted, lost) = lines.filter(|line| line.0.1.exclusion.is_none()).fold(
            (0.0, 0.0),
            |(wanted, lost), ((item, _), order)| {
                (
                    wanted + item.mean_demand(Objective::Expected),
                    lost + item.shortage(order, Objective::Expected),
                )
            },
        );
        Some(if wanted > 0.0 { (1.0 - lost / wanted).clamp(0.0, 1.0) } else { 1.0 })
    }

    pub(super) fn open_windows(&mut self) {
        let Catalogue { reorder: Some(reorder), items, sources, limits, brief, .. } =
            &mut self.catalogue
        else {
            return;
        };
        reorder.open_windows(
            items,
            limits,
            &Forecasts::new(reorder.frame, brief.calendar(), &self.notes),
        );
        for ((source, item), line) in sources.iter_mut().zip(&*items).zip(&reorder.lines) {
            source.stock.projection = Projection::default();
            // The typed figures are for a whole round, and the window may be a part of one.
            if source.basis[0] != Basis::History
                && source.basis[0] != Basis::NeverSold
                && item.demand.moments() != line.even
            {
                source.basis = [Basis::Converted; 2];
            }
        }
        self.share_the_month();
    }

    /// An open order with no Ordered on is taken to have been placed one Lead time before it is due.
    fn share_the_month(&mut self) {
        let (Some(monthly), Some(reorder), Some(every)) =
            (self.settings.number(Setting::MonthlyBudget), self.reorder(), self.order_every())
        else {
            return;
        };
        let (today, catalogue) = (reorder.frame.today, &self.catalogue);
        let rows = catalogue
            .sources
            .iter()
            .enumerate()
            .rev()
            .take_while(|_| !self.joined.facts.open_orders.is_empty());
        let by_name: std::collections::HashMap<String, usize> =
            rows.map(|(index, source)| (item_key(&source.name), index)).collect();
        let cost = |line: &crate::input::join::Delivery| {
            let index = *by_name.get(&item_key(&line.item))?;
            let placed = line
                .ordered_on
                .or_else(|| Some(days_after(line.due?, -reorder.lines[index].rhythm.lead)))?;
            (placed.first_of_month() == today.first_of_month())
                .then(|| catalogue.items[index].goods(line.units))
        };
        let share =
            (every as f64 / (days_between(today, today.last_of_month()) + 1) as f64).min(1.0);
        let month = MonthShare {
            monthly,
            spent: self.joined.facts.open_orders.iter().filter_map(cost).sum(),
            share,
        };
        if self.catalogue.limits.budget.is_none_or(|budget| month.budget() < budget) {
            (self.catalogue.limits.budget, self.catalogue.month) =
                (Some(month.budget()), Some(month));
        }
    }

    /// Whether there are sales, and nothing says what becomes of leftovers or that another order follows.
    pub fn is_silent_on_leftovers(&self) -> bool {
        let is_typed =
            |field| (0..self.catalogue.items.len()).any(|item| self.cell(item, field).is_some());
        self.catalogue.sources.iter().any(|source| source.basis[0] == Basis::History)
            && self.reorder().is_none()
            && self.settings.method() == Method::Best
            && ![Setting::Keeps, Setting::HoldingCost]
                .iter()
                .any(|setting| self.settings.values.contains_key(setting))
            && !is_typed(Field::Salvage)
            && !is_typed(Field::Keeps)
    }

    /// A single order as if it were the first of a series, with its demand spread evenly. `None` if its days are not known.
    pub fn as_series(&self) -> Option<Reorder> {
        let catalogue = &self.catalogue;
        let days_of =
            |item: usize| self.schedule(item).selling.or(catalogue.ahead).map(Days::count);
        let every = catalogue
            .timeline
            .map_or(0, |timeline| timeline.calendar.step.usual_days().ceil() as Day)
            .max(USUAL_INTERVAL);
        let line = |(index, item): (usize, &crate::model::Item)| {
            let share = every as f64 / days_of(index)?.max(1) as f64;
            let stock =
                catalogue.brief.needs.get(index).map_or(item.stock, |need| need.stock.total());
            Some(Line {
                rhythm: Rhythm {
                    every,
                    lead: self.schedule(index).lead_time.unwrap_or(0),
                    shelf_life: None,
                },
                stock: Stock::from(stock),
                even: Moments {
                    mean: share * item.demand.mean,
                    std_dev: share.sqrt() * item.demand.std_dev,
                },
                standing: Standing::default(),
            })
        };
        let frame = Frame {
            today: jiff::civil::Date::ZERO,
            from: None,
            end: None,
            holding: self.settings.holding_cost_per_year(),
        };
        Some(Reorder {
            frame,
            lines: catalogue.items.iter().enumerate().map(line).collect::<Option<_>>()?,
        })
    }
}

pub(super) fn check(input: &Input, problems: &mut Problems) {
    let (settings, catalogue) = (&input.settings, &input.catalogue);
    let mut report = |setting: Setting, problem: Problem| {
        problems.add(settings.place(&input.book, setting, problem))
    };
    match (settings.word(Setting::HowYouOrder), input.reorder()) {
        (AGAIN_AND_AGAIN, None) => report(
            Setting::HowYouOrder,
            Problem::error(
                "You order again and again, but Order every is empty.",
                "Type the days between your orders beside Order every.",
            ),
        ),
        ("once", Some(_)) => report(
            Setting::HowYouOrder,
            Problem::warning(
                "You order once, but there is an Order every, so this plan is one of a series of orders.",
                "For a single order, clear Order every.",
            ),
        ),
        _ => {}
    }
    let (Some(reorder), Some(every)) = (input.reorder(), input.order_every()) else {
        let fix = "If you order again and again, type the days between orders beside Order every on Settings.";
        for setting in [Setting::MonthlyBudget, Setting::HoldingCostPerYear]
            .into_iter()
            .filter(|&setting| settings.number(setting).is_some())
        {
            report(
                setting,
                Problem::warning(
                    format!("{} was not used, as there is no Order every.", setting.name()),
                    fix,
                ),
            );
        }
        let found = "The Shelf life of {} was not used, as there is no Order every.";
        return warn_of(input, problems, found, fix, |item| {
            input.cell(item, Field::ShelfLife).is_some()
        });
    };
    if settings.method() == Method::Published {
        report(
            Setting::OrderEvery,
            Problem::error(
                "Method published cannot plan with Order every.",
                "Set Method to best, or take that out.",
            ),
        );
    }
    if settings.objective() == Some(Objective::History) {
        let found = "Optimise for is history, which cannot plan a series of orders, so the expected profit was used.";
        report(Setting::OptimiseFor, Problem::warning(found, "Clear it."));
    }
    let today = reorder.frame.today;
    if let Some(timeline) = catalogue
        .timeline
        .filter(|timeline| days_between(timeline.end, today) > STALE_DAYS.max(2 * every))
    {
        let found = format!(
            "The sales end on {}, long before the stock was counted on {today}.",
            days_after(timeline.end, -1)
        );
        report(
            Setting::StockCountedOn,
            Problem::warning(found, "Add the newer sales, or check Stock counted on."),
        );
    }
    if let Some(end) = reorder.frame.end.filter(|&end| end <= today) {
        let found = format!(
            "Selling until is {}, which is before the stock count on {today}, so nothing is left to order for.",
            days_after(end, -1)
        );
        report(
            Setting::SellingUntil,
            Problem::warning(found, "Clear Selling until if the items go on selling."),
        );
    }
    let found = "No Lead time is given for {}, so today's order was taken to arrive today.";
    warn_of(
        input,
        problems,
        found,
        "Type the days that a delivery takes beside Lead time on Settings, or 0.",
        |item| {
            input.schedule(item).lead_time.is_none() && catalogue.sources[item].exclusion.is_none()
        },
    );
    let found = "The stock of {} was taken to have expired, as the last delivery is older than the Shelf life.";
    warn_of(
        input,
        problems,
        found,
        "If the stock is fresher, type its last day under Expires.",
        |item| {
            let line = &reorder.lines[item];
            line.rhythm.lives().is_some_and(|lives| lives[1] == 0)
                && line.stock.counted() > 0.0
                && input.cell(item, Field::Expires).is_none()
        },
    );
    let found = "{} has no Order every, and was given the longest that any other item has.";
    warn_of(input, problems, found, "Type the usual one beside Order every on Settings.", |item| {
        catalogue.sources[item].lacks_interval
    });
    let found = "{} has a Shelf life shorter than its Order every, so it will be out of stock before each delivery.";
    warn_of(input, problems, found, "Order the item more often if you can.", |item| {
        reorder.lines[item]
            .rhythm
            .shelf_life
            .is_some_and(|life| life < reorder.lines[item].rhythm.every)
    });
}
