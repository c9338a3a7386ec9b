//! Typing slips that are valid input, and yet move real money.

use std::collections::BTreeMap;

use super::row::Basis;
use super::warnings::warn_under;
use super::whole::Input;
use crate::input::cell::{group_key, is_near, key};
use crate::input::problem::{Problem, Problems, quoted};
use crate::input::schema::{Field, Role};

/// A slip of one place is a factor of ten. Markups differ by themselves, so this factor is already suspect.
const OUT_OF_LINE: f64 = 6.0;
/// With fewer items there is no usual markup, and this one stands in.
const USUAL_MARKUP: (usize, f64) = (3, 2.0);
/// Comparing every pair of more suppliers would take too long.
const MOST_SUPPLIERS: usize = 1_000;
const LEGAL_FORMS: &str = "ltd limited inc llc co corp company gmbh plc sa srl bv ag the and";

pub(super) fn check(input: &Input, problems: &mut Problems) {
    let (items, sources) = (&input.catalogue.items, &input.catalogue.sources);
    let mut warn = |field: Field, found: &str, fix: &str, applies: &dyn Fn(usize) -> bool| {
        let is_planned = |item: usize| sources[item].exclusion.is_none();
        warn_under(field, input, problems, found, fix, |item| is_planned(item) && applies(item));
    };
    let markup = |item: usize| items[item].price / items[item].landed_cost(0.0);
    let mut markups: Vec<f64> =
        (0..items.len()).map(markup).filter(|&markup| markup > 1.0).collect();

    let [low, usual, high] = match markups.len() {
        count if count < USUAL_MARKUP.0 => [USUAL_MARKUP.1; 3],
        count => [1, 2, 3].map(|quarter| {
            *markups.select_nth_unstable_by((count - 1) * quarter / 4, f64::total_cmp).1
        }),
    };
    // Where markups vary widely, as in a mixed range, only a wider gap is suspect.
    let gap = OUT_OF_LINE.max((high / low).powi(3));
    let found = format!(
        "The price of {{}} is far out of line with its cost. Your usual price is {usual:.1} times the cost."
    );
    warn(Field::Price, &found, "Check the decimal point in Price and in Unit cost.", &|item| {
        markup(item) > gap * usual || (1.0..usual / gap).contains(&markup(item))
    });
    let found =
        "The Std dev of {} is under one unit, so its demand was taken to be almost certain.";
    warn(
        Field::StdDev,
        found,
        "Type it in units. For a share such as 30%, use a Forecast error column.",
        &|item| {
            let demand = &items[item].demand;
            sources[item].basis[1] == Basis::Typed
                && 0.0 < demand.std_dev
                && demand.std_dev < (0.02 * demand.mean).min(1.0)
        },
    );
    let found = "Units per prepack is not a whole number for {}, so its order may not be either.";
    warn(Field::PerPrepack, found, "Type the units that one carton holds.", &|item| {
        items[item].is_prepacked && items[item].pack_size.fract() != 0.0
    });
    warn_of_spellings(input, problems);
}

/// Names that differ only in punctuation, in a legal form such as Ltd, or by a slip in one long word.
fn are_alike(one: &[String], other: &[String]) -> bool {
    let mut different = one.iter().zip(other).filter(|(one, other)| one != other);
    let is_slip = |(one, other): (&String, &String)| {
        (is_near(one, other) || is_near(other, one))
            && !one.contains(char::is_numeric)
            && one.chars().next() == other.chars().next()
    };
    one.concat() == other.concat()
        || (one.len() == other.len()
            && different.next().is_some_and(is_slip)
            && different.next().is_none())
}

fn warn_of_spellings(input: &Input, problems: &mut Problems) {
    let mut suppliers = BTreeMap::<String, usize>::new();
    for item in 0..input.catalogue.items.len() {
        input
            .text(item, Field::Supplier)
            .into_iter()
            .for_each(|name| _ = suppliers.entry(group_key(&name)).or_insert(item));
    }
    let views = input.layout.tables_for(Some(Role::Suppliers)).map(|table| table.on(&input.book));
    let listed: Vec<String> = views
        .flat_map(|view| {
            view.rows().filter_map(move |row| Some(group_key(&view.text(row, Field::Supplier)?)))
        })
        .collect();
    let described = |(name, &item): (&String, &usize)| {
        let typed = input.text(item, Field::Supplier).unwrap_or_default();
        let words = typed
            .split_whitespace()
            .map(key)
            .filter(|word| !word.is_empty() && !LEGAL_FORMS.split(' ').any(|form| form == word));
        (item, Vec::from_iter(words), listed.contains(name))
    };
    let suppliers: Vec<_> = suppliers
        .iter()
        .take(MOST_SUPPLIERS)
        .map(described)
        .filter(|supplier| !supplier.1.is_empty())
        .collect();
    for (at, one) in suppliers.iter().enumerate() {
        // Two names that are both on the Suppliers sheet are two suppliers.
        if let Some(other) =
            suppliers[..at].iter().find(|other| !(one.2 && other.2) && are_alike(&one.1, &other.1))
        {
            let [first, second] = [one.0.min(other.0), one.0.max(other.0)]
                .map(|item| quoted(&input.text(item, Field::Supplier).unwrap_or_default()));
            let found =
                format!("{first} and {second} look like one supplier, but were planned as two.");
            problems.add(input.place(
                one.0.max(other.0),
                Field::Supplier,
                Problem::warning(
                    found,
                    "If they are one, spell the name the same way in every row.",
                ),
            ));
        }
    }
}
