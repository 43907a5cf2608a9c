//! Turns tokens into a tree, by recursive descent. Where two readings are plausible, it refuses.

use std::ops::Range;

use super::formulas::ONLY_RATIONALS;
use super::lexer::{Grammar, Lexer, Token};
use super::tree::{Constant, Function, Tree};
use crate::error::{Error, Result};
use crate::limits::{MAX_NESTING, MAX_OPERATIONS};

pub(crate) struct Parsed {
    pub tree: Tree,
    /// Where each variable stands in the text, with its index.
    pub uses: Vec<(Range<usize>, usize)>,
    /// The refusal that a text such as p^2j deserves. Numbers and families have always read that as p²·j.
    pub doubt: Option<Error>,
}

impl Parsed {
    /// The tree, unless its reading is in doubt.
    pub fn certain(self) -> Result<Tree> {
        self.doubt.map_or(Ok(self.tree), Err)
    }
}

pub(crate) fn parse(text: &str, variables: &[&str], grammar: Grammar) -> Result<Parsed> {
    let mut lexer = Lexer::new(text, variables, grammar);
    let mut parser =
        Parser { token: lexer.next()?, lexer, depth: 0, operations: 0, unknown: None, uses: Vec::new(), doubt: None };
    let tree = parser.condition()?;
    Err(parser.error(match (&parser.token, grammar) {
        (Token::End, _) => return Ok(Parsed { tree, uses: parser.uses, doubt: parser.doubt }),
        (Token::Symbol(','), Grammar::Rule { .. }) => "unexpected comma; put `;` between formulas",
        (Token::Symbol(','), _) => "unexpected comma; write 1000 for 1,000 and 0.25 for 0,25",
        (Token::Symbol(')' | ']'), _) => "this bracket closes nothing; remove it",
        _ => "expected an operator such as + or *",
    }))
}

pub(super) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    /// The first token not yet used.
    pub token: Token<'a>,
    depth: usize,
    operations: usize,
    /// Inside the polynomial of a `root`: its letter, once that is seen.
    unknown: Option<Option<&'a str>>,
    uses: Vec<(Range<usize>, usize)>,
    doubt: Option<Error>,
}

/// A sum or a product that is being read.
struct Chain {
    is_product: bool,
    earlier: Vec<Tree>,
    last: Tree,
}

impl Chain {
    fn new(is_product: bool, first: Tree) -> Self {
        Self { is_product, earlier: Vec::new(), last: first }
    }

    /// While all are short fractions they are combined at once, so that a long sum of them takes no room.
    fn push(&mut self, operand: Tree, parser: &mut Parser) -> Result<()> {
        let product = |x: i64, y: i64| i128::from(x) * i128::from(y);
        let shorts = self.last.to_short().zip(operand.to_short()).filter(|_| self.earlier.is_empty());
        let combined = shorts.and_then(|((a, b), (c, d))| {
            Constant::short(if self.is_product { product(a, c) } else { product(a, d) + product(c, b) }, product(b, d))
        });
        match combined {
            Some(constant) => self.last = Tree::Constant(constant),
            None => self.earlier.push(parser.counted(std::mem::replace(&mut self.last, operand))?),
        }
        Ok(())
    }

    fn finish(mut self) -> Tree {
        if self.earlier.is_empty() {
            return self.last;
        }
        self.earlier.push(self.last);
        if self.is_product { Tree::Product(self.earlier) } else { Tree::Sum(self.earlier) }
    }
}

impl Parser<'_> {
    pub fn error(&self, problem: impl Into<String>) -> Error {
        self.lexer.error_at(self.lexer.token_offset, problem)
    }

    pub fn advance(&mut self) -> Result<()> {
        self.token = self.lexer.next()?;
        Ok(())
    }

    pub fn is_at(&self, symbol: char) -> bool {
        matches!(self.token, Token::Symbol(found) if found == symbol)
    }

    pub fn accept(&mut self, symbol: char) -> Result<bool> {
        if self.is_at(symbol) { self.advance().map(|()| true) } else { Ok(false) }
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.accept(symbol)? { Ok(()) } else { Err(self.error(format!("expected `{symbol}`"))) }
    }

    /// Runs a rule that recurses.
    pub fn nested(&mut self, rule: impl FnOnce(&mut Self) -> Result<Tree>) -> Result<Tree> {
        if self.depth == MAX_NESTING {
            return Err(Error::PastLimit { what: "the nesting of the number", limit: format!("{MAX_NESTING} levels") });
        }
        self.depth += 1;
        let tree = rule(self);
        self.depth -= 1;
        tree
    }

    /// Counts one operation against the limit.
    pub fn counted(&mut self, tree: Tree) -> Result<Tree> {
        self.operations += 1;
        if self.operations > MAX_OPERATIONS {
            return Err(Error::PastLimit { what: "the formula", limit: format!("{MAX_OPERATIONS} operations") });
        }
        Ok(tree)
    }

    /// The same, unless it is a short fraction.
    fn made(&mut self, tree: Tree) -> Result<Tree> {
        if tree.to_short().is_some() { Ok(tree) } else { self.counted(tree) }
    }

    pub fn sum(&mut self) -> Result<Tree> {
        let mut terms = Chain::new(false, self.product()?);
        while self.accept('+')? || self.is_at('-') {
            terms.push(self.product()?, self)?;
        }
        Ok(terms.finish())
    }

    /// Whether the token can start a value. That is then a factor, unless it is digits: `1 000` is not a product.
    fn is_at_value(&self) -> bool {
        self.is_at('(')
            || !matches!(
                self.token,
                Token::End
                    | Token::Superscript(_)
                    | Token::DoubleSlash
                    | Token::Symbol(_)
                    | Token::Dots
                    | Token::And
                    | Token::Or
                    | Token::Not
                    | Token::Relation(_)
            )
    }

    fn implies_product(&self) -> bool {
        self.is_at_value() && !matches!(self.token, Token::Numeral(_))
    }

    fn product(&mut self) -> Result<Tree> {
        let (mut factors, mut has_divided) = (Chain::new(true, self.signed()?), false);
        loop {
            let (is_double, is_implied) = (self.token == Token::DoubleSlash, self.implies_product());
            if is_implied {
                self.check_implied_product(&factors.last, has_divided)?;
                if self.doubt.is_none() && self.may_join_exponent(&factors.last) {
                    self.doubt = Some(self.error("a^2b has two readings; write a^(2*b), or a^2*b"));
                }
            }
            if is_implied || self.accept('*')? {
                factors.push(self.signed()?, self)?;
                has_divided = false;
            } else if is_double || self.is_at('/') {
                self.advance()?;
                let divisor = self.signed()?;
                // Oscar binds both of these more tightly than we would.
                if is_double && (has_divided || self.implies_product()) {
                    return Err(
                        self.error("`//` is unclear here; add brackets, as in (1//2)*sqrt(3) or 1//(2*sqrt(3))")
                    );
                }
                has_divided = !is_double;
                factors.push(self.made(divisor.inverted())?, self)?;
            } else {
                return Ok(factors.finish());
            }
        }
    }

    /// Whether the token touches a bare exponent that it may belong to. In a polynomial such as k^2p^j it does not.
    fn may_join_exponent(&self, factor: &Tree) -> bool {
        let is_prime = |index: &usize| self.lexer.variables[*index] == "p";
        let is_plausible = match (factor, &self.token) {
            (Tree::Negate(size), _) => return self.may_join_exponent(size),
            (Tree::Power(..), _) if matches!(self.lexer.grammar, Grammar::Rule { .. }) => true,
            (Tree::Power(base, _), Token::Variable(next)) if !is_prime(next) => {
                matches!(**base, Tree::Constant(_)) || matches!(&**base, Tree::Variable(base) if is_prime(base))
            }
            _ => false,
        };
        is_plausible && self.lexer.before().ends_with(|c: char| c.is_ascii_alphanumeric())
    }

    fn signed(&mut self) -> Result<Tree> {
        if self.accept('-')? {
            return self.nested(Self::signed).and_then(|operand| self.made(operand.negated()));
        }
        if self.accept('+')? {
            return self.nested(Self::signed);
        }
        let is_whole = matches!(&self.token, Token::Numeral(numeral) if numeral.is_whole());
        let base = self.atom()?;
        if is_whole && self.token == Token::Frac && is_vulgar_fraction(self.lexer.rest()) {
            let problem =
                r"this may be a mixed number; write 2+\frac{1}{3} for a sum, or 2\cdot\frac{1}{3} for a product";
            return Err(self.error(problem));
        }
        self.raised(base)
    }

    /// The base with its exponent, if one follows.
    fn raised(&mut self, base: Tree) -> Result<Tree> {
        let exponent = if let Token::Superscript(exponent) = self.token {
            self.advance()?;
            self.nested(|parser| parser.raised(Tree::integer(exponent)))?
        } else if self.accept('^')? {
            self.nested(Self::signed)?
        } else {
            return Ok(base);
        };
        self.counted(Tree::Power(base.into(), exponent.into()))
    }

    fn atom(&mut self) -> Result<Tree> {
        let is_number = self.lexer.grammar == Grammar::Number;
        match self.token {
            Token::Symbol('[') if is_number => return self.nested(Self::beginning),
            Token::Symbol('(') => {
                self.check_brace()?;
                self.advance()?;
                let inner = self.nested(Self::condition)?;
                return self.expect(')').map(|()| inner);
            }
            _ if !self.is_at_value() => {
                return Err(self.error(match self.lexer.grammar {
                    Grammar::Number => "expected a number, such as 973/234, sqrt(19) or root(x^3-2)",
                    Grammar::Formula => "expected a value, such as 2*k or p^j",
                    Grammar::Rule { .. } => "expected a value, such as t or round(m - t)",
                }));
            }
            Token::Variable(index) => self.uses.push((self.lexer.token_offset..self.lexer.offset, index)),
            Token::Numeral(_) | Token::Frac | Token::Ratio | Token::Call(_) | Token::If => {}
            _ if !is_number => return Err(self.error(ONLY_RATIONALS)),
            Token::Unknown(letter) => self.check_unknown(letter)?,
            _ => {}
        }
        let token = std::mem::replace(&mut self.token, Token::End);
        self.advance()?;
        self.value_after(token).and_then(|tree| self.made(tree))
    }

    /// The value that starts with a token which has just been read.
    fn value_after(&mut self, token: Token) -> Result<Tree> {
        match token {
            Token::Numeral(numeral) => Ok(Tree::Constant(numeral.into())),
            Token::Unknown(_) => Ok(Tree::Unknown),
            Token::Variable(index) => Ok(Tree::Variable(index)),
            Token::Function(function) => Ok(Tree::Call(function, vec![self.call(Self::sum)?])),
            Token::ImaginaryUnit => Ok(Tree::Call(Function::Sqrt, vec![Tree::integer(-1)])),
            Token::Radical(degree) => self.nested(|parser| parser.radical(degree)),
            Token::LatexRadical => self.nested(Self::latex_radical),
            Token::NthRoot => self.call(|parser| {
                let radicand = parser.sum()?;
                parser.expect(',')?;
                Ok(Tree::Call(Function::NthRoot, vec![radicand, parser.sum()?]))
            }),
            Token::Ratio => self.call(|parser| {
                let numerator = parser.sum()?;
                if parser.accept(',')? { parser.divided(numerator, Self::sum) } else { Ok(numerator) }
            }),
            Token::Frac => {
                let numerator = self.nested(Self::latex_argument)?;
                self.divided(numerator, |parser| parser.nested(Self::latex_argument))
            }
            Token::Root => self.call(Self::root_arguments),
            Token::Call(function) => self.formula_call(Some(function)),
            Token::If => self.formula_call(None),
            _ => unreachable!("no other token starts a value"),
        }
    }

    /// A list of quotients that ends in dots.
    fn beginning(&mut self) -> Result<Tree> {
        let (start, mut quotients) = (self.lexer.token_offset, Vec::new());
        self.advance()?;
        while self.token != Token::Dots || quotients.is_empty() {
            quotients.push(self.sum().and_then(|quotient| self.counted(quotient))?);
            if !self.accept(',')? && self.token != Token::Dots {
                let problem = "a list in a number must end in dots, as in [0, 1/5, ...]; `evaluate` reads a whole one";
                return Err(self.lexer.error_at(start, problem));
            }
        }
        self.advance()?;
        self.expect(']')?;
        Ok(Tree::Call(Function::Beginning, quotients))
    }

    fn divided(&mut self, numerator: Tree, divisor: impl FnOnce(&mut Self) -> Result<Tree>) -> Result<Tree> {
        let mut factors = Chain::new(true, numerator);
        factors.push(divisor(self)?.inverted(), self)?;
        Ok(factors.finish())
    }

    /// The arguments of a function, in round brackets or in Mathematica's square ones.
    pub fn call(&mut self, arguments: impl FnOnce(&mut Self) -> Result<Tree>) -> Result<Tree> {
        let (open, close) = if self.is_at('[') { ('[', ']') } else { ('(', ')') };
        self.expect(open)?;
        let tree = self.nested(arguments)?;
        self.expect(close).map(|()| tree)
    }

    fn radical(&mut self, degree: u8) -> Result<Tree> {
        let radicand = if self.is_at('[') {
            let radicand = self.call(Self::sum)?;
            if self.is_at('(') && self.lexer.spelling() == "{" {
                return Err(self.error(r"write \sqrt[3]{2} for a cube root, or sqrt(3)*2 for a product"));
            }
            radicand
        } else if self.accept('-')? {
            self.atom()?.negated()
        } else {
            self.atom()?
        };
        Ok(match degree {
            2 => Tree::Call(Function::Sqrt, vec![radicand]),
            _ => Tree::Call(Function::NthRoot, vec![radicand, Tree::integer(degree.into())]),
        })
    }

    fn latex_radical(&mut self) -> Result<Tree> {
        if !self.accept('[')? {
            if matches!(self.token, Token::Numeral(_)) && self.lexer.spelling().len() > 1 {
                return Err(self.error(r"LaTeX takes only the first digit here; write \sqrt{19}, or 9\sqrt{1}"));
            }
            return self.radical(2);
        }
        let degree = self.lexer.spelling().parse().map_err(|_| self.error(r"expected a degree, as in \sqrt[3]{2}"))?;
        self.advance()?;
        self.expect(']')?;
        Ok(Tree::Call(Function::NthRoot, vec![self.latex_argument()?, Tree::integer(degree)]))
    }

    /// Without braces, an argument is one token, and so one digit.
    fn latex_argument(&mut self) -> Result<Tree> {
        if !matches!(self.token, Token::Numeral(_)) {
            return self.atom();
        }
        let digit = self.lexer.first_digit().ok_or_else(|| self.error("put this argument in braces"))?;
        self.advance()?;
        Ok(Tree::integer(digit.into()))
    }

    fn root_arguments(&mut self) -> Result<Tree> {
        let outer = self.unknown.replace(None);
        let mut sides = Chain::new(false, self.sum()?);
        if self.accept('=')? {
            self.accept('=')?;
            sides.push(self.sum()?.negated(), self)?;
        }
        self.unknown = None;
        let mut arguments = vec![sides.finish()];
        if self.accept(',')? {
            arguments.push(self.sum()?);
        }
        self.unknown = outer;
        Ok(Tree::Call(Function::Root, arguments))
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
