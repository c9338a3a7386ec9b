//! What is bought from each supplier, for the Orders sheet and as CSV.

use std::collections::BTreeMap;
use std::io::{self, Write};

use jiff::civil::Date;

use crate::inert::{BYTE_ORDER_MARK, inert};
use crate::input::schema::Field;
use crate::input::{Input, group_key};
use crate::model::{Money, Supplier};
use crate::solve::Plan;

/// One supplier's order.
pub(super) struct Purchase<'a> {
    pub name: Option<String>,
    pub items: Vec<usize>,
    pub terms: Option<&'a Supplier>,
    pub containers: f64,
    pub order_by: Option<Date>,
    /// With its order cost and its containers.
    pub spend: Money,
}

/// By supplier name, and last the items that have none.
pub(super) fn purchases<'a>(input: &'a Input, plan: &Plan) -> Vec<Purchase<'a>> {
    let catalogue = &input.catalogue;
    let mut purchases: BTreeMap<(bool, String), Purchase> = BTreeMap::new();
    for (index, line) in plan.lines.iter().enumerate().filter(|line| line.1.order > 0.0) {
        let (item, name) = (&catalogue.items[index], input.text(index, Field::Supplier));
        let key = (name.is_none(), name.as_deref().map(group_key).unwrap_or_default());
        let purchase = purchases.entry(key).or_insert_with(|| {
            let terms = item.supplier.map(|id| &catalogue.limits.suppliers[id.0]);
            let containers = item.supplier.zip(terms).map_or(0.0, |(id, terms)| {
                terms.containers_for(plan.totals.supplier_volumes[id.0])
            });
            let spend = terms.map_or(0.0, |terms| terms.order_cost + terms.cost_of(containers));
            Purchase {
                name: name.map(Into::into),
                items: Vec::new(),
                terms,
                containers,
                order_by: None,
                spend,
            }
        });
        purchase.items.push(index);
        purchase.spend += item.spend(line.order);
        purchase.order_by =
            purchase.order_by.into_iter().chain(input.schedule(index).order_by()).min();
    }
    purchases.into_values().collect()
}

const HEADINGS: [&str; 11] = [
    "Supplier",
    "Item",
    "Description",
    "Location",
    "Order",
    "Packs",
    "Unit cost",
    "Currency",
    "Invoice",
    "Spend",
    "Order by",
];

/// With no plan there are only the headings.
pub(crate) fn write_csv(mut out: impl Write, input: &Input, plan: Option<&Plan>) -> io::Result<()> {
    let mut lines =
        csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    lines.write_record(HEADINGS)?;
    for (plan, purchase) in plan
        .into_iter()
        .flat_map(|plan| purchases(input, plan).into_iter().map(move |each| (plan, each)))
    {
        for index in purchase.items {
            let (item, order) = (&input.catalogue.items[index], plan.lines[index].order);
            let text = |field| inert(&input.text(index, field).unwrap_or_default());
            lines.write_record([
                text(Field::Supplier),
                inert(&input.catalogue.sources[index].name),
                text(Field::Description),
                text(Field::Location),
                order.to_string(),
                item.packs_in(order).to_string(),
                ((item.cost.listed_at(order) * 1e6).round() / 1e6).to_string(),
                inert(&input.currency(index).unwrap_or_default()),
                format!("{:.2}", item.invoice(order)),
                format!("{:.2}", item.spend(order)),
                purchase.order_by.map(|day| day.to_string()).unwrap_or_default(),
            ])?;
        }
    }
    let bytes = lines.into_inner().map_err(|error| error.into_error())?;
    // Excel needs the mark to see UTF-8, and other programs are better off without it.
    out.write_all(if bytes.is_ascii() { &[] } else { BYTE_ORDER_MARK })?;
    out.write_all(&bytes)
}
