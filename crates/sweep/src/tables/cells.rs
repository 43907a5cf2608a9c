//! Appending short cells. A copy of fixed length that is then cut back is far cheaper than one of any length.

use num_bigint::{BigInt, BigUint};
use num_traits::{CheckedSub, Signed, ToPrimitive};

const PADDED: usize = 32;
const NINE_DIGITS: u64 = 1_000_000_000;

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

/// The three digits of each number below 1000, and then how many of them are leading zeros.
static GROUPS: [[u8; 4]; 1000] = {
    let (mut groups, mut n) = ([[0; 4]; 1000], 0);
    while n < 1000 {
        let zeros = (n < 100) as u8 + (n < 10) as u8;
        groups[n] = [b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8, zeros];
        n += 1;
    }
    groups
};

#[inline(always)]
pub(super) fn put_count(n: u64, output: &mut Vec<u8>) {
    if n >= 1000 {
        return put_long_count(n, output);
    }
    let group = GROUPS[n as usize];
    let zeros = group[3] & 3;
    put_start((u32::from_le_bytes(group) >> (8 * zeros)).to_le_bytes(), 3 - usize::from(zeros), output);
}

#[inline(never)]
fn put_long_count(n: u64, output: &mut Vec<u8>) {
    put_count(n / 1000, output);
    put_last_digits(n, output);
}

/// The last three, with any zeros.
#[inline(always)]
fn put_last_digits(n: u64, output: &mut Vec<u8>) {
    put_start(GROUPS[(n % 1000) as usize], 3, output);
}

/// Writes the values of one variable. Long ones mostly share all but their last digits with the one before.
#[derive(Clone, Default)]
pub(super) struct Decimals {
    /// The size of the last long value with its last nine digits made zero, and the digits before those.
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
        let low = n.checked_sub(&self.rounded).and_then(|low| low.to_u64()).filter(|&low| low < NINE_DIGITS);
        let low = low.unwrap_or_else(|| {
            let low = n % NINE_DIGITS;
            (self.rounded, self.high_digits) = (n - &low, (n / NINE_DIGITS).to_string());
            low.to_u64().unwrap_or_default()
        });
        output.extend_from_slice(self.high_digits.as_bytes());
        [low / 1_000_000, low / 1000, low].into_iter().for_each(|n| put_last_digits(n, output));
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
