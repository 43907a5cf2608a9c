//! What pasting leaves around a number or a list, and inside it.

use std::borrow::Cow;

use crate::error::{Error, Result};
use crate::limits::MAX_CHARACTERS;

/// The marks of LaTeX's mathematics mode. They count only as a pair around the whole text.
const WRAPPERS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), (r"\(", r"\)"), (r"\[", r"\]")];

pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}

/// A text within the limit on length, with the lines joined that end in a backslash.
pub(crate) fn joined(text: &str) -> Result<Cow<'_, str>> {
    if text.len() > MAX_CHARACTERS && text.chars().count() > MAX_CHARACTERS {
        return Err(Error::PastLimit { what: "the text", limit: format!("{MAX_CHARACTERS} characters") });
    }
    if !text.contains('\n') && !text.contains('\r') {
        return Ok(text.into());
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut lines = text.split("\\\n");
    let first = lines.next().unwrap_or_default().to_owned();
    // Mathematica indents the rest of a wrapped integer.
    Ok(lines.fold(first, |whole, line| whole + line.trim_start_matches([' ', '\t'])).into())
}

/// The text without blanks, wrappers and a closing semicolon, and the offset at which that starts.
pub(super) fn unwrapped(text: &str) -> (usize, &str) {
    let statement = text.trim_matches(is_blank).trim_end_matches(';').trim_end_matches(is_blank);
    let inside = WRAPPERS.iter().find_map(|(open, close)| statement.strip_prefix(open)?.strip_suffix(close));
    let inner = inside.unwrap_or(statement).trim_matches(is_blank);
    (inner.as_ptr().addr() - text.as_ptr().addr(), inner)
}
