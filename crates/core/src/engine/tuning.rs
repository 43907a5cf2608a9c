//! The thresholds that were tuned for speed. No result depends on any of them.
//!
//! Limits that correctness needs stand in the kernels, beside their arguments. Each gain here is the ratio of two times,
//! with the threshold as described and as it stands, on the machine of `docs/performance.md`.

// Which kernel takes a stretch of steps.

/// The steps for which a kernel runs before the choice is made again.
pub(super) const STRETCH: u64 = 2048;

/// From this length of Q, beyond that of √D, steps by halves pay for the change of base. A rational needs four times
/// the length.
pub(super) const LONG_BITS: u64 = 10_000;

/// Above this prime a window holds fewer than four digits, and the `large_prime` kernel stands behind it.
pub(super) const LARGE_PRIME: u64 = 23_170;

/// Above this prime a window holds only two digits, and seldom takes the next step that it is offered. So the slowest
/// kernels take `SLOW_STEPS[1]` steps in a row, where below it they take `SLOW_STEPS[0]`.
pub(super) const TWO_DIGIT_PRIME: u64 = 660_000;
pub(super) const SLOW_STEPS: [u64; 2] = [4, 64];

/// While the kernels decline a rule's steps, they are tried ever more seldom, down to once in this many steps.
pub(super) const MOST_EXACT_STEPS: u64 = 64;

/// A lower power of p is not worth taking out of a form.
pub(super) const LEAST_CONTENT: u64 = 4;

// Searches of many numbers at a time.

/// With fewer searches than this left in the vector, each goes on alone.
pub(super) const FEWEST_TOGETHER: u32 = 5;

/// A first state that is too long for the vector may yet shrink, so it is kept from the divsteps for this many steps.
pub(super) const SETTLING_STEPS: usize = 16;

/// The divsteps take caps up to this, times the digits in a limb. Their cost grows with the square of the cap.
pub(super) const DIVSTEP_LIMBS: u64 = 6000;

/// With fewer jobs than this for their eight lanes, the divsteps lose to the other kernels.
pub(super) const FEWEST_GROWING: usize = 5;

// Finding a period.

/// A search in words keeps every state for this many steps, and then goes on with samples, in less memory.
pub(super) const LONGEST_HISTORY: u64 = 1 << 17;

/// The same for a rule that no kernel can evaluate. These steps cannot be interrupted.
pub(super) const LONGEST_CODE_HISTORY: usize = 512;

/// A landmark is a copy of the state, from which a confirmation starts. They are this many steps apart, or a sixteenth
/// of their step, and states longer than `LANDMARK_BITS` have none.
pub(super) const LANDMARK_STRIDE: u64 = 1 << 15;
pub(super) const LANDMARK_BITS: u64 = 1 << 14;

/// Above this prime a step costs as much as a copy of a short state. So landmarks and the first samples are nearer, and a
/// confirmation takes fewer steps again.
pub(super) const SLOW_PRIME: u64 = 1 << 32;
pub(super) const SLOW_LANDMARK_STRIDE: u64 = 32;
pub(super) const SLOW_SPACING: u64 = 4;

// Where steps by halves stop halving.

/// The `long` kernel works through views up to this many limbs one window at a time.
pub(super) const LEAF_LIMBS: usize = 48;

/// The `truncated` kernel does so up to this many bits.
pub(super) const WINDOW_LEAF_BITS: u64 = 2048;

/// The same where it aims at the mean, and so takes single steps.
pub(super) const STEP_LEAF_BITS: u64 = 128;
