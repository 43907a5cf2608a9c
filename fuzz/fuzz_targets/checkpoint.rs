//! A damaged checkpoint costs only time. One with true checksums and false records must still not crash a run.
#![no_main]

use padic_cf_fuzz::{Scratch, with_true_checksums};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let scratch = Scratch::new();
    scratch.write(".padic-cf/checkpoints/1.journal", bytes);
    scratch.run().unwrap();
    scratch.assert_right();

    let forged = Scratch::new();
    forged.write(".padic-cf/checkpoints/1.journal", &with_true_checksums(bytes));
    forged.run().unwrap();
});
