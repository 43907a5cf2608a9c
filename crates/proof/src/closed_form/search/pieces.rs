//! Splitting a family until each piece is proved, has no member, or is left open.

use std::collections::VecDeque;

use padic_cf_core::syntax::{Relation, Tree};

use super::Pause;
use super::condition::{self, Condition};
use super::guess::{self, Limit};
use super::members::{Evidence, Member};
use super::splits::{FAILS, Splitter};
use crate::closed_form::Result;
use crate::closed_form::check::region::{Region, opposite};
use crate::closed_form::check::{self, Proved, check_part, has_no_member};
use crate::closed_form::limits::{MAX_PIECES, SMALL_VALUES};
use crate::closed_form::polynomial::Polynomial;
use crate::closed_form::problem::{Form, Problem};
use crate::closed_form::write::formula::Speller;

const TOO_MANY_PIECES: &str = "the family splits into more pieces than the limit";
const REFUTED: &str = "the claim is false at one or more of these members";

pub struct Piece {
    pub conditions: Vec<Condition>,
    pub region: Region,
    /// The number of variables that have no value.
    pub dimension: usize,
    /// A member, for a piece that is not split.
    pub sample: Option<Member>,
    pub verdict: Verdict,
}

pub enum Verdict {
    /// Each part's own condition, and its index.
    Split(Vec<(Condition, usize)>),
    Proved(Found),
    Empty,
    Open(&'static str),
}

pub struct Found {
    pub texts: Form<String>,
    pub trees: Form<Tree>,
    pub root: Polynomial,
}

/// A tree of pieces. The first is the whole family, and each comes before its parts.
pub struct Pieces<'a> {
    pub problem: &'a Problem,
    evidence: Option<&'a Evidence<'a>>,
    pub all: Vec<Piece>,
}

impl<'a> Pieces<'a> {
    pub fn new(
        problem: &'a Problem,
        given: Vec<Condition>,
        evidence: Option<&'a Evidence<'a>>,
        pause: Pause,
    ) -> Result<Self> {
        let mut pieces = Self { problem, evidence, all: Vec::new() };
        let mut waiting = VecDeque::from([pieces.add(given)]);
        while let Some(index) = waiting.pop_front() {
            pause()?;
            let verdict = match pieces.settle(&pieces.all[index]) {
                Err(parts) if !pieces.all[index].is_filled_by(&parts) => Verdict::Open(FAILS),
                Err(parts) if pieces.all.len() + parts.len() <= MAX_PIECES => {
                    let whole = pieces.all[index].conditions.clone();
                    let add = |condition: Condition| {
                        let kept = whole.iter().filter(|earlier| !condition.supersedes(earlier));
                        let part = pieces.add(kept.chain([&condition]).cloned().collect());
                        waiting.push_back(part);
                        (condition, part)
                    };
                    Verdict::Split(parts.into_iter().map(add).collect())
                }
                Err(_) => Verdict::Open(TOO_MANY_PIECES),
                Ok(verdict) => verdict,
            };
            let piece = &mut pieces.all[index];
            if matches!(verdict, Verdict::Proved(_) | Verdict::Open(_)) {
                piece.sample = Member::sample(problem, &piece.conditions, &piece.region);
            }
            let is_refuted = |evidence: &Evidence| {
                evidence.counterexamples.iter().any(|member| piece.contains(member))
                    || piece.sample.is_some_and(|member| evidence.is_refuted_by(&member))
            };
            piece.verdict = if matches!(verdict, Verdict::Open(_)) && evidence.is_some_and(is_refuted) {
                Verdict::Open(REFUTED)
            } else {
                verdict
            };
        }
        Ok(pieces)
    }

    fn add(&mut self, mut conditions: Vec<Condition>) -> usize {
        let (names, region) = (&self.problem.names, condition::region(&conditions));
        // A value that other conditions force is said outright, and the merging can then drop those.
        for x in names.places() {
            let value = region.value(x).map(|value| Condition::bound(names, x, Relation::Equal, value));
            if let Some(value) = value.filter(|value| !conditions.contains(value)) {
                conditions.retain(|earlier| !value.supersedes(earlier));
                conditions.push(value);
            }
        }
        let dimension = names.places().filter(|&x| region.value(x).is_none()).count();
        self.all.push(Piece { conditions, region, dimension, sample: None, verdict: Verdict::Empty });
        self.all.len() - 1
    }

    /// A verdict, or else the conditions to split by.
    fn settle(&self, piece: &Piece) -> std::result::Result<Verdict, Vec<Condition>> {
        let (names, region) = (&self.problem.names, &piece.region);
        let splitter = Splitter { names, conditions: &piece.conditions, region };
        if has_no_member(self.problem, region) {
            return Ok(Verdict::Empty);
        }
        if let Some(x) = names.parameters().find(|&x| region.value(x).is_none() && region.orientation(x).is_none()) {
            return Err(splitter.by_sign(x));
        }
        let mut reasons = Vec::new();
        for limit in Limit::all(self.problem, region) {
            match self.attempt(piece, &limit).map_err(|obstacle| splitter.around(obstacle)) {
                Ok(found) => return Ok(Verdict::Proved(found)),
                Err(Ok(parts)) => return Err(parts),
                Err(Err(reason)) => reasons.push(reason),
            }
        }
        let has_few_values = |&x: &usize| {
            region.low[x].zip(region.high[x]).is_some_and(|(low, high)| (1..SMALL_VALUES).contains(&(high - low)))
        };
        let by_value = names.places().find(has_few_values).and_then(|x| splitter.peel(x));
        by_value.or_else(|| self.around_examples(piece, &splitter)).map_or(Ok(Verdict::Open(reasons[0])), Err)
    }

    fn attempt(&self, piece: &Piece, limit: &Limit) -> Proved<Found> {
        let (problem, (root, exact)) = (self.problem, limit.root()?);
        let spelt =
            |form: Form<Polynomial>| form.try_map(|b| Ok(Speller { names: &problem.names, absolute: &[] }.product(b)));
        let texts = match self.evidence {
            Some(evidence) => evidence.claim.clone(),
            None if piece.dimension > 0 => spelt(limit.form(exact)?)?,
            None => spelt(guess::expansion(problem, &Member(piece.region.low.map(Option::unwrap_or_default)))?)?,
        };
        let trees = texts.try_map(|text| check::parse(problem, text))?;
        check_part(problem, &piece.region, &trees, &root)?;
        Ok(Found { texts, trees, root })
    }

    /// A claim that fails in general may hold for one value of a variable. This sets apart that of the most examples.
    fn around_examples(&self, piece: &Piece, splitter: &Splitter) -> Option<Vec<Condition>> {
        let (evidence, is_inside) = (self.evidence?, |member: &&Member| piece.contains(member));
        // If it seems true throughout, it is the proof that fails, and single values would not end.
        evidence.counterexamples.iter().find(is_inside)?;
        let examples: Vec<_> = evidence.examples.iter().filter(is_inside).collect();
        let first = *examples.first()?;
        let free = self.problem.names.places().filter(|&x| piece.region.value(x).is_none());
        let x = free.rev().max_by_key(|&x| examples.iter().filter(|member| member.0[x] == first.0[x]).count())?;
        Some(splitter.set_apart(x, first.0[x]))
    }
}

impl Piece {
    fn contains(&self, member: &Member) -> bool {
        self.conditions.iter().all(|condition| condition.holds_at(member))
    }

    /// Whether it is proved that each member meets one of these conditions.
    fn is_filled_by(&self, parts: &[Condition]) -> bool {
        let outside = parts.iter().filter_map(|part| opposite(&part.tree));
        Region::new(&Vec::from_iter(condition::trees(&self.conditions).into_iter().chain(outside))).is_empty()
    }
}
