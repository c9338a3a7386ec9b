//! An item's window, from its scenarios, its stock and what buying later would cost.

use super::later::{self, Later};
use super::needs::{Run, average, passed_with};
use super::pace::Pace;
use super::terms::{Frame, Line, Standing};
use super::waits::Waits;
use crate::model::{Bend, Item, Moments, Money, Share, Units, Window};

/// The worth of an order is worked out at the net needs that are passed with these chances.
const RISKS: [Share; 24] = [
    1.0, 0.95, 0.88, 0.8, 0.72, 0.64, 0.56, 0.48, 0.41, 0.34, 0.28, 0.22, 0.17, 0.13, 0.1, 0.07,
    0.05, 0.035, 0.024, 0.016, 0.01, 0.006, 0.003, 0.0,
];
/// It is also worked out for orders that last these multiples of the usual order.
const CYCLES: [f64; 5] = [0.6, 0.8, 1.0, 1.25, 1.7];
/// The same for leftovers that wait so many days beyond the next round.
const WAITS: [f64; 7] = [0.0, 14.0, 45.0, 120.0, 365.0, 1000.0, 3650.0];

/// Leftovers come with quiet times, after which the next order wants only this share of today's safety stock.
const NEXT_SAFETY: Share = 0.7;

/// To six figures, so that a formula can hold a whole table.
pub(super) fn short(number: f64) -> f64 {
    let scale = 10_f64.powf(5.0 - number.abs().log10().floor());
    if scale.is_normal() && number.abs() > 1e-9 { (number * scale).round() / scale } else { 0.0 }
}

/// The quantities of good units at which the worth is worked out. Each is that of whole packs.
fn knots(item: &Item, runs: &[Run], waits: &Waits, later: Later, every: f64) -> Vec<Units> {
    let pack = item.pack_size * item.good_share;
    let (needs, usual) =
        (passed_with(runs, |run| run.need, &RISKS), average(runs, |run| run.need - run.left));
    let waiting = CYCLES
        .iter()
        .filter(|_| later.lasts > every)
        .map(|times| times * later.lasts - 2.0 * every)
        .chain(WAITS);
    let lasting = waiting.map(|days| usual + waits.within(days));
    let spoiling = runs[0]
        .room
        .is_finite()
        .then(|| passed_with(runs, |run| run.need + run.room, &RISKS[..20]));
    let ruled = item
        .cost
        .breaks()
        .iter()
        .map(|tier| tier.from)
        .chain([item.min_order])
        .map(|units| (units / item.pack_size).ceil());
    let ends =
        [needs[0], needs[needs.len() - 1]].into_iter().chain(spoiling.iter().map(|all| all[0]));
    let ends = ends.flat_map(|units| [(units / pack).floor(), (units / pack).ceil()]);
    let others = needs
        .iter()
        .copied()
        .chain(lasting)
        .chain(spoiling.iter().flatten().copied().step_by(2))
        .map(|units| (units / pack).round());
    let mut packs: Vec<f64> = [0.0, 1.0]
        .into_iter()
        .chain(ruled)
        .chain(ends)
        .chain(others)
        .map(|packs| packs.max(0.0) + 0.0)
        .collect();
    packs.sort_unstable_by(f64::total_cmp);
    packs.dedup();
    packs.into_iter().map(|packs| packs * pack).collect()
}

/// The changes of slope between the knots. `most` is what a leftover loses at worst, as all beyond the last knot do.
fn bends(knots: &[Units], runs: &[Run], waits: &Waits, most: Money) -> Vec<Bend> {
    let (mut shorts, mut losses) = (vec![0.0; knots.len()], vec![0.0; knots.len()]);
    for run in runs {
        let (met, queued) = (knots.partition_point(|&knot| knot < run.need), |units: Units| {
            run.pace * waits.lost_by((run.left + units) / run.pace)
        });
        shorts
            .iter_mut()
            .zip(&knots[..met])
            .for_each(|(short, knot)| *short += run.chance * (run.need - knot));
        let ahead = queued(0.0);
        for (loss, knot) in losses.iter_mut().zip(knots).skip(met) {
            let left = knot - run.need;
            *loss += run.chance
                * (queued(left.min(run.room)) - ahead + most * (left - run.room).max(0.0));
        }
    }
    let slope = |values: &[f64], at: usize| {
        knots.get(at + 1).map(|next| (values[at + 1] - values[at]) / (next - knots[at]))
    };
    let bend = |at: usize| {
        let [risk, losing] =
            [-slope(&shorts, at).unwrap_or(0.0), slope(&losses, at).unwrap_or(most)];
        let before = at.checked_sub(1).map_or([risk, 0.0], |at| {
            [-slope(&shorts, at).unwrap_or(0.0), slope(&losses, at).unwrap_or(0.0)]
        });
        Bend {
            at: knots[at],
            chance: short(before[0] - risk).max(0.0),
            decline: short(losing - before[1]).max(0.0),
        }
    };
    (0..knots.len())
        .map(bend)
        .filter(|bend| bend.at == 0.0 || bend.chance + bend.decline > 0.0)
        .collect()
}

/// What goes into one item's window.
pub(super) struct Appraisal<'a> {
    pub item: &'a Item,
    pub line: &'a Line,
    pub frame: Frame,
    pub pace: &'a Pace,
    pub runs: &'a [Run],
    pub later: Later,
    /// Stock is counted at the end of each period of this many days.
    pub period_days: f64,
}

impl Appraisal<'_> {
    fn holding(&self) -> Money {
        later::holding(self.item, self.frame)
    }

    fn every(&self) -> f64 {
        self.line.rhythm.every as f64
    }

    /// What a leftover usually loses against its cost: a round's holding, or all but its salvage if it expires by then.
    fn usual_loss(&self) -> Money {
        let expires =
            self.line.rhythm.expiry(self.frame).is_some_and(|day| day <= self.line.rhythm.next());
        self.holding() * self.every()
            + if expires { (self.item.lowest_net_cost() - self.item.salvage).max(0.0) } else { 0.0 }
    }

    /// What it pays to have beyond the mean demand up to the next delivery.
    fn safety(&self) -> Units {
        let (item, loss) = (self.item, self.usual_loss());
        let margin = item.cost_of_lost_sale();
        // Goods that expire within a round are not there to cover the wait for the next.
        let carries_over =
            self.line.rhythm.shelf_life.is_none_or(|life| life > self.line.rhythm.every);
        let total = |run: &Run| run.wanted + if carries_over { run.wanted_before } else { 0.0 };
        passed_with(self.runs, total, &[loss / (margin + loss)])[0] - average(self.runs, total)
    }

    pub fn window(&self) -> (Window, Standing) {
        let Self { item, line, pace, runs, later, .. } = *self;
        let (rhythm, of_round) = (line.rhythm, self.holding() * self.every());
        let holding = self.holding() * (self.every() - self.period_days).max(0.0) / 2.0;
        // No leftover is worth more than a sale, which keeps the worth concave.
        let leftover =
            (later.cost.max(item.salvage) - of_round).min(item.price + item.penalty - holding);
        let most = (leftover - (item.salvage - of_round)).max(0.0);
        let (safety, usual, after) = (
            self.safety(),
            pace.over(rhythm.lead, rhythm.next()),
            pace.over(rhythm.next(), rhythm.next() + rhythm.every),
        );
        let per_round = pace.over(0, rhythm.next()) * self.every() / rhythm.next() as f64;
        let next_safety =
            NEXT_SAFETY * safety.max(0.0) * if after < per_round { after / per_round } else { 1.0 };
        let waits = Waits::new(line, pace, next_safety, self.holding(), most);
        let mean = |of: fn(&Run) -> f64| average(runs, of);
        let net = |run: &Run| if run.need > 0.0 { run.need } else { -run.left };
        let (net_mean, sold_anyway) =
            (mean(net), mean(|run| run.wanted + run.owed - run.need - run.out_of_reach));
        let window = Window {
            wanted: short(mean(|run| run.wanted + run.owed)),
            out_of_reach: short(mean(|run| run.out_of_reach)),
            incoming: short(
                (sold_anyway + mean(|run| run.left) - mean(|run| run.at_arrival))
                    .max(0.0)
                    .min(sold_anyway),
            ),
            net_need: Moments {
                mean: short(net_mean),
                std_dev: short(average(runs, |run| (net(run) - net_mean).powi(2)).sqrt()),
            },
            leftover,
            holding,
            usual_loss: self.usual_loss(),
            sunk: (item.lowest_net_cost() + holding) * sold_anyway
                + of_round * mean(|run| run.left),
            ..Window::default()
        };
        let standing = Standing {
            lost_before_delivery: short(mean(|run| run.lost_before)),
            safety: if usual > 0.0 { safety / usual.max(per_round) } else { 0.0 },
            cycle: if item.order_cost > 0.0 { later.lasts } else { later.supplier_cycle },
            least_order: later.least_order,
            pays: later.cost < item.price + item.penalty,
        };
        (
            window.with_bends(&bends(
                &knots(item, runs, &waits, later, self.every()),
                runs,
                &waits,
                most,
            )),
            standing,
        )
    }
}
