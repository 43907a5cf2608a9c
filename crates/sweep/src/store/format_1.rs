//! Records of format 1. Its frames are named by all that a record depends on, and keyed by a radicand or numerator:
//!
//! ```text
//! REVISION;p;definition;cap;rules;measures;sqrt(k)      or (k)/DENOMINATOR, or x=TEXT with the key 0
//! ```
//!
//! An integer past 64 bits has `HIGH*2^62+k` in place of `k`.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use num_traits::ToPrimitive;
use padic_cf_core::BigInt;

use super::frames::{Cursor, Entry, Frames};
use crate::error::Result;
use crate::grid::{Inputs, Point, Source};
use crate::job::faults::FIRST_REVISION;
use crate::job::{Record, Series};

#[derive(Default)]
pub(super) struct Index {
    frames: HashMap<String, Arc<Frames>>,
    /// By the part of a name before its cap.
    caps: HashMap<String, BTreeSet<u64>>,
}

impl Index {
    pub fn new(entries: HashMap<String, Vec<Entry>>) -> Self {
        let mut index = Self::default();
        for (name, entries) in entries {
            if let [revision, p, definition, cap] = name.split(';').take(4).collect::<Vec<_>>()[..] {
                index.caps.entry([revision, p, definition].join(";")).or_default().extend(cap.parse::<u64>());
            }
            index.frames.insert(name.clone(), Frames::new(name, entries));
        }
        index
    }

    /// One lookup for each cap under which a series may have been stored.
    pub fn lookups(&self, series: &Series) -> Vec<Lookup> {
        if self.caps.is_empty() {
            return Vec::new();
        }
        let start = format!("{FIRST_REVISION};{};{}", series.prime, series.column.algorithm.definition());
        let rules = series.column.rules.keys().collect::<Vec<_>>().join(",");
        let lookup =
            |&cap| Lookup { cap, prefix: format!("{start};{cap};{rules};{};", series.measures.name()), current: None };
        self.caps.get(&start).into_iter().flatten().map(lookup).collect()
    }
}

pub(super) struct Lookup {
    pub cap: u64,
    prefix: String,
    /// The last part of a name, with the cursor of that name.
    current: Option<(String, Cursor)>,
}

impl Lookup {
    pub fn find(
        &mut self,
        index: &Index,
        inputs: &Inputs,
        point: Point,
        take: impl FnMut(&Record) -> Option<Record>,
    ) -> Result<Option<Record>> {
        let split = |n: &BigInt| match n.to_i64() {
            Some(key) => ("k".into(), key),
            None => (format!("{}*2^62+k", n >> 62), (n & BigInt::from((1i64 << 62) - 1)).to_i64().unwrap_or_default()),
        };
        let (ending, key): (String, i64) = match (&inputs.source, point.values.last().map(split)) {
            _ if inputs.places.is_some() => return Ok(None),
            (Source::Radicands { .. }, Some((high, key))) => (format!("sqrt({high})"), key),
            (Source::Fractions, Some((high, key))) => (format!("({high})/{}", point.values[0]), key),
            (Source::Numbers(numbers), _) => (format!("x={}", numbers[point.index as usize].text), 0),
            _ => return Ok(None),
        };
        self.current.take_if(|(current, _)| *current != ending);
        let open = || {
            let frames = index.frames.get(&format!("{}{ending}", self.prefix)).cloned().unwrap_or_default();
            (ending.clone(), Cursor::new(frames))
        };
        self.current.get_or_insert_with(open).1.find(key, take)
    }
}
