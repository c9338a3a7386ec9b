//! Text as it is compared: without its case, spacing, punctuation or invisible marks.

use crate::input::schema::{LANGUAGES, Language};

/// White space and the invisible marks that copying from other programs leaves.
pub(crate) fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace()
            || matches!(c, '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{FEFF}')
    })
}

const UNIT_WORDS: &[&str] = &[
    "usd", "eur", "gbp", "chf", "cad", "aud", "nzd", "sek", "nok", "dkk", "pln", "jpy", "inr",
    "units", "unit", "pcs", "pieces", "each", "ea", "per", "in", "optional", "required", "pct",
    "percent", "ex", "excl", "inc", "incl", "vat", "tax",
];

/// A heading without its case, spacing and punctuation.
pub(crate) fn key(text: &str) -> String {
    let mut key = String::with_capacity(text.len());
    for c in text.chars().filter(|c| c.is_alphanumeric()) {
        if c.is_ascii() { key.push(c.to_ascii_lowercase()) } else { key.extend(c.to_lowercase()) }
    }
    key
}

/// The heading's key, and then its keys without brackets and without each further unit word.
pub(crate) fn keys(text: &str) -> Vec<String> {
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
pub(crate) fn has_word(text: &str, words: &str) -> bool {
    let mut own = text.split(|c: char| !c.is_alphanumeric());
    own.any(|word| words.split_whitespace().any(|known| word.eq_ignore_ascii_case(known)))
}

/// Whether a key is one or two slips away from another.
pub(crate) fn is_near(typed: &str, known: &str) -> bool {
    let allowed = match known.len() {
        0..5 => return false,
        5..9 => 1,
        _ => 2,
    };
    typed.len().abs_diff(known.len()) <= allowed && strsim::osa_distance(typed, known) <= allowed
}

pub(crate) fn is_placeholder(text: &str) -> bool {
    let text = trimmed(text);
    text.chars().all(|c| matches!(c, '-' | '–' | '—' | '−' | '$' | '€' | '£' | ' '))
        || ["n/a", "na", "n.a.", "none", "null"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// An item's name as it is matched: without its case or extra spaces.
pub(crate) fn item_key(name: &str) -> String {
    let mut key = name.to_lowercase();
    if key.contains(|c: char| c.is_whitespace()) {
        key = key.split_whitespace().collect::<Vec<_>>().join(" ");
    }
    key
}

/// The name under which an item's sales at one location are kept.
pub(crate) fn located(item: &str, location: &str) -> String {
    format!("{item} @ {location}")
}

/// A category's or supplier's name as it is matched: without its case or any spaces.
pub(crate) fn group_key(name: &str) -> String {
    name.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

/// Whether a key is among one kind of word in any language.
pub(crate) fn is_known_word(key: &str, kind: fn(&Language) -> &str) -> bool {
    LANGUAGES.iter().any(|language| kind(language).split_whitespace().any(|word| word == key))
}

/// The code in a text that has an item's code and its name, as `[A12] Mug`, `A12 - Mug` or `A12 (Mug)`.
pub(crate) fn code_before_name(text: &str) -> Option<&str> {
    let is_code =
        |code: &&str| code.len() >= 3 && code.contains(char::is_numeric) && !code.contains(' ');
    match text.strip_prefix('[') {
        Some(rest) => Some(rest.split_once("] ")?.0),
        None => [" - ", " ("]
            .into_iter()
            .find_map(|mark| Some(text.split_once(mark)?.0).filter(is_code)),
    }
}
