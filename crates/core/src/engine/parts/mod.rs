//! What several kernels share.

pub(super) mod estimates;
pub(super) mod history;
pub(super) mod limbs;
pub(super) mod quotient;
pub(super) mod radix;
pub(super) mod request;
pub(super) mod start;
pub(super) mod window;
pub(super) mod word_search;
pub(super) mod word_step;
