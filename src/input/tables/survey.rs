//! The steps from a sheet to its reading, in order.

use rayon::prelude::*;

use super::answers::Answer;
use super::by_content::{self, KnownItems};
use super::frame::{Frame, GROUP};
use super::head::{Head, UNHEADED};
use super::profile::Profile;
use super::reading::{Column, Export, Proof, Reading};
use super::title::{dated_by, own_name, topic_of};
use super::{by_heading, kind, known, roles, splits, subtotals};
use crate::input::cell::concepts_in;
use crate::input::layout::{Alias, Header, Vocabulary, added_columns, find_header, role_named};
use crate::input::schema::{Field, ITEM_COLUMNS, Meaning, Role, TableKind};
use crate::sheet::{Book, Sheet};

/// What a column holds is judged from about this many rows.
const ROWS_SAMPLED: usize = 1000;

pub(crate) struct Surveyor<'a> {
    pub items: Vocabulary,
    pub history: Vocabulary,
    /// Of those that fit a table equally well, the first counts.
    answers: &'a [Answer],
}

/// Each column with what it holds, and no meaning yet. Those that an earlier result added are left out.
fn columns_of(book: &Book, sheet: &Sheet, head: &Head, header: &Header) -> Vec<Column> {
    let (frame, ours) = (Frame { book, sheet, head }, added_columns(&head.headings));
    let sample = frame.sample(ROWS_SAMPLED);
    let column = |col: u16| {
        let heading = frame.heading(col).to_owned();
        let is_named = col != GROUP && !heading.starts_with(UNHEADED);
        let also_adds = header
            .ties
            .iter()
            .chain(&header.passed_over)
            .find(|rival| rival.1 == col && rival.0.adds_up());
        Column {
            col,
            said: concepts_in(if is_named { &heading } else { "" }),
            heading,
            profile: Profile::of(frame, &sample, col),
            claim: header.field_at(col).or(also_adds.map(|rival| rival.0)),
            rivals_item: header.ties.contains(&(Field::Item, col)),
            meaning: None,
            proof: Proof::Guess,
            rank: 0,
            item_share: 0.0,
            is_day_first: None,
        }
    };
    let cols = head.headings.keys().copied().filter(|col| !ours.values().any(|our| our == col));
    let group = (head.has_groups || !head.subtotals.is_empty()).then_some(GROUP);
    Vec::from_iter(cols.chain(group)).into_par_iter().map(column).collect()
}

impl<'a> Surveyor<'a> {
    pub fn new(alias_lists: &[&[Alias]], answers: &'a [Answer]) -> Self {
        let of_items: Vec<Alias> =
            alias_lists.concat().into_iter().filter(|alias| alias.field == Field::Item).collect();
        Self {
            items: Vocabulary::new(ITEM_COLUMNS, alias_lists),
            history: Vocabulary::new(Role::History.columns(), &[&of_items]),
            answers,
        }
    }

    pub fn answer_for(&self, book: &Book, reading: &Reading) -> Option<&'a Answer> {
        let sheet = &book.sheets[reading.sheet];
        // A sheet that has a role by its name keeps that role.
        let may_be = |kind: TableKind| match reading.role {
            _ if reading.is_result => false,
            Some(Role::History) => kind.is_of_sales(),
            Some(role) => kind.name() == role.name_to_type() || kind == TableKind::Other,
            None => true,
        };
        let fits = |answer: &&Answer| {
            may_be(answer.kind)
                && (answer.fits(reading, own_name(sheet)) || answer.fits(reading, &sheet.name))
        };
        self.answers.iter().rev().filter(fits).max_by_key(|answer| answer.precision())
    }

    /// A buyer who has added an Item column to a product export has named the items already.
    fn is_worked_over(&self, head: &Head, export: Export) -> bool {
        let Export::Products(export) = export else { return false };
        let is_own = |heading: &String| {
            export.title.iter().any(|title| title.matches(&heading.to_lowercase()))
        };
        !added_columns(&head.headings).is_empty()
            || head
                .headings
                .values()
                .any(|heading| self.items.is_exact(heading, Field::Item) && !is_own(heading))
    }

    /// All that a sheet shows alone.
    fn by_headings(&self, book: &Book, index: usize) -> Reading {
        let sheet = &book.sheets[index];
        let known = known::recognise(book, sheet)
            .filter(|(head, export)| !self.is_worked_over(head, *export));
        let header = known.is_none().then(|| find_header(book, sheet, &self.items)).flatten();
        let is_enough = |header: &&Header| header.has(Field::Item) && header.found.len() >= 3;
        let (mut head, export) = match known {
            Some((head, export)) => (head, Some(export)),
            None => (Head::find(book, sheet, header.as_ref().filter(is_enough)), None),
        };
        let header = header.filter(|header| Some(header.row) == head.row && head.is_as_written());
        let header =
            header.unwrap_or_else(|| Header::from_headings(0, head.headings.clone(), &self.items));
        let mut columns = columns_of(book, sheet, &head, &header);
        if export.is_none() && !header.has(Field::Mean) {
            head.subtotals = subtotals::find(Frame { book, sheet, head: &head }, &columns);
        }
        if !head.subtotals.is_empty() {
            columns = columns_of(book, sheet, &head, &header);
        }
        let frame = Frame { book, sheet, head: &head };
        match export {
            Some(Export::Sales(export)) => known::assign(frame, export, &mut columns),
            _ => by_heading::assign(&mut columns, &self.history, &self.items),
        }
        if let Some(Export::Products(export)) = export {
            for column in &mut columns {
                let is_item = [export.code, export.title]
                    .iter()
                    .any(|names| frame.cols(names).contains(&column.col));
                column.set(if is_item { Meaning::Code } else { Meaning::Unused }, Proof::Export);
            }
        }
        // Text has no sheet name, and a workbook's own name says little of each of its sheets.
        let sheet_name = if sheet.is_text { "" } else { &sheet.name };
        let names = [sheet_name, own_name(sheet)];
        let topic = names[..1]
            .iter()
            .copied()
            .chain(head.title.lines().take(4))
            .chain([names[1]])
            .find_map(topic_of);
        let dated = [head.title.as_str(), names[0], names[1]].into_iter().find_map(dated_by);
        Reading {
            sheet: index,
            role: role_named(&sheet.name).filter(|&role| role != Role::Promotions),
            export,
            topic,
            dated,
            is_result: !added_columns(&head.headings).is_empty(),
            head,
            columns,
            kind: TableKind::Unknown,
            proof: Proof::Guess,
            sales: None,
            splits: Vec::new(),
            doubts: Vec::new(),
            doubts_of_sales: Vec::new(),
        }
    }

    /// `sheets` are positions in the book.
    pub fn read(&self, book: &Book, sheets: &[usize]) -> Vec<Reading> {
        let mut readings: Vec<Reading> =
            sheets.par_iter().map(|&sheet| self.by_headings(book, sheet)).collect();
        for reading in &mut readings {
            self.answer_for(book, reading).into_iter().for_each(|answer| answer.apply(reading));
        }
        let known = KnownItems::gather(book, &readings);
        for reading in &mut readings {
            if reading.export.is_none() {
                by_content::assign(book, reading, &known);
            }
            kind::assign(reading);
            roles::settle(book, reading);
            splits::find(book, reading, self.answer_for(book, reading));
        }
        readings
    }
}
