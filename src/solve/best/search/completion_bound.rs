//! The least that the undecided items of a core must lose to use up a row's room, or to give back
//! what is overdrawn. Orders may be fractional here, so it is a lower bound.

use super::core::Core;
use crate::model::Money;

/// A segment of one item's lower convex hull of loss against use.
#[derive(Clone, Copy)]
struct Segment {
    stage: usize,
    amount: f64,
    rate: f64,
}

/// The cheapest segments of one row in one direction.
#[derive(Default)]
struct Envelope {
    /// The dearest first, so that decided items are dropped from the end.
    segments: Vec<Segment>,
    /// The amount and loss reached before each segment in play, and its rate.
    steps: Vec<(f64, Money, f64)>,
    end: (f64, Money),
}

impl Envelope {
    /// Adds the hull of points `(amount, loss)`, which starts at the origin.
    fn add(&mut self, stage: usize, mut points: Vec<(f64, Money)>, dearest: f64) {
        points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        points.dedup_by_key(|point| point.0);
        let rate = |from: (f64, f64), to: (f64, f64)| (to.1 - from.1) / (to.0 - from.0);
        let mut hull = vec![(0.0, 0.0)];
        for point in points {
            while let [.., before, last] = hull[..]
                && rate(before, last) >= rate(last, point)
            {
                hull.pop();
            }
            hull.push(point);
        }
        let segment = |pair: &[(f64, f64)]| Segment {
            stage,
            amount: pair[1].0 - pair[0].0,
            rate: rate(pair[0], pair[1]),
        };
        self.segments.extend(hull.windows(2).map(segment).filter(|segment| segment.rate < dearest));
    }

    /// Lays out the segments from `stage` on, until they cover `amount` or lose `gap`.
    fn prepare(&mut self, stage: usize, amount: f64, gap: Money) -> usize {
        self.steps.clear();
        self.end = (0.0, 0.0);
        let mut kept = Vec::new();
        while self.end.0 <= amount && self.end.1 < gap {
            let Some(segment) = self.segments.pop() else { break };
            if segment.stage >= stage {
                self.steps.push((self.end.0, self.end.1, segment.rate));
                self.end =
                    (self.end.0 + segment.amount, self.end.1 + segment.amount * segment.rate);
                kept.push(segment);
            }
        }
        self.segments.extend(kept.into_iter().rev());
        self.steps.len()
    }

    fn loss(&self, amount: f64, rate_beyond: f64) -> Money {
        // The allowance keeps rounding error from ruling out a plan that needs every segment.
        let beyond = amount - self.end.0 * (1.0 + 1e-12);
        if beyond > 0.0 {
            return self.end.1 + beyond * rate_beyond;
        }
        let passed = self.steps.partition_point(|step| step.0 <= amount);
        self.steps[..passed]
            .last()
            .map_or(0.0, |&(start, loss, rate)| loss + (amount - start) * rate)
    }
}

pub(crate) struct CompletionBound {
    pub price: f64,
    using: Envelope,
    freeing: Envelope,
    /// The most that the items from each of the row's stages on can use, the last stage first.
    usable_from: Vec<(usize, f64)>,
    /// The most that the undecided items can use. Room beyond it is lost for certain.
    pub usable_at_most: f64,
}

impl CompletionBound {
    /// One for each row of the core.
    pub fn of(core: &Core) -> Vec<Self> {
        let blank = |price| Self {
            price,
            using: Envelope::default(),
            freeing: Envelope::default(),
            usable_from: Vec::new(),
            usable_at_most: 0.0,
        };
        let mut completions: Vec<Self> = core.rows.iter().map(|row| blank(row.price)).collect();
        for (stage, item) in core.items.iter().enumerate().rev() {
            for (family, row) in item.rows.iter().enumerate() {
                let Some(completion) = row.map(|row| &mut completions[row]) else { continue };
                let points = |sign: f64| -> Vec<(f64, Money)> {
                    let all = item
                        .alternatives
                        .iter()
                        .map(|other| (sign * other.extra[family], other.loss));
                    all.filter(|point| point.0 > 0.0).collect()
                };
                let more = points(1.0);
                completion.usable_at_most += more.iter().map(|point| point.0).fold(0.0, f64::max);
                completion.usable_from.push((stage, completion.usable_at_most));
                completion.using.add(stage, more, completion.price);
                completion.freeing.add(stage, points(-1.0), f64::INFINITY);
            }
        }
        for envelope in completions.iter_mut().flat_map(|o| [&mut o.using, &mut o.freeing]) {
            envelope.segments.sort_by(|a, b| b.rate.total_cmp(&a.rate));
        }
        completions
    }

    /// Looks ahead from `stage`, for rooms from `least` to `most`. Returns the steps laid out.
    pub fn prepare(&mut self, stage: usize, (least, most): (f64, f64), gap: Money) -> usize {
        while self.usable_from.pop_if(|(first, _)| *first < stage).is_some() {}
        self.usable_at_most =
            self.usable_from.last().map_or(0.0, |&(_, amount)| amount * (1.0 + 1e-12));
        self.using.prepare(stage, most, gap) + self.freeing.prepare(stage, -least, gap)
    }

    /// Exact below the gap, and at least the gap otherwise.
    pub fn loss(&self, room: f64) -> Money {
        if room >= 0.0 {
            self.using.loss(room, self.price)
        } else {
            self.freeing.loss(-room, f64::INFINITY)
        }
    }
}
