//! The named algorithms. Adding one is adding an entry here, which must state every property.

use crate::algorithm::floor::Floor;

/// An algorithm from the literature or of our own, with what is proved of it.
#[derive(Debug)]
#[non_exhaustive]
pub struct NamedAlgorithm {
    /// Its name on the command line.
    pub name: &'static str,
    /// Other names that it answers to.
    pub aliases: &'static [&'static str],
    /// Where Wang and Deng's paper defines or cites it, or else who published it.
    pub source: &'static str,
    /// What the literature proves of it.
    pub proved: &'static str,
    /// What we have shown of it, which no referee has checked. It may be empty.
    pub unrefereed: &'static str,
    pub(crate) definition: Definition,
    pub(crate) has_numerators: bool,
    /// Set it only if it is proved: it turns off the search for a period on rationals.
    pub(crate) finite_on_rationals: bool,
    /// Likewise, this turns off the test of each period for convergence.
    pub(crate) converges: Convergence,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Definition {
    Cycle(&'static [Floor]),
    /// The same, with another floor function at step 0.
    Opened(Floor, &'static [Floor]),
    Universal,
}

/// The numbers on which an algorithm is proved to converge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Convergence {
    Unknown,
    UpToDegreeTwo,
    Always,
}

const SMALL_PRIMES: &str =
    "converges; at most 2 ceil(log4 Q) + 2 quotients for P/Q; periodic on quadratic irrationals for p = 2, 3";

const MURRU_ROMEO_SANTILLI: &str = "Murru, Romeo and Santilli, arXiv 2202.09249";

/// The named algorithms. The family `rstep:R` and cycles of floor functions come in addition.
pub const CATALOGUE: &[NamedAlgorithm] = &[
    NamedAlgorithm {
        name: "browkin1",
        aliases: &[],
        source: "cited",
        proved: "converges; finite on rationals",
        unrefereed: "",
        definition: Definition::Cycle(&[Floor::S]),
        has_numerators: false,
        finite_on_rationals: true,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "browkin2",
        aliases: &["alg1"],
        source: "Algorithm 1",
        proved: "converges; finite on rationals",
        unrefereed: "",
        definition: Definition::Cycle(&[Floor::S, Floor::T_SIGN]),
        has_numerators: false,
        finite_on_rationals: true,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "browkin4",
        aliases: &["alg2"],
        source: "Algorithm 2",
        proved: "converges; defined on quadratic irrationals only",
        unrefereed: "",
        definition: Definition::Cycle(&[Floor::S1, Floor::T1]),
        has_numerators: false,
        finite_on_rationals: false,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "murru",
        aliases: &["alg3"],
        source: "Algorithm 3",
        proved: "converges; finite on rationals",
        unrefereed: "",
        definition: Definition::Cycle(&[Floor::S, Floor::T]),
        has_numerators: false,
        finite_on_rationals: true,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "alg4",
        aliases: &[],
        source: "Algorithm 4",
        proved: SMALL_PRIMES,
        unrefereed: "",
        definition: Definition::Opened(Floor::S_BAR, &[Floor::BAR]),
        has_numerators: false,
        finite_on_rationals: true,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "alg5",
        aliases: &[],
        source: "Algorithm 5",
        proved: SMALL_PRIMES,
        unrefereed: "",
        definition: Definition::Cycle(&[Floor::S_BAR, Floor::T_BAR]),
        has_numerators: false,
        finite_on_rationals: true,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "alg6",
        aliases: &[],
        source: "Algorithm 6",
        proved: "converges; finite on rationals; periodic on quadratic irrationals for p <= 7",
        unrefereed: "",
        definition: Definition::Cycle(&[Floor::S_BAR, Floor::T_BAR, Floor::T_BAR]),
        has_numerators: false,
        finite_on_rationals: true,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "ruban",
        aliases: &[],
        source: "cited",
        proved: "converges; some rationals are periodic; some quadratic irrationals are aperiodic, \
            by the test of Capuano, Veneziano and Zannier, arXiv 1801.06214",
        unrefereed: "",
        definition: Definition::Cycle(&[Floor::RUBAN]),
        has_numerators: false,
        finite_on_rationals: false,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "schneider",
        aliases: &[],
        source: "cited",
        proved: "on Z_p only; converges; some rationals are periodic; some quadratic irrationals are aperiodic",
        unrefereed: "",
        definition: Definition::Cycle(&[Floor::RUBAN]),
        has_numerators: true,
        finite_on_rationals: false,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "lagrange",
        aliases: &[],
        source: "ours; Algorithm 4 with one more condition",
        proved: "nothing",
        unrefereed: "finite on rationals; converges and is periodic on quadratic irrationals, for every p",
        definition: Definition::Cycle(&[Floor::LAGRANGE]),
        has_numerators: false,
        finite_on_rationals: true,
        converges: Convergence::UpToDegreeTwo,
    },
    NamedAlgorithm {
        name: "yasutomi",
        aliases: &[],
        source: "Yasutomi, arXiv 2309.09447",
        proved: "on rationals and quadratics only; converges; finite on rationals; periodic for p = 2 and D > 0",
        unrefereed: "",
        definition: Definition::Cycle(&[Floor::S_REAL, Floor::T_REAL]),
        has_numerators: false,
        finite_on_rationals: true,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "mrs1",
        aliases: &[],
        source: MURRU_ROMEO_SANTILLI,
        proved: "converges",
        unrefereed: "periodic on some rationals, such as 1/2 in Q_5",
        definition: Definition::Cycle(&[Floor::S, Floor::T_SIGN, Floor::U]),
        has_numerators: false,
        finite_on_rationals: false,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "mrs2",
        aliases: &[],
        source: MURRU_ROMEO_SANTILLI,
        proved: "converges",
        unrefereed: "periodic on 2/5 in Q_3, although their Theorem 15 says that it always ends",
        definition: Definition::Cycle(&[Floor::S, Floor::T_SIGN, Floor::S_MINUS_U]),
        has_numerators: false,
        finite_on_rationals: false,
        converges: Convergence::Always,
    },
    NamedAlgorithm {
        name: "universal",
        aliases: &[],
        source: "ours; it guesses a trace from the digits",
        proved: "nothing",
        unrefereed: "on all of Q_p: converges; finite exactly on rationals; periodic exactly on quadratic irrationals",
        definition: Definition::Universal,
        has_numerators: false,
        finite_on_rationals: true,
        converges: Convergence::Always,
    },
];
