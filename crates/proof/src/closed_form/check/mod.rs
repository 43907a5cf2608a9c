//! The checker. Nothing is called proved unless [`check`] accepts it, from the text that is printed.
//!
//! This file has the six checks of `docs/prove.md`, in its order. Its neighbours read the text, and derive signs,
//! valuations and residues from the conditions. None of them imports the search, whose [`Plan`] is only a hint.

pub mod choice;
mod reading;
pub mod region;
mod residues;
mod signs;
#[cfg(test)]
mod tests;
pub mod valuations;

use num_integer::Integer;
use padic_cf_core::Floor;
use padic_cf_core::syntax::{Relation, Tree};

use self::choice::{Choices, Test};
pub use self::reading::{ONE_ROOT, Quadratic};
use self::region::Region;
pub use self::residues::MANY_CLASSES;
use self::valuations::Valuation;
use super::Case;
use super::polynomial::{PRIME, Polynomial};
use super::problem::{Form, Problem};

/// Why something is not proved for all members of a region. All but the last two say where to split it.
#[derive(Clone, Debug, PartialEq)]
pub enum Obstacle {
    /// Neither this comparison with zero nor its opposite follows from the conditions.
    Comparison(Polynomial, Relation),
    /// p might be this prime.
    Prime(u64),
    /// p might divide this.
    Unit(Polynomial),
    /// This has several residues modulo that.
    Residue(Polynomial, u64),
    /// The first might not divide the second.
    Division(Polynomial, Polynomial),
    /// It is false.
    False,
    /// It is beyond the method, for this reason.
    Beyond(&'static str),
}

pub type Proved<T = ()> = Result<T, Obstacle>;

pub fn require(holds: bool) -> Proved {
    if holds { Ok(()) } else { Err(Obstacle::False) }
}

/// How to prove a case. A wrong plan can make the check fail, but never succeed.
#[derive(Clone, Debug)]
pub enum Plan {
    /// Make the six checks, with this as the leading digit of the root, times its power of p.
    Check(Polynomial),
    /// Take the members that meet each of these conditions in turn.
    Split(Vec<(String, Plan)>),
}

/// The proof for those members of a case that meet some further conditions.
#[derive(Clone, Debug)]
pub struct Part {
    pub conditions: Vec<String>,
    pub region: Region,
    pub number: Quadratic,
    /// What `Plan::Check` gave.
    pub root: Polynomial,
    pub steps: Vec<Step>,
    /// The step whose state comes back after the last.
    pub returns_to: usize,
}

/// αₙ = (P + √D)/Q, with QR = D − P².
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub P: Polynomial,
    pub Q: Polynomial,
    pub R: Polynomial,
}

impl State {
    /// The state of 1/(α − b).
    pub fn after(&self, b: &Polynomial) -> Self {
        let P = b * &self.Q - &self.P;
        Self { Q: &self.R + b * (&self.P - &P), R: self.Q.clone(), P }
    }

    /// Whether it is past what we compute with.
    pub fn is_too_large(&self) -> bool {
        reading::is_too_large(&self.P) || reading::is_too_large(&self.Q)
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    pub state: State,
    pub quotient: Polynomial,
    /// v(αₙ − bₙ).
    pub gain: Valuation,
    pub floor: Floor,
    /// The comparisons that chose the floor function, with their answers.
    pub reasons: Vec<(Test, bool)>,
    pub bound: Bound,
}

/// The inequality that makes b the floor. The width is p for s and s̄, and else 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    /// |b| < width/2.
    NearZero,
    /// |m − b| < width/2.
    NearMean,
    /// |m − b| ≤ width/2, and b is the further from zero if there is a tie.
    NearMeanOrTied,
    /// 1/2 < |b| < 1.
    Across,
}

/// Proves a case for every member that meets its conditions, and gives the parts of the proof.
pub fn check(problem: &Problem, case: &Case, plan: &Plan) -> Proved<Vec<Part>> {
    require(case.preperiod < case.quotients.len())?;
    let form = Form { quotients: case.quotients.clone(), preperiod: case.preperiod };
    let form = form.try_map(|text| parse(problem, text))?;
    let conditions = case.conditions.iter().map(|text| parse(problem, text)).collect::<Proved<Vec<_>>>()?;
    follow(problem, &form, &conditions, plan)
}

pub fn parse(problem: &Problem, text: &str) -> Proved<Tree> {
    problem.names.parse(text).map_err(|_| Obstacle::Beyond("a formula is past the limits of the parser"))
}

fn follow(problem: &Problem, form: &Form<Tree>, conditions: &[Tree], plan: &Plan) -> Proved<Vec<Part>> {
    let region = Region::new(conditions);
    if has_no_member(problem, &region) {
        return Ok(Vec::new());
    }
    let branches = match plan {
        Plan::Check(root) => return Ok(vec![check_part(problem, &region, form, root)?]),
        Plan::Split(branches) => branches,
    };
    let (mut parts, mut left_over) = (Vec::new(), conditions.to_vec());
    for (text, plan) in branches {
        let condition = parse(problem, text)?;
        for mut part in follow(problem, form, &[conditions, std::slice::from_ref(&condition)].concat(), plan)? {
            part.conditions.insert(0, text.clone());
            parts.push(part);
        }
        left_over.push(region::opposite(&condition).ok_or(Obstacle::False)?);
    }
    require(Region::new(&left_over).is_empty())?;
    Ok(parts)
}

/// Whether it is proved that no values in the region make the family a quadratic irrational of Q_p.
pub fn has_no_member(problem: &Problem, region: &Region) -> bool {
    if region.is_empty() {
        return true;
    }
    let radicand = match region.quadratic(&problem.tree) {
        Ok(Some(number)) => number.radicand.0 * number.radicand.1,
        Ok(None) => return true,
        Err(_) => return false,
    };
    // A power of p times a square is a square, or else has an odd valuation.
    if [(0, 0), (0, 1), (1, 0), (1, 1)].iter().any(|&(a, b)| (&radicand * region.power(a, b)).sqrt().is_some()) {
        return true;
    }
    let Ok((valuation, lowest)) = region.lowest_term(&radicand) else { return false };
    region.residue(&valuation.to_polynomial(), 2) == Ok(1) || region.is_non_residue(&lowest)
}

/// The six checks, on a region that needs no splitting.
pub fn check_part(problem: &Problem, region: &Region, form: &Form<Tree>, root: &Polynomial) -> Proved<Part> {
    let number = region.quadratic(&problem.tree)?.ok_or(Obstacle::False)?;
    let form = form.try_map(|tree| region.polynomial(tree))?;
    let root = region.specialise(root)?;
    let checker = Checker { region, choices: &problem.choices, form: &form, leading: &number.multiplier * &root };

    let (states, returns_to) = checker.state_returns(&number.state)?;
    checker.root_is_known(&number, &root)?;
    checker.quotients_are_integral()?;
    let gains = checker.valuations(&states)?;
    let mut steps = checker.digits_agree(&states, &gains)?;
    checker.inequalities_hold(&mut steps)?;
    Ok(Part { conditions: Vec::new(), region: region.clone(), number, root, steps, returns_to })
}

struct Checker<'a> {
    region: &'a Region,
    choices: &'a Choices,
    form: &'a Form<Polynomial>,
    /// ρ, which check 2 shows to have v(√D − ρ) > v(ρ).
    leading: Polynomial,
}

impl Checker<'_> {
    /// Check 1. The states up to one that returns, at the same place in the form and in the algorithm's cycle.
    fn state_returns(&self, first: &State) -> Proved<(Vec<State>, usize)> {
        let start = self.form.preperiod.max(self.choices.opening_steps());
        let length = self.form.period().lcm(&self.choices.cycle_length());
        // A period of constants, such as (0) or (1, −1), can have a matrix of order up to 6.
        let is_constant = self.form.quotients[self.form.preperiod..].iter().all(|b| b.to_constant().is_some());
        let mut states = vec![first.clone()];
        for n in 0..start + length * if is_constant { 6 } else { 1 } {
            let next = states[n].after(self.form.at(n));
            if n >= start && (n + 1 - start).is_multiple_of(length) && next == states[start] {
                return Ok((states, start));
            }
            if next.is_too_large() {
                break;
            }
            states.push(next);
        }
        Err(Obstacle::False)
    }

    /// Check 2. The root as written is `root` plus terms of greater valuation, since `root` is a positive digit times
    /// a power of p, and its square agrees with the radicand.
    fn root_is_known(&self, number: &Quadratic, root: &Polynomial) -> Proved {
        let (region, (numerator, denominator)) = (self.region, &number.radicand);
        let digit = root * region.power_of(-region.asymptotic_valuation(root).ok_or(Obstacle::False)?);
        // Between 0 and p/2, a unit of Z[1/p] is a digit.
        require(region.is_in_ring(&digit)? && region.valuation(&digit)? == Valuation::ZERO)?;
        require(region.holds(&digit, Relation::Greater)?)?;
        require(region.holds(&(region.variable(PRIME) - &digit - &digit), Relation::Greater)?)?;
        let square = root.square() * denominator;
        require(region.valuation_exceeds(&(numerator - &square), region.valuation(&square)?)?)
    }

    /// Check 3. Each quotient is in Z[1/p].
    fn quotients_are_integral(&self) -> Proved {
        self.form.quotients.iter().try_for_each(|b| require(self.region.is_in_ring(b)?))
    }

    /// Check 4. v(αₙ − bₙ) for each step.
    fn valuations(&self, states: &[State]) -> Proved<Vec<Valuation>> {
        states.iter().enumerate().map(|(n, state)| self.distance(state, self.form.at(n))).collect()
    }

    /// v(α − b), from α − b = (√D − P′)/Q and (√D − P′)(√D + P′) = QQ′.
    fn distance(&self, state: &State, b: &Polynomial) -> Proved<Valuation> {
        let (region, next) = (self.region, state.after(b));
        let (difference, of_root) = (&next.P - &self.leading, region.valuation(&self.leading)?);
        if region.valuation_exceeds(&difference, of_root)? {
            return Ok(region.valuation(&next.Q)? - of_root);
        }
        let of_difference = region.valuation(&difference)?;
        require(region.compare_valuations(of_difference, Relation::AtMost, of_root)?)?;
        Ok(of_difference - region.valuation(&state.Q)?)
    }

    /// Check 5. Each quotient has the digits that the algorithm's floor function keeps.
    fn digits_agree(&self, states: &[State], gains: &[Valuation]) -> Proved<Vec<Step>> {
        let region = self.region;
        let gains_at_least = |gain, digits| require(region.compare_valuations(gain, Relation::AtLeast, digits)?);
        let mut steps = Vec::new();
        for (n, (state, &gain)) in states.iter().zip(gains).enumerate() {
            let (floor, reasons) = self.choices.at(n).floor(&mut |test| match test {
                Test::Valuation(relation, constant) => {
                    let v = if n == 0 { self.distance(state, &Polynomial::default())? } else { -gains[n - 1] };
                    region.holds(&(v.to_polynomial() - Polynomial::from(constant.clone())), *relation)
                }
                Test::Mean(relation, constant) => {
                    let excess = &state.P - region.polynomial(constant)? * &state.Q;
                    region.holds(&(excess * region.sign_of_nonzero(&state.Q)?), *relation)
                }
            })?;
            let (b, unit) = (self.form.at(n), Valuation::ONE);
            gains_at_least(gain, if matches!(floor, Floor::S | Floor::S_BAR) { unit } else { Valuation::ZERO })?;
            let mut bound =
                if matches!(floor, Floor::S_BAR | Floor::T_BAR) { Bound::NearMean } else { Bound::NearZero };
            // tsign is t if that leaves a unit or is 0, and else t − sign(t).
            if floor == Floor::T_SIGN && !b.is_zero() {
                let sign = region.sign(b)?;
                if region.holds(&(Polynomial::integer(1) - (b + b) * &sign), Relation::Greater)? {
                    require(region.compare_valuations(gain, Relation::AtMost, Valuation::ZERO)?)?;
                } else {
                    gains_at_least(self.distance(state, &(b - sign))?, unit)?;
                    bound = Bound::Across;
                }
            }
            steps.push(Step { state: state.clone(), quotient: b.clone(), gain, floor, reasons, bound });
        }
        Ok(steps)
    }

    /// Check 6. Of the numbers with those digits, each quotient is the one that the floor function takes.
    fn inequalities_hold(&self, steps: &mut [Step]) -> Proved {
        let (region, one) = (self.region, Polynomial::integer(1));
        let is_positive = |f: Polynomial| require(region.holds(&f, Relation::Greater)?);
        for Step { state: State { P, Q, .. }, quotient: b, floor, bound, .. } in steps {
            let (b, P, Q) = (&*b, &*P, &*Q);
            let width = if matches!(*floor, Floor::S | Floor::S_BAR) { region.variable(PRIME) } else { one.clone() };
            match bound {
                Bound::NearZero => is_positive(&width - b - b).and_then(|()| is_positive(&width + b + b))?,
                Bound::Across => {
                    let size = b * region.sign(b)?;
                    is_positive(&size + &size - &one).and_then(|()| is_positive(&one - size))?;
                }
                Bound::NearMean | Bound::NearMeanOrTied => {
                    let sign = region.sign_of_nonzero(Q)?;
                    for side in [&sign, &-&sign] {
                        // |Q|·(width ∓ 2(b − m)), and |Q|·(±m). A tie takes the b on the side where m lies.
                        let room = &width * Q * &sign - Polynomial::integer(2) * (b * Q - P) * side;
                        let mean = P * side;
                        if region.proves(&room, Relation::Greater) {
                            continue;
                        } else if room.is_zero() || region.proves(&mean, Relation::Greater) {
                            require(region.holds(&room, Relation::AtLeast)?)?;
                            is_positive(mean)?;
                            *bound = Bound::NearMeanOrTied;
                        } else {
                            is_positive(room)?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
