//! The unit of checkpoints and shard files: records with rising keys, under a name.
//!
//! ```text
//! frame   checksum: 8 bytes, name length: u32, body length: u32, first key: i64, last key: i64, name, body
//! body    for each record: key − previous key, tag, lengths, measures; all integers LEB128
//! tag     status (0 to 3) + 4 if counted + 8 if there are measures + 16·caveat
//! measures  their length in bytes, and their cells as jobs.csv has them
//! caveat  0 if untested, 1 for none, 2 for a divergent period, or 3 + the quotients that the digits determine
//! ```
//!
//! Fixed-width integers are little-endian. The checksum is the start of the BLAKE3 hash of all that follows it.

use padic_cf_core::Outcome;
use padic_cf_core::limits::MAX_STEPS;

use crate::job::Record;
use crate::job::caveats::Caveat;
use crate::measures::Measured;

pub(super) const HEADER_BYTES: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub name_length: usize,
    pub body_length: usize,
    pub first: i64,
    pub last: i64,
}

impl Header {
    pub fn read(bytes: &[u8; HEADER_BYTES]) -> Self {
        let length = |at: usize| u32::from_le_bytes(std::array::from_fn(|i| bytes[at + i])) as usize;
        let key = |at: usize| i64::from_le_bytes(std::array::from_fn(|i| bytes[at + i]));
        Self { name_length: length(8), body_length: length(12), first: key(16), last: key(24) }
    }

    pub fn frame_length(self) -> usize {
        HEADER_BYTES + self.name_length + self.body_length
    }
}

#[derive(Default)]
pub(crate) struct FrameBuilder {
    body: Vec<u8>,
    first: i64,
    last: i64,
}

impl FrameBuilder {
    #[inline]
    fn put(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.body.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.body.push(value as u8);
    }

    #[inline]
    pub fn push(&mut self, key: i64, record: &Record) {
        if self.body.is_empty() {
            (self.first, self.last) = (key, key);
        }
        self.put(key.abs_diff(self.last));
        self.last = key;
        let caveat = match record.caveat {
            Caveat::Untested => 0,
            Caveat::None => 1,
            Caveat::Diverges => 2,
            Caveat::OutOfDigits(determined) => 3 + determined,
        };
        let flags = 4 * u64::from(record.is_counted) + 8 * u64::from(!record.measured.is_empty()) + 16 * caveat;
        match record.outcome {
            Outcome::Undecided => self.put(flags),
            Outcome::Aperiodic => self.put(flags + 1),
            Outcome::Finite { length } => [flags + 2, length].into_iter().for_each(|value| self.put(value)),
            Outcome::Periodic { preperiod, period } => {
                [flags + 3, preperiod, period].into_iter().for_each(|value| self.put(value))
            }
        }
        if !record.measured.is_empty() {
            let mut cells = Vec::new();
            Measured::write_cells(&record.measured, &mut cells);
            self.put(cells.len() as u64);
            self.body.append(&mut cells);
        }
    }

    pub fn body_length(&self) -> usize {
        self.body.len()
    }

    /// Appends the frame to `output`, if it has any record, and starts a new one.
    pub fn finish(&mut self, name: &str, output: &mut Vec<u8>) {
        if self.body.is_empty() {
            return;
        }
        let start = output.len();
        output.extend([0; 8]);
        output.extend([name.len(), self.body.len()].into_iter().flat_map(|length| (length as u32).to_le_bytes()));
        output.extend([self.first, self.last].into_iter().flat_map(i64::to_le_bytes));
        output.extend_from_slice(name.as_bytes());
        output.append(&mut self.body);
        let checksum = blake3::hash(&output[start + 8..]);
        output[start..start + 8].copy_from_slice(&checksum.as_bytes()[..8]);
    }
}

fn take(body: &mut &[u8]) -> Option<u64> {
    let length = body.iter().take(10).position(|byte| byte & 0x80 == 0)? + 1;
    Some(body.split_off(..length)?.iter().rev().fold(0, |value, byte| value << 7 | u64::from(byte & 0x7F)))
}

fn steps(body: &mut &[u8]) -> Option<u64> {
    take(body).filter(|&steps| steps <= MAX_STEPS)
}

/// The keys and records of a frame, or `None` if it is damaged or has another name.
pub(super) fn decode(frame: &[u8], name: &str) -> Option<Vec<(i64, Record)>> {
    let (header, rest) = frame.split_first_chunk()?;
    if blake3::hash(&frame[8..]).as_bytes()[..8] != frame[..8] {
        return None;
    }
    let header = Header::read(header);
    let mut body = rest.strip_prefix(name.as_bytes()).filter(|_| header.name_length == name.len())?;
    let (mut key, mut records) = (header.first, Vec::new());
    while !body.is_empty() {
        key = key.checked_add_unsigned(take(&mut body)?)?;
        let tag = take(&mut body)?;
        let outcome = match tag & 3 {
            0 => Outcome::Undecided,
            1 => Outcome::Aperiodic,
            2 => Outcome::Finite { length: steps(&mut body)? },
            _ => Outcome::Periodic { preperiod: steps(&mut body)?, period: steps(&mut body)? },
        };
        let length = if tag & 8 == 0 { 0 } else { take(&mut body)? as usize };
        let measured = Measured::read_cells(str::from_utf8(body.split_off(..length)?).ok()?)?;
        let caveat = match tag / 16 {
            0 => Caveat::Untested,
            1 => Caveat::None,
            2 => Caveat::Diverges,
            code => Caveat::OutOfDigits(code - 3),
        };
        records.push((key, Record { outcome, is_counted: tag & 4 != 0, caveat, measured }));
    }
    Some(records)
}
