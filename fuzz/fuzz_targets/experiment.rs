//! An experiment file is refused, or reads back from its normal form.
#![no_main]

use padic_cf_sweep::{Experiment, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = decode(bytes);
    let mut parts = text.split("--set ");
    let (file, settings) = (parts.next().unwrap_or_default(), parts.map(String::from).collect::<Vec<_>>());
    if let Ok(experiment) = Experiment::parse(file, "fuzz", &settings) {
        let printed = experiment.to_string();
        assert_eq!(Experiment::parse(&printed, "again", &[]).unwrap().to_string(), printed);
    }
});
