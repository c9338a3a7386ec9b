//! A series of past orders, each made with the stock that the earlier ones left, beside a days-of-cover rule.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::mean_order::order_the_mean;
use super::trial::{Earnings, Replay};
use crate::forecast::DAYS_A_YEAR;
use crate::forecast::{
    self, Brief, Calendar, Days, Estimate, FromSales, Need, Timing, days_after, days_between,
};
use crate::model::{Buy, Day, Item, Moments, Money, Objective, Stock, Timed, Units};
use crate::reorder::{Forecasts, Frame, Reorder, Rhythm};
use crate::solve::best::{self, Parameters};

/// The rule orders up to the demand until the next delivery at the recent rate, times this.
pub(crate) const RULE_COVER: f64 = 1.25;
/// Forecasts are made this many rounds at a time, as each takes memory.
const ROUNDS_AT_ONCE: usize = 4;

/// One item's batches, the oldest first. Each has the day on which it arrives, and its units.
#[derive(Clone, Default)]
struct Shelf(VecDeque<(Day, Units)>);

impl Shelf {
    fn stock(&self, today: Day, life: Option<Day>) -> Stock {
        let (here, coming): (Vec<_>, Vec<_>) =
            self.0.iter().map(|&(day, units)| (day - today, units)).partition(|batch| batch.0 < 0);
        let expiring = here.iter().filter_map(|&(day, units)| Some((day + life?, units))).collect();
        Stock::timed(
            here.iter().map(|batch| batch.1).sum(),
            Timed { counted_on: 0, end: Day::MAX, arrivals: coming, expiring },
        )
    }

    /// What one day earns: the margin on its sales, less penalties, waste and holding.
    fn trade(
        &mut self,
        item: &Item,
        rhythm: Rhythm,
        day: Day,
        demand: Units,
        holding: f64,
    ) -> Money {
        let (cost, mut unmet, mut held, mut wasted) = (item.lowest_net_cost(), demand, 0.0, 0.0);
        for (arrived, units) in self.0.iter_mut().take_while(|batch| batch.0 <= day) {
            let sold = units.min(unmet);
            (*units, unmet) = (*units - sold, unmet - sold);
            if rhythm.shelf_life.is_some_and(|life| *arrived + life <= day + 1) {
                wasted += std::mem::take(units);
            }
            held += *units;
        }
        self.0.retain(|batch| batch.1 > 0.0);
        (item.price - cost) * (demand - unmet)
            - item.penalty * unmet
            - (cost - item.salvage) * wasted
            - holding * cost * held
    }
}

pub(super) struct Rounds<'a> {
    replay: Replay<'a>,
    reorder: &'a Reorder,
    calendar: Calendar,
    /// How many periods the rule looks back.
    window: usize,
    /// The days between two rounds, and the day of the first one from the start of the history.
    step: Day,
    first: Day,
    pub count: Day,
}

impl<'a> Rounds<'a> {
    /// The last rounds that have `window` periods before them. `None` if their orders would hardly arrive in time to count.
    pub fn new(replay: Replay<'a>, window: usize, most: Day) -> Option<Self> {
        let (reorder, calendar) = (replay.reorder?, replay.brief.calendar()?);
        let day = |period: usize| days_between(calendar.first, calendar.period(period).from);
        let rhythms = || reorder.lines.iter().map(|line| line.rhythm);
        let (step, end) = (rhythms().map(|rhythm| rhythm.every).min()?, day(replay.brief.seen));
        let waiting = rhythms().map(|rhythm| rhythm.lead).min()? / step;
        let count =
            ((end - day(window.min(replay.brief.seen))) / step).min(most + waiting.min(most));
        (count >= waiting + 3).then_some(Self {
            replay,
            reorder,
            calendar,
            window,
            step,
            first: end - count * step,
            count,
        })
    }

    fn frame(&self, day: Day) -> Frame {
        Frame {
            today: days_after(self.calendar.first, day),
            from: None,
            end: None,
            ..self.reorder.frame
        }
    }

    fn estimates(&self, day: Day) -> Vec<Option<Estimate>> {
        let (frame, calendar) = (self.frame(day), self.calendar);
        let need = |(need, line): (&Need, &crate::reorder::Line)| Need {
            selling: Some(line.rhythm.window(frame)),
            reach: Some(line.rhythm.reach(frame, calendar.step)),
            ..need.clone()
        };
        let needs = self.replay.brief.needs.iter().zip(&self.reorder.lines).map(need).collect();
        let brief = Brief {
            needs,
            timing: Timing::Dated { calendar, counted_on: frame.today },
            seen: calendar.period_of(frame.today),
        };
        forecast::estimate(self.replay.sales, &brief).0
    }

    /// Units a day, over the window before a day.
    fn recent_rate(&self, item: usize, day: Day) -> f64 {
        let seen = self.calendar.period_of(self.frame(day).today);
        let known = self
            .replay
            .sales
            .between(item, seen.saturating_sub(self.window)..seen)
            .iter()
            .filter(|sold| !sold.is_nan());
        known.clone().sum::<f64>() / known.count().max(1) as f64 / self.calendar.step.usual_days()
    }

    /// The item's terms in a round. It is not ordered between its own rounds, or if it has no sales to be scored on.
    fn terms(&self, index: usize, round: Day, demand: Moments, stock: Units) -> Item {
        let (item, every) = (&self.replay.buy.items[index], self.reorder.lines[index].rhythm.every);
        let is_due = round * self.step % every < self.step
            && !self.replay.sales.series[index].sold.is_empty();
        let terms = Item { fixed_order: None, ..item.with_demand(demand.into(), stock) };
        if is_due { terms } else { Item { max_order: Some(0.0), min_fill_rate: 0.0, ..terms } }
    }

    /// The items as the plan saw them, and its orders.
    fn planned(
        &self,
        round: Day,
        shelves: &[Shelf],
        estimates: Vec<Option<Estimate>>,
    ) -> (Vec<Item>, Vec<Units>) {
        let (day, buy) = (self.first + round * self.step, self.replay.buy);
        let mut reorder = Reorder { frame: self.frame(day), ..self.reorder.clone() };
        let (mut items, mut notes) = (Vec::new(), Vec::new());
        for (index, (estimate, line)) in estimates.into_iter().zip(&mut reorder.lines).enumerate() {
            let typed = if self.replay.brief.needs[index].from_sales == FromSales::Nothing {
                line.even
            } else {
                Moments::default()
            };
            let (demand, own) = estimate.map_or((typed, Default::default()), |estimate| {
                (estimate.demand.moments(), estimate.notes)
            });
            line.stock = shelves[index].stock(day, line.rhythm.shelf_life);
            items.push(self.terms(index, round, demand, 0.0));
            items[index].set_discount(own.lift.discount);
            notes.push(own);
        }
        reorder.open_windows(
            &mut items,
            buy.limits,
            &Forecasts::new(reorder.frame, Some(self.calendar), &notes),
        );
        let is_possible = items.iter().all(|item| item.tiers(buy.objective).next().is_some());
        let solution = is_possible.then(|| {
            best::optimise(Buy { items: &items, ..buy }, Parameters::quick(items.len()), None).ok()
        });
        let orders =
            solution.flatten().map_or_else(|| vec![0.0; items.len()], |solution| solution.orders);
        (items, orders)
    }

    fn by_rule(&self, round: Day, shelves: &[Shelf]) -> Vec<Units> {
        let item = |(index, shelf): (usize, &Shelf)| {
            let rhythm = self.reorder.lines[index].rhythm;
            let days = (RULE_COVER * rhythm.next() as f64)
                .min(rhythm.shelf_life.map_or(f64::INFINITY, |life| (rhythm.lead + life) as f64));
            let mean = self.recent_rate(index, self.first + round * self.step) * days;
            Item {
                min_fill_rate: 0.0,
                ..self.terms(
                    index,
                    round,
                    Moments { mean, std_dev: 0.0 },
                    shelf.0.iter().map(|batch| batch.1).sum(),
                )
            }
        };
        let (items, nothing) =
            (Vec::from_iter(shelves.iter().enumerate().map(item)), vec![0.0; shelves.len()]);
        order_the_mean(
            Buy { items: &items, objective: Objective::Expected, ..self.replay.buy },
            &nothing,
        )
        .unwrap_or(nothing)
    }

    /// Places the orders, and trades until the next round.
    fn play(&self, round: Day, shelves: &mut [Shelf], items: &[Item], orders: &[Units]) -> Money {
        let (start, holding) =
            (self.first + round * self.step, self.reorder.frame.holding / DAYS_A_YEAR);
        let day_of = |day: Day| {
            let mut shares =
                self.calendar.shares(Days::starting(days_after(self.calendar.first, day), 1));
            (day, shares.next().unwrap_or_default())
        };
        let days: Vec<_> = (start..start + self.step).map(day_of).collect();
        let mut profit = -Buy { items, ..self.replay.buy }.totals(orders).supplier_costs;
        for (index, (shelf, item)) in shelves.iter_mut().zip(items).enumerate() {
            let (rhythm, good) =
                (self.reorder.lines[index].rhythm, item.good_share * orders[index]);
            shelf.0.extend((good > 0.0).then_some((start + rhythm.lead, good)));
            // Sales are counted at the lowest cost, so what an order cost beyond that comes off here.
            profit -= item.paid(orders[index]) - good * item.lowest_net_cost();
            for &(day, (period, share)) in &days {
                let sold = self
                    .replay
                    .sales
                    .between(index, period..period + 1)
                    .first()
                    .map_or(0.0, |sold| sold.max(0.0));
                profit += shelf.trade(item, rhythm, day, share * sold, holding);
            }
        }
        profit
    }

    /// Each round's period, and what the plan and the rule earned until the next. Both start with the same stock.
    pub fn score(&self) -> Vec<(usize, Earnings)> {
        let opening = |(index, line): (usize, &crate::reorder::Line)| {
            let days =
                line.rhythm.next().min(line.rhythm.shelf_life.map_or(Day::MAX, |life| life - 1));
            Shelf(
                [(self.first - 1, (self.recent_rate(index, self.first) * days as f64).round())]
                    .into(),
            )
        };
        let mut ours: Vec<Shelf> = self.reorder.lines.iter().enumerate().map(opening).collect();
        let (mut theirs, mut scores) = (ours.clone(), Vec::new());
        for rounds in Vec::from_iter(0..self.count).chunks(ROUNDS_AT_ONCE) {
            let forecasts: Vec<_> = rounds
                .par_iter()
                .map(|round| self.estimates(self.first + round * self.step))
                .collect();
            for (&round, estimates) in rounds.iter().zip(forecasts) {
                let ((items, orders), by_rule) =
                    (self.planned(round, &ours, estimates), self.by_rule(round, &theirs));
                let (given, mean) = (
                    self.play(round, &mut ours, &items, &orders),
                    self.play(round, &mut theirs, &items, &by_rule),
                );
                let period =
                    self.calendar.period_of(self.frame(self.first + round * self.step).today);
                scores.push((period, Earnings { given, mean, ..Earnings::default() }));
            }
        }
        scores
    }
}
