//! What buyplan itself adds to a workbook, so that a result can be read again without it.

use crate::model::Objective;
use crate::sheet::At;

/// The version of the workbooks and the JSON that this program writes.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// Where a sheet that buyplan writes says so. The mark is visible text, because that alone
/// survives renaming the sheet and saving in any program or format.
pub(crate) const MARK_AT: At = At { row: 1, col: 0 };
pub(crate) const MARK_START: &str = "Written by buyplan (format ";

/// Follows the name of a sheet or column of ours when the buyer already uses that name.
pub(crate) const OURS: &str = " (plan)";

/// An item whose name starts with this is one of the template's examples.
pub(crate) const EXAMPLE_PREFIX: &str = "EXAMPLE:";

pub(crate) fn mark() -> String {
    format!("{MARK_START}{FORMAT_VERSION}). This sheet is replaced in each new plan.")
}

/// A column that a result adds to an item sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Added {
    StockAtStart,
    Forecast,
    SoldLastYear,
    MeanUsed,
    Order,
    PreviousOrder,
    Change,
    Spend,
    Status,
    Why,
    DaysOfStock,
    RunsOutOn,
    LostBeforeDelivery,
    NextOrder,
    ExpectedProfit,
    ForecastLow,
    ForecastHigh,
    Suggested,
    Profit,
    FillRate,
    Packs,
    PriceUsed,
    LandedCost,
    KeptValue,
    HistoryProfit,
    ReorderLevel,
    OrderUpTo,
    StdDevUsed,
    Periods,
    Shortage,
    Decline,
    Goods,
    CategoryNumber,
    SupplierNumber,
    GroupNumber,
    Grouping,
    Edited,
    Ideal,
}

impl Added {
    /// In the order in which they stand. The buyer's other columns follow the last.
    #[rustfmt::skip]
    pub const ALL: [(Self, &'static str); 38] = [
        (Self::StockAtStart, "Stock at start"), (Self::Forecast, "Forecast"),
        (Self::SoldLastYear, "Sold last year"), (Self::MeanUsed, "Mean used"),
        (Self::Order, "Order"), (Self::PreviousOrder, "Previous order"), (Self::Change, "Change"),
        (Self::Spend, "Spend"), (Self::Status, "Status"), (Self::Why, "Why"),
        (Self::DaysOfStock, "Days of stock"), (Self::RunsOutOn, "Runs out on"), (Self::LostBeforeDelivery, "Lost before delivery"), (Self::NextOrder, "Next order"),
        (Self::ExpectedProfit, "Expected profit"), (Self::ForecastLow, "Forecast low"),
        (Self::ForecastHigh, "Forecast high"), (Self::Suggested, "Suggested order"),
        (Self::Profit, "Worst-case expected profit"), (Self::FillRate, "Worst-case fill rate"),
        (Self::Packs, "Packs"), (Self::PriceUsed, "Average price"), (Self::LandedCost, "Landed cost"), (Self::KeptValue, "Salvage used"),
        (Self::HistoryProfit, "Average profit on history"), (Self::ReorderLevel, "Reorder level"),
        (Self::OrderUpTo, "Order up to"), (Self::StdDevUsed, "Std dev used"), (Self::Periods, "Periods of history"),
        (Self::Shortage, "Worst-case units short"), (Self::Decline, "Cost of keeping leftovers"), (Self::Goods, "Cost of goods ordered"),
        (Self::CategoryNumber, "Category number in plan"), (Self::SupplierNumber, "Supplier number in plan"),
        (Self::GroupNumber, "Group number in plan"), (Self::Grouping, "Category and supplier in plan"),
        (Self::Edited, "Edited since plan"), (Self::Ideal, "Ideal order"),
    ];

    pub const OF_A_FORECAST: [Self; 4] =
        [Self::Forecast, Self::ForecastLow, Self::ForecastHigh, Self::StockAtStart];

    /// What to do in place of typing over this column.
    pub fn way_to_change(self) -> &'static str {
        match self {
            Self::StockAtStart => "To change the stock, type it under On hand or On order.",
            Self::MeanUsed | Self::StdDevUsed => "Type your figure under Mean demand or Std dev.",
            _ if Self::OF_A_FORECAST.contains(&self) => {
                "To change a forecast, give the item a Growth, or type a Mean demand."
            }
            _ => "Type your quantity under Fixed order.",
        }
    }

    /// Those that only the formulas need.
    pub const HIDDEN: [Self; 8] = [
        Self::Shortage,
        Self::Decline,
        Self::Goods,
        Self::CategoryNumber,
        Self::SupplierNumber,
        Self::GroupNumber,
        Self::Grouping,
        Self::Edited,
    ];

    /// The column of each item's profit under an objective.
    pub fn profit(objective: Objective) -> Self {
        match objective {
            Objective::WorstCase => Self::Profit,
            Objective::History => Self::HistoryProfit,
            Objective::Expected => Self::ExpectedProfit,
        }
    }

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}

/// What a result calls Actual sales that came in before there was any order to review.
pub(crate) const EARLIER_SALES: &str = "Earlier actual sales";

/// Under On hand, where an export gave no count. It is planned as 0, with a warning.
pub(crate) const NOT_COUNTED: &str = "not counted";

/// Stands before a heading that would otherwise be read, although it must not be.
pub(crate) const NOT_USED: &str = "Not used";

/// Starts the line of the Orders sheet by which a result tells the day of its order.
pub(crate) const ORDER_DATE: &str = "Order date: ";

/// How the number of every order of that day starts.
pub(crate) fn order_number_stem(day: jiff::civil::Date) -> String {
    format!("BP-{}", day.strftime("%Y%m%d"))
}

/// The pieces of the sentence on Summary that says where to save an ordered plan. A subfolder or
/// [`NO_INBOX`] may follow the first piece, and the day of the last delivery follows the second.
pub(crate) const SAVE_IN: [&str; 2] = [
    "Once you have ordered, save this workbook in the folder named ordered",
    ". Later plans then know what is on its way, with deliveries up to ",
];

/// Marks a plan that no watcher made, and that may so be saved in any subfolder.
pub(crate) const NO_INBOX: &str = ", beside your inbox";
