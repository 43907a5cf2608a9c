//! Lists and ranges as people type them on a command line.

use padic_cf_core::{BigInt, Expression, Floor};

/// The items between the commas that are outside all brackets. A `cycle:` keeps the floor functions that follow it.
pub(crate) fn split_list(text: &str) -> Vec<String> {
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

/// Whether a text was probably meant as a range: `1..100`, `1:100`, `1 to 100`, or `1-100` with a rise.
///
/// Only a numeral or a power of 10 counts as an end, so `10^30-1` and `1-5^24` are arithmetic.
pub(crate) fn looks_like_range(text: &str) -> bool {
    let end = |text: &str| -> Option<BigInt> {
        let digits = text.trim().trim_start_matches(['-', '−']).replacen("10^", "", 1).replacen("10**", "", 1);
        let is_numeral = digits.len() < 100 && digits.chars().all(|c| c.is_ascii_digit() || "_e".contains(c));
        is_numeral.then(|| text.parse::<Expression>().ok()?.to_integer().ok())?
    };
    let after_sign = text.char_indices().skip(1).find(|(_, c)| "-−–—".contains(*c));
    let rises = after_sign.is_some_and(|(at, dash)| {
        end(&text[..at]).and_then(|from| Some(from < end(&text[at + dash.len_utf8()..])?)) == Some(true)
    });
    let starts_with_end = |mark: &&str| text.split_once(mark).is_some_and(|(from, _)| end(from).is_some());
    rises || ["..", "…", ":", " to "].iter().any(starts_with_end) || text.starts_with("range(")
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
