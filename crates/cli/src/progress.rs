//! Progress and signals during a sweep.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};
use padic_cf_sweep::{Monitor, RunSummary};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::failure::{Failure, Result, say};

const RESUME: &str = "interrupted; finished work is kept, so run the same command to resume";

/// Runs a sweep while showing its progress. The first SIGINT or SIGTERM stops it cleanly, and a second at once.
pub fn watch<T>(sweep: impl FnOnce(&Monitor) -> padic_cf_sweep::Result<T>, is_resumable: bool) -> Result<T> {
    let (monitor, signal) = (Monitor::default(), Arc::new(AtomicUsize::new(0)));
    for number in [SIGINT, SIGTERM] {
        let install = || {
            flag::register_conditional_shutdown(number, 128 + number, monitor.stop_flag())?;
            flag::register_usize(number, signal.clone(), number as usize)?;
            flag::register(number, monitor.stop_flag())
        };
        install().map_err(|error| Failure::Failed(format!("cannot handle signals: {error}")))?;
    }
    let result = std::thread::scope(|scope| {
        let (_running, finished) = mpsc::channel();
        scope.spawn(|| {
            if std::io::stderr().is_terminal() { draw_bar(&monitor, finished) } else { print_lines(&monitor, finished) }
        });
        sweep(&monitor)
    });
    // The handlers stay, and with the flag set they end the process as the default ones would.
    monitor.stop();
    match (result, signal.load(Ordering::Relaxed) as u8) {
        (Ok(_) | Err(padic_cf_sweep::Error::Interrupted), number @ 1..) => {
            Err(Failure::Signal { number, advice: if is_resumable { RESUME } else { "interrupted" } })
        }
        (result, _) => Ok(result?),
    }
}

fn draw_bar(monitor: &Monitor, finished: Receiver<()>) {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg} jobs  {elapsed}, about {eta} left");
    let bar = ProgressBar::no_length().with_style(style.unwrap_or(ProgressStyle::default_bar()));
    while finished.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
        let (done, total) = monitor.progress();
        bar.set_length(total);
        bar.set_position(done);
        bar.set_message(HumanCount(monitor.jobs()).to_string());
    }
    bar.finish_and_clear();
}

/// A line after 10 seconds, then ever more rarely, down to one every 10 minutes.
fn print_lines(monitor: &Monitor, finished: Receiver<()>) {
    let start = Instant::now();
    let pause = || (start.elapsed() / 2).clamp(Duration::from_secs(10), Duration::from_secs(600));
    while finished.recv_timeout(pause()) == Err(RecvTimeoutError::Timeout) {
        let (done, total) = monitor.progress();
        let percent = 100.0 * done as f64 / total.max(1) as f64;
        say(format!("{percent:.1}% done: {} jobs in {}", HumanCount(monitor.jobs()), HumanDuration(start.elapsed())));
    }
}

pub fn announce(summary: &RunSummary, place: impl std::fmt::Display) {
    for path in &summary.set_aside {
        say(format!("an earlier result had been edited, and is kept as {}", path.display()));
    }
    say(format!("{} jobs computed, {} reused: {place}", summary.computed, summary.reused));
}
