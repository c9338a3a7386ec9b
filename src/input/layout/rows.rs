//! Tells an item's row from the headings, totals and notes among them.

use std::sync::LazyLock;

use super::header::{Header, headings};
use super::table::TableView;
use super::vocabulary::Vocabulary;
use crate::input::cell::{has_word, is_placeholder, key};
use crate::input::schema::{EXAMPLE_PREFIX, Field, LANGUAGES};
use crate::sheet::{Cell, Row};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum RowKind {
    Item,
    /// A section heading or a footnote: words and no figures.
    Note,
    Total,
    RepeatedHeader,
    Example,
    /// Nothing in any known column, or a setting.
    Blank,
    /// Named like a total, but its figures do not prove that it is one.
    DoubtfulTotal,
    /// Named like an item, but its cost and price are the sums above it.
    DoubtfulItem,
    /// An item that is not to be bought, and has no cost or price.
    Unpriced,
    /// The header of a table with other columns.
    OtherHeader,
}

pub(crate) fn is_total_word(text: &str) -> bool {
    // Asked of every row, so the words are gathered once.
    static WORDS: LazyLock<rustc_hash::FxHashSet<&str>> = LazyLock::new(|| {
        LANGUAGES.iter().flat_map(|language| language.totals.split_whitespace()).collect()
    });
    text.len() <= 14 && WORDS.contains(key(text).as_str())
}

/// Such as "Total outerwear" and "Outerwear subtotal", but also "Total Gym".
pub(crate) fn mentions_total(text: &str) -> bool {
    let is_total = |word: &str| {
        ["total", "totals", "subtotal", "subtotals"]
            .iter()
            .any(|total| word.eq_ignore_ascii_case(total))
    };
    text.split(|c: char| !c.is_alphanumeric()).any(is_total) || is_total_word(text)
}

pub(crate) struct RowSorter<'a> {
    view: TableView<'a>,
    vocabulary: &'a Vocabulary,
    /// Over the current section, and over the whole sheet.
    sums: [Sums; 2],
    last_item: Option<Row<'a>>,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    cost: f64,
    price: f64,
    demand: f64,
    items: usize,
}

impl<'a> RowSorter<'a> {
    pub fn new(view: TableView<'a>, vocabulary: &'a Vocabulary) -> Self {
        Self { view, vocabulary, sums: Default::default(), last_item: None }
    }

    /// Call this for every row in turn. `is_listed` says whether other sheets know the name.
    pub fn sort(&mut self, row: Row<'a>, is_listed: impl Fn(&str) -> bool) -> RowKind {
        let amounts = [Field::UnitCost, Field::Price]
            .map(|field| self.view.number(row, field, &mut Vec::new()));
        let kind = self.kind(row, amounts, is_listed);
        if matches!(kind, RowKind::Item | RowKind::DoubtfulItem) {
            let demand = self.view.number(row, Field::Mean, &mut Vec::new());
            for sums in &mut self.sums {
                sums.demand += demand.unwrap_or(0.0);
                sums.cost += amounts[0].unwrap_or(0.0);
                sums.price += amounts[1].unwrap_or(0.0);
                sums.items += 1;
            }
            self.last_item = Some(row);
        } else if kind != RowKind::Blank {
            self.sums[0] = Sums::default();
        }
        kind
    }

    /// Whether each number in the row is the last item's, as in the total of that item alone.
    fn repeats_last_item(&self, row: Row<'a>) -> bool {
        let number = |row: Row, col| self.view.number_in(&row.get(col)?, &mut Vec::new());
        self.last_item.is_some_and(|last| {
            let mut cols = self.view.table.styles.keys();
            cols.all(|&col| {
                number(row, col).is_none_or(|own| own == number(last, col).unwrap_or(0.0))
            })
        })
    }

    fn kind(
        &self,
        row: Row<'a>,
        amounts: [Option<f64>; 2],
        is_listed: impl Fn(&str) -> bool,
    ) -> RowKind {
        let view = self.view;
        let name = view.text(row, Field::Item);
        let name = name.as_deref();
        if name.is_some_and(|name| name.starts_with(EXAMPLE_PREFIX)) {
            return RowKind::Example;
        }
        let is_labelled = |test: fn(&str) -> bool| match name {
            Some(name) => test(name),
            None => row.cells().filter_map(|cell| cell.text()).any(test),
        };
        if let [Some(cost), Some(price)] = amounts {
            let adds_up = |sums: &&Sums| {
                (sums.cost - cost).abs() < 0.011 && (sums.price - price).abs() < 0.011
            };
            return match self.sums.iter().filter(adds_up).map(|sums| sums.items).max().unwrap_or(0)
            {
                0 if is_labelled(is_total_word) => RowKind::DoubtfulTotal,
                0 => RowKind::Item,
                _ if is_labelled(is_total_word) => RowKind::Total,
                // Two items often share a cost and a price, and one may be called Colgate Total.
                1 if is_labelled(mentions_total)
                    && self.repeats_last_item(row)
                    && !name.is_some_and(&is_listed) =>
                {
                    RowKind::DoubtfulTotal
                }
                2.. if is_labelled(|text| {
                    mentions_total(text) || has_word(text, "all overall")
                }) =>
                {
                    let demand = view.number(row, Field::Mean, &mut Vec::new());
                    let is_summed =
                        |sums: &Sums| demand.is_none_or(|own| (own - sums.demand).abs() < 0.51);
                    if name.is_some_and(&is_listed) || !self.sums.iter().any(is_summed) {
                        RowKind::Item
                    } else if is_labelled(|text| {
                        mentions_total(text)
                            || ["all", "overall", "allitems", "allproducts"]
                                .contains(&key(text).as_str())
                    }) {
                        RowKind::Total
                    } else {
                        RowKind::DoubtfulTotal
                    }
                }
                3.. => RowKind::DoubtfulItem,
                _ => RowKind::Item,
            };
        }
        if view.repeats_header(row) {
            return RowKind::RepeatedHeader;
        }
        let is_figure = |cell: &Cell| {
            cell.text().is_none_or(|text| text.contains(char::is_numeric) || text.starts_with('#'))
        };
        let in_number_columns =
            || row.cells().filter(|cell| view.table.styles.contains_key(&cell.at.col));
        if !in_number_columns().any(|cell| is_figure(&cell)) {
            let as_header =
                Header::from_headings(row.index, headings(view.book, row), self.vocabulary);
            if as_header.missing(self.vocabulary.columns).next().is_none() {
                return RowKind::OtherHeader;
            }
            // A name with a description or supplier beside it is an item that lacks its numbers.
            let has_details = [Field::Description, Field::Supplier]
                .iter()
                .any(|&field| view.text(row, field).is_some())
                || in_number_columns()
                    .filter(|cell| cell.text().is_some_and(|text| !is_placeholder(text)))
                    .count()
                    > 1;
            return match name {
                Some(name) if (has_details || is_listed(name)) && !mentions_total(name) => {
                    RowKind::Item
                }
                None if view.table.header.found.iter().all(|found| row.get(found.1).is_none()) => {
                    RowKind::Blank
                }
                _ => RowKind::Note,
            };
        }
        let has_no_amounts =
            [Field::UnitCost, Field::Price].iter().all(|&field| view.text(row, field).is_none());
        let is_unnamed = name.is_none() && view.text(row, Field::Description).is_none();
        if is_labelled(is_total_word)
            || (has_no_amounts && (is_unnamed || is_labelled(mentions_total)))
        {
            RowKind::Total
        } else {
            RowKind::Item
        }
    }
}
