//! Reading decimal numerals: `12`, `0.25`, `1e6`, `1_000`, and the repeating `0.1(6)`.

use super::budget::too_many_digits;
use super::lexer::Lexer;
use super::numeral::Numeral;
use crate::arithmetic::integer::parse_decimal;
use crate::error::Result;
use crate::limits::MAX_DIGITS;

/// Ways to mark the digits that repeat.
const REPEAT_MARKS: [(&str, &str); 3] = [("(", ")"), (r"\overline{", "}"), (r"\bar{", "}")];

impl<'a> Lexer<'a> {
    pub fn numeral(&mut self) -> Result<Numeral> {
        let start = self.offset;
        let mut digits = self.digits()?;
        let (mut exponent, has_point) = (0, self.accept("."));
        if has_point {
            let fraction = self.take_while(|c| c.is_ascii_digit() || c == '_').replace('_', "");
            exponent = -(fraction.len() as i64);
            digits += &fraction;
        }
        let repeated = if has_point { self.repeated_digits()? } else { "" };
        if digits.len() + repeated.len() == 0 || self.rest().starts_with('.') {
            return Err(self.error_at(start, "write a decimal with digits and one point, as in 0.25 or 0.1(6)"));
        }
        if repeated.is_empty() {
            exponent += self.power_of_ten()?;
        }
        if ((digits.len() + repeated.len()) as u64).max(exponent.unsigned_abs()) > MAX_DIGITS {
            return Err(too_many_digits());
        }
        let mut value = parse_decimal(digits.as_bytes());
        if !repeated.is_empty() {
            value = parse_decimal((digits + repeated).as_bytes()) - value;
        }
        Ok(Numeral { digits: value, exponent, repeating: repeated.len() as u64 })
    }

    fn digits(&mut self) -> Result<String> {
        let (start, digits) = (self.offset, self.take_while(|c| c.is_ascii_digit() || c == '_'));
        if digits.rsplit_once('_').is_some_and(|(_, last)| last.len() < 3) {
            let problem = "this `_` may mark a base, as in 101_2; write the number in decimal, as in 1012 or 1_012";
            return Err(self.error_at(start, problem));
        }
        Ok(digits.replace('_', ""))
    }

    fn repeated_digits(&mut self) -> Result<&'a str> {
        let spaced = self.rest().trim_start_matches(' ');
        let marked = REPEAT_MARKS.iter().find_map(|(open, close)| {
            let inside = spaced.strip_prefix(open)?;
            let (digits, rest) = inside.split_at(inside.find(|c: char| !c.is_ascii_digit())?);
            Some((digits, rest.strip_prefix(close).filter(|_| !digits.is_empty())?))
        });
        let Some((digits, rest)) = marked else { return Ok("") };
        if self.rest().starts_with(' ') && spaced.starts_with('(') {
            let problem = "write 0.1(6) with no space for a repeating decimal, or 0.1*(6) for a product";
            return Err(self.error_at(self.offset, problem));
        }
        self.offset += self.rest().len() - rest.len();
        Ok(digits)
    }

    /// The exponent after `e`, or after Mathematica's `*^`.
    fn power_of_ten(&mut self) -> Result<i64> {
        let Some(signed) = self.rest().strip_prefix(['e', 'E']).or(self.rest().strip_prefix("*^")) else {
            return Ok(0);
        };
        let unsigned = signed.strip_prefix(['+', '-', '−']).unwrap_or(signed);
        if !unsigned.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(0);
        }
        self.offset += self.rest().len() - unsigned.len();
        let size = i64::from(self.digits()?.parse::<u32>().map_err(|_| too_many_digits())?);
        Ok(if signed.starts_with(['-', '−']) { -size } else { size })
    }
}
