//! Beside any manifest, a report and a run end well or with an error, and a run that ends well is right.
#![no_main]

use padic_cf_fuzz::Scratch;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let scratch = Scratch::new();
    scratch.write("manifest.json", bytes);
    scratch.write("counts.csv", padic_cf_fuzz::COUNTS);
    let _ = padic_cf_sweep::report(scratch.path(), &scratch.path().join("report"));
    if scratch.run().is_ok() {
        scratch.assert_right();
    }
});
