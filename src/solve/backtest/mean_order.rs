//! Ordering the mean: the simple rule that a plan has to beat.

use crate::model::{Buy, Item, Limit, SupplierId, Units};

/// The allowed orders nearest to the mean less the stock, all scaled down alike until they fit.
/// A supplier whose minimum they miss is left out, as far as fixed orders and fill rates allow.
pub(super) fn order_the_mean(buy: Buy) -> Option<Vec<Units>> {
    let nearest = |item: &Item, scale: f64| {
        item.nearest_order(
            scale * (item.demand.mean - item.stock).max(0.0) / item.good_share,
            buy.objective,
        )
    };
    let scaled = |scale: f64| {
        let mut orders: Vec<Units> =
            buy.items.iter().map(|item| nearest(item, scale)).collect::<Option<_>>()?;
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
