//! Going through the points of a grid. A move along the last variable costs one addition.

use num_traits::ToPrimitive;
use padic_cf_core::{BigInt, Number, Prime, Result};

use super::coprime::Coprimality;
use super::inputs::{Inputs, Listed, Point, Source};
use super::integers::Integers;
use super::squarefree::is_squarefree;

pub(crate) struct Cursor<'a> {
    inputs: &'a Inputs,
    index: u64,
    values: Vec<BigInt>,
    /// A row is the points that differ only in the last variable. This is the first of the current one.
    row: u64,
    row_length: u64,
    /// The start and the step of the last variable, if it is a range in words.
    words: Option<(i64, i64)>,
    /// For the denominator of a row of fractions.
    coprimality: Option<Coprimality>,
}

impl<'a> Cursor<'a> {
    pub fn new(inputs: &'a Inputs) -> Self {
        let last = inputs.variables.last().map(|variable| &variable.values);
        let (row_length, words) = (last.map_or(1, Integers::len), last.and_then(Integers::in_words));
        Self { inputs, index: 0, values: inputs.values(0), row: 0, row_length, words, coprimality: None }
    }

    #[inline(always)]
    pub fn move_to(&mut self, index: u64) -> Point<'_> {
        let along = index.wrapping_sub(self.row);
        match (self.words, self.values.last_mut()) {
            (Some((from, step)), Some(last)) if along < self.row_length => *last = (from + step * along as i64).into(),
            _ => self.move_far(index),
        }
        self.index = index;
        self.point()
    }

    #[inline(never)]
    fn move_far(&mut self, index: u64) {
        let (along, variables) = (index.wrapping_sub(self.row), &self.inputs.variables);
        match self.values.last_mut().zip(variables.last()).filter(|_| along < self.row_length) {
            Some((last, variable)) => match (&variable.values, index.checked_sub(self.index)) {
                (Integers::Range { step, .. }, Some(steps)) => *last += step * steps,
                (values, _) => *last = values.get(along),
            },
            None => {
                (self.values, self.coprimality) = (self.inputs.values(index), None);
                self.row = index - index % self.row_length;
            }
        }
    }

    #[inline(always)]
    pub fn point(&self) -> Point<'_> {
        Point { index: self.index, values: &self.values }
    }

    /// Passes on each job of the point for this prime, in the order of their places.
    pub fn numbers(&mut self, prime: &Prime, take: &mut dyn FnMut(Number)) -> Result<()> {
        let Inputs { source, family, places, .. } = self.inputs;
        match (source, places) {
            (Source::Numbers(numbers), _) => self.listed(&numbers[self.index as usize], prime, take),
            _ if !self.is_kept() => Ok(()),
            (_, Some(_)) => pass_on(family.all_roots(&self.values, prime), take),
            (_, None) => family.member(&self.values, prime).map(|member| member.map_or((), take)),
        }
    }

    /// Whether [`write_member`](Self::write_member) gives all the jobs.
    pub fn has_only_members(&self) -> bool {
        self.inputs.places.is_none() && self.inputs.listed().is_none()
    }

    /// Overwrites a number with the point's job for its prime, and tells whether there is one.
    #[inline(always)]
    pub fn write_member(&mut self, number: &mut Number) -> Result<bool> {
        Ok(self.is_kept() && self.inputs.family.write_member(&self.values, number)?)
    }

    #[inline(always)]
    fn is_kept(&mut self) -> bool {
        match (&self.inputs.source, &self.values[..]) {
            (Source::Fractions, [denominator, numerator]) => {
                // `get_or_insert_with` is not inlined here, and would cost a call for each numerator.
                let test = match &self.coprimality {
                    Some(test) => test,
                    None => self.coprimality.insert(Coprimality::new(denominator, self.row_length)),
                };
                test.holds(numerator, denominator)
            }
            (Source::Radicands { squarefree: true }, [radicand]) => {
                is_squarefree(radicand.magnitude().to_u64().unwrap_or_default())
            }
            _ => true,
        }
    }

    fn listed(&self, Listed { expression, .. }: &Listed, prime: &Prime, take: &mut dyn FnMut(Number)) -> Result<()> {
        let numbers = match self.inputs.places {
            Some(_) => expression.all_roots(prime),
            None => expression.to_number(prime).map(|number| vec![number]),
        };
        pass_on(numbers, take).or_else(|error| if error.is_outside_field() { Ok(()) } else { Err(error) })
    }
}

fn pass_on(numbers: Result<Vec<Number>>, take: &mut dyn FnMut(Number)) -> Result<()> {
    numbers.map(|numbers| numbers.into_iter().for_each(take))
}

#[test]
fn any_move_gives_the_values_of_its_point() {
    for last in ["{ from = -5, to = 20, step = 3 }", "{ from = '10^30', to = '10^30+40', step = 7 }", "[2, 3, 50]"] {
        let text =
            format!("primes = 5\nalgorithms = 'alg5'\nfamily = 'a+b'\nvariables = {{ a = [1, 4, 9], b = {last} }}");
        let inputs = crate::Experiment::parse(&text, "", &[]).unwrap().inputs;
        let mut cursor = Cursor::new(&inputs);
        for index in (0..200).map(|n| n * n / 7 % inputs.points()) {
            assert_eq!(cursor.move_to(index).values, inputs.values(index));
        }
    }
}
