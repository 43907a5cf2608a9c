//! The length and the seed of every random test, here and in the unit tests.

use proptest::test_runner::{Config, RngSeed};

/// `SOAK_FACTOR` multiplies the cases, and `SOAK_SEED` changes them.
pub fn seeded(cases: u32) -> Config {
    let setting = |name, default| std::env::var(name).map_or(default, |value| value.parse().expect(name));
    Config {
        cases: cases * setting("SOAK_FACTOR", 1),
        rng_seed: RngSeed::Fixed(setting("SOAK_SEED", 2024).into()),
        failure_persistence: None,
        max_local_rejects: u32::MAX,
        max_global_rejects: u32::MAX,
        ..Config::default()
    }
}
