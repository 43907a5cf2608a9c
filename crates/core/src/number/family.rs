//! A formula with variables, read once and evaluated for many values.

use std::fmt::Write;
use std::ops::Range;

use num_bigint::BigInt;

use super::expression::{self, WordFormula};
use super::{Number, NumberKind, Short, Storage};
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt};
use crate::syntax::{self, Parsed, Tree};

/// A number in the syntax of [`Expression`](crate::Expression), with integer variables. `p` is the prime.
///
/// A member that fits machine words is made, and then searched, with no allocation.
///
/// ```
/// use padic_cf_core::{Family, Number, Prime};
/// let (family, prime) = (Family::parse("(1 + sqrt(k^2 + p))/c", &["c", "k"])?, Prime::new(5)?);
/// let values = [7.into(), 3.into()];
/// assert_eq!(family.member(&values, &prime)?, Some(Number::parse("(1+sqrt(14))/7", &prime)?));
/// assert_eq!(family.spell(&values, &prime), "(1+sqrt(3^2+5))/7");
/// assert_eq!(family.member(&[7.into(), 2.into()], &prime)?, None);
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Family {
    tree: Tree,
    in_words: Option<WordFormula>,
    /// The formula without needless spaces.
    text: String,
    places: Vec<Place>,
    /// The text after the last place.
    end: String,
    variable_count: usize,
    has_root: bool,
    is_in_doubt: bool,
}

/// Where a variable stands in the text.
#[derive(Clone, Debug)]
struct Place {
    variable: usize,
    /// The text since the last place.
    before: String,
    /// What must open a bracket around a value: one that is not negative, and one that is.
    openings: [&'static str; 2],
}

impl Place {
    fn new(text: &str, from: usize, range: &Range<usize>, variable: usize) -> Self {
        let (before, after) = (&text[..range.start], &text[range.end..]);
        let is_apart = (before.is_empty() || before.ends_with(['(', '+', '-', '*', '/', '^', ',']))
            && (after.is_empty() || after.starts_with([')', '+', '-', '*', '/', '^', ',']));
        let may_be_signed = (before.is_empty() || before.ends_with('(')) && !after.starts_with(['^', '*']);
        // 0.1(6) would be a repeating decimal.
        let follows_decimal = before.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ').ends_with('.');
        let openings = match (is_apart, may_be_signed, follows_decimal) {
            (true, true, _) => ["", ""],
            (true, false, _) => ["", "("],
            (false, _, true) => ["*("; 2],
            (false, _, false) => ["("; 2],
        };
        Self { variable, before: before[from..].into(), openings }
    }
}

impl Family {
    /// Reads a formula in these variables, each of which it must use.
    pub fn parse(text: &str, variables: &[&str]) -> Result<Self> {
        variables.iter().try_for_each(|name| syntax::check_variable(name))?;
        let names = [variables, &["p"]].concat();
        let Parsed { tree, doubt, .. } = syntax::parse_pasted(text, &names)?;
        let text = syntax::compact(text, |shorter| {
            syntax::parse_pasted(shorter, &names).is_ok_and(|found| found.tree == tree)
        });
        let Parsed { tree, uses, .. } = syntax::parse_pasted(&text, &names)?;
        if let Some(unused) = (0..variables.len()).find(|&index| uses.iter().all(|(_, used)| *used != index)) {
            return Err(Error::BadVariable {
                name: variables[unused].into(),
                problem: "the formula does not use it; remove it",
            });
        }
        let (mut places, mut from) = (Vec::new(), 0);
        for (range, variable) in &uses {
            places.push(Place::new(&text, std::mem::replace(&mut from, range.end), range, *variable));
        }
        let (in_words, has_root, end) = (WordFormula::compile(&tree), expression::has_root(&tree), text[from..].into());
        Ok(Self {
            tree,
            in_words,
            text,
            places,
            end,
            variable_count: variables.len(),
            has_root,
            is_in_doubt: doubt.is_some(),
        })
    }

    /// The formula, without needless spaces.
    pub fn formula(&self) -> &str {
        &self.text
    }

    /// A warning, if the formula was typed with something like `p^2k`, which may have been meant as p²ᵏ.
    pub fn note(&self) -> Option<String> {
        let remedy = "a^2b is read as (a^2)*b; write a^(2*b) for the other reading, or a^2*b to keep this one";
        self.is_in_doubt.then(|| format!("in `{}`, {remedy}", excerpt(&self.text)))
    }

    /// The member with these values, in the order of the variables. The error says why there is none.
    pub fn evaluate(&self, values: &[BigInt], prime: &Prime) -> Result<Number> {
        self.check_count(values)?;
        match self.in_words.as_ref().and_then(|formula| formula.evaluate(values, prime)) {
            Some(Some(short)) => Ok(Number::new(Storage::Short(short), prime)),
            _ => expression::to_number(&self.tree, values, prime),
        }
    }

    /// The same, or `None` if it is undefined, is not in Q_p, or is a rational although the formula has a root.
    pub fn member(&self, values: &[BigInt], prime: &Prime) -> Result<Option<Number>> {
        let mut number = Number::new(Storage::Short(Short { a: 0, b: 0, c: 1, root: None }), prime);
        Ok(self.write_member(values, &mut number)?.then_some(number))
    }

    /// Overwrites a number with the [`member`](Self::member) for its prime, and tells whether there is one. That is
    /// faster than returning it.
    #[doc(hidden)]
    #[inline(always)]
    pub fn write_member(&self, values: &[BigInt], number: &mut Number) -> Result<bool> {
        let formula = self.in_words.as_ref().filter(|_| values.len() == self.variable_count);
        let Some(short) = (match formula {
            Some(formula) => formula.evaluate(values, &number.prime),
            None => None,
        }) else {
            return self.write_long_member(values, number);
        };
        let Some(short) = short.filter(|short| short.root.is_some() || !self.has_root) else { return Ok(false) };
        match &mut number.storage {
            Storage::Short(place) => *place = short,
            long => *long = Storage::Short(short),
        }
        Ok(true)
    }

    fn write_long_member(&self, values: &[BigInt], number: &mut Number) -> Result<bool> {
        Ok(self.long_member(values, &number.prime)?.map(|member| *number = member).is_some())
    }

    fn long_member(&self, values: &[BigInt], prime: &Prime) -> Result<Option<Number>> {
        self.check_count(values)?;
        if let Some(surd) = self.in_words.as_ref().and_then(|formula| formula.evaluate_long(values, prime)) {
            return Ok(surd.map(|surd| Number::from_surd(surd, prime)).filter(|number| self.is_member(number)));
        }
        match expression::to_number(&self.tree, values, prime) {
            Err(error) if error.is_outside_field() || error == Error::DivisionByZero => Ok(None),
            number => Ok(Some(number?).filter(|number| self.is_member(number))),
        }
    }

    fn is_member(&self, number: &Number) -> bool {
        !self.has_root || number.kind() != NumberKind::Rational
    }

    #[inline]
    fn check_count(&self, values: &[BigInt]) -> Result<()> {
        if values.len() == self.variable_count {
            Ok(())
        } else {
            Err(Error::Unsupported("give one value for each variable"))
        }
    }

    /// The members that each root in Q_p gives, as in [`Expression::all_roots`](crate::Expression::all_roots).
    pub fn all_roots(&self, values: &[BigInt], prime: &Prime) -> Result<Vec<Number>> {
        self.check_count(values)?;
        match expression::all_roots(&self.tree, values, prime) {
            Err(Error::DivisionByZero) => Ok(Vec::new()),
            roots => Ok(roots?.into_iter().filter(|root| self.is_member(root)).collect()),
        }
    }

    /// A bound on the length of [`all_roots`](Self::all_roots).
    pub fn most_roots(&self) -> usize {
        expression::most_roots(&self.tree)
    }

    /// Whether it is written with an O(pᵏ), so that a member's digits may run out.
    pub fn has_disc(&self) -> bool {
        expression::has_disc(&self.tree)
    }

    /// The formula with the values put in, which [`Number::parse`] reads as the member.
    pub fn spell(&self, values: &[BigInt], prime: &Prime) -> String {
        let mut text = String::new();
        self.spell_into(&mut text, values, prime);
        text
    }

    /// Appends [`spell`](Self::spell) to a buffer.
    #[doc(hidden)]
    pub fn spell_into(&self, text: &mut String, values: &[BigInt], prime: &Prime) {
        self.spell_with(values, prime, |piece| match piece {
            Spelling::Text(piece) => text.push_str(piece),
            Spelling::Value(_, value) => _ = write!(text, "{value}"),
        });
    }

    /// Passes on [`spell`](Self::spell) in pieces, for a caller with its own way to write integers.
    #[doc(hidden)]
    #[inline(always)]
    pub fn spell_with(&self, values: &[BigInt], prime: &Prime, mut write: impl FnMut(Spelling)) {
        for Place { variable, before, openings } in &self.places {
            let p;
            let value = match values.get(*variable) {
                Some(value) => value,
                None => {
                    p = prime.get().into();
                    &p
                }
            };
            let opening = openings[usize::from(value.sign() == num_bigint::Sign::Minus)];
            write(Spelling::Text(before));
            if !opening.is_empty() {
                write(Spelling::Text(opening));
            }
            write(Spelling::Value(*variable, value));
            if !opening.is_empty() {
                write(Spelling::Text(")"));
            }
        }
        write(Spelling::Text(&self.end));
    }
}

/// A piece of a member's text.
#[derive(Clone, Copy, Debug)]
pub enum Spelling<'a> {
    /// Text as it stands, perhaps none.
    Text(&'a str),
    /// The value of the variable with this index, in decimal. The index after the last is the prime.
    Value(usize, &'a BigInt),
}
