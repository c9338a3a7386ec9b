//! Converts one table's measures, and asks about those that cannot be converted.

use std::collections::BTreeSet;

use super::identity::Identities;
use super::joiner::Joiner;
use super::lists::List;
use super::measures::factor;
use crate::input::facts::{LabelColumns, TextId};
use crate::input::problem::{Problem, list_names, with_names};
use crate::input::schema::{Meaning as M, Words};
use crate::input::tables::{Part, Proof, Split, SplitValue, Verdict};

/// The measures of one table that could not be converted, and the items that have them.
#[derive(Default)]
pub(super) struct Unconverted {
    values: Vec<SplitValue>,
    items: BTreeSet<usize>,
}

impl Joiner<'_> {
    /// The lists say in which measure each item is bought and counted.
    pub(super) fn learn_listed_measures<'a>(
        &mut self,
        lists: impl Iterator<Item = &'a List>,
        items: &Identities,
    ) {
        for at in lists.filter_map(|list| list.reading) {
            let (reading, frame) = (&self.readings[at], self.readings[at].on(self.book));
            let Some(col) = reading.col(M::Measure) else { continue };
            let (labels, texts, mut differing) =
                (LabelColumns::of(reading), &mut self.facts.texts, BTreeSet::new());
            for record in frame.records() {
                let (label, measure) =
                    (labels.read(frame, record, texts), texts.cell(frame, record, Some(col)));
                let Some((item, measure)) = items.find(label, texts).zip(measure) else { continue };
                let own = self.measures.give(item, measure);
                differing.extend(
                    (factor(texts.get(measure), texts.get(own)) != Some(1.0))
                        .then(|| items.item(item).to_owned()),
                );
            }
            if !differing.is_empty() {
                let found = with_names(
                    "{} is listed in more than one unit of measure, and its figures were not converted.",
                    differing.iter().map(String::as_str),
                );
                let warning = Problem {
                    leads: true,
                    names: differing.into_iter().collect(),
                    ..Problem::warning(found, "Give its stock, cost and price in one unit.")
                };
                self.problems.add(frame.place(warning, None, Some(col)));
            }
        }
    }

    /// How many of the item's own units one of a row's measure holds. It is 1 where that is not known.
    pub(super) fn convert(
        &mut self,
        at: usize,
        row: u32,
        item: usize,
        measure: TextId,
        unconverted: &mut Unconverted,
    ) -> f64 {
        if let Some(factor) = self.measures.factor(item, measure, &self.facts.texts) {
            return factor;
        }
        let (reading, text) = (&self.readings[at], self.facts.texts.get(measure));
        let position =
            unconverted.values.iter().position(|value| value.text == text).unwrap_or_else(|| {
                let heading = reading
                    .best(M::Measure)
                    .or(reading.sold())
                    .map_or("", |column| &column.heading);
                let told = self
                    .surveyor
                    .answer_for(self.book, reading)
                    .and_then(|answer| answer.verdict(heading, text));
                let (verdict, proof) =
                    told.map_or((Verdict::Holds(1.0), Proof::Guess), |told| (told, Proof::Told));
                unconverted.values.push(SplitValue {
                    text: text.to_owned(),
                    senses: Words::default(),
                    rows: 0,
                    first_row: row,
                    negatives: 0,
                    is_shown: true,
                    verdict,
                    proof,
                });
                unconverted.values.len() - 1
            });
        let value = &mut unconverted.values[position];
        value.rows += 1;
        unconverted.items.extend((value.proof == Proof::Guess).then_some(item));
        if let Verdict::Holds(units) = value.verdict { units } else { 1.0 }
    }

    pub(super) fn ask_about_measures(
        &mut self,
        at: usize,
        unconverted: Unconverted,
        items: &Identities,
    ) {
        let reading = &self.readings[at];
        let Some(col) = reading
            .col(M::Measure)
            .or(reading.sold().map(|sold| sold.col))
            .filter(|_| !unconverted.values.is_empty())
        else {
            return;
        };
        let guessed: Vec<&SplitValue> =
            unconverted.values.iter().filter(|value| value.proof == Proof::Guess).collect();
        if let Some(first) = guessed.first() {
            let names: Vec<String> =
                unconverted.items.iter().map(|&item| items.item(item).to_owned()).collect();
            let found = format!(
                "{} also comes in {}, and nothing says how many units that holds. Each was counted as one.",
                list_names(names.iter().map(String::as_str)),
                list_names(guessed.iter().map(|value| value.text.as_str()))
            );
            let doubt = reading.on(self.book).place(
                Problem { names: names.into(), ..Problem::doubt(found) },
                Some(first.first_row),
                Some(col),
            );
            self.raise(at, doubt);
        }
        self.readings[at].splits.push(Split {
            col,
            meaning: M::Measure,
            part: Part::Whole,
            values: unconverted.values,
        });
    }
}
