//! Lists and ranges as people type them on a command line.

use padic_cf_core::{BigInt, Expression, Floor};

/// The items between the commas that are outside all brackets. A `cycle:` keeps the floor functions that follow it.
pub(super) fn split_list(text: &str) -> Vec<String> {
    let mut depth = 0i64;
    let is_separator = |character: char| {
        depth += i64::from("([{".contains(character)) - i64::from(")]}".contains(character));
        character == ',' && depth == 0
    };
    let mut items: Vec<String> = Vec::new();
    for item in text.split(is_separator).map(str::trim) {
        match items.last_mut() {
            Some(last) if last.to_lowercase().starts_with("cycle:") && item.parse::<Floor>().is_ok() => {
                *last += &format!(",{item}")
            }
            _ => items.push(item.into()),
        }
    }
    items
}

/// What stands between the ends of a range. The first that a text holds is taken.
const MARKS: [&str; 6] = ["..=", "...", "..", "…", ":", " to "];

/// The ends of a range such as `3..50`.
pub(super) fn ends_of_range(text: &str) -> Option<(&str, &str)> {
    let (from, to) = MARKS.iter().find_map(|mark| text.split_once(mark))?;
    [from, to].iter().all(|end| end.parse::<Expression>().is_ok()).then_some((from, to))
}

/// The ends of `1-100`, which is a difference, but was probably meant as a range since it rises.
///
/// Only a numeral or a power of 10 counts as an end, so `10^30-1` and `1-5^24` are arithmetic.
pub(super) fn ends_of_rise(text: &str) -> Option<(&str, &str)> {
    let (at, dash) = text.char_indices().skip(1).find(|(_, c)| "-−–—".contains(*c))?;
    let (from, to) = (&text[..at], &text[at + dash.len_utf8()..]);
    (numeral(from)? < numeral(to)?).then_some((from, to))
}

fn numeral(text: &str) -> Option<BigInt> {
    let digits = text.trim().trim_start_matches(['-', '−']).replacen("10^", "", 1).replacen("10**", "", 1);
    let is_numeral = digits.len() < 100 && digits.chars().all(|c| c.is_ascii_digit() || "_e".contains(c));
    is_numeral.then(|| text.parse::<Expression>().ok()?.to_integer().ok())?
}

/// Whether a text was probably meant as a range, in our spelling or another.
pub(super) fn looks_like_range(text: &str) -> bool {
    let starts_with_end = |mark: &&str| text.split_once(mark).is_some_and(|(from, _)| numeral(from).is_some());
    ends_of_rise(text).is_some() || MARKS.iter().any(starts_with_end) || text.starts_with("range(")
}

#[test]
fn a_range_is_told_from_arithmetic() {
    for text in ["1-100", "-50-50", "1 – 10^6", "1e3-1e6", "1..100", "1:100", "1:100:2", "3 to 97", "range(1, 9)"] {
        assert!(looks_like_range(text), "{text}");
    }
    for text in ["10^30-1", "1000000-1", "1-5^24", "-7", "1e-3", "1-sqrt(2)", "2^61-1", "0.5"] {
        assert!(!looks_like_range(text), "{text}");
    }
}
