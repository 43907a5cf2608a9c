//! What a run would take, found without writing anything.

use std::path::Path;
use std::time::{Duration, Instant};

use num_traits::ToPrimitive;
use padic_cf_core::{Prime, Searcher};

use crate::error::{Error, Result};
use crate::grid::{Cell, Inputs, random_below};
use crate::job::Series;
use crate::run::stored_work;
use crate::store::{Cursor, Folder, FrameBuilder, Index};
use crate::tables::JobRows;
use crate::{Experiment, RunOptions};

/// The size of a run. Time and disk are extrapolated from a sample of jobs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Estimate {
    /// All jobs.
    pub jobs: u64,
    /// Those already in checkpoints or shards.
    pub done: u64,
    /// Whether those two were counted, and not sampled.
    pub is_exact: bool,
    /// Processor time for the rest.
    pub cpu_time: Duration,
    /// Whether some sampled job was cut short, which makes the time a lower bound.
    pub is_lower_bound: bool,
    /// Bytes of results and checkpoints.
    pub disk_bytes: u64,
}

/// Grids up to this size are counted. Inputs other than word-sized radicands cost 30 times as much.
const MOST_COUNTED: u64 = 30_000_000;
const SAMPLED_CELLS: u64 = 200_000;
const TIMED_JOBS: usize = 2000;
const TIME_BUDGET: Duration = Duration::from_millis(1500);

/// Counts the jobs of an experiment or shard, and times some for a second or two.
pub fn estimate(experiment: &Experiment, folder: &Path, options: &RunOptions) -> Result<Estimate> {
    let index = if options.reuse { stored_work(&Folder::new(folder))? } else { Index::default() };
    let size = experiment.grid_size();
    let is_cheap = matches!(&experiment.inputs, Inputs::Radicands { radicands, squarefree: false }
        if radicands.get(0).small().is_some() && experiment.primes.iter().all(|&p| p < 1 << 16));
    let is_exact = size <= if is_cheap { MOST_COUNTED } else { MOST_COUNTED / 30 };
    let visited = if is_exact { size } else { SAMPLED_CELLS };
    let cell_at = |n: u64| if is_exact { n } else { sampled(n, visited, size) };
    let in_shard = |cell: &u64| options.shard.is_none_or(|shard| shard.holding(*cell, size) == shard);

    let mut census = Census { experiment, index: &index, prime: None, cursors: Vec::new(), family: None };
    let (mut jobs, mut done, mut to_time) = (0u64, 0, Vec::new());
    for cell in (0..visited).map(cell_at).filter(in_shard) {
        let Some(is_done) = census.look_at(experiment.cell(cell))? else { continue };
        // Reservoir sampling, with a fixed scramble for its random choices.
        let slot = (jobs.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 20) % (jobs + 1);
        if to_time.len() < TIMED_JOBS {
            to_time.push(cell);
        } else if let Some(entry) = to_time.get_mut(slot as usize) {
            *entry = cell;
        }
        (jobs, done) = (jobs + 1, done + u64::from(is_done));
    }
    let scale = |count: u64| (u128::from(count) * u128::from(size) / u128::from(visited)) as u64;
    let (jobs, done) = (scale(jobs), scale(done));
    let cost = time_jobs(experiment, to_time).map_err(failed)?;
    let per_job = |total: f64| total / cost.jobs.max(1) as f64;
    Ok(Estimate {
        jobs,
        done,
        is_exact,
        cpu_time: Duration::from_secs_f64(per_job(cost.time.as_secs_f64()) * (jobs - done) as f64),
        is_lower_bound: cost.is_cut_short,
        disk_bytes: (per_job(cost.bytes as f64) * jobs as f64) as u64,
    })
}

fn failed(error: padic_cf_core::Error) -> Error {
    Error::Failed(format!("a job would fail: {error}"))
}

/// A cell in the n-th of `count` equal parts of the grid.
fn sampled(n: u64, count: u64, size: u64) -> u64 {
    let boundary = |n: u64| (u128::from(n) * u128::from(size) / u128::from(count)) as u64;
    boundary(n) + random_below(&(boundary(n + 1) - boundary(n)).into(), 0, n).to_u64().unwrap_or_default()
}

/// Looks rising cells up in the checkpoints.
struct Census<'a> {
    experiment: &'a Experiment,
    index: &'a Index,
    prime: Option<Prime>,
    family: Option<crate::grid::Family<'a>>,
    cursors: Vec<Cursor<'a>>,
}

impl Census<'_> {
    /// Whether the cell's job is done, or `None` if it has no job.
    fn look_at(&mut self, cell: Cell) -> Result<Option<bool>> {
        let Experiment { primes, inputs, columns, measures, .. } = self.experiment;
        let prime = match &self.prime {
            Some(prime) if prime.get() == primes[cell.prime] => prime,
            _ => {
                self.family = None;
                self.prime.insert(Prime::new(primes[cell.prime]).map_err(failed)?)
            }
        };
        let input = inputs.get(cell.input);
        if input.subject(prime).map_err(failed)?.is_none() {
            return Ok(None);
        }
        let (family, key) = input.identity();
        if self.family.as_ref() != Some(&family) {
            let cursor = |column| self.index.cursor(&Series::new(prime, column, measures).name(&family));
            self.cursors = columns.iter().map(cursor).collect();
            self.family = Some(family);
        }
        Ok(Some(self.cursors[cell.column].find(key)?.is_some()))
    }
}

#[derive(Default)]
struct Cost {
    jobs: usize,
    time: Duration,
    bytes: usize,
    is_cut_short: bool,
}

fn time_jobs(experiment: &Experiment, mut cells: Vec<u64>) -> padic_cf_core::Result<Cost> {
    // Scrambled, so that the jobs that fit the budget are a fair sample.
    cells.sort_by_key(|cell| cell.wrapping_mul(0xD6E8_FEB8_6659_FD93));
    let (mut cost, mut searcher, begun) = (Cost::default(), Searcher::new(), Instant::now());
    let mut primes = std::collections::HashMap::new();
    for cell in cells.into_iter().map(|cell| experiment.cell(cell)).take_while(|_| begun.elapsed() < TIME_BUDGET) {
        let prime = primes.entry(cell.prime).or_insert(Prime::new(experiment.primes[cell.prime])?);
        let input = experiment.inputs.get(cell.input);
        let Some(subject) = input.subject(prime)? else { continue };
        let (series, start) =
            (Series::new(prime, &experiment.columns[cell.column], &experiment.measures), Instant::now());
        let result = series.compute(&subject, None, &mut searcher, || start.elapsed() > TIME_BUDGET);
        (cost.jobs, cost.time) = (cost.jobs + 1, cost.time + start.elapsed());
        let record = match result {
            Err(padic_cf_core::Error::Interrupted) => {
                cost.is_cut_short = true;
                continue;
            }
            result => result?,
        };
        let (mut row, mut frame) = (Vec::new(), FrameBuilder::default());
        if experiment.write_jobs.includes(record.outcome) {
            JobRows::new(experiment, &series).write(&input, &record, &mut row);
        }
        frame.push(0, &record);
        cost.bytes += row.len() + frame.body_length();
    }
    Ok(cost)
}
