//! Stands for `divsteps` where there is no AVX2. No value of its type exists.

use crate::algorithm::floor::Floor;
use crate::arithmetic::prime::Prime;
use crate::engine::parts::start::Start;

pub(crate) const LANES: usize = 8;
pub(crate) const PRIME_LIMIT: u64 = 1;

#[derive(Clone, Copy)]
pub(crate) struct Job;

pub(crate) enum Divsteps {}

impl Divsteps {
    pub fn new(_: &Prime, _: &[Floor], _: u64) -> Option<Self> {
        None
    }

    pub fn starts_over(&self) -> bool {
        match *self {}
    }

    pub fn job(&self, _: &Start, _: &[(i64, i64)]) -> Option<Job> {
        match *self {}
    }

    pub fn rule_out_repeats(&mut self, _: [Job; LANES]) -> [bool; LANES] {
        match *self {}
    }
}
