//! Finds a table's header row, and which of the buyer's headings is which column.

use std::collections::{BTreeMap, HashMap};

use super::fields::{Column, Field, Need};
use super::number::currency_in;
use super::value::label;
use crate::sheet::{Book, Row, Sheet};

/// A header is looked for among this many filled rows.
const ROWS_SEARCHED: usize = 300;

const UNIT_WORDS: &[&str] = &[
    "usd", "eur", "gbp", "chf", "cad", "aud", "nzd", "sek", "nok", "dkk", "pln", "jpy", "inr",
    "units", "unit", "pcs", "pieces", "each", "ea", "per", "in", "optional", "required", "pct",
    "percent", "ex", "excl", "inc", "incl", "vat", "tax",
];

/// A heading without its case, spacing and punctuation.
pub(crate) fn key(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The heading's key, and then its keys without brackets and without each further unit word.
pub(super) fn keys(text: &str) -> Vec<String> {
    let mut depth = 0;
    let outside = text.chars().map(|c| {
        depth += i32::from(matches!(c, '(' | '[' | '{'));
        let kept = if depth == 0 { c } else { ' ' };
        depth -= i32::from(depth > 0 && matches!(c, ')' | ']' | '}'));
        kept
    });
    let outside = outside.collect::<String>().to_lowercase();
    let mut words: Vec<&str> =
        outside.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut keys = vec![key(text), words.concat()];
    while words.len() > 1 && words.pop_if(|word| UNIT_WORDS.contains(word)).is_some() {
        keys.push(words.concat());
    }
    keys.dedup();
    keys
}

/// Whether a text has one of these words, which are in small letters and split by spaces.
pub(super) fn has_word(text: &str, words: &str) -> bool {
    let mut own = text.split(|c: char| !c.is_alphanumeric());
    own.any(|word| words.split_whitespace().any(|known| word.eq_ignore_ascii_case(known)))
}

pub(super) fn says_money(heading: &str) -> bool {
    currency_in(heading).is_some() || has_word(heading, "value revenue turnover")
}

pub(super) fn includes_tax(heading: &str) -> bool {
    has_word(heading, "inc incl including with") && has_word(heading, "vat tax gst")
}

/// Whether a key is one or two slips away from another.
pub(super) fn is_near(typed: &str, known: &str) -> bool {
    let allowed = match known.len() {
        0..5 => return false,
        5..9 => 1,
        _ => 2,
    };
    typed.len().abs_diff(known.len()) <= allowed && strsim::osa_distance(typed, known) <= allowed
}

/// A site's or a buyer's own heading for a column.
#[derive(Clone, Debug)]
pub(crate) struct Alias {
    pub field: Field,
    pub heading: String,
}

/// How good a claim a heading has to a column. Lower is better.
type Rank = u8;
const STANDARD: Rank = 10;
/// Added for a heading in the wrong measure, so that it is taken only if there is no other.
const LAST_RESORT: Rank = 15;
const SYMBOL: Rank = 40;

/// Every known heading of one kind of table.
pub(super) struct Vocabulary {
    pub columns: &'static [Column],
    known: HashMap<String, Vec<(Field, Rank)>>,
}

impl Vocabulary {
    /// Each list of aliases beats the lists after it, and all beat the standard names.
    pub fn new(columns: &'static [Column], alias_lists: &[&[Alias]]) -> Self {
        let mut known: HashMap<String, Vec<(Field, Rank)>> = HashMap::new();
        for column in columns {
            let mut add =
                |key: String, rank| known.entry(key).or_default().push((column.field, rank));
            add(key(column.name), STANDARD);
            for (tier, synonyms) in column.synonyms.split('/').enumerate() {
                synonyms
                    .split_whitespace()
                    .for_each(|synonym| add(synonym.to_owned(), STANDARD + 2 + 2 * tier as Rank));
            }
            if !column.symbol.is_empty() {
                add(column.symbol.to_owned(), SYMBOL);
                add(format!("{}i", column.symbol), SYMBOL);
            }
        }
        for (list, aliases) in alias_lists.iter().enumerate().rev() {
            for alias in aliases
                .iter()
                .filter(|alias| columns.iter().any(|column| column.field == alias.field))
            {
                known.insert(key(&alias.heading), vec![(alias.field, 2 * list as Rank)]);
            }
        }
        Self { columns, known }
    }

    pub fn claims(&self, heading: &str) -> Vec<(Field, Rank)> {
        if heading.len() > 80 {
            return Vec::new();
        }
        let found = keys(heading)
            .into_iter()
            .enumerate()
            .find_map(|(at, key)| Some((at, self.known.get(&key)?)));
        // "Price" beats "Price (last year)", but synonyms are equal with or without a unit.
        let demote = |at: usize, rank: Rank| rank + Rank::from(at > 0 && rank <= STANDARD);
        let claim = |at: usize, &(field, rank): &(Field, Rank)| {
            let is_off =
                if field.is_in_units() { says_money(heading) } else { includes_tax(heading) };
            (field, demote(at, rank) + if is_off && rank >= STANDARD { LAST_RESORT } else { 0 })
        };
        found.map_or_else(Vec::new, |(at, claims)| {
            claims.iter().map(|known| claim(at, known)).collect()
        })
    }

    /// The column that a heading just misses.
    pub fn near_miss(&self, heading: &str) -> Option<&'static Column> {
        let keys = keys(heading);
        self.columns.iter().find(|column| {
            let standard = key(column.name);
            let long_synonyms =
                column.synonyms.split_whitespace().filter(|synonym| synonym.len() >= 8);
            let is_extended = standard.len() >= 6
                && column.field != Field::Supplier
                && keys[0].starts_with(&standard);
            is_extended
                || long_synonyms
                    .chain([standard.as_str()])
                    .any(|known| keys.iter().any(|typed| is_near(typed, known)))
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub row: u32,
    /// Whether the row above is part of the header.
    pub is_joined: bool,
    /// Every heading, by column. One from two rows is joined where that makes it known.
    pub headings: BTreeMap<u16, String>,
    pub found: Vec<(Field, u16)>,
    /// Headings with as good a claim as the one in `found`.
    pub ties: Vec<(Field, u16)>,
    /// Headings that gave way to a better one.
    pub passed_over: Vec<(Field, u16)>,
}

impl Header {
    pub fn col(&self, field: Field) -> Option<u16> {
        self.found.iter().find(|found| found.0 == field).map(|found| found.1)
    }

    pub(super) fn field_at(&self, col: u16) -> Option<Field> {
        self.found.iter().find(|found| found.1 == col).map(|found| found.0)
    }

    pub fn has(&self, field: Field) -> bool {
        self.col(field).is_some()
    }

    pub fn heading(&self, col: u16) -> &str {
        self.headings.get(&col).map_or("", String::as_str)
    }

    pub(super) fn missing(
        &self,
        columns: &'static [Column],
    ) -> impl Iterator<Item = &'static Column> {
        columns.iter().filter(|column| column.need == Need::Required && !self.has(column.field))
    }

    pub(super) fn from_headings(
        row: u32,
        headings: BTreeMap<u16, String>,
        vocabulary: &Vocabulary,
    ) -> Self {
        let mut claims: Vec<(Rank, usize, u16, Field)> = Vec::new();
        for (&col, heading) in &headings {
            claims.extend(
                vocabulary
                    .claims(heading)
                    .into_iter()
                    .map(|(field, rank)| (rank, field as usize, col, field)),
            );
        }
        // A lone S or L is more likely a size than a symbol.
        let is_symbol = |field| claims.iter().any(|claim| claim.0 >= SYMBOL && claim.3 == field);
        let has_symbols = is_symbol(Field::UnitCost) && is_symbol(Field::Price);
        claims.retain(|claim| claim.0 < SYMBOL || has_symbols);
        claims.sort_by_key(|&(rank, field, col, _)| (rank, field, col));

        let mut header = Self { row, headings, ..Self::default() };
        let mut winning_ranks = Vec::new();
        for (rank, _, col, field) in claims {
            if header.field_at(col).is_some() {
                continue;
            }
            match header.found.iter().position(|found| found.0 == field) {
                // A description changes no number, so the first will do.
                Some(at) if winning_ranks[at] == rank && field != Field::Description => {
                    header.ties.push((field, col))
                }
                Some(_) => header.passed_over.push((field, col)),
                None => {
                    header.found.push((field, col));
                    winning_ranks.push(rank);
                }
            }
        }
        let found = &header.found;
        header.passed_over.retain(|passed| found.iter().all(|found| found.1 != passed.1));
        header.found.sort_by_key(|found| found.1);
        header
    }

    /// More known columns win, and the required ones count double.
    fn score(&self, vocabulary: &Vocabulary) -> usize {
        let weight = |column: &Column| if column.need == Need::Required { 2 } else { 1 };
        vocabulary.columns.iter().filter(|column| self.has(column.field)).map(weight).sum()
    }
}

pub(super) fn headings(book: &Book, row: Row) -> BTreeMap<u16, String> {
    row.cells().map(|cell| (cell.at.col, label(book, &cell).into_owned())).collect()
}

/// Reads two rows as one header. An upper heading spans the empty cells to its right.
fn joined(
    upper: &BTreeMap<u16, String>,
    lower: &BTreeMap<u16, String>,
    vocabulary: &Vocabulary,
) -> BTreeMap<u16, String> {
    let is_known = |heading: &String| !vocabulary.claims(heading).is_empty();
    let mut joined = upper.clone();
    for (&col, below) in lower {
        let group = upper.range(..=col).next_back().map(|(_, above)| above);
        let own = upper.get(&col).filter(|above| *above != below);
        let pairs = group
            .into_iter()
            .flat_map(|above| [format!("{above} {below}"), format!("{below} {above}")]);
        let with_unit = own.filter(|_| !is_known(below)).map(|above| format!("{above} ({below})"));
        let is_unit = |heading: &String| {
            is_known(heading)
                && (below.len() <= 12 && keys(&format!("x {below}")).contains(&"x".to_owned()))
        };
        let known = pairs
            .filter(|_| own.is_some() || !is_known(below) || key(below).len() <= 7)
            .find(is_known);
        joined.insert(col, known.or(with_unit.filter(is_unit)).unwrap_or_else(|| below.clone()));
    }
    joined
}

/// The row, or pair of rows, that names the most columns. The first of equals.
pub(super) fn find(book: &Book, sheet: &Sheet, vocabulary: &Vocabulary) -> Option<Header> {
    let mut best: Option<(usize, Header)> = None;
    let mut above: Option<(u32, BTreeMap<u16, String>)> = None;
    for row in sheet.rows().take(ROWS_SEARCHED) {
        let is_word = |text: &str| text.contains(char::is_alphabetic);
        if !row.cells().any(|cell| cell.text().is_some_and(is_word)) {
            continue;
        }
        let lower = headings(book, row);
        let has_figures = |line: &BTreeMap<u16, String>| {
            line.values().any(|text| !is_word(text) && text.contains(char::is_numeric))
        };
        let upper = above.take().filter(|(index, upper)| {
            index + 1 == row.index && !has_figures(upper) && !has_figures(&lower)
        });
        let pair = upper.map(|(_, upper)| joined(&upper, &lower, vocabulary));
        for (rows, candidate) in [Some(lower.clone()), pair].into_iter().flatten().enumerate() {
            let header = Header {
                is_joined: rows > 0,
                ..Header::from_headings(row.index, candidate, vocabulary)
            };
            let score = header.score(vocabulary);
            if score > best.as_ref().map_or(0, |best| best.0) {
                best = Some((score, header));
            }
        }
        above = Some((row.index, lower));
    }
    best.map(|(_, header)| header)
}
