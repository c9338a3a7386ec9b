//! Ordering the mean: the simple rule that a plan has to beat.

use crate::model::{Buy, Group, GroupTotal, Item, Limit, SupplierId, Units};

/// The allowed orders nearest to the mean less the stock, all scaled down alike until they fit.
/// A group or supplier whose minimum they miss is left out, as far as fixed orders and fill rates
/// allow. A group that cannot be takes its orders from `fallback`.
pub(super) fn order_the_mean(buy: Buy, fallback: &[Units]) -> Option<Vec<Units>> {
    let members = buy.group_members();
    let nearest = |item: &Item, scale: f64| {
        item.nearest_order(
            scale * (item.demand.mean - item.stock).max(0.0) / item.good_share,
            buy.objective,
        )
    };
    let scaled = |scale: f64| {
        let mut orders: Vec<Units> =
            buy.items.iter().map(|item| nearest(item, scale)).collect::<Option<_>>()?;
        for (group, members) in buy.limits.groups.iter().zip(&members) {
            conform(buy, group, members, &mut orders, fallback);
        }
        let totals = buy.totals(&orders);
        let is_short = |id: SupplierId| !buy.limits.holds(Limit::SupplierMinimum(id), &totals);
        for (item, order) in buy.items.iter().zip(&mut orders) {
            if item.supplier.is_some_and(is_short) {
                *order = nearest(item, 0.0)?;
            }
        }
        let totals = buy.totals(&orders);
        buy.limits
            .all()
            .all(|limit| limit.is_minimum() || buy.limits.holds(limit, &totals))
            .then_some(orders)
    };
    scaled(1.0).or_else(|| {
        let (mut fits, mut too_much, mut orders) = (0.0, 1.0, scaled(0.0)?);
        for _ in 0..20 {
            let scale = f64::midpoint(fits, too_much);
            match scaled(scale) {
                Some(larger) => (fits, orders) = (scale, larger),
                None => too_much = scale,
            }
        }
        Some(orders)
    })
}

/// Evens out a group's prepacks and fills its range.
fn conform(buy: Buy, group: &Group, members: &[usize], orders: &mut [Units], fallback: &[Units]) {
    let packed = || members.iter().filter(|&&at| buy.items[at].is_prepacked);
    let each: Units = packed().map(|&at| buy.items[at].pack_size).sum();
    let prepacks = (packed().map(|&at| orders[at]).sum::<Units>() / each).round();
    let is_wanted = members.iter().any(|&at| orders[at] > 0.0);
    for scale in [1.0, 0.0] {
        let mut total = GroupTotal::default();
        for &at in members {
            let item = &buy.items[at];
            let wanted =
                scale * if item.is_prepacked { prepacks * item.pack_size } else { orders[at] };
            let is_needed = scale > 0.0 && is_wanted && group.is_full_range && item.leaves_a_gap();
            let least = if is_needed { item.min_order.max(item.pack_size) } else { 0.0 };
            orders[at] = item.nearest_order(wanted.max(least), buy.objective).unwrap_or(0.0);
            total.add(item, orders[at]);
        }
        if group.broken_rule(&total).is_none() {
            return;
        }
    }
    members.iter().for_each(|&at| orders[at] = fallback[at]);
}
