//! What a run would take, found without writing anything.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use num_traits::ToPrimitive;
use padic_cf_core::{Finding, Number, Prime, Searcher, Watcher, interruptible};

use crate::error::{Error, Result};
use crate::experiment::Experiment;
use crate::grid::{Cursor, Point, Shard, random_below};
use crate::job::{Record, Series};
use crate::run::RunOptions;
use crate::store::{Folder, Found, FrameBuilder, Stored};
use crate::tables::JobRows;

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
    /// A sentence on that job, for the user.
    pub unfinished: Option<String>,
    /// Bytes of results and checkpoints.
    pub disk_bytes: u64,
}

/// A count that looks like taking longer gives way to a sample, which is judged after a twentieth of this.
const COUNTING_TIME: Duration = Duration::from_secs(6);
const SAMPLING_TIME: Duration = Duration::from_millis(300);
const LARGEST_SAMPLE: u64 = 200_000;
const TIMED_JOBS: usize = 2000;
const TIME_BUDGET: Duration = Duration::from_secs(1);
const BLOWING_UP: &str = "; if its rule blows up, `expand` with a small --max-steps shows ever longer quotients";

/// Counts the jobs of an experiment or shard, and times some for a second or two.
pub fn estimate(experiment: &Experiment, folder: &Path, options: &RunOptions) -> Result<Estimate> {
    let folder = Folder::new(folder, &Default::default());
    let stored = if options.reuse {
        Stored::open(experiment, &folder, options.shard, false)?
    } else {
        Stored::nothing(experiment)
    };
    // A pair is a prime and a point.
    let pairs = experiment.primes.len() as u64 * experiment.inputs.points();
    let take = |count| Census::take(experiment, &stored, options.shard, count, pairs);
    let (mut visited, mut census) = (pairs, take(pairs)?);
    if census.is_abandoned {
        let started = Instant::now();
        (visited, census) = (pairs.min(4), take(pairs.min(4))?);
        while started.elapsed() < SAMPLING_TIME && visited < pairs.min(LARGEST_SAMPLE) {
            visited = pairs.min(4 * visited);
            census = take(visited)?;
        }
    }
    let scale = |count: u64| (u128::from(count) * u128::from(pairs) / u128::from(visited)) as u64;
    let (jobs, done) = (scale(census.jobs), scale(census.done));
    census.point_times.sort();
    let point_time = census.point_times.get(census.point_times.len() / 2).copied().unwrap_or_default();
    let scanning = point_time.as_secs_f64() * pairs as f64 / options.shard.map_or(1, Shard::count) as f64;
    let cost = time_jobs(experiment, census.to_time)?;
    let (time, bytes) = (
        cost.time.as_secs_f64() / cost.jobs.max(1) as f64,
        (cost.bytes + census.bytes) as f64 / (cost.jobs + census.done).max(1) as f64,
    );
    Ok(Estimate {
        jobs,
        done,
        is_exact: visited == pairs && !census.is_abandoned,
        cpu_time: Duration::from_secs_f64(time * (jobs - done) as f64 + scanning),
        is_lower_bound: cost.unfinished.is_some(),
        unfinished: cost.unfinished,
        disk_bytes: (bytes * jobs as f64) as u64,
    })
}

fn failed(error: padic_cf_core::Error) -> Error {
    Error::Failed(format!("a job would fail: {error}"))
}

/// One of `size` pairs, in the n-th of `count` equal parts.
fn sampled(n: u64, count: u64, size: u64) -> u64 {
    let boundary = |n: u64| (u128::from(n) * u128::from(size) / u128::from(count)) as u64;
    if count == size {
        n
    } else {
        boundary(n) + random_below(&(boundary(n + 1) - boundary(n)).into(), 0, n).to_u64().unwrap_or_default()
    }
}

/// A job that is not done.
struct Sample {
    number: Number,
    point: u64,
    column: usize,
}

#[derive(Default)]
struct Census {
    jobs: u64,
    done: u64,
    /// Of the jobs that are done.
    bytes: u64,
    to_time: Vec<Sample>,
    /// What it took to make the numbers of some pairs, or to find that they have none.
    point_times: Vec<Duration>,
    is_abandoned: bool,
}

impl Census {
    /// Looks at `count` of the pairs.
    fn take(experiment: &Experiment, stored: &Stored, shard: Option<Shard>, count: u64, pairs: u64) -> Result<Self> {
        let Experiment { inputs, primes, columns, measures, .. } = experiment;
        let (mut census, started, size) = (Self::default(), Instant::now(), experiment.grid_size());
        let (mut current, mut numbers, mut bytes) = (None::<(usize, Vec<Series>)>, Vec::new(), 0);
        let (mut cursor, mut finder) = (Cursor::new(inputs), stored.finder());
        for n in 0..count {
            let is_slow = |time: Duration| {
                time > COUNTING_TIME / 20 && time.as_secs_f64() * count as f64 > COUNTING_TIME.as_secs_f64() * n as f64
            };
            if count == pairs && count > 4 && n > 1 && (n < 256 || n % 256 == 0) && is_slow(started.elapsed()) {
                return Ok(Self { is_abandoned: true, ..census });
            }
            let pair = sampled(n, count, pairs);
            let (prime_index, index) = ((pair / inputs.points()) as usize, pair % inputs.points());
            if current.as_ref().is_none_or(|(last, ..)| *last != prime_index) {
                let prime = Prime::new(primes[prime_index]).map_err(failed)?;
                let series: Vec<_> = columns.iter().map(|column| Series::new(&prime, column, measures)).collect();
                finder.move_to(&series);
                current = Some((prime_index, series));
            }
            let Some((_, series)) = &current else { continue };
            // Reading the clock costs more than a cheap point does, so only some are timed.
            let clock = n.is_multiple_of(61).then(Instant::now);
            cursor.move_to(index);
            numbers.clear();
            cursor.numbers(&series[0].prime, &mut |number| numbers.push(number)).map_err(failed)?;
            if let Some(clock) = clock.filter(|_| n > 0) {
                census.point_times.push(clock.elapsed());
            }
            let point = cursor.point();
            for ((number, place), column) in
                numbers.iter().zip(0..).flat_map(|job| (0..columns.len()).map(move |column| (job, column)))
            {
                let cell = (pair * inputs.per_point() + place) * columns.len() as u64 + column as u64;
                if shard.is_some_and(|shard| shard.holding(cell, size) != shard)
                    || !columns[column].takes(primes[prime_index])
                {
                    continue;
                }
                census.jobs += 1;
                match finder.find(point, place, column, &series[column], number)? {
                    Found::Record(record) => {
                        if census.done.is_multiple_of(101) {
                            bytes = bytes_of(experiment, &series[column], point, number, &record);
                        }
                        (census.done, census.bytes) = (census.done + 1, census.bytes + bytes);
                    }
                    Found::Doubted | Found::Nothing => {
                        census.offer(|| Sample { number: number.clone(), point: index, column })
                    }
                }
            }
        }
        Ok(census)
    }

    /// Reservoir sampling, with a fixed scramble for its random choices.
    fn offer(&mut self, sample: impl FnOnce() -> Sample) {
        let seen = self.jobs - self.done;
        if self.to_time.len() < TIMED_JOBS {
            self.to_time.push(sample());
        } else if let Some(entry) =
            self.to_time.get_mut(((seen.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 20) % seen) as usize)
        {
            *entry = sample();
        }
    }
}

/// What a job takes in jobs.csv and in a checkpoint.
fn bytes_of(experiment: &Experiment, series: &Series, point: Point, number: &Number, record: &Record) -> u64 {
    let (mut row, mut frame) = (Vec::new(), FrameBuilder::default());
    if experiment.write_jobs.includes(record.outcome) {
        JobRows::new(experiment, series).write(point, number, record, &mut row);
    }
    frame.push(0, record);
    (row.len() + frame.body_length()) as u64
}

#[derive(Default)]
struct Cost {
    jobs: u64,
    time: Duration,
    bytes: u64,
    unfinished: Option<String>,
}

struct Keeper(Option<Finding>);

impl Watcher for Keeper {
    fn found(&mut self, _: usize, finding: Finding) {
        self.0 = Some(finding);
    }
}

fn time_jobs(experiment: &Experiment, mut samples: Vec<Sample>) -> Result<Cost> {
    // Scrambled, so that the jobs that fit the budget are a fair sample.
    samples.sort_by_key(|job| {
        (job.point ^ job.number.prime().get().rotate_left(20) ^ (job.column as u64) << 50)
            .wrapping_mul(0xD6E8_FEB8_6659_FD93)
    });
    let (stop, (_timing, finished)) = (Arc::new(AtomicBool::new(false)), mpsc::channel::<()>());
    // No job starts after one budget, so any that is stopped after two has had one to itself.
    let flag = stop.clone();
    let alarm = std::thread::Builder::new().spawn(move || {
        let _ = finished.recv_timeout(2 * TIME_BUDGET);
        flag.store(true, Relaxed);
    });
    alarm.map_err(|error| Error::Failed(format!("cannot start a thread to time the jobs: {error}")))?;
    let (mut cost, mut searcher, begun) = (Cost::default(), Searcher::new(), Instant::now());
    for Sample { number, point, column } in samples.into_iter().take_while(|_| begun.elapsed() < TIME_BUDGET) {
        let series = Series::new(number.prime(), &experiment.columns[column], &experiment.measures);
        let (started, point) = (Instant::now(), Point { index: point, values: &experiment.inputs.values(point) });
        let result = interruptible(&stop, || {
            let mut found = Keeper(None);
            searcher.search_all([(0, &number)], &series.query(), &mut found)?;
            series.record(&number, found.0.ok_or(padic_cf_core::Error::Interrupted)?, &mut || stop.load(Relaxed))
        });
        (cost.jobs, cost.time) = (cost.jobs + 1, cost.time + started.elapsed());
        let job = || series.describe(&experiment.inputs.spell(point, Some(&number), number.prime()));
        match result {
            Ok(record) => cost.bytes += bytes_of(experiment, &series, point, &number, &record),
            Err(padic_cf_core::Error::Interrupted) => {
                let cause = if series.column.algorithm.is_rule() { BLOWING_UP } else { "" };
                cost.unfinished =
                    Some(format!("the job for {} was stopped unfinished after a second or two{cause}", job()));
            }
            Err(error) => return Err(Error::Failed(format!("the job for {} would fail: {error}", job()))),
        }
    }
    Ok(cost)
}
