//! The thresholds that were tuned for speed. No result depends on any of them.
//!
//! Limits that correctness needs stand in the kernels, beside their arguments. Each figure here is a ratio of CPU times on
//! the machine of `docs/performance.md`: with the change that it describes, over that with the value as it stands.

// Which kernel takes a stretch of steps.

/// The steps for which a kernel runs before the choice is made again. With 16, single roots under `murru` at p = 97 take
/// 1.8 times as long for 5000 steps.
pub(super) const STRETCH: u64 = 2048;

/// The same for the kernels of single steps on 128 bits and on limbs. Up to this prime a window holds three digits, and
/// should have the next step: with 64, radicands near 10²⁵ under `alg6` at p = 97 take 1.2 times as long. Above it, with 4,
/// `alg6` at p = 10⁹ + 7 takes 1.5 times as long.
pub(super) const THREE_DIGIT_PRIME: u64 = 660_000;
pub(super) const SLOW_STRETCHES: [u64; 2] = [1, 64];

/// From this length of Q, beyond that of √D, steps by halves pay for the change of base. A rational needs four times the
/// length. Under `murru` at p = 97, a tenth of it makes 5000 steps take 1.2 times as long, and ten times it makes 10⁵ steps
/// take 1.9 times as long. With no `long` kernel those take 4.6 times.
pub(super) const LONG_BITS: u64 = 10_000;

/// A lower power of p is not worth taking out of a form. If none ever is, 2000 steps of √(6·5²⁰⁰⁰⁰) in Q₅ take 470 times as
/// long.
pub(super) const LEAST_CONTENT: u64 = 4;

// Searches of many numbers at a time. Without the vector, short periods under `alg5` at p = 5 take 3.2 times as long.
// Without the divsteps, growing roots under `murru` at p = 97 take 4.4 times.

/// With fewer searches than this left in the vector, each goes on alone. With 1, streams of two numbers take 1.5 times as
/// long.
pub(super) const FEWEST_TOGETHER: u32 = 5;

/// With fewer jobs than this for their eight lanes, the divsteps lose to the other kernels. With 1, single growing roots
/// take 1.4 times as long.
pub(super) const FEWEST_GROWING: usize = 5;

/// The divsteps take caps up to this, times the digits in a limb, since their cost grows with the square of the cap.
/// With no bound, a cap of 10⁵ at p = 97 takes 1.8 times as long.
pub(super) const DIVSTEP_LIMBS: u64 = 6000;

// Finding a period. With the general search alone, short periods take 14 times as long under `alg5`, and 4.6 times under
// the same as a formula.

/// A search in words keeps every state for this many steps, and then goes on with samples, in less memory. With 64, those
/// short periods take 2.8 times as long, and no larger value gains on √(10¹⁶ + 1).
pub(super) const LONGEST_HISTORY: u64 = 1 << 17;

/// The same for a rule written as code. These steps cannot be interrupted. With 0, `alg5` as code takes 3.0 times as long.
pub(super) const LONGEST_CODE_HISTORY: usize = 512;

/// A landmark is a copy of the state, from which a confirmation starts. They are this many steps apart, or a sixteenth of
/// their step. With none, the period of √(10¹⁶ + 1) under `alg6` at p = 5 takes 2.1 times as long to find.
pub(super) const LANDMARK_STRIDE: u64 = 1 << 15;

/// Longer states have no landmarks. That saves memory, and changed no time that was measured.
pub(super) const LANDMARK_BITS: u64 = 1 << 14;

/// Above this prime a step costs as much as a copy of a short state. So landmarks and the first samples are nearer, and a
/// confirmation takes fewer steps again. With the usual stride, `lagrange` at p = 2⁶³ − 25 takes 1.6 times as long, and with
/// the usual spacing 1.2 times.
pub(super) const SLOW_PRIME: u64 = 1 << 32;
pub(super) const SLOW_LANDMARK_STRIDE: u64 = 32;
pub(super) const SLOW_SPACING: u64 = 4;

// Where steps by halves stop halving.

/// The `long` kernel works through views up to this many limbs one window at a time. 10⁵ steps of √6 under `murru` at p = 97
/// take 1.1 times as long with 12, and 1.9 times with 1000.
pub(super) const LEAF_LIMBS: usize = 48;

/// The `truncated` kernel does so up to this many bits. 30,000 steps of ∛2 under `murru` at p = 5 take 1.1 times as long with
/// 128, and 1.6 times with no bound.
pub(super) const WINDOW_LEAF_BITS: u64 = 2048;

/// The same where it aims at the mean, and so takes single steps. With 20,000, 10⁴ steps under `alg5` take 1.7 times as long.
pub(super) const STEP_LEAF_BITS: u64 = 128;
