//! From many pieces to few statements: the conditions of a piece are weakened for as long as its form still holds.

use std::cmp::Reverse;

use num_integer::Integer;
use num_traits::ToPrimitive;
use padic_cf_core::Prime;
use padic_cf_core::syntax::{Relation, Tree};

use super::Pause;
use super::condition::{self, Condition, Kind};
use super::pieces::{Found, Piece, Pieces, Verdict};
use crate::closed_form::check::region::Region;
use crate::closed_form::check::{Part, Plan, check, check_part, has_no_member};
use crate::closed_form::limits::SMALL_PRIMES;
use crate::closed_form::polynomial::{EXPONENT, POWER, PRIME, Polynomial};
use crate::closed_form::problem::Form;
use crate::closed_form::{Case, Open, Result};

const NO_MEMBER_FOUND: &str = "no member was found, but there may be one";
const NOT_CHECKED: &str = "a form was found, but the checker did not accept it";

type Checked = Vec<(Case, Vec<Part>)>;

/// The cases, each accepted by the checker, and what they leave.
pub fn merge(pieces: &Pieces, pause: Pause) -> Result<(Checked, Vec<Open>)> {
    let all = &pieces.all;
    let mut is_covered: Vec<_> =
        all.iter().map(|piece| matches!(piece.verdict, Verdict::Empty | Verdict::Split(_))).collect();
    let mut order: Vec<_> = (0..all.len()).collect();
    order.sort_by_key(|&index| {
        (Reverse(all[index].dimension), all[index].sample.is_none(), all[index].sample.map(|member| member.size()))
    });

    // Each form that has been printed, with the pieces on which it holds and its cases.
    let mut forms: Vec<(&Found, Vec<bool>, Checked)> = Vec::new();
    for &index in &order {
        let Piece { verdict: Verdict::Proved(own), sample: Some(_), conditions, .. } = &all[index] else { continue };
        if is_covered[index] {
            continue;
        }
        pause()?;
        let position = forms.iter().position(|form| form.1[index]).unwrap_or_else(|| {
            forms.push((own, all.iter().map(|piece| has_form(piece, &own.trees)).collect(), Vec::new()));
            forms.len() - 1
        });
        let (found, holds, cases) = &mut forms[position];
        let widening = Widening::new(pieces, holds, &is_covered);
        let attempts = [widening.widest(index), (widening.completed(conditions), vec![index])];
        let accepted = attempts.into_iter().find_map(|(conditions, covered)| {
            let Form { quotients, preperiod } = found.texts.clone();
            let case = Case { conditions: texts(&conditions), preperiod, quotients };
            let parts = check(pieces.problem, &case, &widening.plan(0, &conditions, &found.trees, &own.root)).ok()?;
            Some((covered, (case, parts)))
        });
        if let Some((covered, case)) = accepted {
            covered.into_iter().for_each(|index| is_covered[index] = true);
            cases.push(case);
        }
    }

    let open = left_open(pieces, &order, is_covered, pause)?;
    Ok((forms.into_iter().flat_map(|form| form.2).collect(), open))
}

/// The pieces that no case covers, in as few statements as will do.
fn left_open(pieces: &Pieces, order: &[usize], mut is_covered: Vec<bool>, pause: Pause) -> Result<Vec<Open>> {
    let (all, mut open) = (&pieces.all, Vec::<(Vec<Condition>, Vec<usize>)>::new());
    let reason = |index: usize| match all[index] {
        Piece { verdict: Verdict::Open(reason), .. } => reason,
        Piece { sample: None, .. } => NO_MEMBER_FOUND,
        _ => NOT_CHECKED,
    };
    let is_open = |(piece, &is_covered): (&Piece, &bool)| !is_covered || matches!(piece.verdict, Verdict::Empty);
    let is_open: Vec<_> = all.iter().zip(&is_covered).map(is_open).collect();
    for &index in order {
        if is_covered[index] {
            continue;
        }
        pause()?;
        let widening = Widening::new(pieces, &is_open, &is_covered);
        let (conditions, mut inside) = widening.widest(index);
        inside.iter().for_each(|&index| is_covered[index] = true);
        let is_within = |earlier: &mut (Vec<Condition>, _)| conditions.iter().all(|one| one.follows_from(&earlier.0));
        inside.extend(open.extract_if(.., is_within).flat_map(|earlier| earlier.1));
        open.push((conditions, inside));
    }
    let described = |(conditions, inside): &(Vec<Condition>, Vec<usize>)| {
        let (mut reasons, has_member) = (Vec::new(), inside.iter().any(|&index| all[index].sample.is_some()));
        for &index in
            order.iter().filter(|&&index| inside.contains(&index) && all[index].sample.is_some() == has_member)
        {
            reasons.extend(Some(reason(index)).filter(|reason| !reasons.contains(reason)));
        }
        Open { conditions: texts(conditions), reason: reasons.join("; for others, ") }
    };
    let open: Vec<_> = open.iter().map(described).collect();
    let mut by_reason = open.clone();
    by_reason.sort_by_key(|entry| open.iter().position(|first| first.reason == entry.reason));
    Ok(by_reason)
}

fn texts(conditions: &[Condition]) -> Vec<String> {
    conditions.iter().map(|condition| condition.text.clone()).collect()
}

/// Whether a form gives the quotients that were proved on a piece.
fn has_form(piece: &Piece, form: &Form<Tree>) -> bool {
    let Verdict::Proved(found) = &piece.verdict else { return matches!(piece.verdict, Verdict::Empty) };
    let steps = form.preperiod.max(found.trees.preperiod) + form.period().lcm(&found.trees.period());
    let read = |tree| piece.region.polynomial(tree);
    (0..steps)
        .all(|n| form.at(n) == found.trees.at(n) || read(form.at(n)).is_ok_and(|b| Ok(b) == read(found.trees.at(n))))
}

/// The search for weak conditions that meet only the good pieces.
struct Widening<'a> {
    pieces: &'a Pieces<'a>,
    /// For a piece that is split, whether all its parts are.
    is_good: Vec<bool>,
    /// The good pieces that no earlier statement covers.
    wanted: Vec<usize>,
}

impl<'a> Widening<'a> {
    fn new(pieces: &'a Pieces<'a>, is_good: &[bool], is_covered: &[bool]) -> Self {
        let wanted = (0..is_good.len()).filter(|&index| is_good[index] && !is_covered[index]).collect();
        let mut is_good = is_good.to_vec();
        for (index, piece) in pieces.all.iter().enumerate().rev() {
            if let Verdict::Split(parts) = &piece.verdict {
                is_good[index] = parts.iter().all(|part| is_good[part.1]);
            }
        }
        Self { pieces, is_good, wanted }
    }

    fn bound(&self, x: usize, relation: Relation, value: i128) -> Condition {
        Condition::bound(&self.pieces.problem.names, x, relation, value)
    }

    /// The bad pieces with a member that is known to meet the conditions.
    fn spoilers(&self, conditions: &[Condition]) -> impl Iterator<Item = &Piece> {
        let bad = self.pieces.all.iter().zip(&self.is_good).filter(|entry| !entry.1).map(|entry| entry.0);
        bad.filter(|piece| {
            piece.sample.is_some_and(|member| conditions.iter().all(|condition| condition.holds_at(&member)))
        })
    }

    fn is_valid(&self, conditions: &[Condition]) -> bool {
        self.spoilers(conditions).next().is_none()
            && self.avoids_bad_parts(0, conditions, &condition::region(conditions))
    }

    /// The cheap reasons are tried first.
    fn avoids_bad_parts(&self, index: usize, conditions: &[Condition], region: &Region) -> bool {
        let piece = &self.pieces.all[index];
        let is_below =
            |a: &Region, b: &Region| a.high.iter().zip(b.low).any(|(high, low)| high.is_some() && *high < low);
        let is_disjoint = || {
            !self.has_sample_in(index, conditions)
                && condition::region(conditions.iter().chain(&piece.conditions)).is_empty()
        };
        self.is_good[index]
            || is_below(region, &piece.region)
            || is_below(&piece.region, region)
            || conditions.iter().any(|ours| piece.conditions.iter().any(|theirs| ours.excludes(theirs)))
            || is_disjoint()
            || matches!(&piece.verdict, Verdict::Split(parts) if parts.iter().all(|part| self.avoids_bad_parts(part.1, conditions, region)))
    }

    fn has_sample_in(&self, index: usize, conditions: &[Condition]) -> bool {
        match &self.pieces.all[index] {
            Piece { verdict: Verdict::Split(parts), .. } => {
                parts.iter().any(|part| self.has_sample_in(part.1, conditions))
            }
            piece => piece.sample.is_some_and(|member| conditions.iter().all(|condition| condition.holds_at(&member))),
        }
    }

    fn covered_by(&self, conditions: &[Condition]) -> Vec<usize> {
        let is_inside = |&index: &usize| {
            let piece = &self.pieces.all[index];
            piece.sample.is_none_or(|member| conditions.iter().all(|condition| condition.holds_at(&member)))
                && conditions.iter().all(|condition| condition.follows_from(&piece.conditions))
        };
        self.wanted.iter().copied().filter(is_inside).collect()
    }

    /// Of several ways to weaken the conditions of a piece, the first that covers the most, ready to print. With it
    /// come the wanted pieces that are proved to lie inside it, and the piece itself is one of them.
    fn widest(&self, index: usize) -> (Vec<Condition>, Vec<usize>) {
        let (names, piece) = (&self.pieces.problem.names, &self.pieces.all[index]);
        // The bounds on p and j are best weakened last, and in either order.
        let mut conditions = piece.conditions.clone();
        conditions.sort_by_key(|condition| Reverse(condition.order_in_print()));
        let mut candidates = vec![self.weakened(conditions.clone())];
        if candidates[0].iter().any(|condition| matches!(condition.kind, Kind::Bound(PRIME, Relation::AtLeast, _))) {
            conditions.sort_by_key(|condition| matches!(condition.kind, Kind::Bound(EXPONENT, ..)));
            candidates.push(self.weakened(conditions));
        }
        for x in names.parameters() {
            let Some(sign) = piece.region.orientation(x) else { continue };
            let on_size =
                |conditions: &Vec<Condition>| conditions.iter().map(|one| one.on_size_of(names, x, sign)).collect();
            let wider = candidates.iter().map(on_size).filter(|conditions: &Vec<_>| self.is_valid(conditions));
            candidates.extend(wider.map(|conditions| self.weakened(conditions)).collect::<Vec<_>>());
        }
        candidates
            .extend(candidates.iter().flat_map(|conditions| self.with_exceptions(conditions)).collect::<Vec<_>>());
        candidates.extend(candidates.iter().flat_map(|conditions| self.with_ranges(conditions)).collect::<Vec<_>>());
        candidates.dedup();
        let weight = |&index: &usize| 1000u64.pow(self.pieces.all[index].dimension as u32);
        let printed = candidates.iter().map(|conditions| self.completed(conditions));
        let covering =
            printed.map(|conditions| (self.covered_by(&conditions), conditions)).filter(|one| one.0.contains(&index));
        match covering.min_by_key(|one| Reverse(one.0.iter().map(weight).sum::<u64>())) {
            Some((covered, conditions)) => (conditions, covered),
            None => (self.completed(&piece.conditions), vec![index]),
        }
    }

    /// Drops each condition in turn, or else puts the weakest valid one of its kind in its place.
    fn weakened(&self, mut conditions: Vec<Condition>) -> Vec<Condition> {
        let mut place = 0;
        while let Some(condition) = conditions.get(place).cloned() {
            let with = |new: Option<&Condition>| -> Vec<_> {
                conditions[..place].iter().chain(new).chain(&conditions[place + 1..]).cloned().collect()
            };
            if self.pieces.all[0].conditions.contains(&condition) {
                place += 1;
            } else if self.is_valid(&with(None)) {
                conditions.remove(place);
            } else if let Some(weaker) = self.weaker(&condition).into_iter().find(|new| self.is_valid(&with(Some(new))))
            {
                conditions[place] = weaker;
            } else {
                place += 1;
            }
        }
        conditions
    }

    /// The conditions that are one step weaker.
    fn weaker(&self, condition: &Condition) -> Vec<Condition> {
        let is_possible = |x, value: i128| x != PRIME || Prime::is_prime(value as u64);
        let kinds = match condition.kind {
            Kind::Bound(x, Relation::AtLeast, value) if value > 1 && value < 2 * SMALL_PRIMES => Vec::from_iter(
                (1..value).rev().find(|&less| is_possible(x, less)).map(|less| Kind::Bound(x, Relation::AtLeast, less)),
            ),
            Kind::Bound(x, relation @ Relation::AtLeast, 1) | Kind::Bound(x, relation @ Relation::AtMost, -1) => {
                let wants_zero = self.wanted.iter().any(|&index| self.pieces.all[index].region.value(x) == Some(0));
                Vec::from_iter(wants_zero.then_some(Kind::Bound(x, relation, 0)))
            }
            Kind::Bound(x, Relation::AtMost, value) if (-SMALL_PRIMES..0).contains(&value) => {
                vec![Kind::Bound(x, Relation::AtMost, value + 1)]
            }
            Kind::Bound(x, Relation::Equal, value) => {
                vec![Kind::Bound(x, if value < 0 { Relation::AtMost } else { Relation::AtLeast }, value)]
            }
            Kind::Class { x, modulus, residue } => {
                let divisors = (2..modulus).filter(|&divisor| modulus.is_multiple_of(divisor));
                divisors.map(|modulus| Kind::Class { x, modulus, residue: residue % modulus }).collect()
            }
            _ => Vec::new(),
        };
        kinds
            .into_iter()
            .map(|kind| Condition::new(&self.pieces.problem.names, kind, condition.absolute.clone()))
            .collect()
    }

    /// One value of a variable gives way to a range that starts there.
    fn with_ranges(&self, conditions: &[Condition]) -> Vec<Vec<Condition>> {
        let ranged = |(place, condition): (usize, &Condition)| {
            let Kind::Bound(x, Relation::Equal, first @ 0..SMALL_PRIMES) = condition.kind else { return None };
            let up_to = |last| {
                let end = |(relation, value)| {
                    Condition::new(
                        &self.pieces.problem.names,
                        Kind::Bound(x, relation, value),
                        condition.absolute.clone(),
                    )
                };
                let ends = [(Relation::AtLeast, first), (Relation::AtMost, last)].map(end);
                [&conditions[..place], &ends, &conditions[place + 1..]].concat()
            };
            let lasts = (first + 1..SMALL_PRIMES).filter(|&last| x != PRIME || Prime::is_prime(last as u64));
            lasts.map(up_to).take_while(|conditions| self.is_valid(conditions)).last()
        };
        let is_free = |entry: &(usize, &Condition)| !self.pieces.all[0].conditions.contains(entry.1);
        conditions.iter().enumerate().filter(is_free).filter_map(ranged).map(|wider| self.weakened(wider)).collect()
    }

    /// The bounds on p and j give way to one on pʲ, or that on p to one or two excluded primes.
    fn with_exceptions(&self, conditions: &[Condition]) -> Vec<Vec<Condition>> {
        let without = |variables: &[usize]| {
            let is_dropped =
                |one: &&Condition| matches!(one.kind, Kind::Bound(x, Relation::AtLeast, _) if variables.contains(&x));
            Some(Vec::from_iter(conditions.iter().filter(|one| !is_dropped(one)).cloned()))
                .filter(|rest| rest.len() < conditions.len())
        };
        let by_power = |variables| {
            let rest = without(variables).filter(|_| self.pieces.problem.names.has_exponent())?;
            let largest =
                self.spoilers(&rest).filter_map(|piece| piece.sample).map(|member| member.value(POWER)).max()?;
            Some([rest, vec![self.bound(POWER, Relation::Greater, largest.to_i64()?.into())]].concat())
        };
        let by_primes = without(&[PRIME]).and_then(|rest| {
            let mut primes = self.spoilers(&rest).map(|piece| piece.region.value(PRIME)).collect::<Option<Vec<_>>>()?;
            primes.sort_unstable();
            primes.dedup();
            let excluded = primes.iter().map(|&p| self.bound(PRIME, Relation::Unequal, p));
            (primes.len() <= 2).then(|| rest.iter().cloned().chain(excluded).collect())
        });
        let candidates = [by_power(&[PRIME, EXPONENT]), by_power(&[EXPONENT]), by_power(&[PRIME]), by_primes];
        candidates.into_iter().flatten().filter(|conditions| self.is_valid(conditions)).collect()
    }

    /// The conditions in their printed order, with the range of p and of j if nothing else speaks of them.
    fn completed(&self, conditions: &[Condition]) -> Vec<Condition> {
        let mut conditions = conditions.to_vec();
        for (x, least) in [(PRIME, 3), (EXPONENT, 1)] {
            let bounds_it = |condition: &Condition| match condition.kind {
                Kind::Bound(y, ..) => y == x || y == POWER,
                _ => x == PRIME && condition.involves(x),
            };
            if self.pieces.problem.names.places().any(|y| y == x) && !conditions.iter().any(bounds_it) {
                conditions.push(self.bound(x, Relation::AtLeast, least));
            }
        }
        // A condition says nothing where its modulus is zero.
        for x in self.pieces.problem.names.parameters() {
            let divides = |one: &Condition| matches!(&one.kind, Kind::Division(divisor, ..) if divisor.involves(x));
            let excludes_zero = |one: &Condition| matches!(one.kind, Kind::Bound(y, relation, edge) if y == x && !relation.holds(0.cmp(&edge)));
            if conditions.iter().any(divides) && !conditions.iter().any(excludes_zero) {
                conditions.push(self.bound(x, Relation::Unequal, 0));
            }
        }
        conditions.sort_by_key(Condition::order_in_print);
        conditions
    }

    /// The splits of a piece that the checker needs, to prove a form under some conditions.
    fn plan(&self, index: usize, conditions: &[Condition], form: &Form<Tree>, root: &Polynomial) -> Plan {
        let (problem, piece) = (self.pieces.problem, &self.pieces.all[index]);
        let region = condition::region(conditions.iter().chain(&piece.conditions));
        match &piece.verdict {
            Verdict::Proved(found) if check_part(problem, &region, form, root).is_err() => {
                Plan::Check(found.root.clone())
            }
            Verdict::Split(parts)
                if !has_no_member(problem, &region) && check_part(problem, &region, form, root).is_err() =>
            {
                Plan::Split(
                    parts
                        .iter()
                        .map(|(own, part)| (own.text.clone(), self.plan(*part, conditions, form, root)))
                        .collect(),
                )
            }
            _ => Plan::Check(root.clone()),
        }
    }
}
