//! An algorithm as the checker sees it: at each step, comparisons of v and m choose one of five floor functions.

use padic_cf_core::syntax::{Function, Relation, Tree};
use padic_cf_core::{Algorithm, AlgorithmKind, BigRational, Floor, Formula, Quantity};

use super::Proved;
use super::region::{Region, mirrored};
use crate::closed_form::polynomial::PRIME;
use crate::closed_form::{Error, Result};

/// A comparison of v(α) or of m with a constant, by one of < <= >= >. That for m may involve p.
#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    Valuation(Relation, BigRational),
    Mean(Relation, Tree),
}

#[derive(Clone, Debug)]
pub enum Question {
    Test(Test),
    Not(Box<Question>),
    All(Vec<Question>),
}

#[derive(Clone, Debug)]
pub enum Choice {
    /// s, t, s̄, t̄ or tsign.
    Floor(Floor),
    If(Question, Box<[Choice; 2]>),
}

#[derive(Clone, Debug)]
pub struct Choices {
    /// The choice of step 0, if that is not the cycle's.
    opening: Option<Choice>,
    cycle: Vec<Choice>,
}

const RULES: &str = "a rule must choose among the floor functions s, t, tsign, sbar, tbar, bar and lagrange, \
    by comparing v, m or abs(m) with constants, as in if(v >= 0 and abs(m) <= 2, sbar, tbar)";
const NAMED: &str = "it takes browkin1, browkin2, murru, alg4, alg5, alg6, rstep:R, lagrange, \
    and cycles of the floor functions s, t, tsign, sbar, tbar, bar and lagrange";

impl Choices {
    pub fn of(algorithm: &Algorithm) -> Result<Self> {
        let refusal = |why| Error::Refused(format!("prove cannot take this algorithm: {why}"));
        let of_floor = |&floor: &Floor| Choice::of_floor(floor).ok_or_else(|| refusal(NAMED));
        let of_rule = |text: &String| Choice::of_rule(Formula::parse(text)?.tree()).ok_or_else(|| refusal(RULES));
        Ok(match algorithm.kind() {
            AlgorithmKind::Floors { opening, cycle } if !algorithm.has_numerators() => Self {
                opening: opening.as_ref().map(of_floor).transpose()?,
                cycle: cycle.iter().map(of_floor).collect::<Result<_>>()?,
            },
            AlgorithmKind::Formulas(texts) => {
                Self { opening: None, cycle: texts.iter().map(of_rule).collect::<Result<_>>()? }
            }
            _ => return Err(refusal(NAMED)),
        })
    }

    pub fn at(&self, step: usize) -> &Choice {
        self.opening.as_ref().filter(|_| step == 0).unwrap_or(&self.cycle[step % self.cycle.len()])
    }

    /// The steps before the cycle starts. No state can return to one of them.
    pub fn opening_steps(&self) -> usize {
        usize::from(self.opening.is_some())
    }

    pub fn cycle_length(&self) -> usize {
        self.cycle.len()
    }
}

impl Choice {
    /// The floor function, and the answers that chose it.
    pub fn floor(&self, answer: &mut dyn FnMut(&Test) -> Proved<bool>) -> Proved<(Floor, Vec<(Test, bool)>)> {
        let (mut choice, mut reasons) = (self, Vec::new());
        loop {
            match choice {
                Self::Floor(floor) => return Ok((*floor, reasons)),
                Self::If(question, branches) => choice = &branches[usize::from(!question.ask(answer, &mut reasons)?)],
            }
        }
    }

    fn of_floor(floor: Floor) -> Option<Self> {
        let defined_by = |text| Self::of_rule(Formula::parse(text).ok()?.tree());
        match floor {
            Floor::S | Floor::T | Floor::S_BAR | Floor::T_BAR | Floor::T_SIGN => Some(Self::Floor(floor)),
            Floor::BAR => defined_by("if(v >= 0, sbar, tbar)"),
            Floor::LAGRANGE => defined_by("if(v >= 0 and abs(m) <= 1/2, sbar, tbar)"),
            _ => None,
        }
    }

    fn of_rule(tree: &Tree<Quantity>) -> Option<Self> {
        match tree {
            Tree::Variable(Quantity::Floor(floor)) => Self::of_floor(*floor),
            Tree::If(parts) => {
                Some(Self::If(Question::of(&parts[0])?, [Self::of_rule(&parts[1])?, Self::of_rule(&parts[2])?].into()))
            }
            _ => None,
        }
    }
}

impl Question {
    fn ask(&self, answer: &mut dyn FnMut(&Test) -> Proved<bool>, reasons: &mut Vec<(Test, bool)>) -> Proved<bool> {
        match self {
            Self::Test(test) => answer(test).inspect(|&holds| reasons.push((test.clone(), holds))),
            Self::Not(question) => Ok(!question.ask(answer, reasons)?),
            Self::All(questions) => {
                // One that is false settles it, even if another is undecided.
                let (earlier, mut all) = (reasons.len(), Ok(true));
                for question in questions {
                    let before = reasons.len();
                    match question.ask(answer, reasons) {
                        Ok(false) => {
                            reasons.drain(earlier..before);
                            return Ok(false);
                        }
                        this => all = all.and(this),
                    }
                }
                all
            }
        }
    }

    fn negated(self) -> Self {
        Self::Not(self.into())
    }

    fn of(tree: &Tree<Quantity>) -> Option<Self> {
        match tree {
            Tree::Not(inner) => Some(Self::of(inner)?.negated()),
            Tree::And(all) => all.iter().map(Self::of).collect::<Option<_>>().map(Self::All),
            Tree::Or(any) => {
                Some(Self::All(any.iter().map(|one| Some(Self::of(one)?.negated())).collect::<Option<_>>()?).negated())
            }
            Tree::Compare(first, rest) => {
                let lefts = std::iter::once(&**first).chain(rest.iter().map(|link| &link.1));
                let link = |(left, (relation, right)): (&Tree<Quantity>, &(Relation, Tree<Quantity>))| {
                    Self::comparison(left, *relation, right)
                        .or_else(|| Self::comparison(right, mirrored(*relation), left))
                };
                lefts.zip(rest).map(link).collect::<Option<_>>().map(Self::All)
            }
            _ => None,
        }
    }

    fn comparison(left: &Tree<Quantity>, relation: Relation, right: &Tree<Quantity>) -> Option<Self> {
        use Relation::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        if right.any(|node| matches!(node, Tree::Variable(quantity) if *quantity != Quantity::Prime)) {
            return None;
        }
        let (mean, constant) = (Tree::Variable(Quantity::Mean), right.substitute(|_| Tree::Variable(PRIME)));
        let value = Region::new(&[]).polynomial(&constant).ok()?;
        let with = |relation| Self::comparison(left, relation, right);
        let is_size = matches!(left, Tree::Call(Function::Abs, operands) if operands[0] == mean);
        Some(match relation {
            Equal => Self::All(vec![with(AtMost)?, with(AtLeast)?]),
            Unequal => with(Equal)?.negated(),
            _ if *left == Tree::Variable(Quantity::Valuation) => {
                Self::Test(Test::Valuation(relation, value.to_constant()?))
            }
            _ if *left == mean => Self::Test(Test::Mean(relation, constant)),
            Greater if is_size => with(AtMost)?.negated(),
            AtLeast if is_size => with(Less)?.negated(),
            Less | AtMost if is_size => Self::All(vec![
                Self::Test(Test::Mean(mirrored(relation), Tree::Negate(constant.clone().into()))),
                Self::Test(Test::Mean(relation, constant)),
            ]),
            _ => return None,
        })
    }
}
