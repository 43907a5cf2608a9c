//! Turns tokens into a program, by recursive descent. Where two readings are plausible, it refuses.

use std::ops::Range;

use super::lexer::{Lexer, Token};
use super::program::{Operation, Program};
use crate::error::{Error, Result};
use crate::limits::MAX_NESTING;

/// Where each variable stands in a text, with its index.
pub(super) type Uses = Vec<(Range<usize>, usize)>;

/// A text with `functions` is the formula of a rule.
pub(super) fn parse(text: &str, variables: &[&str], functions: &[&str]) -> Result<(Program, Uses)> {
    let mut lexer = Lexer::new(text, variables);
    lexer.functions = functions;
    let (token, program) = (lexer.next()?, Program::default());
    let mut parser = Parser { token, lexer, depth: 0, unknown: None, program, uses: Uses::new() };
    parser.condition()?;
    match parser.token {
        Token::Symbol(',') if !functions.is_empty() => Err(parser.error("unexpected comma; put `;` between formulas")),
        Token::End => Ok((parser.program, parser.uses)),
        Token::Symbol(',') => Err(parser.error("unexpected comma; write 1000 for 1,000 and 0.25 for 0,25")),
        Token::Symbol(')' | ']') => Err(parser.error("this bracket closes nothing; remove it")),
        _ => Err(parser.error("expected an operator such as + or *")),
    }
}

pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    /// The first token not yet used.
    pub token: Token<'a>,
    depth: usize,
    /// Inside the polynomial of a `root`: its letter, once that is seen.
    unknown: Option<Option<&'a str>>,
    program: Program,
    uses: Uses,
}

impl Parser<'_> {
    fn error(&self, problem: impl Into<String>) -> Error {
        self.lexer.error_at(self.lexer.token_offset, problem)
    }

    pub fn advance(&mut self) -> Result<()> {
        self.token = self.lexer.next()?;
        Ok(())
    }

    fn is_at(&self, symbol: char) -> bool {
        matches!(self.token, Token::Symbol(found) if found == symbol)
    }

    pub fn accept(&mut self, symbol: char) -> Result<bool> {
        if self.is_at(symbol) { self.advance().map(|()| true) } else { Ok(false) }
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.accept(symbol)? { Ok(()) } else { Err(self.error(format!("expected `{symbol}`"))) }
    }

    /// Runs a rule that recurses.
    pub fn nested(&mut self, rule: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.depth == MAX_NESTING {
            return Err(Error::PastLimit { what: "the nesting of the number", limit: format!("{MAX_NESTING} levels") });
        }
        self.depth += 1;
        rule(self)?;
        self.depth -= 1;
        Ok(())
    }

    pub fn then(&mut self, operations: impl IntoIterator<Item = Operation>) -> Result<()> {
        operations.into_iter().try_for_each(|operation| self.program.push(operation))
    }

    pub fn sum(&mut self) -> Result<()> {
        self.product()?;
        while self.accept('+')? || self.is_at('-') {
            self.product()?;
            self.program.push(Operation::Add)?;
        }
        Ok(())
    }

    /// A factor may follow without `*`, unless it is digits: `1 000` is not a product.
    fn implies_product(&self) -> bool {
        self.is_at('(')
            || !matches!(
                self.token,
                Token::End
                    | Token::Numeral(_)
                    | Token::Superscript(_)
                    | Token::DoubleSlash
                    | Token::Symbol(_)
                    | Token::Dots
                    | Token::Logic(_)
                    | Token::Relation(_)
            )
    }

    fn product(&mut self) -> Result<()> {
        self.signed()?;
        let mut has_divided = false;
        loop {
            let is_double = self.token == Token::DoubleSlash;
            if self.implies_product() || self.accept('*')? {
                self.signed()?;
                has_divided = false;
            } else if is_double || self.is_at('/') {
                self.advance()?;
                self.signed()?;
                // Oscar binds both of these more tightly than we would.
                if is_double && (has_divided || self.implies_product()) {
                    return Err(
                        self.error("`//` is unclear here; add brackets, as in (1//2)*sqrt(3) or 1//(2*sqrt(3))")
                    );
                }
                has_divided = !is_double;
                self.program.push(Operation::Invert)?;
            } else {
                return Ok(());
            }
            self.program.push(Operation::Multiply)?;
        }
    }

    fn signed(&mut self) -> Result<()> {
        if self.accept('-')? {
            self.nested(Self::signed)?;
            return self.then([Operation::Negate]);
        }
        if self.accept('+')? {
            return self.nested(Self::signed);
        }
        let is_whole = matches!(&self.token, Token::Numeral(numeral) if numeral.is_whole());
        self.atom()?;
        if is_whole && self.token == Token::Frac && is_vulgar_fraction(self.lexer.rest()) {
            let problem =
                r"this may be a mixed number; write 2+\frac{1}{3} for a sum, or 2\cdot\frac{1}{3} for a product";
            return Err(self.error(problem));
        }
        self.exponent()
    }

    fn exponent(&mut self) -> Result<()> {
        if let Token::Superscript(exponent) = self.token {
            self.advance()?;
            self.program.push(Operation::Short(exponent, 1))?;
            self.nested(Self::exponent)?;
        } else if self.accept('^')? {
            self.nested(Self::signed)?;
        } else {
            return Ok(());
        }
        self.then([Operation::Power])
    }

    fn atom(&mut self) -> Result<()> {
        match self.token {
            Token::Unknown(letter) => self.check_unknown(letter)?,
            Token::Variable(index) => self.uses.push((self.lexer.token_offset..self.lexer.offset, index)),
            Token::Symbol('(') => {}
            Token::Symbol('[') if self.lexer.functions.is_empty() => return self.nested(Self::beginning),
            Token::End
            | Token::Superscript(_)
            | Token::DoubleSlash
            | Token::Symbol(_)
            | Token::Dots
            | Token::Logic(_)
            | Token::Relation(_) => {
                return Err(self.error(match self.lexer.functions {
                    [] => "expected a number, such as 973/234, sqrt(19) or root(x^3-2)",
                    _ => "expected a value, such as t or round(m - t)",
                }));
            }
            _ => {}
        }
        let token = std::mem::replace(&mut self.token, Token::End);
        self.advance()?;
        match token {
            Token::Numeral(numeral) => self.program.push_numeral(numeral),
            Token::Unknown(_) => self.then([Operation::Unknown]),
            Token::Variable(index) => self.then([Operation::Variable(index)]),
            Token::BigO => self.call(Self::sum).and_then(|()| self.then([Operation::BigO])),
            Token::Function(function) => self.call(Self::sum).and_then(|()| self.then([Operation::Function(function)])),
            Token::ImaginaryUnit => self.then([Operation::Short(-1, 1), Operation::Sqrt]),
            Token::Radical(degree) => self.nested(|parser| parser.radical(degree)),
            Token::LatexRadical => self.nested(Self::latex_radical),
            Token::NthRoot => self.call(|parser| {
                parser.sum()?;
                parser.expect(',')?;
                parser.sum()?;
                parser.then([Operation::NthRoot])
            }),
            Token::Ratio => self.call(|parser| {
                parser.sum()?;
                if parser.accept(',')? { parser.sum().and_then(|()| parser.divide()) } else { Ok(()) }
            }),
            Token::Frac => {
                self.nested(Self::latex_argument)?;
                self.nested(Self::latex_argument)?;
                self.divide()
            }
            Token::Root => self.call(Self::root_arguments),
            Token::Call(_) if !self.is_at('(') && !self.is_at('[') => {
                Err(self.error("a function takes brackets, as in round(m - t) or if(v >= 0, s, t)"))
            }
            Token::Call(name) => self.call(|parser| parser.arguments_of(name)),
            _ => {
                self.nested(Self::condition)?;
                self.expect(')')
            }
        }
    }

    /// A list of quotients that ends in dots.
    fn beginning(&mut self) -> Result<()> {
        let (start, mut count) = (self.lexer.token_offset, 0);
        self.advance()?;
        while self.token != Token::Dots || count == 0 {
            let is_listed = self.sum().and_then(|()| Ok(self.accept(',')? || self.token == Token::Dots));
            if !is_listed? {
                let problem = "a list in a number must end in dots, as in [0, 1/5, ...]; `evaluate` reads a whole one";
                return Err(self.lexer.error_at(start, problem));
            }
            count += 1;
        }
        self.advance()?;
        self.expect(']')?;
        self.then([Operation::Beginning(count)])
    }

    fn divide(&mut self) -> Result<()> {
        self.then([Operation::Invert, Operation::Multiply])
    }

    /// The arguments of a function, in round brackets or in Mathematica's square ones.
    fn call(&mut self, arguments: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (open, close) = if self.is_at('[') { ('[', ']') } else { ('(', ')') };
        self.expect(open)?;
        self.nested(arguments)?;
        self.expect(close)
    }

    fn radical(&mut self, degree: u8) -> Result<()> {
        if self.is_at('[') {
            self.call(Self::sum)?;
            if self.is_at('(') && self.lexer.spelling() == "{" {
                return Err(self.error(r"write \sqrt[3]{2} for a cube root, or sqrt(3)*2 for a product"));
            }
        } else {
            let is_negative = self.accept('-')?;
            self.atom()?;
            self.then(is_negative.then_some(Operation::Negate))?;
        }
        if degree == 2 { self.then([Operation::Sqrt]) } else { self.nth_root(degree.into()) }
    }

    fn nth_root(&mut self, degree: i64) -> Result<()> {
        self.then([Operation::Short(degree, 1), Operation::NthRoot])
    }

    fn latex_radical(&mut self) -> Result<()> {
        if !self.accept('[')? {
            if matches!(self.token, Token::Numeral(_)) && self.lexer.spelling().len() > 1 {
                return Err(self.error(r"LaTeX takes only the first digit here; write \sqrt{19}, or 9\sqrt{1}"));
            }
            return self.radical(2);
        }
        let degree = self.lexer.spelling().parse().map_err(|_| self.error(r"expected a degree, as in \sqrt[3]{2}"))?;
        self.advance()?;
        self.expect(']')?;
        self.latex_argument()?;
        self.nth_root(degree)
    }

    /// Without braces, an argument is one token, and so one digit.
    fn latex_argument(&mut self) -> Result<()> {
        if !matches!(self.token, Token::Numeral(_)) {
            return self.atom();
        }
        let digit = self.lexer.first_digit().ok_or_else(|| self.error("put this argument in braces"))?;
        self.advance()?;
        self.then([Operation::Short(digit.into(), 1)])
    }

    fn root_arguments(&mut self) -> Result<()> {
        let outer = self.unknown.replace(None);
        self.sum()?;
        if self.accept('=')? {
            self.accept('=')?;
            self.sum()?;
            self.then([Operation::Negate, Operation::Add])?;
        }
        self.unknown = None;
        let has_selector = self.accept(',')?;
        if has_selector {
            self.sum()?;
        }
        self.unknown = outer;
        self.then([Operation::Root { has_selector }])
    }
}

impl<'a> Parser<'a> {
    fn check_unknown(&mut self, letter: &'a str) -> Result<()> {
        match self.unknown.as_mut().map(|unknown| *unknown.get_or_insert(letter)) {
            Some(first) if !first.eq_ignore_ascii_case(letter) => Err(self.error(format!(
                "the polynomial has two unknowns, {first} and {letter}; give one a value, or correct it"
            ))),
            None if !letter.eq_ignore_ascii_case("x") || !self.lexer.variables.is_empty() => {
                Err(self.lexer.unknown_name())
            }
            _ => Ok(()),
        }
    }
}

/// Whether the arguments of a `\frac`, with which `text` starts, are both plain digits.
fn is_vulgar_fraction(text: &str) -> bool {
    fn after_digits(text: &str) -> Option<&str> {
        let text = text.trim_start();
        match text.strip_prefix('{') {
            Some(inside) => inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ').strip_prefix('}'),
            None => text.strip_prefix(|c: char| c.is_ascii_digit()),
        }
    }
    after_digits(text).and_then(after_digits).is_some()
}
