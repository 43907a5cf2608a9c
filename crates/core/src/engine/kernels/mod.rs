//! The ways to take steps. Each holds the state in its own form, and knows nothing of the others.

pub(super) mod block;
#[cfg(target_arch = "x86_64")]
pub(super) mod divsteps;
pub(super) mod large_prime;
pub(super) mod linear;
pub(super) mod long;
#[cfg(not(target_arch = "x86_64"))]
pub(super) mod no_divsteps;
pub(super) mod truncated;
pub(super) mod vector;
pub(super) mod word;

#[cfg(not(target_arch = "x86_64"))]
pub(super) use self::no_divsteps as divsteps;
