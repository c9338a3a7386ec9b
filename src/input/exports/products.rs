//! Writes a known product export as an item sheet with the template's headings.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::headings::{Test, amount};
use super::product_columns::{Products, STOCK};
use crate::input::cell::{Evidence, item_key, key};
use crate::input::problem::{Problem, Problems, list_names};
use crate::input::schema::exports::{Family, NO_STOCK, UNCOUNTED};
use crate::input::schema::{Field, Kind};
use crate::sheet::{Cell, FormatId, ReadError, Row, Sheet, SheetBuilder, Value};

struct Variant<'a> {
    row: Row<'a>,
    /// Its product's row, which may be its own.
    product: Row<'a>,
    code: Option<Cow<'a, str>>,
    title: Cow<'a, str>,
    name: Cow<'a, str>,
}

impl<'a> Products<'a> {
    /// With the number of rows that are not items.
    fn variants(&self) -> (Vec<Variant<'a>>, usize) {
        let (headed, export) = (&self.headed, self.export);
        let [code, title, options] =
            [export.code, export.title, export.options].map(|patterns| headed.cols(patterns));
        let not_items: Vec<_> = export.not_items.iter().map(|&rule| headed.test(rule)).collect();
        let (Family::Shares(link) | Family::Follows(link) | Family::PointsTo(link)) = export.family
        else {
            return self.variants_of(|row| (row, false), [&code, &title, &options], &not_items);
        };
        let (link, id) = (headed.cols(link), headed.cols("id"));
        let mut products: HashMap<Cow<str>, (Row, usize)> = HashMap::new();
        for row in headed.rows() {
            let names = match export.family {
                Family::PointsTo(_) => [
                    headed.first_text(row, &id).map(|id| format!("id:{id}").into()),
                    headed.first_text(row, &code),
                ],
                _ => [headed.first_text(row, &link), None],
            };
            names
                .into_iter()
                .flatten()
                .for_each(|name| products.entry(name).or_insert((row, 0)).1 += 1);
        }
        let product_of = |row: Row<'a>| {
            let (product, rows) = headed
                .first_text(row, &link)
                .and_then(|name| products.get(&name).copied())
                .unwrap_or((row, 1));
            (
                product,
                matches!(export.family, Family::Follows(_))
                    && rows > 1
                    && product.index == row.index,
            )
        };
        self.variants_of(product_of, [&code, &title, &options], &not_items)
    }

    /// `product_of` gives a row's product, and whether the row is only a parent.
    fn variants_of(
        &self,
        product_of: impl Fn(Row<'a>) -> (Row<'a>, bool),
        [code, titles, options]: [&[u16]; 3],
        not_items: &[Test],
    ) -> (Vec<Variant<'a>>, usize) {
        let (headed, family) = (&self.headed, self.export.family);
        let variant = |row: Row<'a>| {
            let (product, is_parent) = product_of(row);
            let is_own =
                [code, titles, options].iter().any(|cols| headed.first_text(row, cols).is_some());
            let is_other = headed.passes_any(row, not_items)
                || (matches!(family, Family::Shares(_)) && headed.passes_any(product, not_items));
            if is_parent || is_other || !is_own || self.is_credit(row) {
                return None;
            }
            let code = headed.first_text(row, code);
            let title = headed
                .first_text(row, titles)
                .or(headed.first_text(product, titles))
                .or(code.clone());
            // On a product's own row, Wix lists all the choices.
            let options = if matches!(family, Family::Follows(_)) && product.index == row.index {
                &[]
            } else {
                options
            };
            let name = headed.full_name(title.clone()?, row, options);
            Some(Variant {
                row,
                product,
                code,
                title: headed.first_text(product, titles).or(title)?,
                name,
            })
        };
        let variants: Vec<Variant> = headed.rows().filter_map(variant).collect();
        let others = headed.rows().count() - variants.len();
        (variants, others)
    }

    /// A voucher or a store credit has a negative price.
    fn is_credit(&self, row: Row<'a>) -> bool {
        let prices = self.fields.iter().filter(|field| field.0 == Field::Price);
        let price = prices
            .flat_map(|field| &field.1)
            .find_map(|&col| amount(&row.get(col)?, Evidence::POINT));
        price.is_some_and(|price| price < 0.0)
    }

    /// A code where it is one variant's alone, and else the name.
    fn item_names(&self, variants: &[Variant<'a>]) -> Vec<String> {
        let location = self
            .fields
            .iter()
            .find(|field| field.0 == Field::Location)
            .map_or(&[][..], |field| &field.1);
        let place = |variant: &Variant<'a>, name: &str| {
            (item_key(name), self.headed.first_text(variant.row, location))
        };
        let (mut codes, mut taken) = (HashMap::new(), HashMap::new());
        for variant in variants {
            variant
                .code
                .iter()
                .for_each(|code| *codes.entry(place(variant, code)).or_insert(0) += 1);
        }
        let name = |variant: &Variant<'a>| {
            let code = variant
                .code
                .as_ref()
                .filter(|code| codes[&place(variant, code)] == 1 && !code.contains("E+"));
            let name = code.unwrap_or(&variant.name);
            let count =
                taken.entry(place(variant, name)).and_modify(|count| *count += 1).or_insert(1);
            if *count == 1 { name.to_string() } else { format!("{name} ({count})") }
        };
        variants.iter().map(name).collect()
    }

    /// By variant, its product's title if that has several. Empty if the buyer has groups of their own.
    fn groups(&self, variants: &[Variant<'a>]) -> Vec<Option<String>> {
        let has_own = self.carried.iter().any(|&col| key(self.headed.heading(col)) == "group");
        let product = |variant: &Variant| {
            if self.export.family == Family::None { 0 } else { variant.product.index }
        };
        // By title, each product that has it, with the names of its variants.
        let mut titles: HashMap<&str, BTreeMap<u32, HashSet<&str>>> = HashMap::new();
        for variant in variants {
            titles
                .entry(&variant.title)
                .or_default()
                .entry(product(variant))
                .or_default()
                .insert(&variant.name);
        }
        let group = |variant: &Variant| {
            let (products, title) = (&titles[&*variant.title], &variant.title);
            let earlier = products.range(..product(variant)).count();
            (products[&product(variant)].len() > 1).then(|| {
                if earlier == 0 { title.to_string() } else { format!("{title} ({})", earlier + 1) }
            })
        };
        let groups: Vec<Option<String>> = variants.iter().map(group).collect();
        if has_own || groups.iter().all(Option::is_none) { Vec::new() } else { groups }
    }

    fn value(
        &self,
        variant: &Variant<'a>,
        field: Field,
        cols: &[u16],
        evidence: Evidence,
    ) -> Option<Value<'a>> {
        let headed = &self.headed;
        let filled = |row: Row<'a>| {
            cols.iter()
                .filter(move |&&col| headed.text(row, col).is_some())
                .filter_map(move |&col| row.get(col))
        };
        let word = |cell: &Cell| cell.text().map(key).unwrap_or_default();
        if STOCK.contains(&field) {
            let mut sum = None;
            for cell in filled(variant.row).filter(|cell| !UNCOUNTED.contains(&word(cell).as_str()))
            {
                let Some(units) = amount(&cell, evidence)
                    .or(NO_STOCK.contains(&word(&cell).as_str()).then_some(0.0))
                else {
                    return Some(cell.value);
                };
                *sum.get_or_insert(0.0) += units;
            }
            return sum.map(Value::Number);
        }
        let is_money = matches!(field, Field::UnitCost | Field::Price);
        let inherits = !is_money || matches!(self.export.family, Family::Follows(_));
        // Systems write 0 for a cost that was never entered.
        let is_given = |cell: &Cell| {
            !is_money
                || !(word(cell) == "variable"
                    || (field == Field::UnitCost && amount(cell, evidence) == Some(0.0)))
        };
        let cell = filled(variant.row)
            .chain(filled(variant.product).filter(|_| inherits))
            .find(is_given)?;
        let surcharge = headed
            .cols(self.export.surcharge)
            .into_iter()
            .find_map(|col| amount(&variant.row.get(col)?, evidence));
        Some(match (field, amount(&cell, evidence), cell.text()) {
            (Field::Price, Some(price), _) => Value::Number(price + surcharge.unwrap_or(0.0)),
            (Field::UnitCost, Some(cost), _) => Value::Number(cost),
            _ => cell.value,
        })
    }

    /// The item sheet, and a sentence for Summary. A missing stock count goes to `uncounted_stock`,
    /// as another file may still give it.
    pub fn rewrite(
        &self,
        uncounted_stock: &mut Vec<Problem>,
        problems: &mut Problems,
    ) -> Result<(Sheet, String), ReadError> {
        let (headed, export) = (&self.headed, self.export);
        let (variants, others) = self.variants();
        let (names, groups) = (self.item_names(&variants), self.groups(&variants));
        // With a column for each location, those columns are where it was counted.
        let counted_in = self
            .fields
            .iter()
            .find(|field| field.0 == Field::OnHand && !export.stock_after.is_empty());
        let location = counted_in.map(|field| {
            field.1.iter().map(|&col| headed.heading(col)).collect::<Vec<_>>().join(", ")
        });
        let figures = self.fields.iter().filter(|field| field.0.column().kind != Kind::Text);
        let evidence = headed
            .evidence(&figures.flat_map(|field| field.1.clone()).collect::<Vec<_>>())
            .or(Evidence::POINT);
        let retired: Vec<_> =
            export.retired.iter().map(|&(rule, word)| (headed.test(rule), word)).collect();
        let status = |variant: &Variant<'a>| {
            let is_so = |row, test: &Test| {
                !test.cols.is_empty() && test.cols.iter().all(|&col| headed.holds(row, col, test))
            };
            let found = retired
                .iter()
                .find(|(test, _)| is_so(variant.row, test) || is_so(variant.product, test));
            found.map(|found| Value::Text(found.1))
        };
        let has_status = variants.iter().any(|variant| status(variant).is_some());

        let mut columns = vec![
            (Field::Item.name(), headed.col(export.code).or(headed.col(export.title))),
            (Field::Description.name(), headed.col(export.title)),
        ];
        columns
            .extend(self.fields.iter().map(|(field, cols)| (field.name(), cols.first().copied())));
        columns.extend(location.as_ref().map(|_| (Field::Location.name(), None)));
        columns.extend(groups.first().map(|_| (Field::Group.name(), headed.col(export.title))));
        columns.extend(
            has_status.then(|| (Field::ProductStatus.name(), retired[0].0.cols.first().copied())),
        );
        let own = columns.len() as u32;
        columns.extend(self.carried.iter().map(|&col| (headed.heading(col), Some(col))));
        let mut builder = SheetBuilder::in_place_of(headed.sheet);
        let source =
            builder.add_source(&headed.sheet.name, columns.iter().map(|column| column.1).collect());
        for cell in
            headed.sheet.rows().take_while(|row| row.index < headed.row.index).flat_map(Row::cells)
        {
            builder.push((cell.at.row, cell.at.col.into()), cell.value, cell.format)?;
        }
        builder
            .push_row(headed.row.index, columns.iter().map(|column| Some(Value::Text(column.0))))?;
        let mut uncounted = Vec::new();
        for ((row, variant), name) in (headed.row.index + 1..).zip(&variants).zip(&names) {
            let mut values = vec![Some(Value::Text(name)), Some(Value::Text(&variant.name))];
            for (field, cols) in &self.fields {
                values.push(self.value(variant, *field, cols, evidence));
                if *field == Field::OnHand
                    && values.last() == Some(&None)
                    && status(variant).is_none()
                {
                    uncounted.push(name.as_str());
                }
            }
            values.extend(location.as_deref().map(|name| Some(Value::Text(name))));
            values.extend(
                groups
                    .get((row - headed.row.index - 1) as usize)
                    .map(|group| group.as_deref().map(Value::Text)),
            );
            builder.push_row(row, values.into_iter().chain([status(variant)]))?;
            for (to, cell) in (own..)
                .zip(&self.carried)
                .filter_map(|(to, &col)| Some((to, variant.row.get(col)?)))
            {
                builder.push(
                    (row, to),
                    cell.value,
                    if cell.text().is_some() { FormatId::default() } else { cell.format },
                )?;
            }
            builder.trace(row, source, variant.row.index);
        }
        if !uncounted.is_empty() {
            let found = format!(
                "The export has no stock count for {}, so there was taken to be none.",
                list_names(uncounted.into_iter())
            );
            uncounted_stock.push(
                Problem::warning(found, "Type what you have under On hand.").on(headed.sheet),
            );
        }
        Ok((builder.finish(), self.describe(others, problems)))
    }

    fn describe(&self, others: usize, problems: &mut Problems) -> String {
        let headings = |cols: &[u16]| list_names(cols.iter().map(|&col| self.headed.heading(col)));
        let read = self
            .fields
            .iter()
            .filter(|field| !field.1.is_empty())
            .map(|(field, cols)| format!("{} from {}", field.name(), headings(cols)));
        let mut text =
            format!("Recognised as {}: {}.", self.export.name, read.collect::<Vec<_>>().join("; "));
        if others > 0 {
            text += &format!(
                " Rows of images, parents, services, gift cards and credits left out: {others}."
            );
        }
        if self.is_net {
            text += " Committed stock is already taken off.";
        }
        if let Some((_, cols)) =
            self.fields.iter().find(|field| field.0 == Field::OnHand && field.1.len() > 1)
        {
            let found =
                format!("The stock in {} was added up, and is planned as one.", headings(cols));
            problems.add(
                Problem::warning(
                    found,
                    "To plan each place on its own, give it a row with a Location.",
                )
                .on(self.headed.sheet),
            );
        }
        text
    }
}
