//! Any shard file merges into the right bytes, or is refused. With true checksums it must still not crash a merge.
#![no_main]

use padic_cf_fuzz::{Scratch, with_true_checksums};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let scratch = Scratch::new();
    scratch.write("shards/1-of-1.shard", bytes);
    if scratch.merge().is_ok() {
        scratch.assert_right();
    }
    scratch.write("shards/1-of-1.shard", &with_true_checksums(bytes));
    let _ = scratch.merge();
});
