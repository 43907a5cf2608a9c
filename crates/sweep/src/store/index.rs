//! Finding finished jobs by their content. Only the frames' headers are held in memory.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::iter::Peekable;
use std::path::{Path, PathBuf};

use super::check_format;
use super::frame::{HEADER_BYTES, Header, decode};
use crate::error::{At, Result};
use crate::job::Record;

struct Entry {
    first: i64,
    last: i64,
    /// The largest `last` of this entry and those before it.
    reach: i64,
    offset: u64,
    length: u32,
    file: u32,
}

#[derive(Default)]
pub(crate) struct Index {
    files: Vec<PathBuf>,
    /// By the series' name, in order of `first`.
    series: HashMap<String, Vec<Entry>>,
}

/// Opens a file that starts with the line `padic-cf FORMAT NOTE`, and returns the note. `None` if it does not.
pub(super) fn open(path: &Path) -> Result<Option<(BufReader<File>, String)>> {
    let mut reader = BufReader::new(File::open(path).at(path)?);
    let mut line = Vec::new();
    if !reader.fill_buf().at(path)?.starts_with(b"padic-cf ") {
        return Ok(None);
    }
    reader.read_until(b'\n', &mut line).at(path)?;
    let line = String::from_utf8_lossy(&line);
    let parts = line.strip_suffix('\n').and_then(|line| line["padic-cf ".len()..].split_once(' '));
    let Some((format, note)) = parts.and_then(|(format, note)| Some((format.parse().ok()?, note))) else {
        return Ok(None);
    };
    check_format(format, path)?;
    Ok(Some((reader, note.into())))
}

impl Index {
    pub fn scan(files: Vec<PathBuf>) -> Result<Self> {
        let mut index = Self::default();
        for (number, path) in files.iter().enumerate() {
            if let Some((reader, _)) = open(path)? {
                index.scan_file(reader, number as u32).at(path)?;
            }
        }
        for entries in index.series.values_mut() {
            entries.sort_by_key(|entry| entry.first);
            let mut reach = i64::MIN;
            for entry in entries {
                reach = reach.max(entry.last);
                entry.reach = reach;
            }
        }
        Ok(Self { files, ..index })
    }

    /// Stops at a frame that was cut short. Other damage shows when the frame is loaded.
    fn scan_file(&mut self, mut reader: BufReader<File>, file: u32) -> io::Result<()> {
        let (size, mut offset) = (reader.get_ref().metadata()?.len(), reader.stream_position()?);
        while offset + HEADER_BYTES as u64 <= size {
            let mut bytes = [0; HEADER_BYTES];
            reader.read_exact(&mut bytes)?;
            let header = Header::read(&bytes);
            let fits = |length: &u32| header.name_length > 0 && offset + u64::from(*length) <= size;
            let Some(length) = u32::try_from(header.frame_length()).ok().filter(fits) else { break };
            let mut name = vec![0; header.name_length];
            reader.read_exact(&mut name)?;
            reader.seek_relative(header.body_length as i64)?;
            let entry = Entry { first: header.first, last: header.last, reach: 0, offset, length, file };
            self.series.entry(String::from_utf8_lossy(&name).into()).or_default().push(entry);
            offset += u64::from(length);
        }
        Ok(())
    }

    pub fn cursor(&self, name: &str) -> Cursor<'_> {
        let (name, entries) = self.series.get_key_value(name).map_or(("", &[][..]), |(name, entries)| (name, entries));
        Cursor { files: &self.files, name, ahead: entries, open: Vec::new() }
    }
}

/// Looks up the rising keys of one series.
pub(crate) struct Cursor<'a> {
    files: &'a [PathBuf],
    name: &'a str,
    ahead: &'a [Entry],
    open: Vec<Peekable<std::vec::IntoIter<(i64, Record)>>>,
}

impl Cursor<'_> {
    #[inline]
    pub fn find(&mut self, key: i64) -> Result<Option<Record>> {
        if self.ahead.first().is_some_and(|entry| entry.first <= key) {
            self.open_frames(key)?;
        }
        let mut found = None;
        self.open.retain_mut(|records| {
            while let Some((stored, record)) = records.next_if(|(stored, _)| *stored <= key) {
                found = found.take().or((stored == key).then_some(record));
            }
            records.peek().is_some()
        });
        Ok(found)
    }

    fn open_frames(&mut self, key: i64) -> Result<()> {
        self.ahead = &self.ahead[self.ahead.partition_point(|entry| entry.reach < key)..];
        let (begun, later) = self.ahead.split_at(self.ahead.partition_point(|entry| entry.first <= key));
        for entry in begun.iter().filter(|entry| entry.last >= key) {
            let (path, mut frame) = (&self.files[entry.file as usize], vec![0; entry.length as usize]);
            let mut file = File::open(path).at(path)?;
            file.seek(SeekFrom::Start(entry.offset)).and_then(|_| file.read_exact(&mut frame)).at(path)?;
            self.open.extend(decode(&frame, self.name).map(|records| records.into_iter().peekable()));
        }
        self.ahead = later;
        Ok(())
    }
}
