//! What a status alone would hide: a period that does not converge, or digits that ran out before the cap.

use serde::{Deserialize, Serialize};

use crate::experiment::{Column, Experiment};

/// The caveat on one job.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Caveat {
    None,
    Diverges,
    /// The number's digits determine only this many quotients.
    OutOfDigits(u64),
    /// Its record was stored without the test.
    Untested,
}

/// The caveats on the jobs of one column. The manifest holds them for each column that can have any.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Caveats {
    pub algorithm: String,
    pub periodic: u64,
    pub divergent: u64,
    pub out_of_digits: u64,
    /// Whether the column has the counting rule `exclude_divergent`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub excludes_divergent: bool,
}

impl Caveats {
    /// A sentence for each kind that some job has.
    pub fn sentences(&self) -> impl Iterator<Item = String> + use<> {
        let Self { algorithm, periodic, divergent, out_of_digits, excludes_divergent } = self;
        let fate = match excludes_divergent {
            true => "and are left out of the counts",
            false => {
                "yet they are counted; the measure `convergence` shows which, and `exclude_divergent = true` leaves them out"
            }
        };
        let diverging =
            format!("{algorithm}: {divergent} of its {periodic} periodic expansion(s) do not converge, {fate}");
        let ran_out = format!(
            "{algorithm}: the digits ran out before the cap in {out_of_digits} undecided job(s); \
             a higher cap cannot help them, so give more digits"
        );
        [(*divergent, diverging), (*out_of_digits, ran_out)].into_iter().filter(|kind| kind.0 > 0).map(|kind| kind.1)
    }
}

impl Experiment {
    pub(crate) fn may_have_caveats(&self, column: &Column) -> bool {
        self.inputs.has_discs() || self.inputs.degrees().any(|degree| column.algorithm.may_diverge(degree))
    }
}
