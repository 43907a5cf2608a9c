//! Single members of a family, and what the engine says of them.

use num_integer::Integer;
use num_traits::Pow;
use padic_cf_core::syntax::Tree;
use padic_cf_core::{BigInt, BigRational, Number, Prime, Terms};

use super::Pause;
use super::condition::Condition;
use crate::closed_form::Result;
use crate::closed_form::check::Obstacle;
use crate::closed_form::check::region::Region;
use crate::closed_form::limits::{COUNTEREXAMPLE_EXPONENT, COUNTEREXAMPLE_PRIME, COUNTEREXAMPLE_SIZES};
use crate::closed_form::polynomial::{EXPONENT, POWER, PRIME, Polynomial, VARIABLES};
use crate::closed_form::problem::{Form, Problem};

/// A value for each variable. The place of pʲ is not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member(pub [i128; VARIABLES]);

impl Member {
    fn least() -> Self {
        Self([0; VARIABLES]).with(PRIME, 3).with(EXPONENT, 1)
    }

    fn with(mut self, x: usize, value: i128) -> Self {
        self.0[x] = value;
        self
    }

    pub fn value(&self, x: usize) -> BigInt {
        if x == POWER { BigInt::from(self.0[PRIME]).pow(self.0[EXPONENT] as u32) } else { self.0[x].into() }
    }

    /// The value of an integral polynomial.
    pub fn evaluate(&self, f: &Polynomial) -> BigInt {
        let term = |(monomial, c): (&[i32; VARIABLES], &BigRational)| {
            let powers = (0..VARIABLES).filter(|&x| monomial[x] > 0).map(|x| self.value(x).pow(monomial[x] as u32));
            powers.product::<BigInt>() * c.numer()
        };
        f.terms().map(term).sum()
    }

    /// The order in which members count as small.
    pub fn size(&self) -> [(i128, bool); VARIABLES] {
        self.0.map(|value| (value.abs(), value < 0))
    }

    /// The number that `expand` reads, if it is a quadratic irrational of Q_p.
    pub fn number(&self, problem: &Problem) -> Option<Number> {
        let values: Vec<_> = problem.names.places().skip(1).map(|x| self.value(x)).collect();
        let number = problem.family.member(&values, &Prime::new(self.0[PRIME].try_into().ok()?).ok()?).ok()??;
        (number.degree() == 2).then_some(number)
    }

    /// A small member that meets the conditions of a region.
    pub fn sample(problem: &Problem, conditions: &[Condition], region: &Region) -> Option<Self> {
        let sampler = Sampler { problem, conditions, region, places: problem.names.places().collect() };
        let primes = sampler.values(Self::least(), 0).filter(|member| sampler.admits(member, 0));
        primes.take(SAMPLED_PRIMES).find_map(|member| sampler.completed(member, 1, &mut { TRIES_FOR_A_PRIME }))
    }
}

const SAMPLED_PRIMES: usize = 20;
const TRIES_FOR_A_PRIME: u32 = 300;

/// Gives values to the variables in turn, and tests each condition as soon as its own have theirs.
struct Sampler<'a> {
    problem: &'a Problem,
    conditions: &'a [Condition],
    region: &'a Region,
    places: Vec<usize>,
}

impl Sampler<'_> {
    /// The member with each small value for the variable at this depth.
    fn values(&self, member: Member, depth: usize) -> impl Iterator<Item = Member> {
        let (x, p, region) = (self.places[depth], member.0[PRIME], self.region);
        let (start, direction) = match (region.low[x], region.high[x]) {
            (low, Some(high)) if high < 0 || low.is_none() => (high, -1),
            (low, _) => (low.unwrap_or(0), 1),
        };
        let period = self.conditions.iter().fold(1, |period, condition| period.lcm(&condition.modulus()));
        let near = 0..i128::from(period) * if x == PRIME { 100 } else { 2 } + 6;
        // A parameter may have to be large beside p.
        let far = [4 * p, p * p].into_iter().filter(move |&step| x > EXPONENT && step < i64::MAX.into());
        let values = near.chain(far.flat_map(|step| step..step + 2)).map(move |step| start + direction * step);
        let is_possible = move |&value: &i128| region.allows(x, value) && (x != PRIME || Prime::is_prime(value as u64));
        values.filter(is_possible).map(move |value| member.with(x, value))
    }

    fn admits(&self, member: &Member, depth: usize) -> bool {
        let is_ready = |condition: &&Condition| {
            let involves = |&x: &usize| condition.involves(x) || (x == EXPONENT && condition.involves(POWER));
            self.places.iter().rposition(involves).unwrap_or(0) == depth
        };
        self.conditions.iter().filter(is_ready).all(|condition| condition.holds_at(member))
    }

    fn completed(&self, member: Member, depth: usize, tries: &mut u32) -> Option<Member> {
        if depth == self.places.len() {
            return member.number(self.problem).map(|_| member);
        }
        for member in self.values(member, depth) {
            *tries = tries.checked_sub(1)?;
            if let Some(found) = self.admits(&member, depth).then(|| self.completed(member, depth + 1, tries)).flatten()
            {
                return Some(found);
            }
        }
        None
    }
}

/// A claim, tried on small members.
pub struct Evidence<'a> {
    problem: &'a Problem,
    pub claim: Form<String>,
    trees: Form<Tree>,
    /// Those at which it is false, from the least.
    pub counterexamples: Vec<Member>,
    /// Those at which it seems to hold.
    pub examples: Vec<Member>,
}

impl<'a> Evidence<'a> {
    pub fn gather(problem: &'a Problem, prime: Option<u64>, claim: Form<String>, pause: Pause) -> Result<Self> {
        let names = &problem.names;
        let size = names.parameters().count().checked_sub(1).map_or(0, |index| COUNTEREXAMPLE_SIZES[index]);
        let values = |x| -> Vec<i128> {
            match (x, prime) {
                (PRIME, Some(p)) => vec![p.into()],
                (PRIME, None) => (3..=COUNTEREXAMPLE_PRIME).filter(|&p| Prime::is_prime(p)).map(i128::from).collect(),
                (EXPONENT, _) => (1..=COUNTEREXAMPLE_EXPONENT).collect(),
                _ => (-size..=size).collect(),
            }
        };
        let mut members = names.places().fold(vec![Member::least()], |members, x| {
            members.iter().flat_map(|member| values(x).into_iter().map(move |value| member.with(x, value))).collect()
        });
        members.sort_by_key(Member::size);
        let trees = claim.try_map(|text| names.parse(text))?;
        let mut evidence = Self { problem, claim, trees, counterexamples: Vec::new(), examples: Vec::new() };
        for member in members {
            pause()?;
            match evidence.agrees_at(&member) {
                Some(true) => evidence.examples.push(member),
                Some(false) => evidence.counterexamples.push(member),
                None => {}
            }
        }
        Ok(evidence)
    }

    pub fn is_refuted_by(&self, member: &Member) -> bool {
        self.agrees_at(member) == Some(false)
    }

    /// `false` proves that the claim fails: a quotient differs, or divides by zero. `true` says that it is right for
    /// as long as a state can take to return. `None` if this is no member, or the claim is too large to evaluate there.
    fn agrees_at(&self, member: &Member) -> Option<bool> {
        let (number, region) = (member.number(self.problem)?, Region::at(&member.0));
        let steps = self.claim.preperiod + 1 + 6 * self.claim.period().lcm(&self.problem.choices.cycle_length());
        let (mut claimed, mut terms) = (Vec::new(), Terms::new(&number, &self.problem.algorithm).ok()?);
        for n in 0..steps.min(2000) {
            if let Some(tree) = self.trees.quotients.get(n) {
                claimed.push(match region.polynomial(tree) {
                    Err(Obstacle::False) => return Some(false),
                    value => value.ok()?.to_constant()?,
                });
            }
            let index = if n < claimed.len() {
                n
            } else {
                self.claim.preperiod + (n - self.claim.preperiod) % self.claim.period()
            };
            if terms.next()?.quotient != claimed[index] {
                return Some(false);
            }
        }
        Some(true)
    }
}
