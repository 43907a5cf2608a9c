//! Progress and messages during a sweep.

use std::io::IsTerminal;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};
use padic_cf_sweep::{Monitor, RunSummary};

use crate::failure::{Failure, Result, say};
use crate::signals;

/// What to say after a signal.
pub const STOPPED: &str = "interrupted";
pub const RESUME: &str = "interrupted; finished work is kept, so run the same command to resume";
pub const RESUME_FRESH: &str = "interrupted; finished work is kept, so run the command without --fresh to resume";

/// A job is named once it has run this long.
const LONG_JOB: Duration = Duration::from_secs(3);
const TICK: Duration = Duration::from_millis(100);

/// Runs a sweep while showing its progress. A first signal stops it cleanly, and a second at once.
pub fn watch<T, E>(sweep: impl FnOnce(&Monitor) -> std::result::Result<T, E>, advice: &'static str) -> Result<T>
where
    Failure: From<E>,
{
    let monitor = Monitor::default();
    let signal = signals::install(&monitor.stop_flag())
        .map_err(|error| Failure::Failed(format!("cannot handle signals: {error}")))?;
    let result = std::thread::scope(|scope| {
        let (_running, finished) = mpsc::channel();
        let show = || {
            if std::io::stderr().is_terminal() { draw_bar(&monitor, finished) } else { print_lines(&monitor, finished) }
        };
        // If the system has no thread to spare, the work goes on unwatched.
        let _ = std::thread::Builder::new().stack_size(1 << 18).spawn_scoped(scope, show);
        sweep(&monitor)
    });
    monitor.take_notices().iter().for_each(say);
    // The handlers stay, and with the flag set they end the process as the default ones would.
    monitor.stop();
    match (result.map_err(Failure::from), signal.load(Ordering::Relaxed) as u8) {
        (Ok(_) | Err(Failure::Interrupted), number @ 1..) => Err(Failure::Signal { number, advice }),
        (result, _) => result,
    }
}

fn long_job(monitor: &Monitor) -> String {
    let long = monitor.longest_job().filter(|(_, time)| *time >= LONG_JOB);
    long.map(|(name, time)| format!("; {name} has run for {}", HumanDuration(time))).unwrap_or_default()
}

fn draw_bar(monitor: &Monitor, finished: Receiver<()>) {
    let style = ProgressStyle::with_template("{bar:20} {percent:>3}%  {elapsed}, about {eta} left  {wide_msg}");
    let bar = ProgressBar::no_length().with_style(style.unwrap_or(ProgressStyle::default_bar()));
    while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        let (done, total) = monitor.progress();
        monitor.take_notices().iter().for_each(|notice| bar.suspend(|| say(notice)));
        bar.set_length(total);
        bar.set_position(done);
        bar.set_message(format!("{} jobs{}", HumanCount(monitor.jobs()), long_job(monitor)));
    }
    bar.finish_and_clear();
}

/// A line after 10 seconds, then ever more rarely, down to one every 10 minutes.
fn print_lines(monitor: &Monitor, finished: Receiver<()>) {
    let (start, shortest_pause) = (Instant::now(), Duration::from_secs(10));
    let mut due = shortest_pause;
    while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        monitor.take_notices().iter().for_each(say);
        if start.elapsed() >= due {
            let ((done, total), jobs) = (monitor.progress(), HumanCount(monitor.jobs()));
            let percent = 100.0 * done as f64 / total.max(1) as f64;
            say(format!("{percent:.1}% done: {jobs} jobs in {}{}", HumanDuration(start.elapsed()), long_job(monitor)));
            due = start.elapsed() + (start.elapsed() / 2).clamp(shortest_pause, Duration::from_secs(600));
        }
    }
}

pub fn announce(summary: &RunSummary, place: impl std::fmt::Display) {
    for path in &summary.set_aside {
        say(format!("an earlier result had been edited, and is kept as {}", path.display()));
    }
    say(format!("{} jobs computed, {} reused: {place}", summary.computed, summary.reused));
}
