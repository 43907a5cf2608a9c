//! The signals that stop a sweep.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// What Slurm's `--signal` usually sends ahead of a time limit, and what a limit on processor time does.
#[cfg(unix)]
const WARNINGS: &[i32] = &[signal_hook::consts::SIGUSR1, signal_hook::consts::SIGUSR2, signal_hook::consts::SIGXCPU];
#[cfg(not(unix))]
const WARNINGS: &[i32] = &[];

/// The first signal sets `stop`, and leaves its number in what is returned. A second ends the process.
pub fn install(stop: &Arc<AtomicBool>) -> io::Result<Arc<AtomicUsize>> {
    let received = Arc::new(AtomicUsize::new(0));
    for number in [SIGINT, SIGTERM].into_iter().chain(hang_up()).chain(WARNINGS.iter().copied()) {
        // A closing terminal sends its hang-up twice, and the second must not cut the tidying short.
        if [SIGINT, SIGTERM].contains(&number) {
            flag::register_conditional_shutdown(number, 128 + number, stop.clone())?;
        }
        flag::register_usize(number, received.clone(), number as usize)?;
        flag::register(number, stop.clone())?;
    }
    Ok(received)
}

/// SIGHUP, unless it is ignored, as under `nohup`.
#[cfg(unix)]
fn hang_up() -> Option<i32> {
    use signal_hook::consts::SIGHUP;

    let from_proc = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (SIGHUP - 1) & 1 == 1)
    };
    // A child inherits the setting, and so survives its own hang-up exactly if we ignore ours.
    let from_child = || Some(std::process::Command::new("sh").args(["-c", "kill -HUP $$"]).status().ok()?.success());
    (from_proc().or_else(from_child) == Some(false)).then_some(SIGHUP)
}

#[cfg(not(unix))]
fn hang_up() -> Option<i32> {
    None
}
