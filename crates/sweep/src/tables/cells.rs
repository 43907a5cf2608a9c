//! Appending short cells. A copy of fixed length that is then cut back is far cheaper than one of any length.

use num_traits::ToPrimitive;
use padic_cf_core::BigInt;

const PADDED: usize = 32;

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
pub(super) fn put_count(n: u64, output: &mut Vec<u8>) {
    if n >= 100_000_000 {
        return output.extend_from_slice(itoa::Buffer::new().format(n).as_bytes());
    }
    // Splits into fours, twos and single digits, with the parts side by side in one word.
    let fours = (n / 10_000) | (n % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x7F_0000_007F;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000F_000F_000F_000F;
    let digits = tens | (twos - 10 * tens) << 8;
    let zeros = (digits | 1 << 56).trailing_zeros() / 8;
    put_start(((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes(), 8 - zeros as usize, output);
}

#[inline(always)]
pub(super) fn put_integer(n: &BigInt, output: &mut Vec<u8>) {
    let Some(word) = n.to_i64() else { return output.extend_from_slice(n.to_string().as_bytes()) };
    if word < 0 {
        output.push(b'-');
    }
    put_count(word.unsigned_abs(), output);
}

#[test]
fn integers_are_written_as_the_library_writes_them() {
    let near_powers = (0..19).flat_map(|exponent| [-1, 0, 1].map(|offset| 10i64.pow(exponent) + offset));
    for n in (0..20_000).chain((0..10_000).map(|high| 10_001 * high)).chain(near_powers).chain([i64::MIN, -7]) {
        let mut output = Vec::new();
        put_integer(&n.into(), &mut output);
        assert_eq!(output, n.to_string().as_bytes());
    }
}
