//! The bytes of a search in progress: little-endian words, then a checksum of them.
//!
//! They start with a version, so a later release can tell them from its own.

use num_bigint::BigInt;

const VERSION: u64 = 1;

fn checksum(words: &[[u8; 8]]) -> u64 {
    // Each round is a bijection, so a change in any one word always shows.
    words
        .iter()
        .fold(0u64, |sum, word| (sum.rotate_left(29) ^ u64::from_le_bytes(*word)).wrapping_mul(0xD6E8_FEB8_6659_FD93))
}

pub(crate) struct Writer(Vec<u8>);

impl Writer {
    pub fn new() -> Self {
        Self(VERSION.to_le_bytes().into())
    }

    pub fn words(&mut self, words: impl IntoIterator<Item = u64>) {
        words.into_iter().for_each(|word| self.0.extend(word.to_le_bytes()));
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.words([bytes.len() as u64]);
        self.0.extend(bytes);
        self.0.resize(self.0.len().next_multiple_of(8), 0);
    }

    pub fn integers<'a>(&mut self, integers: impl ExactSizeIterator<Item = &'a BigInt>) {
        self.words([integers.len() as u64]);
        integers.for_each(|integer| self.bytes(&integer.to_signed_bytes_le()));
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.words([checksum(self.0.as_chunks().0)]);
        self.0
    }
}

pub(crate) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    /// Reads on after what `heading` has written, if the bytes are whole and start with that.
    pub fn new(bytes: &'a [u8], heading: &Writer) -> Option<Self> {
        let (body, sum) = bytes.split_last_chunk()?;
        let is_whole = body.len().is_multiple_of(8) && checksum(body.as_chunks().0) == u64::from_le_bytes(*sum);
        body.strip_prefix(&heading.0[..]).filter(|_| is_whole).map(Self)
    }

    pub fn words<const N: usize>(&mut self) -> Option<[u64; N]> {
        let words: &[[u8; 8]] = self.0.split_off(..8 * N)?.as_chunks().0;
        Some(std::array::from_fn(|index| u64::from_le_bytes(words[index])))
    }

    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = usize::try_from(self.words::<1>()?[0]).ok()?;
        self.0.split_off(..length.checked_next_multiple_of(8)?).map(|padded| &padded[..length])
    }

    /// A count, and then that many items.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.words::<1>()?[0]).map(|_| item(self)).collect()
    }

    pub fn integers(&mut self) -> Option<Vec<BigInt>> {
        self.list(|reader| reader.bytes().map(BigInt::from_signed_bytes_le))
    }
}
