//! Numbers as spreadsheets write them.

use padic_cf_core::BigInt;

const NOT_A_NUMBER: &str = "it is not a number";

/// The number with a point, no exponent, no separators and no needless zeros; or else why it cannot be had.
pub(super) fn normalise(text: &str, is_integer: bool, has_decimal_commas: bool) -> Result<String, &'static str> {
    let text = text.replace([' ', '\u{a0}', '\u{202f}', '\'', '’', '_'], "").replace('−', "-");
    let (sign, text) = text.strip_prefix('-').map_or(("", text.trim_start_matches('+')), |rest| ("-", rest));
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa.into(), exponent.parse::<i16>().map_err(|_| NOT_A_NUMBER)?),
        None => (without_groups(text, is_integer, has_decimal_commas), 0),
    };
    let (whole, fraction) = mantissa.split_once([',', '.']).unwrap_or((&mantissa, ""));
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(NOT_A_NUMBER);
    }
    // R writes 100000 as 1e+05, and keeps 15 digits.
    let zeros = usize::try_from(exponent).ok().and_then(|exponent| exponent.checked_sub(fraction.len()));
    if let Some(zeros) = zeros.filter(|zeros| text.contains('e') && digits.len() + zeros <= 15) {
        return normalise(&format!("{sign}{digits}{}", "0".repeat(zeros)), is_integer, has_decimal_commas);
    }
    // The digits must reach the units, or some have been lost.
    let places = fraction.len().checked_add_signed(-isize::from(exponent)).ok_or("a spreadsheet has rounded it")?;
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let whole = Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
    Ok(format!("{sign}{whole}.{}", fraction.trim_end_matches('0')).trim_end_matches('.').into())
}

/// Whether one normalised decimal is another with fewer places, rounded either way.
pub(crate) fn is_rounding(short: &str, long: &str) -> bool {
    let places = |text: &str| text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let scaled = |text: &str| text.replace('.', "").parse::<BigInt>().ok();
    let Some((dropped, (short, long))) = places(long).checked_sub(places(short)).zip(scaled(short).zip(scaled(long)))
    else {
        return false;
    };
    let unit = num_traits::pow(BigInt::from(10), dropped);
    (short * &unit - long).magnitude() < unit.magnitude()
}

/// In an integer, three digits after a mark can only be thousands. In a decimal, they are if the other mark follows.
fn without_groups(text: &str, is_integer: bool, has_decimal_commas: bool) -> String {
    let marks = if has_decimal_commas { ['.', ','] } else { [',', '.'] };
    let separates_groups = |&mark: &char| {
        let may = is_integer || (mark == marks[0] && text.contains(marks[1]));
        let has_three_digits = |group: &str| group.split(marks).next().is_some_and(|digits| digits.len() == 3);
        may && text.contains(mark) && !text.starts_with('0') && text.split(mark).skip(1).all(has_three_digits)
    };
    marks.into_iter().find(separates_groups).map_or(text.into(), |mark| text.replace(mark, ""))
}

#[test]
fn spreadsheet_numerals_have_their_plain_values() {
    for (text, is_integer, has_decimal_commas, expected) in [
        ("1,009", true, false, Ok("1009")),
        ("1.009", true, true, Ok("1009")),
        ("1 000 003", true, true, Ok("1000003")),
        ("5.00", true, false, Ok("5")),
        ("1.009E+03", true, false, Ok("1009")),
        ("1e+05", true, false, Ok("100000")),
        ("1.2e+29", true, false, Err("a spreadsheet has rounded it")),
        ("1.2E+29", true, false, Err("a spreadsheet has rounded it")),
        ("1.009", false, true, Ok("1.009")),
        ("−1.234,500", false, true, Ok("-1234.5")),
        ("1,234.500", false, false, Ok("1234.5")),
        ("1E-04", false, false, Ok("0.0001")),
        ("#DIV/0!", false, false, Err(NOT_A_NUMBER)),
    ] {
        assert_eq!(normalise(text, is_integer, has_decimal_commas), expected.map(String::from), "{text}");
    }
}
