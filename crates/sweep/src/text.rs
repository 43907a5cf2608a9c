//! Text as editors and spreadsheets save it.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// UTF-16, if the first bytes are that. Without a byte-order mark it shows by its zero bytes.
pub(crate) fn wide_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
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
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}
