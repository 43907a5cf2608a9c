//! Appending short cells. A copy of fixed length that is then cut back is far cheaper than one of any length.

use num_bigint::{BigInt, BigUint};
use num_traits::{CheckedSub, Signed, ToPrimitive};

const PADDED: usize = 32;
const EIGHT_DIGITS: u64 = 100_000_000;
const ASCII_ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// Text that is written many times.
pub(super) struct Fixed {
    text: String,
    padded: [u8; PADDED],
}

impl Fixed {
    pub fn new(text: String) -> Self {
        Self { padded: std::array::from_fn(|index| text.as_bytes().get(index).copied().unwrap_or(0)), text }
    }

    #[inline(always)]
    pub fn put(&self, output: &mut Vec<u8>) {
        match self.text.len() {
            length @ ..=PADDED => put_start(self.padded, length, output),
            _ => output.extend_from_slice(self.text.as_bytes()),
        }
    }
}

#[inline(always)]
fn put_start<const N: usize>(bytes: [u8; N], length: usize, output: &mut Vec<u8>) {
    let end = output.len() + length;
    output.extend_from_slice(&bytes);
    output.truncate(end);
}

#[inline(always)]
pub(super) fn put_text(text: &str, output: &mut Vec<u8>) {
    match *text.as_bytes() {
        [] => {}
        [byte] => output.push(byte),
        ref bytes => output.extend_from_slice(bytes),
    }
}

/// The eight digits of n < `EIGHT_DIGITS`, one in each byte from the lowest.
#[inline(always)]
fn digits(n: u64) -> u64 {
    // Splits into fours, twos and single digits, with the parts side by side in one word.
    let fours = (n / 10_000) | (n % 10_000) << 32;
    let hundreds = fours.wrapping_mul(10_486) >> 20 & 0x7F_0000_007F;
    let twos = hundreds | fours.wrapping_sub(100 * hundreds) << 16;
    let tens = twos.wrapping_mul(103) >> 10 & 0x000F_000F_000F_000F;
    tens | twos.wrapping_sub(10 * tens) << 8
}

#[inline(always)]
pub(super) fn put_count(n: u64, output: &mut Vec<u8>) {
    if n >= EIGHT_DIGITS {
        return put_long_count(n, output);
    }
    let zeros = (digits(n) | 1 << 56).trailing_zeros() / 8;
    put_start(((digits(n) | ASCII_ZEROS) >> (8 * zeros)).to_le_bytes(), 8 - zeros as usize, output);
}

#[inline(never)]
fn put_long_count(n: u64, output: &mut Vec<u8>) {
    put_count(n / EIGHT_DIGITS, output);
    output.extend_from_slice(&(digits(n % EIGHT_DIGITS) | ASCII_ZEROS).to_le_bytes());
}

/// Writes the values of one variable. Long ones mostly share all but their last digits with the one before.
#[derive(Clone, Default)]
pub(super) struct Decimals {
    /// The size of the last long value with its last eight digits made zero, and the digits before those.
    rounded: BigUint,
    high_digits: String,
}

impl Decimals {
    #[inline(always)]
    pub fn put(&mut self, n: &BigInt, output: &mut Vec<u8>) {
        if n.is_negative() {
            output.push(b'-');
        }
        match n.magnitude().to_u64() {
            Some(word) => put_count(word, output),
            None => self.put_long(n.magnitude(), output),
        }
    }

    #[inline(never)]
    fn put_long(&mut self, n: &BigUint, output: &mut Vec<u8>) {
        let low = n.checked_sub(&self.rounded).and_then(|low| low.to_u64()).filter(|&low| low < EIGHT_DIGITS);
        let low = low.unwrap_or_else(|| {
            let low = n % EIGHT_DIGITS;
            (self.rounded, self.high_digits) = (n - &low, (n / EIGHT_DIGITS).to_string());
            low.to_u64().unwrap_or_default()
        });
        output.extend_from_slice(self.high_digits.as_bytes());
        output.extend_from_slice(&(digits(low) | ASCII_ZEROS).to_le_bytes());
    }
}

#[test]
fn integers_are_written_as_the_library_writes_them() {
    let near_powers = (0..39).flat_map(|exponent| [-1, 0, 1, 7, -2].map(|offset| 10i128.pow(exponent) + offset));
    let mut decimals = Decimals::default();
    for n in (0..20_000).chain((0..10_000).map(|high| 10_001 * high)).chain(near_powers.flat_map(|n| [n, -n])) {
        let mut output = Vec::new();
        decimals.put(&n.into(), &mut output);
        assert_eq!(output, n.to_string().as_bytes());
    }
}
