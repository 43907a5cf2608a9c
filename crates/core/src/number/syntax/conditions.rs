//! What the formula of a rule has beyond arithmetic: calls, comparisons, `and`, `or` and `not`, as in Python.

use super::lexer::Token;
use super::parser::Parser;
use super::program::Operation;
use crate::error::Result;

impl Parser<'_> {
    /// The loosest rule of the grammar. In a number it is a sum, as that has none of these tokens.
    pub fn condition(&mut self) -> Result<()> {
        self.joined_by("or", |parser| parser.joined_by("and", Self::negation))
    }

    fn joined_by(&mut self, word: &'static str, operand: impl Fn(&mut Self) -> Result<()>) -> Result<()> {
        operand(self)?;
        while self.token == Token::Logic(word) {
            self.advance()?;
            operand(self)?;
            self.then([Operation::Call(word.into(), 2)])?;
        }
        Ok(())
    }

    fn negation(&mut self) -> Result<()> {
        if self.token == Token::Logic("not") {
            self.advance()?;
            self.nested(Self::negation)?;
            return self.then([Operation::Call("not".into(), 1)]);
        }
        self.sum()?;
        let mut relations = Vec::new();
        while let Token::Relation(relation) = self.token {
            relations.push(relation);
            self.advance()?;
            self.sum()?;
        }
        self.then((!relations.is_empty()).then(|| Operation::Call(relations.join(" ").into(), relations.len() + 1)))
    }

    pub fn arguments_of(&mut self, name: &str) -> Result<()> {
        let mut count = 1;
        self.condition()?;
        while self.accept(',')? {
            self.condition()?;
            count += 1;
        }
        self.then([Operation::Call(name.into(), count)])
    }
}
