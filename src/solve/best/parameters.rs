//! Every tolerance and effort limit of the optimiser. Changing one can change a plan within its gap.

use crate::model::{Money, Packs};

/// Up to here a buyer can check a plan by hand, so it is worth more work to make it exact.
const FEW_ITEMS: usize = 200;

/// One pass of the dynamic programme.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pass {
    /// The most partial plans kept at each stage.
    pub width: usize,
    /// The orders listed on either side of each tier's best.
    pub dense: usize,
}

const fn pass(width: usize, dense: usize) -> Pass {
    Pass { width, dense }
}

/// Work is counted in evaluations of an item's profit, or steps of like cost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters {
    // When to stop.
    /// The gap between plan and bound that is close enough, as a share of the profit.
    pub tolerance: f64,
    /// The same in money, for a profit near 0.
    pub absolute_tolerance: Money,
    /// For each core.
    pub work_limit: u64,
    /// Until this much work is done, `exact_tolerance` applies, so that small plans are exact.
    pub exact_work: u64,
    /// A tolerance at which only rounding error is left.
    pub exact_tolerance: f64,

    // The formulation.
    /// Up to so many, a prepack's orders are worked out once.
    pub most_known_prepacks: Packs,
    /// So many orders of a prepack with a convex row are tiers of their own.
    pub most_convex_prepacks: Packs,

    // The bound.
    /// The master's inverse is dense. Further categories are enforced by repair alone, at price 0.
    pub most_priced_rows: usize,
    /// Rounds of column generation. A few are always run, as rounding needs a mix that is near.
    pub least_rounds: usize,
    pub most_rounds: usize,
    /// Column generation never aims closer to the lowest bound than this share.
    pub finest_accuracy: f64,
    pub items_worth_threads: usize,
    /// A proposal with less weight in the mix is rounding error.
    pub least_weight: f64,
    /// A column of the master enters only if it gains more.
    pub least_reduced_profit: f64,
    pub least_pivot: f64,
    /// The search for the price of a minimum or of a supplier's volume: its steps, and its accuracy as a share.
    pub supplier_price_steps: usize,
    pub supplier_price_accuracy: f64,
    /// That accuracy where such searches are nested, and in a thrifty search.
    pub rough_price_accuracy: f64,

    // The heuristic.
    /// A move closes at least this share of a gap, so that huge orders take few moves.
    pub least_step: f64,
    /// Moves allowed in one repair, and more for each item.
    pub repair_moves: usize,
    pub repair_moves_per_item: usize,
    /// From this many items on, a rounded plan is offered before the slow repair.
    pub huge_buy: usize,

    // The search.
    /// The percentage of the work that the tree gets before the second core joins in, for a careful
    /// search and for a thrifty one.
    pub opening_percent: [u64; 2],
    /// A search with a wider gap after that turns thrifty. One with groups or containers starts so.
    pub far_gap: f64,
    /// A thrifty search prices a region to this share of its gap.
    pub rough_accuracy: f64,
    /// It makes orders whole only where the gap is at most this many times what that has gained.
    pub whole_reach: f64,
    /// It takes the first number of turns, and up to the second until it is within `fair_gap`.
    pub thrifty_turns: [u64; 2],
    pub fair_gap: f64,
    /// How often the tree and the neighbourhood search then share what they found.
    pub turns: u64,
    pub core_passes: [Pass; 5],
    /// A pass wider than this is run only if the core lists every order that matters.
    pub widest_inexact_pass: usize,
    /// A core is listed only while the work left would price this many regions.
    pub pricings_to_list_core: u64,
    /// Partial plans whose profits differ by less dominate each other.
    pub dominance: Money,
    /// A link lists this many assortments for each order that a pass lists beside an item's best.
    pub assortments_per_dense: usize,
    pub most_assortments: usize,
    /// For a careful search, and for a thrifty one. So is `deepest_dive`.
    pub supplier_passes: [[Pass; 2]; 2],
    /// The part of a supplier's loss that may stay unproven.
    pub supplier_slack: f64,
    pub neighbourhood_pass: Pass,
    /// Rounds without a gain, for each item that could move, before that search gives up.
    pub patience_per_item: usize,
    pub deep_dive_every: usize,
    pub deepest_dive: [usize; 2],
    /// A supplier this near to wholly used or unused is not branched on.
    pub integrality: f64,
    /// Strong branching: its candidates, and the regions that the work left must be able to price.
    pub cuts_compared: usize,
    pub pricings_to_compare_cuts: u64,
}

impl Parameters {
    /// For the plan itself. Half a millionth leaves room for rounding in the promised millionth.
    pub fn full(items: usize) -> Self {
        Self {
            tolerance: 5e-7,
            absolute_tolerance: 1e-6,
            work_limit: (22_000_000 + 3_500 * items.min(25_000) + 100 * items) as u64,
            exact_work: if items <= FEW_ITEMS { 1_000_000 } else { 100_000 },
            exact_tolerance: 1e-10,

            most_known_prepacks: 200,
            most_convex_prepacks: 2_000,

            most_priced_rows: 1500,
            least_rounds: 15,
            most_rounds: 150,
            finest_accuracy: 1e-9,
            items_worth_threads: 5_000,
            least_weight: 1e-9,
            least_reduced_profit: 1e-11,
            least_pivot: 1e-9,
            supplier_price_steps: 40,
            supplier_price_accuracy: 1e-7,
            rough_price_accuracy: 1e-4,

            least_step: 1.0 / 16.0,
            repair_moves: 10_000,
            repair_moves_per_item: 200,
            huge_buy: 20_000,

            opening_percent: [40, 10],
            far_gap: 3.5e-3,
            rough_accuracy: 0.03,
            whole_reach: 3.0,
            thrifty_turns: [6, 20],
            fair_gap: 9e-4,
            turns: 4,
            core_passes: [
                pass(16, 4),
                pass(128, 16),
                pass(1024, 64),
                pass(8192, 256),
                pass(65_536, 256),
            ],
            widest_inexact_pass: 128,
            pricings_to_list_core: 500,
            dominance: 1e-11,
            assortments_per_dense: 8,
            most_assortments: 200,
            supplier_passes: [[pass(6, 1), pass(48, 48)], [pass(6, 1), pass(24, 4)]],
            supplier_slack: 0.05,
            neighbourhood_pass: pass(48, 4),
            patience_per_item: 8,
            deep_dive_every: 16,
            deepest_dive: [12, 2],
            integrality: 1e-6,
            cuts_compared: 12,
            pricings_to_compare_cuts: 20,
        }
    }

    /// For the many plans behind a comparison, which need only be attainable and close.
    pub fn quick(items: usize) -> Self {
        let (tolerance, exact_work) = if items <= FEW_ITEMS { (5e-7, 100_000) } else { (2e-5, 0) };
        Self {
            tolerance,
            work_limit: 700_000,
            exact_work,
            far_gap: f64::INFINITY,
            fair_gap: f64::INFINITY,
            ..Self::full(items)
        }
    }
}
