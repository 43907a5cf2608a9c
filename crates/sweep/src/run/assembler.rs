//! Putting pieces, which finish in any order, into the files in the grid's order.

use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use super::worker::Piece;
use crate::error::{At, Result};
use crate::experiment::Experiment;
use crate::job::caveats::Caveats;
use crate::store::{StagedFile, Staging};
use crate::tables::{self, COUNTS, JOBS, JobRows, SUMMARY, Tally};

/// Rows that wait behind a long job go to disk beyond this many bytes.
const MOST_HELD: usize = 8 << 20;

struct Waiting {
    end: u64,
    rows: Vec<u8>,
    /// The offset and length of rows on disk.
    spilt: Option<(u64, usize)>,
    tallies: Vec<(usize, Vec<Tally>)>,
}

pub(super) struct Assembler<'a> {
    experiment: &'a Experiment,
    counts: StagedFile,
    jobs: Option<StagedFile>,
    summary: Option<StagedFile>,
    next_cell: u64,
    waiting: HashMap<u64, Waiting>,
    held_bytes: usize,
    spill: Option<File>,
    spill_folder: PathBuf,
    /// The prime whose row is not yet written, and its tallies so far.
    open_row: Option<(usize, Vec<Tally>)>,
    /// For each column, over the rows written.
    caveats: Vec<Caveats>,
}

impl<'a> Assembler<'a> {
    pub fn new(experiment: &'a Experiment, staging: &Staging) -> Result<Self> {
        let start = |name, header: String| {
            let mut file = staging.create(name)?;
            file.write(header.as_bytes()).map(|()| file)
        };
        let optional = |name, header| experiment.file_names().contains(&name).then(|| start(name, header)).transpose();
        Ok(Self {
            experiment,
            counts: start(COUNTS, tables::counts_header(experiment))?,
            jobs: optional(JOBS, JobRows::header(experiment))?,
            summary: optional(SUMMARY, tables::summary_header(experiment))?,
            next_cell: 0,
            waiting: HashMap::new(),
            held_bytes: 0,
            spill: None,
            spill_folder: staging.path().into(),
            open_row: None,
            caveats: vec![Caveats::default(); experiment.columns.len()],
        })
    }

    pub fn add(&mut self, Piece { cells, mut rows, tallies, .. }: Piece) -> Result<()> {
        let mut spilt = None;
        if cells.start != self.next_cell && self.held_bytes + rows.capacity() > MOST_HELD {
            spilt = Some((self.spill(&rows).at(&self.spill_folder)?, rows.len()));
            rows = Vec::new();
        }
        self.held_bytes += rows.capacity();
        self.waiting.insert(cells.start, Waiting { end: cells.end, rows, spilt, tallies });
        while let Some(Waiting { end, mut rows, spilt, tallies }) = self.waiting.remove(&self.next_cell) {
            self.held_bytes -= rows.capacity();
            if let (Some((offset, length)), Some(file)) = (spilt, &mut self.spill) {
                rows.resize(length, 0);
                file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(&mut rows)).at(&self.spill_folder)?;
            }
            self.jobs.as_mut().map_or(Ok(()), |jobs| jobs.write(&rows))?;
            tallies.into_iter().try_for_each(|(prime, tallies)| self.add_tallies(prime, tallies))?;
            self.next_cell = end;
        }
        if self.waiting.is_empty() {
            self.spill = None;
        }
        Ok(())
    }

    fn spill(&mut self, rows: &[u8]) -> std::io::Result<u64> {
        let file = self.spill.take().map_or_else(|| tempfile::tempfile_in(&self.spill_folder), Ok)?;
        let file = self.spill.insert(file);
        let offset = file.seek(SeekFrom::End(0))?;
        file.write_all(rows).map(|()| offset)
    }

    fn add_tallies(&mut self, prime: usize, tallies: Vec<Tally>) -> Result<()> {
        match &mut self.open_row {
            Some((open, sums)) if *open == prime => sums.iter_mut().zip(&tallies).for_each(|(sum, more)| sum.add(more)),
            _ => {
                self.close_row()?;
                self.open_row = Some((prime, tallies));
            }
        }
        Ok(())
    }

    fn close_row(&mut self) -> Result<()> {
        let Some((prime, tallies)) = self.open_row.take() else { return Ok(()) };
        let p = self.experiment.primes[prime];
        tallies.iter().zip(&mut self.caveats).for_each(|(tally, caveats)| tally.add_to(caveats));
        self.counts.write(tables::counts_row(p, &tallies, self.experiment).as_bytes())?;
        let rows = || tables::summary_rows(p, &tallies, self.experiment);
        self.summary.as_mut().map_or(Ok(()), |summary| summary.write(rows().as_bytes()))
    }

    /// The files, and the caveats of the columns that can have any.
    pub fn finish(mut self) -> Result<(Vec<StagedFile>, Vec<Caveats>)> {
        assert_eq!(self.next_cell, self.experiment.grid_size(), "every cell is in some piece");
        self.close_row()?;
        let columns = self.experiment.columns.iter().zip(self.caveats);
        let caveats =
            columns.filter(|(column, _)| self.experiment.may_have_caveats(column)).map(|(column, caveats)| Caveats {
                algorithm: column.label.clone(),
                excludes_divergent: column.rules.divergent,
                ..caveats
            });
        Ok(([Some(self.counts), self.jobs, self.summary].into_iter().flatten().collect(), caveats.collect()))
    }
}

#[test]
fn rows_that_wait_on_disk_come_back_in_order() {
    let folder = tempfile::tempdir().unwrap();
    let store = crate::store::Folder::new(folder.path(), &Default::default());
    store.create().unwrap();
    let experiment =
        Experiment::parse("primes = 5\nradicands = [1, 2, 3, 4, 5]\nalgorithms = 'alg5'", "", &[]).unwrap();
    let mut staging = Staging::open(&store, &[]).unwrap();
    let mut assembler = Assembler::new(&experiment, &staging).unwrap();
    let rows = |cell: u64| vec![b'a' + cell as u8; MOST_HELD / 2];
    for cell in [3, 1, 4, 2, 0] {
        assembler.add(Piece { cells: cell..cell + 1, rows: rows(cell), ..Piece::default() }).unwrap();
        assert!(assembler.held_bytes <= MOST_HELD);
    }
    staging.publish(assembler.finish().unwrap().0, Vec::new(), &experiment).unwrap();
    assert!(std::fs::read(folder.path().join(JOBS)).unwrap().ends_with(&(0..5).flat_map(rows).collect::<Vec<_>>()));
}
