//! Where the money goes: by category, sheet, supplier or item, whichever divides the buy first.

use std::borrow::Cow;
use std::collections::HashMap;

use rust_xlsxwriter::{Chart, ChartDataLabel, ChartFont, ChartFormat, ChartSolidFill};

use crate::input::schema::Field;
use crate::input::{Input, group_key, shortened};
use crate::model::Money;
use crate::report::style::{self, COUNT, TEAL};
use crate::report::words::counted;
use crate::solve::Plan;

pub(super) const MOST_BARS: usize = 8;
const LONGEST_LABEL: usize = 18;

pub(super) struct Shares {
    title: String,
    /// The largest first.
    pub bars: Vec<(String, Money)>,
}

impl Shares {
    pub fn new(input: &Input, plan: &Plan) -> Self {
        let catalogue = &input.catalogue;
        let spends = || {
            (0..plan.lines.len())
                .map(|at| (at, catalogue.items[at].spend(plan.lines[at].order)))
                .filter(|spend| spend.1 > 0.0)
        };
        let grouped = |field: Field| {
            let mut groups: HashMap<String, (String, Money)> = HashMap::new();
            let has_column = input.layout.tables_for(None).any(|table| table.header.has(field));
            for (item, spend) in spends().filter(|_| {
                has_column
                    || (field == Field::Category && input.layout.tables_for(None).count() > 1)
            }) {
                let fallback = if field == Field::Category {
                    &input.book.sheets[catalogue.sources[item].sheet].name
                } else {
                    "No supplier"
                };
                let name = input.text(item, field).unwrap_or(Cow::Borrowed(fallback));
                groups.entry(group_key(&name)).or_insert_with(|| (name.into_owned(), 0.0)).1 +=
                    spend;
            }
            (groups.len() > 1)
                .then(|| (field.name().to_lowercase(), groups.into_values().collect()))
        };
        let by_item = || {
            (
                "item".to_owned(),
                spends()
                    .map(|(item, spend)| (catalogue.sources[item].name.to_string(), spend))
                    .collect(),
            )
        };
        let (noun, mut bars): (String, Vec<(String, Money)>) =
            grouped(Field::Category).or_else(|| grouped(Field::Supplier)).unwrap_or_else(by_item);
        bars.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.cmp(&b.0)));

        let besides = if plan.totals.supplier_costs > 0.0 { ", less order costs" } else { "" };
        let mut title = format!("Spend by {noun}{besides}");
        if bars.len() > MOST_BARS {
            let rest: Money = bars[MOST_BARS - 1..].iter().map(|bar| bar.1).sum();
            // A bar for thousands of small items would flatten all the others.
            if rest > 4.0 * bars[0].1 {
                title = format!("Spend: the top {MOST_BARS} of {}", counted(bars.len(), "line"));
            } else {
                bars[MOST_BARS - 1] = (counted(bars.len() + 1 - MOST_BARS, "other"), rest);
            }
            bars.truncate(MOST_BARS);
        }
        for (label, _) in &mut bars {
            *label = shortened(label, LONGEST_LABEL).into_owned();
        }
        Self { title, bars }
    }

    /// `None` if nothing is bought. The bars stand on `sheet`, from row `first`.
    pub fn chart(&self, (sheet, first): (&str, u32), size: (u32, u32)) -> Option<Chart> {
        let last = first + self.bars.len().checked_sub(1)? as u32;
        let mut chart = Chart::new_bar();
        (chart.add_series().set_name("Planned spend"))
            .set_categories((sheet, first, 0, last, 0))
            .set_values((sheet, first, 1, last, 1))
            .set_gap(50)
            .set_format(ChartFormat::new().set_solid_fill(ChartSolidFill::new().set_color(TEAL)))
            .set_data_label(
                ChartDataLabel::new()
                    .show_value()
                    .set_num_format(COUNT)
                    .set_font(ChartFont::new().set_size(8)),
            );
        style::dress(&mut chart, &self.title, size);
        chart.legend().set_hidden();
        chart.y_axis().set_reverse().set_major_gridlines(false);
        // The longest bar leaves room for its label.
        let end = 1.5 * self.bars.iter().fold(0.0, |most, bar| bar.1.max(most));
        chart.x_axis().set_hidden(true).set_major_gridlines(false).set_min(0).set_max(end);
        Some(chart)
    }
}
