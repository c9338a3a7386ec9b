//! The periods of a history: dates in the usual spellings, or plain labels.

use std::sync::LazyLock;

use jiff::ToSpan;
use jiff::civil::{Date, ISOWeekDate, Weekday};

use crate::forecast::{Step, days_after};
use crate::input::schema::{ENGLISH, LANGUAGES, WEEKDAYS};
use crate::sheet::EPOCH;

/// What one cell says on its own.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stamp {
    Day(Date),
    /// Such as `01/02/2026`: the date with the day first and with the month first, where valid.
    Slashed {
        day_first: Option<Date>,
        month_first: Option<Date>,
    },
    /// Such as `Week 3`.
    Label(String),
}

pub(crate) fn from_days(days: f64) -> Option<Date> {
    EPOCH.checked_add(jiff::Span::new().try_days(days.floor() as i64).ok()?).ok()
}

fn date(year: u32, month: u32, day: u32) -> Option<Date> {
    let year = match year {
        0..70 => year + 2000,
        70..100 => year + 1900,
        1900..2200 => year,
        _ => return None,
    };
    Date::new(year as i16, i8::try_from(month).ok()?, i8::try_from(day).ok()?).ok()
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Year(u32),
    Number(u32),
    Month(u32),
    WeekMark,
}

/// From 1 to 12, for a month's name or its start, in small letters.
pub(crate) fn month_named(word: &str) -> Option<u32> {
    // Asked of many cells that are no dates, so the months are split once.
    static MONTHS: LazyLock<Vec<(u32, &str)>> = LazyLock::new(|| {
        let months = LANGUAGES.iter().flat_map(|language| (1..).zip(language.months.split(", ")));
        months.flat_map(|(month, names)| names.split(' ').map(move |name| (month, name))).collect()
    });
    let is_long = word.chars().count() >= 3;
    MONTHS.iter().filter(|month| is_long && month.1.starts_with(word)).map(|month| month.0).min()
}

/// For the first letters of a heading, where "Outlet" must not pass for Portuguese October.
pub(crate) fn is_english_month(word: &str) -> bool {
    ENGLISH.months.split(", ").any(|name| starts_one_of(word, name))
}

fn starts_one_of(word: &str, names: &str) -> bool {
    word.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(word))
}

fn part(word: &str) -> Option<Option<Part>> {
    const DAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
    Some(match word.parse() {
        Ok(number) if word.len() == 4 => Some(Part::Year(number)),
        Ok(number) => Some(Part::Number(number)),
        _ if matches!(word, "w" | "wk" | "week" | "cw" | "kw") => Some(Part::WeekMark),
        _ if matches!(word, "st" | "nd" | "rd" | "th" | "of" | "de" | "del")
            || starts_one_of(word, DAYS) =>
        {
            None
        }
        _ => Some(Part::Month(month_named(word)?)),
    })
}

/// A time of day, and all that follows it, says nothing about the period.
pub(crate) fn without_time(text: &str) -> &str {
    let follows_an_hour = |&(at, mark): &(usize, char)| {
        let before = text[..at].trim_end_matches(|c: char| c.is_ascii_digit());
        mark == ':'
            || (matches!(mark, 'h' | '時' | '时') && before.len() < at && before.ends_with(' '))
    };
    text.char_indices().find(follows_an_hour).map_or(text, |(at, _)| {
        text[..at].trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('T')
    })
}

/// With the period that the text names: `2026-01` is a whole month.
fn as_date(text: &str) -> Option<(Stamp, Period)> {
    let day = without_time(text).to_lowercase();
    if day.contains('年') {
        return spelt(&day.split('日').next()?.replace(['年', '月'], "-"));
    }
    // Some short names of days are those of months too, so these are tried last.
    let after_weekday = || {
        let (word, rest) = day.split_at(day.find(|c: char| !c.is_alphabetic())?);
        (word.len() >= 2 && WEEKDAYS.split(' ').any(|name| name.starts_with(word))).then_some(rest)
    };
    let before_weekday = || {
        let (rest, bracketed) = day.split_once(['(', '（'])?;
        bracketed
            .starts_with(['月', '火', '水', '木', '金', '土', '日', '周', '星'])
            .then_some(rest)
    };
    spelt(&day).or_else(|| {
        spelt(after_weekday().or_else(before_weekday)?).filter(|date| date.1 == Period::Day)
    })
}

/// For dates such as `26/03/02`, which the usual orders would spread over decades.
pub(crate) fn year_first(text: &str) -> Option<Date> {
    let numbers = without_time(text).trim().split(['/', '-', '.']).map(|part| part.parse().ok());
    match numbers.collect::<Option<Vec<u32>>>()?[..] {
        [year @ ..100, month, day] => date(year, month, day),
        _ => None,
    }
}

/// The first day of a month that is written as on a label, such as `08/27` or `Aug-27`.
pub(crate) fn month_and_short_year(text: &str) -> Option<Date> {
    let (month, year) = text.trim().split_once(['/', '-', '.', ' '])?;
    let month = month.parse().ok().or_else(|| month_named(&month.to_lowercase()))?;
    date(year.parse().ok().filter(|_| year.len() == 2)?, month, 1)
}

fn spelt(day: &str) -> Option<(Stamp, Period)> {
    use Part::{Month, Number, WeekMark, Year};
    let words = day.as_bytes().chunk_by(|a, b| {
        a.is_ascii_digit() == b.is_ascii_digit()
            && a.is_ascii_punctuation() == b.is_ascii_punctuation()
            && (*a == b' ') == (*b == b' ')
    });
    let words = words.filter(|word| !word[0].is_ascii_punctuation() && word[0] != b' ');
    let parts: Vec<Option<Part>> =
        words.map(|word| part(std::str::from_utf8(word).ok()?)).collect::<Option<_>>()?;
    let mut parts: Vec<Part> = parts.into_iter().flatten().collect();
    if parts.len() == 4 && parts[0] == WeekMark {
        parts.remove(0);
    }
    let monday = |year: u32, week: u32| {
        Some(ISOWeekDate::new(year as i16, i8::try_from(week).ok()?, Weekday::Monday).ok()?.date())
    };
    let day = match parts[..] {
        [Year(y), Number(m) | Month(m), Number(d)]
        | [Number(d), Month(m), Year(y) | Number(y)]
        | [Month(m), Number(d), Year(y) | Number(y)] => date(y, m, d),
        [Number(a), Number(b), Year(y) | Number(y)] => {
            return Some((
                Stamp::Slashed { day_first: date(y, b, a), month_first: date(y, a, b) },
                Period::Day,
            ));
        }
        [Year(y), Number(m) | Month(m)] | [Number(m) | Month(m), Year(y)] => date(y, m, 1),
        [Year(y), WeekMark, Number(w)] | [WeekMark, Number(w), Year(y)] => monday(y, w),
        [Number(packed @ 19_000_101..)] => date(packed / 10_000, packed / 100 % 100, packed % 100),
        // A date that has lost its format.
        [Number(days @ 30_000..70_000)] => from_days(f64::from(days)),
        _ => None,
    };
    let period = match parts[..] {
        [_, _] => Period::Month,
        _ if parts.contains(&WeekMark) => Period::Week,
        _ => Period::Day,
    };
    Some((Stamp::Day(day?), period))
}

/// The last day of the day, week or month that a date's text names, which starts on `first`.
pub(crate) fn last_day_named(text: &str, first: Date) -> Date {
    let period = as_date(text).map_or(Period::Day, |(_, period)| period);
    days_after(period.step().after(first, 1), -1)
}

/// A label, and not a date, as retail calendars start their years and weeks in many ways.
pub(crate) fn in_year(period: &str, year: &str) -> String {
    format!("{period} of year {year}")
}

impl Stamp {
    pub fn parse(text: &str) -> Self {
        as_date(text).map_or_else(|| Self::Label(text.to_owned()), |(stamp, _)| stamp)
    }

    /// Its day, given the order of slashed dates. With none given, both orders must agree.
    pub fn day(&self, is_day_first: Option<bool>) -> Option<Date> {
        match (self, is_day_first) {
            (&Self::Day(day), _) => Some(day),
            (&Self::Slashed { day_first, .. }, Some(true)) => day_first,
            (&Self::Slashed { month_first, .. }, Some(false)) => month_first,
            (&Self::Slashed { day_first, month_first }, None) => {
                day_first.xor(month_first).or(day_first.filter(|_| day_first == month_first))
            }
            (Self::Label(_), _) => None,
        }
    }

    pub fn is_yearless(&self) -> bool {
        let is_year = |digits: &str| digits.len() == 4;
        matches!(self, Self::Label(text) if !text.split(|c: char| !c.is_ascii_digit()).any(is_year))
    }

    pub fn is_label(&self) -> bool {
        matches!(self, Self::Label(_))
    }
}

/// Whether slashed dates have the day first. `Err` holds the position of a date in doubt.
pub(crate) fn is_day_first<'a>(stamps: impl Iterator<Item = &'a Stamp>) -> Result<bool, usize> {
    let (mut only_day, mut only_month, mut open) = (None, None, None);
    for (at, stamp) in stamps.enumerate() {
        match stamp {
            Stamp::Slashed { day_first: Some(_), month_first: None } => {
                only_day = only_day.or(Some(at))
            }
            Stamp::Slashed { day_first: None, month_first: Some(_) } => {
                only_month = only_month.or(Some(at))
            }
            Stamp::Slashed { day_first, month_first } if day_first != month_first => {
                open = open.or(Some(at))
            }
            _ => {}
        }
    }
    match (only_day, only_month, open) {
        (Some(one), Some(other), _) => Err(one.max(other)),
        (None, None, Some(open)) => Err(open),
        _ => Ok(only_month.is_none()),
    }
}

/// The median number of days between ascending dates.
pub(crate) fn usual_gap(days: &[Date]) -> Option<i32> {
    let mut gaps: Vec<i32> = days.windows(2).map(|pair| (pair[1] - pair[0]).get_days()).collect();
    gaps.sort_unstable();
    gaps.get(gaps.len() / 2).copied()
}

/// What the Period setting groups dates by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Period {
    Day,
    /// From Monday to Sunday.
    Week,
    Month,
}

impl Period {
    pub(crate) fn step(self) -> Step {
        match self {
            Self::Day => Step::DAY,
            Self::Week => Step::WEEK,
            Self::Month => Step::MONTH,
        }
    }

    pub(crate) fn most_days(self) -> i32 {
        match self {
            Self::Day => 1,
            Self::Week => 7,
            Self::Month => 31,
        }
    }

    pub(crate) fn start(self, day: Date) -> Date {
        match self {
            Self::Day => day,
            Self::Week => {
                day.saturating_sub(i64::from(day.weekday().to_monday_zero_offset()).days())
            }
            Self::Month => day.first_of_month(),
        }
    }

    /// Whether the first and the last period lack days on which these ascending dates would
    /// usually have a record. A shop that closes on Sundays has a whole week by Saturday.
    pub(crate) fn incomplete_ends(self, days: &[Date]) -> [bool; 2] {
        let Some(usual_gap) = usual_gap(days) else { return [false; 2] };
        let lacks = |edge: Date, direction: i32| {
            (usual_gap..31)
                .map(|offset| edge.saturating_add((direction * offset).days()))
                .take_while(|&day| self.start(day) == self.start(edge))
                .any(|day| {
                    usual_gap < 28 && days.iter().any(|seen| seen.weekday() == day.weekday())
                })
        };
        [lacks(days[0], -1), lacks(days[days.len() - 1], 1)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_usual_spellings() {
        for text in [
            "2026-02-02",
            "2026/2/2",
            "20260202",
            "2 Feb 2026",
            "02-Feb-26",
            "2 févr. 2026",
            "February 2nd, 2026",
            "Mon, 2 Feb 2026",
            "2026-02-02T14:30:00Z",
            "2026-02-02 14:30",
            "2026-W06",
            "Week of 2 Feb 2026",
            "46055",
            "2026年2月2日",
            "2026年2月2日(月) 10時30分",
            "2026/02/02(月)",
            "2 de febrero de 2026",
            "lun, 2 feb 2026",
            "mar. 2 févr. 2026 10h30",
            "Montag, 2. Februar 2026",
        ] {
            assert_eq!(Stamp::parse(text), Stamp::Day(jiff::civil::date(2026, 2, 2)), "{text}");
        }
        assert_eq!(Stamp::parse("Feb 2026"), Stamp::parse("2026-02"));
        assert_eq!(Stamp::parse("2026年2月"), Stamp::parse("2026-02"));
        assert_eq!(Stamp::parse("Mar 2026"), Stamp::parse("2026-03"));
        assert_eq!(Stamp::parse("Week 3"), Stamp::Label("Week 3".into()));
    }

    #[test]
    fn the_whole_column_settles_day_and_month() {
        let order = |texts: &[&str]| {
            is_day_first(texts.iter().map(|text| Stamp::parse(text)).collect::<Vec<_>>().iter())
        };
        assert_eq!(order(&["01/02/2026", "13/02/2026"]), Ok(true));
        assert_eq!(order(&["01/02/2026", "2/13/26"]), Ok(false));
        assert_eq!(order(&["01/01/2026", "01.02.2026"]), Err(1));
        assert_eq!(order(&["13/02/2026", "02/14/2026"]), Err(1));
    }

    #[test]
    fn a_closed_sunday_does_not_make_a_week_incomplete() {
        let open_days = |from: i8, to: i8| -> Vec<Date> {
            (from..=to)
                .map(|day| jiff::civil::date(2026, 2, day))
                .filter(|day| day.weekday() != Weekday::Sunday)
                .collect()
        };
        assert_eq!(Period::Week.incomplete_ends(&open_days(2, 21)), [false, false]);
        assert_eq!(Period::Week.incomplete_ends(&open_days(4, 20)), [true, true]);
    }
}
