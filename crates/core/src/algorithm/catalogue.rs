//! The named algorithms. Adding one is adding an entry here.

use crate::algorithm::floor::Floor;

/// An algorithm from the literature, with what is proved of it.
#[derive(Debug)]
#[non_exhaustive]
pub struct NamedAlgorithm {
    /// Its name on the command line.
    pub name: &'static str,
    /// Other names that it answers to.
    pub aliases: &'static [&'static str],
    /// Where Wang and Deng's paper defines or cites it, or else who published it.
    pub source: &'static str,
    /// What is proved of it.
    pub proved: &'static str,
    pub(crate) cycle: &'static [Floor],
    /// The floor function of step 0, where it is not the first of the cycle.
    pub(crate) opening: Option<Floor>,
    pub(crate) has_numerators: bool,
    pub(crate) finite_on_rationals: bool,
}

const USUAL: NamedAlgorithm = NamedAlgorithm {
    name: "",
    aliases: &[],
    source: "cited",
    proved: "converges; finite on rationals",
    cycle: &[],
    opening: None,
    has_numerators: false,
    finite_on_rationals: true,
};

const SMALL_PRIMES: &str =
    "converges; at most 2 ceil(log4 Q) + 2 quotients for P/Q; periodic on quadratic irrationals for p = 2, 3";

const MURRU_ROMEO_SANTILLI: &str = "Murru, Romeo and Santilli, arXiv 2202.09249";

/// The named algorithms. The family `rstep:R` and cycles of floor functions come in addition.
pub const CATALOGUE: &[NamedAlgorithm] = &[
    NamedAlgorithm { name: "browkin1", cycle: &[Floor::S], ..USUAL },
    NamedAlgorithm {
        name: "browkin2",
        aliases: &["alg1"],
        source: "Algorithm 1",
        cycle: &[Floor::S, Floor::T_SIGN],
        ..USUAL
    },
    NamedAlgorithm {
        name: "browkin4",
        aliases: &["alg2"],
        source: "Algorithm 2",
        proved: "converges; defined on quadratic irrationals only",
        cycle: &[Floor::S1, Floor::T1],
        finite_on_rationals: false,
        ..USUAL
    },
    NamedAlgorithm { name: "murru", aliases: &["alg3"], source: "Algorithm 3", cycle: &[Floor::S, Floor::T], ..USUAL },
    NamedAlgorithm {
        name: "alg4",
        source: "Algorithm 4",
        proved: SMALL_PRIMES,
        cycle: &[Floor::BAR],
        opening: Some(Floor::S_BAR),
        ..USUAL
    },
    NamedAlgorithm {
        name: "alg5",
        source: "Algorithm 5",
        proved: SMALL_PRIMES,
        cycle: &[Floor::S_BAR, Floor::T_BAR],
        ..USUAL
    },
    NamedAlgorithm {
        name: "alg6",
        source: "Algorithm 6",
        proved: "converges; finite on rationals; periodic on quadratic irrationals for p <= 7",
        cycle: &[Floor::S_BAR, Floor::T_BAR, Floor::T_BAR],
        ..USUAL
    },
    NamedAlgorithm {
        name: "ruban",
        proved: "converges; some rationals are periodic; some quadratic irrationals are aperiodic",
        cycle: &[Floor::RUBAN],
        finite_on_rationals: false,
        ..USUAL
    },
    NamedAlgorithm {
        name: "schneider",
        proved: "on Z_p only; converges; some rationals are periodic; some quadratic irrationals are aperiodic",
        cycle: &[Floor::RUBAN],
        has_numerators: true,
        finite_on_rationals: false,
        ..USUAL
    },
    NamedAlgorithm {
        name: "lagrange",
        source: "ours; Algorithm 4 with one more condition",
        proved: "unrefereed: finite on rationals; converges and is periodic on quadratic irrationals, for every p",
        cycle: &[Floor::LAGRANGE],
        ..USUAL
    },
    NamedAlgorithm {
        name: "yasutomi",
        source: "Yasutomi, arXiv 2309.09447",
        proved: "on rationals and quadratics only; converges; finite on rationals; periodic for p = 2 and D > 0",
        cycle: &[Floor::S_REAL, Floor::T_REAL],
        ..USUAL
    },
    NamedAlgorithm {
        name: "mrs1",
        source: MURRU_ROMEO_SANTILLI,
        proved: "converges; some rationals are periodic",
        cycle: &[Floor::S, Floor::T_SIGN, Floor::U],
        finite_on_rationals: false,
        ..USUAL
    },
    NamedAlgorithm {
        name: "mrs2",
        source: MURRU_ROMEO_SANTILLI,
        proved: "converges; some rationals are periodic, such as 2/5 in Q_3",
        cycle: &[Floor::S, Floor::T_SIGN, Floor::S_MINUS_U],
        finite_on_rationals: false,
        ..USUAL
    },
];
