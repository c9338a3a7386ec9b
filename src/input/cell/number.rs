//! Numbers typed as text, in any usual style.

use super::text::trimmed;
use crate::input::schema::CURRENCIES;

/// Which mark stands before the decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Digits {
    /// With the decimal mark that the spelling proves, if it proves one.
    Clear(f64, Option<Mark>),
    /// Such as `1.200`: its value if `mark` is the decimal mark, and if it separates thousands.
    Unclear { mark: Mark, as_decimal: f64, as_thousands: f64 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Typed {
    pub digits: Digits,
    pub is_percent: bool,
    pub currency: Option<&'static str>,
}

/// Each spelling with its currency, the longest first.
static SPELLINGS: std::sync::LazyLock<Vec<(&str, &str)>> = std::sync::LazyLock::new(|| {
    let pairs = |all: &'static str| {
        all.split_whitespace().map(move |one| (one, all.split_whitespace().next().unwrap_or(one)))
    };
    let mut spellings: Vec<_> = CURRENCIES.split(',').flat_map(pairs).collect();
    spellings.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len()));
    spellings
});

/// The currency that a heading or a number format names.
pub(crate) fn currency_in(text: &str) -> Option<&'static str> {
    if text.is_empty() {
        return None;
    }
    // In a number format, `[$` only opens a currency or a locale.
    let text = text.replace("[$", "[");
    let is_named = |spelling: &str| {
        if spelling.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            let mut words = text.split(|c: char| !c.is_alphabetic());
            spelling.len() == 3 && words.any(|word| word.eq_ignore_ascii_case(spelling))
        } else {
            text.contains(spelling)
        }
    };
    SPELLINGS.iter().find(|spelling| is_named(spelling.0)).map(|spelling| spelling.1)
}

fn strip_currency(text: &str) -> Option<(&str, &'static str)> {
    // Without its cents, an amount of rand looks like a code.
    let has_cents = |amount: &&str| {
        amount.starts_with(|c: char| c.is_ascii_digit() || c == ' ')
            && amount.rfind(['.', ',']).is_some_and(|mark| mark + 3 == amount.len())
    };
    if let Some(amount) = text.strip_prefix('R').filter(has_cents) {
        return Some((amount, "ZAR"));
    }
    SPELLINGS.iter().find_map(|&(spelling, currency)| {
        let is_it =
            |part: Option<&str>| part.is_some_and(|part| part.eq_ignore_ascii_case(spelling));
        let rest = text.len().checked_sub(spelling.len())?;
        if is_it(text.get(..spelling.len())) {
            Some((&text[spelling.len()..], currency))
        } else {
            is_it(text.get(rest..)).then(|| (&text[..rest], currency))
        }
    })
}

/// The plain form of a character that an East Asian keyboard typed at full width.
fn narrowed(c: char) -> Option<char> {
    matches!(c, '！'..='～').then(|| char::from((u32::from(c) - 0xFEE0) as u8))
}

pub(crate) fn parse_number(text: &str) -> Option<Typed> {
    if text.contains(|c| narrowed(c).is_some()) {
        return parse_number(&text.chars().map(|c| narrowed(c).unwrap_or(c)).collect::<String>());
    }
    const MINUS: [char; 3] = ['-', '−', '–'];
    let mut rest = trimmed(text).trim_start_matches('\'');
    let (mut sign, mut is_percent, mut currency) = (None, false, None);
    let is_bare = |text: &str| {
        text.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',')
            && text.ends_with(|c: char| c.is_ascii_digit())
    };
    while !is_bare(rest) {
        let negative = (rest.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')))
            .or_else(|| rest.strip_prefix(MINUS))
            .or_else(|| rest.strip_suffix(MINUS));
        // In `12,-` the dash stands for no cents.
        let whole = [",-", ".-", ",–", ".–"].iter().find_map(|end| rest.strip_suffix(end));
        rest = trimmed(if let Some(inner) = whole {
            inner
        } else if let Some(inner) = negative.filter(|_| sign.is_none()) {
            sign = Some(-1.0);
            inner
        } else if let Some(inner) = rest.strip_prefix('+').filter(|_| sign.is_none()) {
            sign = Some(1.0);
            inner
        } else if let Some(inner) = rest.strip_suffix('%').filter(|_| !is_percent) {
            is_percent = true;
            inner
        } else {
            let (inner, found) = strip_currency(rest)?;
            currency = Some(found);
            inner
        });
    }
    let sign = sign.unwrap_or(1.0);
    let digits = match unsigned(rest)? {
        Digits::Clear(value, mark) => Digits::Clear(sign * value, mark),
        // Where these signs are at home, a comma separates thousands.
        Digits::Unclear { mark: Mark::Comma, as_thousands, .. }
            if matches!(currency, Some("$" | "£" | "¥" | "₹")) && !trimmed(text).ends_with('$') =>
        {
            Digits::Clear(sign * as_thousands, None)
        }
        Digits::Unclear { mark, as_decimal, as_thousands } => Digits::Unclear {
            mark,
            as_decimal: sign * as_decimal,
            as_thousands: sign * as_thousands,
        },
    };
    Some(Typed { digits, is_percent, currency })
}

/// Such as `12 pcs` or `2.5 kg`: the number, and the one word after it.
pub(crate) fn split_measure(text: &str) -> Option<(&str, &str)> {
    let (number, measure) = text.split_once(' ')?;
    let measure = measure.trim().trim_end_matches('.');
    let is_word =
        (1..=8).contains(&measure.chars().count()) && measure.chars().all(char::is_alphabetic);
    (is_word && parse_number(number).is_some_and(|typed| typed.currency.is_none()))
        .then_some((number, measure))
}

fn unsigned(text: &str) -> Option<Digits> {
    let all_digits =
        |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    if all_digits(text) {
        return Some(Digits::Clear(text.parse().ok()?, None));
    }
    if text.contains(['e', 'E']) {
        return Some(Digits::Clear(text.replacen(',', ".", 1).parse().ok()?, None));
    }
    let (at, last) = text.char_indices().rfind(|(_, c)| !c.is_ascii_digit())?;
    let (whole, tail) = (&text[..at], &text[at + last.len_utf8()..]);
    let (mark, other) = match last {
        '.' => (Mark::Point, Mark::Comma),
        ',' => (Mark::Comma, Mark::Point),
        _ => return Some(Digits::Clear(grouped(text)?.parse().ok()?, None)),
    };
    if whole.contains(last) {
        return Some(Digits::Clear(grouped(text)?.parse().ok()?, Some(other)));
    }
    let plain =
        if whole.is_empty() || all_digits(whole) { whole.to_owned() } else { grouped(whole)? };
    let as_decimal = format!("0{plain}.{tail}").parse().ok()?;
    Some(match grouped(text) {
        Some(digits) => Digits::Unclear { mark, as_decimal, as_thousands: digits.parse().ok()? },
        None => Digits::Clear(as_decimal, Some(mark)),
    })
}

/// The digits of a whole number in groups of three, or of two and then three as in India.
fn grouped(text: &str) -> Option<String> {
    let separator = text.chars().find(|c| !c.is_ascii_digit())?;
    let groups: Vec<&str> = text.split(separator).collect();
    let [first, middle @ .., last] = &groups[..] else { return None };
    let is_grouped = (separator.is_whitespace()
        || matches!(separator, '.' | ',' | '\'' | '’' | '_'))
        && groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size));
    is_grouped.then(|| groups.concat())
}

/// The decimal marks that a column or a file has shown.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Evidence {
    point: bool,
    comma: bool,
}

impl Evidence {
    pub(crate) const POINT: Self = Self { point: true, comma: false };
    pub(crate) const COMMA: Self = Self { point: false, comma: true };

    pub(crate) fn note(&mut self, typed: &Typed) {
        self.point |= matches!(typed.digits, Digits::Clear(_, Some(Mark::Point)));
        self.comma |= matches!(typed.digits, Digits::Clear(_, Some(Mark::Comma)));
    }

    /// A column's own evidence counts first, even when it is mixed.
    pub(crate) fn or(self, wider: Self) -> Self {
        if self.point || self.comma { self } else { wider }
    }

    /// `None` if the digits are unclear and the evidence does not settle them.
    pub(crate) fn settle(self, digits: Digits) -> Option<f64> {
        match digits {
            Digits::Clear(value, _) => Some(value),
            Digits::Unclear { .. } if self.point == self.comma => None,
            Digits::Unclear { mark, as_decimal, as_thousands } => {
                Some(if (mark == Mark::Point) == self.point { as_decimal } else { as_thousands })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::for_seeds;

    fn alone(text: &str) -> Option<f64> {
        Evidence::default().settle(parse_number(text)?.digits)
    }

    #[test]
    fn reads_the_usual_spellings() {
        for (text, value) in [
            ("$35.10\u{a0}", 35.1),
            ("80.000,00 €", 80_000.0),
            ("1'234.5", 1234.5),
            ("1\u{202f}234", 1234.0),
            ("(12.50)", -12.5),
            ("-$3", -3.0),
            ("$(3)", -3.0),
            ("3-", -3.0),
            ("USD 7", 7.0),
            ("R1 098,31", 1098.31),
            ("IQD 82856", 82_856.0),
            ("7 eur", 7.0),
            ("1,20,000", 120_000.0),
            ("1.2E+03", 1200.0),
            (".5", 0.5),
            ("0,125", 0.125),
            ("1234.567", 1234.567),
            ("$80,000", 80_000.0),
            ("CHF 12.–", 12.0),
            ("1.200.000", 1_200_000.0),
            ("−4,5 zł", -4.5),
            ("３５．１", 35.1),
            ("￥１，２００", 1200.0),
        ] {
            assert_eq!(alone(text), Some(value), "{text}");
        }
    }

    #[test]
    fn refuses_what_is_no_number() {
        for text in [
            "",
            "-",
            "12-15",
            "1.2.3",
            "12 5",
            "1,23,4",
            "ten",
            "R100",
            "5k",
            "--5",
            "inf",
            "NaN",
            "1/2",
            "3 boxes",
            "12.5.2026",
            "1.200",
            "1,200 €",
        ] {
            assert_eq!(alone(text), None, "{text}");
        }
    }

    #[test]
    fn any_styled_number_is_read_right_or_left_open() {
        for_seeds(3000, |random| {
            let styles = [
                (",", '.'),
                (".", ','),
                (" ", ','),
                ("'", '.'),
                ("\u{a0}", '.'),
                ("", ','),
                ("", '.'),
            ];
            let (thousands, decimal) = random.choice(styles).unwrap();
            let (figures, places) = (random.u32(1..11), random.usize(0..5));
            let whole = random.u64(..10_u64.pow(figures)).to_string();
            let decimals: String = (0..places).map(|_| random.digit(10)).collect();
            let groups: Vec<&str> = whole
                .as_bytes()
                .rchunks(3)
                .rev()
                .map(|g| std::str::from_utf8(g).unwrap())
                .collect();
            let body = groups.join(thousands)
                + &if places > 0 { format!("{decimal}{decimals}") } else { String::new() };
            let (before, after, sign) = random
                .choice([("", "", 1.0), ("€", "", 1.0), ("(", " EUR)", -1.0), (" -", " ", -1.0)])
                .unwrap();
            let expected = sign * format!("{whole}.{decimals}0").parse::<f64>().unwrap();

            let digits = parse_number(&format!("{before}{body}{after}")).unwrap().digits;
            assert!(Evidence::default().settle(digits).is_none_or(|value| value == expected));
            assert_eq!(
                Evidence { point: decimal == '.', comma: decimal == ',' }.settle(digits),
                Some(expected)
            );
        });
    }

    #[test]
    fn no_text_makes_it_panic() {
        let alphabet: Vec<char> = "0123456789.,'’ -−+()%$€eEkrłµ\u{a0}".chars().collect();
        for_seeds(5000, |random| {
            let text: String =
                (0..random.usize(..9)).map(|_| alphabet[random.usize(..alphabet.len())]).collect();
            assert!(alone(&text).is_none_or(|value| !value.is_nan()));
        });
    }
}
