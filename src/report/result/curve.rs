//! The Budget curve sheet and its chart.

use rust_xlsxwriter::{
    Chart, ChartAxisLabelPosition, ChartDataLabel, ChartDataLabelPosition, ChartFont, ChartFormat,
    ChartMarker, ChartMarkerType, ChartSolidFill, ChartType, Worksheet,
};

use super::context::Context;
use super::figures::profit_name;
use crate::model::Objective;
use crate::report::error::Written;
use crate::report::style::{self, COUNT, MONEY, ORANGE, Page, Tone};
use crate::solve::CurvePoint;

/// The row of the first point, below the title, mark, explanation and headings.
const FIRST_ROW: u32 = 4;

pub(super) struct Curve<'a> {
    name: String,
    points: &'a [CurvePoint],
}

impl<'a> Curve<'a> {
    pub fn new(name: String, points: &'a [CurvePoint]) -> Self {
        Self { name, points }
    }

    fn chart(&self, size: (u32, u32)) -> Chart {
        let name = self.name.as_str();
        let last = FIRST_ROW + self.points.len() as u32 - 1;
        let current =
            FIRST_ROW + self.points.iter().position(|point| point.is_current).unwrap_or(0) as u32;
        let mut chart = Chart::new(ChartType::ScatterStraightWithMarkers);
        // A scatter series gets a marker or a format, never both: rust_xlsxwriter would write them in
        // an order that the schema forbids.
        (chart.add_series().set_name("Other budgets"))
            .set_categories((name, FIRST_ROW, 0, last, 0))
            .set_values((name, FIRST_ROW, 2, last, 2))
            .set_marker(ChartMarker::new().set_none());
        let mut dot = ChartFormat::new();
        dot.set_solid_fill(ChartSolidFill::new().set_color(ORANGE)).set_no_border();
        (chart.add_series().set_name("This plan"))
            .set_categories((name, current, 0, current, 0))
            .set_values((name, current, 2, current, 2))
            .set_marker(
                ChartMarker::new()
                    .set_type(ChartMarkerType::Circle)
                    .set_size(9)
                    .set_format(&mut dot),
            )
            .set_data_label(
                ChartDataLabel::new()
                    .show_series_name()
                    .set_position(ChartDataLabelPosition::Below)
                    .set_font(ChartFont::new().set_size(9).set_bold().set_color(ORANGE)),
            );
        // A few round steps, so that the labels lie flat.
        let top = self.points.last().map_or(0.0, |point| point.budget).max(10.0);
        let grain = 10_f64.powf((top / 4.0).log10().floor());
        chart
            .x_axis()
            .set_num_format(COUNT)
            .set_min(0)
            .set_major_unit((top / 4.0 / grain).ceil() * grain)
            .set_label_position(ChartAxisLabelPosition::Low);
        chart.y_axis().set_num_format(COUNT);
        style::dress(&mut chart, "Profit at other budgets", size);
        chart.legend().set_hidden();
        chart
    }

    pub fn write(&self, context: &Context) -> Written<Worksheet> {
        let mut page = Page::new(
            Worksheet::new(),
            &self.name,
            "Budget curve",
            &[15.0, 15.0, 17.0, 15.0, 11.0, 70.0],
        )?;
        let explanation = "Each row is a real plan that meets all your other rules and limits. The best plan at that budget earns at least as much. \
            Budgets too small for your fixed orders and fill rates are left out.";
        let measure = match context.input.objective() {
            Objective::Expected => String::new(),
            other => format!(
                " The profit here is the one that your plan is made for: Summary's {}.",
                profit_name(other)
            ),
        };
        page.paragraph(&format!("{explanation}{measure}"), &style::note())?;
        page.headings(&[
            ">Budget",
            ">Spend",
            &format!(">{}", profit_name(context.input.objective())),
            ">Against this plan",
        ])?;
        for point in self.points {
            let format = if point.is_current {
                style::wrapped(Tone::Caution.format()).set_bold()
            } else {
                style::ruled()
            };
            if point.is_current {
                page.sheet.write_string_with_format(page.row, 4, "  This plan", &format)?;
            }
            page.figures(
                None,
                &[point.budget, point.spend, point.profit, point.profit - context.plan.profit],
                MONEY,
                &format,
            )?;
        }
        page.sheet.set_landscape().insert_chart_with_offset(
            FIRST_ROW - 1,
            5,
            &self.chart((480, 360)),
            10,
            0,
        )?;
        Ok(page.sheet)
    }
}
