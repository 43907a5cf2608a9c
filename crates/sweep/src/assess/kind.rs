//! The numbers on which an algorithm is tried.

/// The numbers of one experiment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// Fractions.
    Rationals,
    /// √D for D > 0.
    RealRoots,
    /// √D for D < 0.
    ImaginaryRoots,
    /// (a + √D)/c.
    Quadratics,
    /// Roots of monic cubics.
    Cubics,
}

impl Kind {
    /// Each kind, in the order of its experiment.
    pub const ALL: [Self; 5] = [Self::Rationals, Self::RealRoots, Self::ImaginaryRoots, Self::Quadratics, Self::Cubics];

    /// The stem of its experiment's file.
    pub fn name(self) -> &'static str {
        ["rationals", "real-roots", "imaginary-roots", "quadratics", "cubics"][self as usize]
    }

    pub(super) fn degree(self) -> usize {
        [1, 2, 2, 2, 3][self as usize]
    }

    /// Its keys. Denominators leave out the multiples of `avoided`.
    pub(super) fn keys(self, is_deep: bool, avoided: Option<u64>) -> String {
        let (size, radicand, coefficient) = if is_deep { (100, 2000, 6) } else { (30, 200, 3) };
        let within = |size: u64| format!("{{ from = -{size}, to = {size} }}");
        let denominators = |last: u64| match avoided {
            Some(p) => format!("{:?}", (1..=last).filter(|n| n % p != 0).collect::<Vec<_>>()),
            None => format!("{{ from = 1, to = {last} }}"),
        };
        match self {
            Self::Rationals => format!("numerators = {}\ndenominators = {}", within(size), denominators(size)),
            Self::RealRoots => format!("radicands = {{ from = 1, to = {radicand} }}"),
            Self::ImaginaryRoots => format!("radicands = {{ from = -{radicand}, to = -1 }}"),
            Self::Quadratics => {
                let (a, c, d) = (within(coefficient - 1), denominators(coefficient + 1), within(2 * size / 3));
                format!("family = \"(a + sqrt(k))/c\"\nvariables = {{ a = {a}, c = {c}, k = {d} }}")
            }
            Self::Cubics => {
                let (a, b, c) = (within(1), within(coefficient - 1), within(coefficient));
                format!(
                    "family = \"root(x^3 + a*x^2 + b*x + c)\"\nvariables = {{ a = {a}, b = {b}, c = {c} }}\nall_roots = true"
                )
            }
        }
    }
}
