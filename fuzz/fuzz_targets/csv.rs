//! Any counts.csv and jobs.csv, cut from the input at a form feed, give a report or an error.
#![no_main]

use padic_cf_fuzz::{EXPERIMENT, Scratch};
use padic_cf_sweep::{Counts, Monitor, check, report};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let scratch = Scratch::new();
    for (name, content) in ["counts.csv", "jobs.csv", "summary.csv"].iter().zip(bytes.split(|&byte| byte == 0x0C)) {
        scratch.write(name, content);
    }
    if let Ok(counts) = Counts::read(&scratch.path().join("counts.csv")) {
        assert!(counts.rows.iter().all(|row| row[1..].iter().all(|count| count <= &row[row.len() - 1])));
        let _ = report(scratch.path(), &scratch.path().join("report"));
        let _ = check(&EXPERIMENT, scratch.path(), &padic_cf_fuzz::options(), &Monitor::default(), |_| {});
    }
});
