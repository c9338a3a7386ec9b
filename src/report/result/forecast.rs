//! The Forecast sheet: past sales beside the forecast and its range, to judge at a glance.

use rust_xlsxwriter::{
    Chart, ChartAxisTickType, ChartFont, ChartFormat, ChartLegendPosition, ChartLine, ChartMarker,
    ChartMarkerType, ChartSolidFill, ChartType, Color, Format, Worksheet,
};

use super::context::Context;
use super::forecast_subjects::{Subject, Subjects};
use crate::forecast::{Calendar, Days, Overview, Step, Timing};
use crate::input::shortened;
use crate::report::error::Written;
use crate::report::lifts;
use crate::report::style::{
    self, COUNT, ESTIMATE, NAVY, ORANGE, PALE, PURPLE, Page, TEAL, height_for,
};
use crate::report::words::counted;

const WIDTHS: [f64; 6] = [51.0, 18.0, 18.0, 18.0, 18.0, 18.0];
const PAGE_PIXELS: u32 = 1010;
/// Rows are 20 pixels high.
const CHART_ROWS: u32 = 13;
const PAGE_ROWS: u32 = 70;
const DATA_ROW: u32 = 3;
const BAND: Color = Color::RGB(0xBF_E3_E0);
const LONGEST_TITLE: usize = 48;
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

struct Writer<'a> {
    page: Page,
    /// The hidden sheet that holds the charts' figures.
    data: Worksheet,
    data_name: &'a str,
    next_col: u16,
    calendar: Calendar,
    overview: &'a Overview,
    /// The periods that are charted.
    shown: Vec<usize>,
    /// The rows at which a printed page starts.
    breaks: Vec<u32>,
}

/// The sheet, and a hidden one with its charts' figures. `None` without a forecast.
pub(super) fn write(
    context: &Context,
    name: &str,
    data_name: &str,
) -> Written<Option<[Worksheet; 2]>> {
    let (input, brief) = (context.input, &context.input.catalogue.brief);
    let (Timing::Dated { calendar, counted_on }, Some(overview)) = (brief.timing, &input.overview)
    else {
        return Ok(None);
    };
    let Some(subjects) = Subjects::new(context, calendar) else { return Ok(None) };
    let mut page = Page::new(Worksheet::new(), name, "Forecast", &WIDTHS)?;
    let noun = calendar.step.noun();
    let history = Days::new(calendar.first, calendar.period(brief.seen).from);
    let summary = format!(
        "Demand is forecast for {}, from {} of sales up to {}. Stock is as counted on {counted_on}, less what should sell before selling starts.",
        subjects.whole.selling,
        counted(brief.seen, noun),
        history.last(),
    );
    page.paragraph(&summary, &style::wrapped(Format::new()).set_bold().set_background_color(PALE))?;

    let past = if calendar.step == Step::DAY {
        8 * 7 + 2 * overview.ahead.len()
    } else {
        5 * calendar.step.in_a_year().max(4) / 2
    };
    let shown =
        (brief.seen.saturating_sub(past)..brief.seen).chain(overview.ahead.clone()).collect();
    let mut data = Page::new(Worksheet::new(), data_name, "Forecast figures", &[14.0])?.sheet;
    data.set_hidden(true);
    let mut writer = Writer {
        page,
        data,
        data_name,
        next_col: 1,
        calendar,
        overview,
        shown,
        breaks: Vec::new(),
    };
    writer.write_labels()?;
    let whole = writer.chart(&subjects.whole, PAGE_PIXELS)?;
    writer.place(vec![whole])?;
    writer.write_table(&subjects)?;
    writer.write_findings()?;
    let seasons = writer.season_charts()?;
    writer.section(
        if input.reorder().is_some() {
            "Busy and quiet times, against the average"
        } else {
            "The season that was found, against the average"
        },
        seasons,
    )?;
    for (title, subjects) in [
        ("Large categories", &subjects.categories),
        ("Items with most money in them", &subjects.items),
    ] {
        let charts = subjects.iter().map(|subject| writer.chart(subject, PAGE_PIXELS / 2 - 4));
        let charts = charts.collect::<Written<_>>()?;
        let page_start = writer.breaks.last().copied().unwrap_or(0);
        let height = subjects.len().div_ceil(2) as u32 * CHART_ROWS;
        if height > 0 && writer.page.row + height > page_start + PAGE_ROWS {
            writer.breaks.push(writer.page.row + 1);
        }
        writer.section(title, charts)?;
    }
    let Writer { mut page, data, breaks, .. } = writer;
    page.sheet.set_page_breaks(&breaks)?.set_print_area(0, 0, page.row, WIDTHS.len() as u16 - 1)?;
    Ok(Some([page.sheet, data]))
}

impl Writer<'_> {
    fn write_table(&mut self, subjects: &Subjects) -> Written {
        let page = &mut self.page;
        page.headings(&[
            "In units",
            ">Sold a year before",
            ">Forecast",
            ">Low",
            ">High",
            ">Times the usual",
        ])?;
        for (at, subject) in subjects.all().enumerate() {
            let format = if at <= subjects.categories.len() {
                style::ruled().set_bold()
            } else {
                style::ruled()
            };
            let [low, high] = subject.demand.range();
            page.sheet.set_row_height(page.row, height_for(&subject.name, WIDTHS[0]))?;
            page.sheet.write_string_with_format(
                page.row,
                0,
                shortened(&subject.name, 200),
                &format,
            )?;
            let figures = [
                subject.year_before,
                Some(subject.demand.mean),
                Some(low),
                Some(high),
                subject.season,
            ];
            for (col, figure) in (1..).zip(figures) {
                let code = if usize::from(col) == figures.len() { "0.0" } else { ESTIMATE };
                page.sheet.write_with_format(
                    page.row,
                    col,
                    figure,
                    &format.clone().set_num_format(code),
                )?;
            }
            page.row += 1;
        }
        let note = "Demand should fall between Low and High eight times in ten. That range is for the whole selling period, \
            so a single point on a chart can miss its band. Past sales leave out new items and times out of stock, \
            which show as gaps.";
        page.paragraph(note, &style::note())
    }

    fn write_findings(&mut self) -> Written {
        let findings = &self.overview.learned.findings;
        if findings.is_empty() {
            return Ok(());
        }
        self.page.section("What your sales show of promotions and holidays")?;
        findings.iter().try_for_each(|finding| {
            self.page.paragraph(&lifts::finding(finding), &style::ruled())
        })?;
        let note = "Each figure is for a typical item: half of the items show more, and half less. On the charts, a purple diamond marks a promotion and a green triangle a holiday.";
        self.page.paragraph(note, &style::note())
    }

    /// Marks the periods with a promotion or a holiday on the line of sales or of the forecast.
    fn add_marks(
        &mut self,
        lines: &mut Chart,
        subject: &Subject,
        height: impl Fn(usize) -> Option<f64>,
    ) -> Written {
        let holidays = self
            .overview
            .learned
            .holidays
            .iter()
            .flat_map(|&days| self.calendar.periods_in(days))
            .collect();
        for (name, periods, shape, colour) in [
            ("Promotion", &subject.promoted, ChartMarkerType::Diamond, PURPLE),
            ("Holiday", &holidays, ChartMarkerType::Triangle, TEAL),
        ] {
            let marks = Vec::from_iter(
                self.shown
                    .iter()
                    .map(|period| height(*period).filter(|_| periods.contains(period))),
            );
            if marks.iter().any(Option::is_some) {
                let (first, col, last) = self.column(name, marks.into_iter())?;
                let mut fill = ChartFormat::new();
                fill.set_solid_fill(ChartSolidFill::new().set_color(colour)).set_no_border();
                (lines.add_series().set_name(name))
                    .set_categories((self.data_name, first, 0, last, 0))
                    .set_values((self.data_name, first, col, last, col))
                    .set_format(ChartFormat::new().set_no_line())
                    .set_marker(
                        ChartMarker::new().set_type(shape).set_size(6).set_format(&mut fill),
                    );
            }
        }
        Ok(())
    }

    fn write_labels(&mut self) -> Written {
        // The hard spaces keep labels apart in programs that show as many as will fit.
        let pattern = if self.calendar.step == Step::DAY {
            "\u{a0}\u{a0}%-d\u{a0}%b\u{a0}\u{a0}"
        } else {
            "\u{a0}\u{a0}%b\u{a0}%Y\u{a0}\u{a0}"
        };
        for (row, &period) in (DATA_ROW..).zip(&self.shown) {
            self.data.write_string(
                row,
                0,
                self.calendar.period(period).from.strftime(pattern).to_string(),
            )?;
        }
        Ok(())
    }

    /// Writes a column of figures, and gives its range.
    fn column(
        &mut self,
        heading: &str,
        figures: impl Iterator<Item = Option<f64>>,
    ) -> Written<(u32, u16, u32)> {
        let (col, figures) = (self.next_col, figures.collect::<Vec<_>>());
        self.next_col += 1;
        let last = DATA_ROW + figures.len() as u32 - 1;
        self.data.write_string(DATA_ROW - 1, col, heading)?.write_column(DATA_ROW, col, figures)?;
        Ok((DATA_ROW, col, last))
    }

    /// The range is a stack of two columns, the lower one unseen, which also works for one period.
    fn chart(&mut self, subject: &Subject, width: u32) -> Written<Chart> {
        let (selling, ahead) =
            (self.calendar.periods_in(subject.selling), self.overview.ahead.clone());
        let mean = |period: usize| subject.path.get(period.checked_sub(ahead.start)?).copied();
        let [low, high] = subject.demand.range().map(|end| end / subject.demand.mean.max(1e-9));
        let band = |period: usize, share: f64| {
            mean(period).filter(|_| selling.contains(&period)).map(|mean| share * mean)
        };
        let sold = |period: usize| subject.sold.get(period).copied().filter(|sold| !sold.is_nan());
        let figures: [&dyn Fn(usize) -> Option<f64>; 4] =
            [&|period| band(period, low), &|period| band(period, high - low), &sold, &mean];
        let (mut chart, mut lines) = (Chart::new(ChartType::ColumnStacked), Chart::new_line());
        for (at, (name, figure)) in ["Low", "Selling period and range", "Sold", "Forecast"]
            .into_iter()
            .zip(figures)
            .enumerate()
        {
            let (first, col, last) =
                self.column(name, self.shown.clone().into_iter().map(figure))?;
            let series = if at < 2 { chart.add_series().set_gap(0) } else { lines.add_series() };
            series.set_name(name).set_categories((self.data_name, first, 0, last, 0)).set_values((
                self.data_name,
                first,
                col,
                last,
                col,
            ));
            let mut format = ChartFormat::new();
            series.set_format(match at {
                0 => format.set_no_fill().set_no_border(),
                1 => format.set_solid_fill(ChartSolidFill::new().set_color(BAND)).set_no_border(),
                2 => format.set_line(ChartLine::new().set_color(NAVY).set_width(1.25)),
                _ => format.set_line(ChartLine::new().set_color(ORANGE).set_width(2)),
            });
            // A line through one or two points hardly shows.
            if at == 3 && ahead.len() <= 2 {
                let mut dot = ChartFormat::new();
                dot.set_solid_fill(ChartSolidFill::new().set_color(ORANGE)).set_no_border();
                series.set_marker(
                    ChartMarker::new()
                        .set_type(ChartMarkerType::Circle)
                        .set_size(6)
                        .set_format(&mut dot),
                );
            }
        }
        self.add_marks(&mut lines, subject, |period| sold(period).or_else(|| mean(period)))?;
        chart.combine(&lines);
        let title = format!(
            "{}, units a {}",
            shortened(&subject.name, LONGEST_TITLE),
            self.calendar.step.noun()
        );
        style::dress(&mut chart, &title, (width, CHART_ROWS * 20 - 8));
        let interval = self.shown.len().div_ceil(width as usize / 85).min(255) as u16;
        chart
            .x_axis()
            .set_label_interval(interval)
            .set_major_tick_type(ChartAxisTickType::None)
            .set_major_gridlines(false);
        chart.y_axis().set_num_format("General").set_min(0);
        if subject.path.iter().any(|&mean| mean >= 100.0) {
            chart.y_axis().set_num_format(COUNT);
        }
        if width == PAGE_PIXELS {
            let font = ChartFont::new().set_size(9).clone();
            chart
                .legend()
                .set_position(ChartLegendPosition::Bottom)
                .set_font(&font)
                .delete_entries(&[0]);
        } else {
            chart.legend().set_hidden();
        }
        Ok(chart)
    }

    fn season_charts(&mut self) -> Written<Vec<Chart>> {
        let Overview { months, weekdays, .. } = self.overview;
        let seasons = [
            months.as_ref().map(|index| ("By month", &MONTHS[..], &index[..])),
            weekdays.as_ref().map(|index| ("By weekday", &WEEKDAYS[..], &index[..])),
        ];
        let chart = |(title, names, index): (&str, &[&str], &[f64])| {
            let (first, col, last) = self.column(title, index.iter().copied().map(Some))?;
            self.data.write_column(first, col + 1, names.iter().copied())?;
            self.next_col += 1;
            let mut chart = Chart::new_column();
            (chart.add_series().set_name(title).set_gap(40))
                .set_categories((self.data_name, first, col + 1, last, col + 1))
                .set_values((self.data_name, first, col, last, col))
                .set_format(
                    ChartFormat::new().set_solid_fill(ChartSolidFill::new().set_color(TEAL)),
                );
            style::dress(&mut chart, title, (PAGE_PIXELS / 2 - 4, CHART_ROWS * 20 - 8));
            chart.x_axis().set_major_gridlines(false);
            chart.y_axis().set_num_format("0%").set_min(0);
            chart.legend().set_hidden();
            Ok(chart)
        };
        seasons.into_iter().flatten().map(chart).collect()
    }

    fn section(&mut self, title: &str, charts: Vec<Chart>) -> Written {
        if charts.is_empty() {
            return Ok(());
        }
        self.page.section(title)?;
        self.place(charts)
    }

    /// Two abreast.
    fn place(&mut self, charts: Vec<Chart>) -> Written {
        for pair in charts.chunks(2) {
            for (chart, left) in pair.iter().zip([0, PAGE_PIXELS / 2 + 4]) {
                self.page.sheet.insert_chart_with_offset(self.page.row, 0, chart, left, 4)?;
            }
            self.page.row += CHART_ROWS;
        }
        Ok(())
    }
}
