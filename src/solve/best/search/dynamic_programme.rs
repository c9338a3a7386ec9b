//! Dynamic programming over a core, one item at a time, within a beam of partial plans.
//!
//! A partial plan is dropped when another has the same room elsewhere, at least its room in the
//! first row and at least its profit, or when its completion bound shows that it cannot win. If
//! more than `width` remain the least promising go too, and their bounds weaken the proof.

use super::completion_bound::CompletionBound;
use super::core::{Core, CoreItem};
use crate::model::{Money, Packs};
use crate::solve::best::choice::{FAMILIES, ROUNDER};
use crate::solve::best::work::Work;

pub(crate) struct Finding {
    /// The best plan found within the gap: its loss, and the orders to apply in turn.
    pub plan: Option<(Money, Vec<(usize, Packs)>)>,
    /// No plan that was passed over earns more.
    pub bound: Money,
}

#[derive(Clone, Copy)]
struct Partial {
    loss: Money,
    /// By family, the sum of its rows' completion bounds. Rows of one family share no item, so
    /// each sum is a bound; the total of the sums is only a guide.
    ahead: [Money; FAMILIES],
    first_room: f64,
    /// Equal for partial plans with equal room in all rows but the first.
    fingerprint: u64,
    parent: u32,
    alternative: u32,
}

impl Partial {
    fn least_loss(&self) -> Money {
        self.loss + self.ahead.iter().copied().fold(0.0, f64::max)
    }

    fn likely_loss(&self) -> Money {
        self.loss + self.ahead.iter().sum::<f64>()
    }
}

/// One row in one partial plan.
#[derive(Clone, Copy)]
struct RowState {
    room: f64,
    ahead: Money,
}

/// A departure from an item's best order, linked to the one before it.
struct Step {
    earlier: Option<u32>,
    stage: u32,
    alternative: u32,
}

struct Beam<'a> {
    core: &'a Core,
    completions: Vec<CompletionBound>,
    width: usize,
    /// Partial plans that must lose this much are not worth following.
    cutoff: Money,
    least_dropped: Money,
    partials: Vec<Partial>,
    /// A run of `core.rows.len()` for each partial plan.
    rows: Vec<RowState>,
    last_steps: Vec<Option<u32>>,
    steps: Vec<Step>,
}

/// Looks for a plan that beats the best known one by more than `tolerance`.
pub(crate) fn search(core: &Core, width: usize, tolerance: Money, work: &mut Work) -> Finding {
    let mut beam = Beam::start(core, width, tolerance);
    work.add(8 * core.alternative_count());
    for (stage, item) in core.items.iter().enumerate() {
        if beam.partials.is_empty() || work.is_spent() {
            beam.drop_all();
            break;
        }
        beam.advance(stage, item, work);
    }
    let winner = (0..beam.partials.len())
        .min_by(|&a, &b| beam.partials[a].loss.total_cmp(&beam.partials[b].loss));
    let plan = winner.map(|winner| {
        let mut changes = core.base.clone();
        let mut link = beam.last_steps[winner];
        while let Some(step) = link.map(|at| &beam.steps[at as usize]) {
            let item = &core.items[step.stage as usize];
            changes.extend(item.orders(step.alternative as usize));
            link = step.earlier;
        }
        (beam.partials[winner].loss, changes)
    });
    beam.drop_all();
    Finding { plan, bound: core.ceiling - beam.least_dropped }
}

fn fingerprint(row: usize, room: f64) -> u64 {
    if row == 0 {
        return 0;
    }
    let seed = (room * 1e8 + ROUNDER).to_bits() ^ (row as u64).rotate_right(12);
    let mixed = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

/// Moves one row of a partial plan to `room`, and books the part that can no longer be used.
fn settle(
    partial: &mut Partial,
    row: usize,
    family: usize,
    completion: &CompletionBound,
    before: RowState,
    room: f64,
) -> RowState {
    let usable = room.min(completion.usable_at_most);
    let ahead = completion.loss(usable);
    partial.loss += completion.price * (room - usable);
    partial.ahead[family] += ahead - before.ahead;
    if row == 0 {
        partial.first_room = usable;
    }
    RowState { room: usable, ahead }
}

impl<'a> Beam<'a> {
    fn start(core: &'a Core, width: usize, tolerance: Money) -> Self {
        let mut completions = CompletionBound::of(core);
        let mut partial = Partial {
            loss: 0.0,
            ahead: [0.0; FAMILIES],
            first_room: 0.0,
            fingerprint: 0,
            parent: 0,
            alternative: 0,
        };
        let mut rows = Vec::with_capacity(core.rows.len());
        for (at, (row, completion)) in core.rows.iter().zip(&mut completions).enumerate() {
            completion.prepare(0, (row.room, row.room), core.gap);
            let blank = RowState { room: 0.0, ahead: 0.0 };
            let state = settle(&mut partial, at, row.family, completion, blank, row.room);
            partial.fingerprint ^= fingerprint(at, state.room);
            rows.push(state);
        }
        let mut beam = Self {
            core,
            completions,
            width,
            cutoff: core.gap - tolerance,
            least_dropped: core.listed_below,
            partials: vec![partial],
            rows,
            last_steps: vec![None],
            steps: Vec::new(),
        };
        if partial.least_loss() >= beam.cutoff {
            beam.drop_all();
        }
        beam
    }

    fn drop_all(&mut self) {
        self.least_dropped =
            self.partials.drain(..).map(|p| p.least_loss()).fold(self.least_dropped, f64::min);
    }

    fn rows_of(&self, partial: usize) -> &[RowState] {
        let count = self.core.rows.len();
        &self.rows[partial * count..][..count]
    }

    /// A partial plan with one more order, and the new states of that item's rows.
    fn extend(
        &self,
        parent: usize,
        item: &CoreItem,
        alternative: usize,
        mut changed: impl FnMut(usize, RowState),
    ) -> Partial {
        let order = &item.alternatives[alternative];
        let mut partial = Partial {
            parent: parent as u32,
            alternative: alternative as u32,
            ..self.partials[parent]
        };
        partial.loss += order.loss;
        for (family, row) in item.rows.iter().enumerate() {
            let Some(row) = *row else { continue };
            let before = self.rows_of(parent)[row];
            let room = before.room - order.extra[family];
            let after = settle(&mut partial, row, family, &self.completions[row], before, room);
            partial.fingerprint ^= fingerprint(row, before.room) ^ fingerprint(row, after.room);
            changed(row, after);
        }
        partial
    }

    fn look_past(&mut self, stage: usize, item: &CoreItem, work: &mut Work) {
        let range = |values: &mut dyn Iterator<Item = f64>| {
            values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| {
                (low.min(v), high.max(v))
            })
        };
        for (family, row) in item.rows.iter().enumerate() {
            let Some(row) = *row else { continue };
            let rooms = range(&mut (0..self.partials.len()).map(|at| self.rows_of(at)[row].room));
            let extras = range(&mut item.alternatives.iter().map(|other| other.extra[family]));
            let reach = (rooms.0 - extras.1, rooms.1 - extras.0);
            work.add(2 + self.completions[row].prepare(stage + 1, reach, self.core.gap) / 4);
        }
    }

    fn advance(&mut self, stage: usize, item: &CoreItem, work: &mut Work) {
        self.look_past(stage, item, work);
        let row_count = item.rows.iter().flatten().count();
        let mut next = Vec::new();
        let mut worst_kept = f64::INFINITY;
        let mut parents: Vec<usize> = (0..self.partials.len()).collect();
        // One order at a time, so that the new partial plans come in runs that are already sorted.
        for (alternative, order) in item.alternatives.iter().enumerate() {
            parents.retain(|&parent| {
                let loss = self.partials[parent].loss + order.loss;
                if loss >= self.cutoff.min(worst_kept) {
                    self.least_dropped = self.least_dropped.min(loss);
                    return false;
                }
                work.add(row_count.div_ceil(2));
                let partial = self.extend(parent, item, alternative, |_, _| {});
                if partial.least_loss() < self.cutoff && partial.likely_loss() < worst_kept {
                    next.push(partial);
                } else {
                    self.least_dropped = self.least_dropped.min(partial.least_loss());
                }
                true
            });
            if next.len() > 4 * self.width {
                worst_kept = worst_kept.min(self.thin(&mut next, work));
            }
        }
        self.thin(&mut next, work);

        let mut rows = Vec::with_capacity(next.len() * self.core.rows.len());
        let mut last_steps = Vec::with_capacity(next.len());
        for &Partial { parent, alternative, .. } in &next {
            let (parent, start) = (parent as usize, rows.len());
            rows.extend_from_slice(self.rows_of(parent));
            self.extend(parent, item, alternative as usize, |row, state| rows[start + row] = state);
            let mut last = self.last_steps[parent];
            if alternative > 0 {
                self.steps.push(Step { earlier: last, stage: stage as u32, alternative });
                last = Some(self.steps.len() as u32 - 1);
            }
            last_steps.push(last);
        }
        work.add(next.len() * row_count.div_ceil(2) + rows.len() / 16);
        (self.partials, self.rows, self.last_steps) = (next, rows, last_steps);
    }

    /// Drops the dominated, then all but the `width` most promising. Returns the likely loss
    /// from which partial plans were turned away.
    fn thin(&mut self, partials: &mut Vec<Partial>, work: &mut Work) -> Money {
        work.add(2 * partials.len());
        let price = self.core.rows.first().map_or(0.0, |row| row.price);
        partials.sort_by(|a, b| {
            (a.fingerprint.cmp(&b.fingerprint))
                .then_with(|| b.first_room.total_cmp(&a.first_room))
                .then_with(|| a.loss.total_cmp(&b.loss))
        });
        // Loss with the unused room counted in is the exact mirror of profit.
        let shortfall = |partial: &Partial| partial.loss + price * partial.first_room;
        partials.dedup_by(|later, kept| {
            later.fingerprint == kept.fingerprint
                && shortfall(later) >= shortfall(kept) - self.core.dominance
        });
        if partials.len() <= self.width {
            return f64::INFINITY;
        }
        let mut losses: Vec<Money> = partials.iter().map(Partial::likely_loss).collect();
        let (better, &mut threshold, _) = losses.select_nth_unstable_by(self.width, f64::total_cmp);
        let mut ties_kept = better.iter().filter(|&&loss| loss == threshold).count();
        let is_dropped = |partial: &mut Partial| {
            let is_kept_tie = partial.likely_loss() == threshold && ties_kept > 0;
            ties_kept -= usize::from(is_kept_tie);
            partial.likely_loss() >= threshold && !is_kept_tie
        };
        let dropped = partials.extract_if(.., is_dropped).map(|partial| partial.least_loss());
        self.least_dropped = dropped.fold(self.least_dropped, f64::min);
        threshold
    }
}
