//! Text as editors and spreadsheets save it.

use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

/// UTF-16, if the first bytes are that. Without a byte-order mark it shows by its zero bytes.
pub(crate) fn wide_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// What a file is, if its first bytes show it to be no text that we read.
pub fn foreign_format(start: &[u8]) -> Option<&'static str> {
    match start {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [1..=0x7F, 0, 0, 0, ..] | [0, 0, 0, 1..=0x7F, ..] => {
            Some("in the encoding UTF-32")
        }

        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => Some("a workbook, a document or a zip archive"),
        [0x1F, 0x8B, ..] | [0xFD, b'7', b'z', ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] => Some("compressed"),
        [b'{', b'\\', b'r', b't', b'f', ..] => Some("in rich text format"),
        _ => None,
    }
}

/// Refuses a file that [`foreign_format`] knows.
pub(crate) fn check_encoding(start: &[u8], path: &Path) -> Result<()> {
    foreign_format(start).map_or(Ok(()), |format| {
        Err(Error::BadInput(format!("{} is {format}, which we cannot read; save it as plain UTF-8", path.display())))
    })
}

/// Adds to an error in a file that its encoding, which had to be guessed, may be the cause.
pub(crate) fn blame_encoding(error: Error, bytes: &[u8]) -> Error {
    match error {
        Error::BadInput(message) if wide_encoding(bytes).is_none() && str::from_utf8(bytes).is_err() => {
            Error::BadInput(format!(
                "{message}\n  The file is not UTF-8, and was read as Windows-1252; if its encoding is another, save it as UTF-8."
            ))
        }
        error => error,
    }
}

/// UTF-8, or else Windows-1252. Another code page can garble only a comment, a title or a label.
pub(crate) fn decode_narrow(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    std::str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Into::into)
}

/// Decodes UTF-8, UTF-16 or Windows-1252, without byte-order marks and with `\n` for every line ending.
///
/// ```
/// assert_eq!(padic_cf_sweep::decode(b"\xff\xfe1\0\r\0\n\0"), "1\n");
/// ```
pub fn decode(bytes: &[u8]) -> String {
    let text = wide_encoding(bytes).map_or_else(|| decode_narrow(bytes), |encoding| encoding.decode(bytes).0);
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\x1a', '\0']);
    if !text.contains('\r') {
        return text.into();
    }
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}
