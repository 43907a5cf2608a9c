//! Turns tokens into operations in postfix order, by recursive descent.

use num_bigint::BigInt;

use super::lexer::{Located, Token};
use crate::error::{Error, Result};
use crate::limits::MAX_NESTING;

/// An operation on a stack of values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    /// Digits times a power of ten.
    Decimal(BigInt, i64),
    Variable,
    Add,
    Multiply,
    Negate,
    Invert,
    Power,
    Sqrt,
    Root {
        has_selector: bool,
    },
}

/// `end` is the column just past the text.
pub(super) fn parse(mut tokens: Vec<Located>, end: usize) -> Result<Vec<Operation>> {
    tokens.reverse();
    let mut parser = Parser { tokens, end, depth: 0, program: Vec::new() };
    parser.sum()?;
    match parser.peek() {
        None => Ok(parser.program),
        Some(Token::Symbol(',')) => Err(parser.error("unexpected comma; write 1000 for 1,000 and 0.25 for 0,25")),
        Some(Token::Symbol(')')) => Err(parser.error("this bracket closes nothing; remove it")),
        Some(_) => Err(parser.error("expected an operator such as + or *")),
    }
}

struct Parser {
    /// The tokens to come, last first.
    tokens: Vec<Located>,
    end: usize,
    depth: usize,
    program: Vec<Operation>,
}

impl Parser {
    fn peek(&self) -> Option<&Token> {
        self.tokens.last().map(|(_, token)| token)
    }

    fn error(&self, problem: &str) -> Error {
        Error::Syntax { column: self.tokens.last().map_or(self.end, |(column, _)| *column), problem: problem.into() }
    }

    fn accept(&mut self, symbol: char) -> bool {
        self.tokens.pop_if(|(_, token)| *token == Token::Symbol(symbol)).is_some()
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.accept(symbol) { Ok(()) } else { Err(self.error(&format!("expected `{symbol}`"))) }
    }

    /// Runs a rule that recurses.
    fn nested(&mut self, rule: fn(&mut Self) -> Result<()>) -> Result<()> {
        if self.depth == MAX_NESTING {
            return Err(Error::PastLimit { what: "the nesting of the number", limit: format!("{MAX_NESTING} levels") });
        }
        self.depth += 1;
        rule(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn then(&mut self, operations: &[Operation]) -> Result<()> {
        self.program.extend_from_slice(operations);
        Ok(())
    }

    fn sum(&mut self) -> Result<()> {
        self.product()?;
        loop {
            if self.accept('+') || self.peek() == Some(&Token::Symbol('-')) {
                self.product()?;
                self.program.push(Operation::Add);
            } else {
                return Ok(());
            }
        }
    }

    fn product(&mut self) -> Result<()> {
        self.signed()?;
        loop {
            // A factor may follow without `*`, unless it is digits: `1 000` is not a product.
            let is_implied = !matches!(
                self.peek(),
                None | Some(Token::Decimal(..) | Token::Symbol('+' | '-' | '*' | '/' | '^' | ',' | '=' | ')'))
            );
            if is_implied || self.accept('*') {
                self.signed()?;
            } else if self.accept('/') {
                self.signed()?;
                self.program.push(Operation::Invert);
            } else {
                return Ok(());
            }
            self.program.push(Operation::Multiply);
        }
    }

    fn signed(&mut self) -> Result<()> {
        if self.accept('-') {
            self.nested(Self::signed)?;
            return self.then(&[Operation::Negate]);
        }
        if self.accept('+') {
            return self.nested(Self::signed);
        }
        self.atom()?;
        if self.accept('^') {
            self.nested(Self::signed)?;
            self.program.push(Operation::Power);
        }
        Ok(())
    }

    fn atom(&mut self) -> Result<()> {
        let expected = self.error("expected a number, such as 973/234, sqrt(19) or root(x^3-2)");
        match self.tokens.pop().map(|(_, token)| token) {
            Some(Token::Decimal(digits, exponent)) => self.then(&[Operation::Decimal(digits, exponent)]),
            Some(Token::Variable) => self.then(&[Operation::Variable]),
            Some(Token::ImaginaryUnit) => self.then(&[Operation::Decimal((-1).into(), 0), Operation::Sqrt]),
            Some(Token::Symbol('(')) => {
                self.nested(Self::sum)?;
                self.expect(')')
            }
            Some(Token::Sqrt) => {
                let is_negative = self.accept('-');
                self.nested(Self::atom)?;
                self.program.extend(is_negative.then_some(Operation::Negate));
                self.then(&[Operation::Sqrt])
            }
            Some(Token::Frac) => {
                self.nested(Self::atom)?;
                self.nested(Self::atom)?;
                self.then(&[Operation::Invert, Operation::Multiply])
            }
            Some(Token::Root) => self.nested(Self::root_arguments),
            _ => Err(expected),
        }
    }

    fn root_arguments(&mut self) -> Result<()> {
        self.expect('(')?;
        self.sum()?;
        if self.accept('=') {
            self.sum()?;
            self.program.extend([Operation::Negate, Operation::Add]);
        }
        let has_selector = self.accept(',');
        if has_selector {
            self.sum()?;
        }
        self.expect(')')?;
        self.then(&[Operation::Root { has_selector }])
    }
}
