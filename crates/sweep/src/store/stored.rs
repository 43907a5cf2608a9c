//! All finished work in a folder, whichever experiment it was done for.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use padic_cf_core::Number;

use super::folder::split_of;
use super::frames::{Cursor, Entry, Frames, scan};
use super::heading::{self, Heading, Work};
use super::{Folder, format_1};
use crate::error::Result;
use crate::experiment::{Column, Experiment};
use crate::files::{entries_in, files_in, set_aside};
use crate::grid::{Inputs, Point, Shard};
use crate::job::{Record, Series};
use crate::notices::locked;

pub(crate) struct Stored<'a> {
    experiment: &'a Experiment,
    /// Newest first.
    sources: Vec<Source<'a>>,
    format_1: format_1::Index,
    /// The labels of our columns that have records here of a misreading of their rule.
    pub misread: Vec<String>,
}

/// The records of one experiment, by its own cells.
struct Source<'a> {
    experiment: Cow<'a, Experiment>,
    work: Work,
    /// The index of each of its listed numbers, unless its points are ours.
    listed: HashMap<String, u64>,
    has_our_points: bool,
    parts: Parts,
    /// Its columns, in groups that differ only in their caps, and the group that serves each of our columns.
    groups: Vec<Vec<u64>>,
    group_of: Vec<Option<usize>>,
}

enum Parts {
    Whole(Arc<Frames>),
    /// A shard's folder is read only when one of its cells is asked for. So a shard reads no other shard of its
    /// split, and at most a few hundred of another.
    Split {
        any: Shard,
        folder: PathBuf,
        read: Mutex<HashMap<Shard, Arc<Frames>>>,
    },
}

fn newest_first(paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut dated: Vec<_> =
        paths.into_iter().map(|path| (path.metadata().and_then(|found| found.modified()).ok(), path)).collect();
    dated.sort_by_key(|(time, _)| Reverse(*time));
    dated.into_iter().map(|(_, path)| path).collect()
}

impl<'a> Stored<'a> {
    pub fn nothing(experiment: &'a Experiment) -> Self {
        Self { experiment, sources: Vec::new(), format_1: <_>::default(), misread: Vec::new() }
    }

    /// What a whole run or a shard can use. With `may_tidy`, damaged journals are set aside.
    pub fn open(experiment: &'a Experiment, folder: &Folder, shard: Option<Shard>, may_tidy: bool) -> Result<Self> {
        let (work, mut journals) = (Work::new(experiment), files_in(&folder.checkpoints(), "journal")?);
        let own_folder = folder.journals(&work, shard);
        journals.extend(if shard.is_some() { files_in(&own_folder, "journal")? } else { Vec::new() });
        let shard_files = match shard.map(|shard| folder.shard_file(shard)) {
            Some(own) => own.is_file().then_some(own).into_iter().collect(),
            None => files_in(&folder.shards(), "shard")?,
        };
        let tidy = |path: &Path| {
            // Another shard may have been quicker.
            if may_tidy && journals.iter().any(|journal| journal == path) {
                let _ = set_aside(path, &folder.notices);
            }
        };
        let mut stored = Self::of_files(experiment, newest_first([&journals[..], &shard_files].concat()), tidy)?;
        for split in newest_first(entries_in(&folder.checkpoints())?) {
            if shard.is_none() || own_folder.parent() != Some(&split) {
                stored.add_split(split, &work)?;
            }
        }
        Ok(stored)
    }

    /// What these journals or shard files hold.
    pub fn of_files(experiment: &'a Experiment, paths: Vec<PathBuf>, on_damage: impl Fn(&Path)) -> Result<Self> {
        let (mut groups, mut named) = (Vec::<(Work, Vec<Entry>)>::new(), HashMap::<String, Vec<Entry>>::new());
        for path in paths {
            match heading::open(&path)? {
                (Heading::Current(_, work), reader) => {
                    let index = groups.iter().position(|(found, _)| *found == work).unwrap_or(groups.len());
                    groups.extend((index == groups.len()).then(|| (work, Vec::new())));
                    let (work, entries) = &mut groups[index];
                    scan(&path, reader, |name, entry| entries.extend((name == work.digest).then_some(entry)))?;
                }
                (Heading::Format1(_), reader) => {
                    scan(&path, reader, |name, entry| named.entry(name.into()).or_default().push(entry))?;
                }
                (Heading::Stale, _) => {}
                (Heading::Damaged, reader) => {
                    drop(reader);
                    on_damage(&path);
                }
            }
        }
        let (mut stored, ours) =
            (Self { format_1: format_1::Index::new(named), ..Self::nothing(experiment) }, Work::new(experiment));
        for (work, entries) in groups {
            stored.add(Parts::Whole(Frames::new(work.digest.clone(), entries)), work, &ours);
        }
        Ok(stored)
    }

    /// The first whole heading in a split's folder tells its experiment.
    fn add_split(&mut self, folder: PathBuf, ours: &Work) -> Result<()> {
        let Some((any, _)) = split_of(&folder) else { return Ok(()) };
        for part in std::fs::read_dir(&folder).into_iter().flatten().flatten() {
            for path in files_in(&part.path(), "journal")? {
                if let (Heading::Current(_, work), _) = heading::open(&path)? {
                    self.add(Parts::Split { any, folder, read: Mutex::default() }, work, ours);
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Adds a source, if it has the same kind of numbers and the same measures.
    fn add(&mut self, parts: Parts, work: Work, ours: &Work) {
        let parsed = if work == *ours {
            Some(Cow::Borrowed(self.experiment))
        } else {
            Experiment::from_work(&work.text, work.revision).map(Cow::Owned)
        };
        let Some(experiment) = parsed.filter(|theirs| theirs.measures.name() == self.experiment.measures.name()) else {
            return;
        };
        let (inputs, theirs) = (&self.experiment.inputs, &experiment.inputs);
        let kind = |inputs: &Inputs| {
            let names: Vec<_> = inputs.variables.iter().map(|variable| variable.name.clone()).collect();
            (inputs.listed().is_some(), inputs.family.formula().to_owned(), names, inputs.places.is_some())
        };
        if kind(inputs) == kind(theirs) {
            let has_our_points = work == *ours || (inputs.listed().is_none() && inputs.variables == theirs.variables);
            let numbers = theirs.listed().filter(|_| !has_our_points).unwrap_or_default();
            let listed = numbers.iter().map(|number| number.text.clone()).zip(0..).collect();
            let (mut groups, mut indices) = (Vec::<Vec<u64>>::new(), HashMap::new());
            for (column, index) in experiment.columns.iter().zip(0..) {
                let group = *indices.entry(column.key()).or_insert(groups.len());
                groups.resize(indices.len(), Vec::new());
                groups[group].push(index);
            }
            let group_of = self.experiment.columns.iter().map(|column| indices.get(&column.key()).copied()).collect();
            let is_misread = |ours: &&Column| experiment.columns.iter().any(|theirs| theirs.is_misreading_of(ours));
            self.misread.extend(self.experiment.columns.iter().filter(is_misread).map(|column| column.label.clone()));
            self.sources.push(Source { experiment, work, listed, has_our_points, parts, groups, group_of });
        }
    }

    /// It finds nothing until it is moved to a prime.
    pub fn finder(&self) -> Finder<'_> {
        let probe = |source| Probe { source, first_cell: None, columns: Vec::new(), point: None, cursor: None };
        Finder { is_empty: true, stored: self, probes: self.sources.iter().map(probe).collect(), lookups: Vec::new() }
    }
}

impl Source<'_> {
    fn index_of(&self, ours: &Inputs, point: Point) -> Option<u64> {
        if self.has_our_points {
            return Some(point.index);
        }
        if let Some(numbers) = ours.listed() {
            return self.listed.get(&numbers[point.index as usize].text).copied();
        }
        let mut variables = self.experiment.inputs.variables.iter().zip(point.values);
        variables.try_fold(0, |index, (variable, value)| {
            Some(index * variable.values.len() + variable.values.index_of(value)?)
        })
    }

    fn frames_of(&self, shard: Option<Shard>) -> Result<Arc<Frames>> {
        let (folder, read, shard) = match (&self.parts, shard) {
            (Parts::Whole(frames), _) => return Ok(frames.clone()),
            (Parts::Split { any, folder, read }, shard) => (folder, read, shard.unwrap_or(*any)),
        };
        let mut read = locked(read);
        if let Some(frames) = read.get(&shard) {
            return Ok(frames.clone());
        }
        let mut entries = Vec::new();
        for path in files_in(&folder.join(shard.index().to_string()), "journal")? {
            if let (Heading::Current(_, work), reader) = heading::open(&path)?
                && work == self.work
            {
                scan(&path, reader, |name, entry| entries.extend((name == work.digest).then_some(entry)))?;
            }
        }
        Ok(read.entry(shard).or_insert(Frames::new(self.work.digest.clone(), entries)).clone())
    }
}

/// One source, at one prime.
struct Probe<'a> {
    source: &'a Source<'a>,
    /// There is none if the source lacks the prime.
    first_cell: Option<u64>,
    /// For each of our columns: the cap and the index of those in its group with the nearest caps, above and below.
    columns: Vec<[Option<(u64, u64)>; 2]>,
    /// The last point asked for, and its index in the source.
    point: Option<(u64, Option<u64>)>,
    cursor: Option<(Option<Shard>, Cursor)>,
}

impl Probe<'_> {
    fn move_to(&mut self, series: &[Series]) {
        let (Source { experiment: theirs, groups, group_of, .. }, p) = (self.source, series[0].prime.get());
        self.first_cell = theirs.primes.binary_search(&p).ok().map(|index| index as u64 * theirs.cells_per_prime());
        let with_cap = |&index: &u64| (theirs.columns[index as usize].caps.for_prime(p), index);
        let mut groups: Vec<Vec<_>> = groups.iter().map(|group| group.iter().map(with_cap).collect()).collect();
        groups.iter_mut().for_each(|group| group.sort_unstable());
        let nearest = |(ours, group): (&Series, &Option<usize>)| {
            let group = group.map_or(&[][..], |index| &groups[index]);
            let (below, above) = group.split_at(group.partition_point(|&(cap, _)| cap < ours.max_steps));
            [above.first().copied(), below.last().copied()]
        };
        self.columns = series.iter().zip(group_of).map(nearest).collect();
    }

    #[inline]
    fn find(
        &mut self,
        ours: &Inputs,
        point: Point,
        place: u64,
        column: usize,
        take: &mut impl FnMut(&Record, u64) -> Option<Record>,
    ) -> Result<Option<Record>> {
        let (source, theirs) = (self.source, &self.source.experiment);
        let Some(first_cell) = self.first_cell else { return Ok(None) };
        self.point.take_if(|(last, _)| *last != point.index);
        let index = self.point.get_or_insert_with(|| (point.index, source.index_of(ours, point))).1;
        let Some(index) = index.filter(|_| place < theirs.inputs.per_point()) else { return Ok(None) };
        for (cap, column) in self.columns[column].into_iter().flatten() {
            let cell = first_cell + (index * theirs.inputs.per_point() + place) * theirs.columns.len() as u64 + column;
            let shard = if let Parts::Split { any, .. } = &source.parts {
                Some(any.holding(cell, theirs.grid_size()))
            } else {
                None
            };
            let cursor = match &mut self.cursor {
                Some((current, cursor)) if *current == shard => cursor,
                cursor => &mut cursor.insert((shard, Cursor::new(source.frames_of(shard)?))).1,
            };
            if let Some(record) = cursor.find(cell as i64, |record| take(record, cap))? {
                return Ok(Some(record));
            }
        }
        Ok(None)
    }
}

/// What is stored of one job.
pub(crate) enum Found {
    Record(Record),
    /// Only records that may be wrong.
    Doubted,
    Nothing,
}

pub(crate) struct Finder<'a> {
    stored: &'a Stored<'a>,
    probes: Vec<Probe<'a>>,
    /// By column.
    lookups: Vec<Vec<format_1::Lookup>>,
    pub is_empty: bool,
}

impl Finder<'_> {
    /// Turns to a prime, given its series in the order of the columns. Open frames stay, as one may span many primes.
    pub fn move_to(&mut self, series: &[Series]) {
        self.probes.iter_mut().for_each(|probe| probe.move_to(series));
        self.lookups = series.iter().map(|series| self.stored.format_1.lookups(series)).collect();
        self.is_empty =
            self.probes.iter().all(|probe| probe.first_cell.is_none()) && self.lookups.iter().all(Vec::is_empty);
    }

    /// The record of the job at a place of a point, in the column with this index and series.
    #[inline]
    pub fn find(&mut self, point: Point, place: u64, column: usize, series: &Series, number: &Number) -> Result<Found> {
        let (inputs, mut is_doubted) = (&self.stored.experiment.inputs, false);
        let mut take = |record: &Record, cap: u64| {
            if series.doubts(record, number) {
                is_doubted = true;
                return None;
            }
            series.adapt(record, cap)
        };
        for probe in &mut self.probes {
            if let Some(record) = probe.find(inputs, point, place, column, &mut take)? {
                return Ok(Found::Record(record));
            }
        }
        for lookup in &mut self.lookups[column] {
            let cap = lookup.cap;
            if let Some(record) = lookup.find(&self.stored.format_1, inputs, point, |record| take(record, cap))? {
                return Ok(Found::Record(record));
            }
        }
        Ok(if is_doubted { Found::Doubted } else { Found::Nothing })
    }
}
