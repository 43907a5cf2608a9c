//! Finding records by their key. Only the frames' headers are held in memory.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use super::frame::{HEADER_BYTES, Header, decode};
use crate::error::{At, Result};
use crate::job::Record;

/// Where a frame is.
pub(super) struct Entry {
    first: i64,
    last: i64,
    /// The largest `last` of this entry and those before it.
    reach: i64,
    offset: u64,
    length: u32,
    file: Arc<Path>,
}

impl Entry {
    /// Its records, or `None` if it is damaged or has another name.
    pub fn load(&self, name: &str) -> Result<Option<Vec<(i64, Record)>>> {
        let (mut frame, mut file) = (vec![0; self.length as usize], File::open(&self.file).at(&self.file)?);
        file.seek(SeekFrom::Start(self.offset)).and_then(|_| file.read_exact(&mut frame)).at(&self.file)?;
        Ok(decode(&frame, name))
    }
}

/// Passes on the name and entry of each frame, up to one that is cut short. Other damage shows when a frame is loaded.
///
/// Returns whether the frames reach to the end of the file.
pub(super) fn scan(path: &Path, mut reader: BufReader<File>, mut take: impl FnMut(&str, Entry)) -> Result<bool> {
    let (file, mut name) = (Arc::<Path>::from(path), Vec::new());
    let mut scan = || -> io::Result<bool> {
        let (size, mut offset) = (reader.get_ref().metadata()?.len(), reader.stream_position()?);
        while offset + HEADER_BYTES as u64 <= size {
            let mut bytes = [0; HEADER_BYTES];
            reader.read_exact(&mut bytes)?;
            let header = Header::read(&bytes);
            let fits = |length: &u32| header.name_length > 0 && offset + u64::from(*length) <= size;
            let Some(length) = u32::try_from(header.frame_length()).ok().filter(fits) else { break };
            name.resize(header.name_length, 0);
            reader.read_exact(&mut name)?;
            reader.seek_relative(header.body_length as i64)?;
            take(
                &String::from_utf8_lossy(&name),
                Entry { first: header.first, last: header.last, reach: 0, offset, length, file: file.clone() },
            );
            offset += u64::from(length);
        }
        Ok(offset == size)
    };
    scan().at(path)
}

/// The frames of one name, in order of their first keys.
#[derive(Default)]
pub(super) struct Frames {
    name: String,
    entries: Vec<Entry>,
}

impl Frames {
    pub fn new(name: String, mut entries: Vec<Entry>) -> Arc<Self> {
        entries.sort_by_key(|entry| entry.first);
        let mut reach = i64::MIN;
        for entry in &mut entries {
            reach = reach.max(entry.last);
            entry.reach = reach;
        }
        Arc::new(Self { name, entries })
    }
}

struct OpenFrame {
    index: usize,
    records: Vec<(i64, Record)>,
    /// Where the next key is likely to be.
    hint: usize,
}

/// Looks keys up in any order, and fastest if they rise.
pub(super) struct Cursor {
    frames: Arc<Frames>,
    /// The keys that no frame but the open ones has.
    covered: Option<RangeInclusive<i64>>,
    open: Vec<OpenFrame>,
}

impl Cursor {
    pub fn new(frames: Arc<Frames>) -> Self {
        Self { frames, covered: None, open: Vec::new() }
    }

    /// What `take` makes of the first record with this key that it can use.
    #[inline]
    pub fn find(&mut self, key: i64, mut take: impl FnMut(&Record) -> Option<Record>) -> Result<Option<Record>> {
        if !self.covered.as_ref().is_some_and(|covered| covered.contains(&key)) {
            self.open_frames(key)?;
        }
        Ok(self.open.iter_mut().find_map(|OpenFrame { records, hint, .. }| {
            if records.get(*hint).is_none_or(|(next, _)| *next != key) {
                *hint = records.binary_search_by_key(&key, |(stored, _)| *stored).ok()?;
            }
            *hint += 1;
            take(&records[*hint - 1].1)
        }))
    }

    fn open_frames(&mut self, key: i64) -> Result<()> {
        let Frames { name, entries } = &*self.frames;
        let (first, end) =
            (entries.partition_point(|entry| entry.reach < key), entries.partition_point(|entry| entry.first <= key));
        let mut earlier = std::mem::take(&mut self.open);
        for index in (first..end).filter(|&index| entries[index].last >= key) {
            self.open.push(match earlier.iter().position(|frame| frame.index == index) {
                Some(position) => earlier.swap_remove(position),
                None => OpenFrame { index, records: entries[index].load(name)?.unwrap_or_default(), hint: 0 },
            });
        }
        self.covered = Some(key..=entries.get(end).map_or(i64::MAX, |next| next.first.saturating_sub(1)));
        Ok(())
    }
}
