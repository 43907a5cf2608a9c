//! What formulas have that numbers lack: calls, comparisons, and `and`, `or` and `not` as in Python.
//!
//! A wrong reading of a rule gives plausible counts, so whatever has a second reading is refused here.

use super::lexer::{Grammar, Lexer, Token, is_name_character};
use super::parser::Parser;
use super::tree::{Function, Relation, Tree};
use crate::error::{Result, excerpt, suggest};

/// Each function, with the least and the most arguments that it takes.
const FUNCTIONS: [(Function, usize, usize); 12] = [
    (Function::Norm, 1, 1),
    (Function::Digit, 1, 1),
    (Function::Below, 1, 1),
    (Function::Valuation, 1, 1),
    (Function::Abs, 1, 1),
    (Function::Sign, 1, 1),
    (Function::Floor, 1, 1),
    (Function::Ceil, 1, 1),
    (Function::Round, 1, 1),
    (Function::Min, 2, usize::MAX),
    (Function::Max, 2, usize::MAX),
    (Function::Mod, 2, 2),
];

const KEYWORDS: [(&str, Token); 4] = [("if", Token::If), ("and", Token::And), ("or", Token::Or), ("not", Token::Not)];

/// Each way to write a relation, the longer ones first.
const RELATIONS: [(&str, Relation); 9] = [
    ("<=", Relation::AtMost),
    (">=", Relation::AtLeast),
    ("==", Relation::Equal),
    ("!=", Relation::Unequal),
    ("<", Relation::Less),
    (">", Relation::Greater),
    ("≤", Relation::AtMost),
    ("≥", Relation::AtLeast),
    ("≠", Relation::Unequal),
];

pub(super) const ONLY_RATIONALS: &str = "a formula computes with rationals only, so it can hold no root or series";

/// Signs of other languages, each with the spelling that works. The longer ones are first.
const FOREIGN_SIGNS: [(&[&str], &str); 8] = [
    (&["//"], "`//` has two readings; write floor(a/b) for the whole part, or a/b for the fraction"),
    (&["&", "∧"], "write `and` between conditions"),
    (&["||", "∨"], "write `or` between conditions"),
    (&["|"], "write abs(x) for |x|, and `or` between conditions"),
    (&["=", "!", "~", "¬"], "write == for equal, != for unequal and `not` for a negation"),
    (&["%"], "write mod(x, n) for the residue of x modulo n"),
    (&["#"], "a formula holds no comment; remove it, or in a file put it after the closing quote"),
    (&["\u{304}"], "write sbar and tbar for s̄ and t̄"),
];

/// The same for names that a rule lacks.
const FOREIGN_NAMES: [(&[&str], &str); 4] = [
    (&["P", "Q", "R", "D"], "a rule cannot read the parts of (P + √D)/Q; write m for P/Q, and p for the prime"),
    (
        &["x", "alpha", "α"],
        "α has no name; write v for its valuation, and t or sbar for a floor of it, with no brackets",
    ),
    (&["val", "valuation", "ord", "vp", "v_p", "ν"], "write v for the valuation of α, and v(x) for that of x"),
    (&["sqrt", "log", "exp"], ONLY_RATIONALS),
];

/// Whether a word, in lower case, is a function or a keyword.
pub(crate) fn is_word_of_formulas(word: &str) -> bool {
    FUNCTIONS.iter().any(|entry| entry.0.name() == word) || KEYWORDS.iter().any(|entry| entry.0 == word)
}

impl<'a> Lexer<'a> {
    /// The next token, unless it is one that numbers have too.
    pub fn token_of_formula(&mut self) -> Result<Option<Token<'a>>> {
        if let Some(&(_, relation)) = RELATIONS.iter().find(|(written, _)| self.accept(written)) {
            return Ok(Some(Token::Relation(relation)));
        }
        let is_next = |signs: &[&str]| signs.iter().any(|sign| self.rest().starts_with(sign));
        if let Some((_, remedy)) = FOREIGN_SIGNS.iter().find(|(signs, _)| is_next(signs)) {
            return Err(self.error_at(self.offset, *remedy));
        }
        if !self.rest().starts_with(char::is_alphabetic) {
            return Ok(None);
        }
        let word = self.take_while(|c| is_name_character(c) || c.is_alphabetic());
        self.word(word).map(Some).map_err(|problem| self.error_at(self.token_offset, problem))
    }

    fn word(&self, word: &str) -> std::result::Result<Token<'a>, String> {
        let is_rule = matches!(self.grammar, Grammar::Rule { .. });
        // A rule's own names may be in any case, but P is not p. A parameter keeps its case.
        let is_declared = self.variables.contains(&word);
        let name = if is_rule && !is_declared && word != "P" { word.to_lowercase() } else { word.to_owned() };
        let functions = FUNCTIONS.iter().map(|entry| entry.0).filter(|function| is_rule || !function.reads_alpha());
        let function = functions.clone().find(|function| function.name() == name).map(Token::Call);
        let variable = self.variables.iter().position(|variable| *variable == name).map(Token::Variable);
        let keyword = KEYWORDS.iter().find(|entry| entry.0 == name).map(|entry| entry.1.clone());
        // Only v is both a value and a function.
        let is_called = is_rule && self.rest().trim_start_matches(' ').starts_with('(');
        if is_called { function.or(variable) } else { variable.or(function) }.or(keyword).ok_or_else(|| {
            let foreign = FOREIGN_NAMES.iter().find(|(names, _)| is_rule && names.contains(&word));
            let known: Vec<_> = self
                .variables
                .iter()
                .copied()
                .chain(functions.map(|f| f.name() as &str).filter(|name| !self.variables.contains(name)))
                .collect();
            let remedy = foreign.map_or_else(|| suggest(word, &[&known[..], &["if"]].concat()), |entry| entry.1.into());
            format!("unknown name `{}`; {remedy}", excerpt(word))
        })
    }

    /// Whether the rest can only go on with the line before it. A line such as `-t` could be a formula of its own.
    pub fn continues_formula(&self) -> bool {
        let rest = self.rest().trim_start();
        let word = &rest[..rest.find(|c| !is_name_character(c)).unwrap_or(rest.len())];
        rest.starts_with(['+', '*', '/', '^', '<', '>', '=', '!', '≤', '≥', '≠'])
            || ["- ", "− "].iter().any(|minus| rest.starts_with(minus))
            || ["and", "or"].iter().any(|logic| word.eq_ignore_ascii_case(logic))
    }
}

impl Parser<'_> {
    /// The loosest rule of the grammar. In a number it is a sum, as that has none of these tokens.
    pub fn condition(&mut self) -> Result<Tree> {
        self.joined_by(&Token::Or, Tree::Or, |parser| parser.joined_by(&Token::And, Tree::And, Self::negation))
    }

    fn joined_by(
        &mut self,
        word: &Token,
        whole: fn(Vec<Tree>) -> Tree,
        operand: impl Fn(&mut Self) -> Result<Tree>,
    ) -> Result<Tree> {
        let first = operand(self)?;
        if self.token != *word {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.token == *word {
            self.advance()?;
            operands.push(operand(self).and_then(|operand| self.counted(operand))?);
        }
        Ok(whole(operands))
    }

    fn negation(&mut self) -> Result<Tree> {
        if self.token == Token::Not {
            self.advance()?;
            return self.nested(Self::negation).and_then(|operand| self.counted(Tree::Not(operand.into())));
        }
        let (first, mut rest) = (self.sum()?, Vec::new());
        while let Token::Relation(relation) = self.token {
            self.advance()?;
            rest.push((relation, self.sum().and_then(|operand| self.counted(operand))?));
        }
        Ok(if rest.is_empty() { first } else { Tree::Compare(first.into(), rest) })
    }

    /// The call of a function, or of `if`, whose name has just been read.
    pub fn formula_call(&mut self, function: Option<Function>) -> Result<Tree> {
        if !self.is_at('(') && !self.is_at('[') {
            return Err(self.error("a function takes brackets, as in round(m - t), mod(p, 4) or if(v >= 0, s, t)"));
        }
        if function == Some(Function::Round) && self.is_at('[') {
            return Err(
                self.error("Mathematica's Round takes halves to even; write round(x) to take them away from zero")
            );
        }
        self.call(|parser| {
            let mut arguments = vec![parser.condition()?];
            while parser.accept(',')? {
                arguments.push(parser.condition()?);
            }
            let entry = FUNCTIONS.iter().find(|entry| Some(entry.0) == function);
            let (name, least, most) = entry.map_or(("if", 3, 3), |&(known, least, most)| (known.name(), least, most));
            // A missing bracket is reported as that.
            if !(least..=most).contains(&arguments.len()) && (parser.is_at(')') || parser.is_at(']')) {
                let (more, plural) = (if least < most { " or more" } else { "" }, if most > 1 { "s" } else { "" });
                let count = arguments.len();
                return Err(parser.error(format!("`{name}` takes {least}{more} argument{plural}, and has {count}")));
            }
            match function {
                Some(function) => Ok(Tree::Call(function, arguments)),
                None => arguments.try_into().map(Tree::If).map_err(|_| parser.error("expected `)`")),
            }
        })
    }

    /// Refuses to leave out the `*` after this factor, unless it is a coefficient or its bracket touches what follows.
    pub fn check_implied_product(&self, factor: &Tree, is_divisor: bool) -> Result<()> {
        let reads_alpha = |node: &Tree| match (node, self.lexer.grammar) {
            (Tree::Variable(index), Grammar::Rule { coefficients }) => *index >= coefficients,
            (Tree::Call(function, _), _) => function.reads_alpha(),
            _ => false,
        };
        let problem = match &self.token {
            _ if self.lexer.grammar == Grammar::Number => return Ok(()),
            Token::If if !self.lexer.rest().trim_start().starts_with('(') => "write if(v >= 0, s, t) for a choice",
            Token::Call(Function::Mod) if !self.lexer.rest().starts_with('(') => "write mod(x, n) for x modulo n",
            _ if is_divisor => "a/b c has two readings; write a/(b*c), or a/b*c",
            _ if self.lexer.before().ends_with(')') || !factor.any(reads_alpha) => return Ok(()),
            Token::Symbol('(') if matches!(factor, Tree::Variable(_)) => {
                "this name is a value at α, and takes no argument; write it alone, or put * before the bracket"
            }
            _ => "two values stand side by side; put `;` between formulas, or * between factors",
        };
        Err(self.error(problem))
    }

    /// Refuses a brace that is not LaTeX's, since it may mean the fractional part.
    pub fn check_brace(&self) -> Result<()> {
        let is_argument = ["^", "}", "frac"].iter().any(|end| self.lexer.before().trim_end().ends_with(end));
        if self.lexer.grammar != Grammar::Number && self.lexer.spelling() == "{" && !is_argument {
            return Err(self.error("{x} has two readings; write (x), or x - floor(x) for the fractional part"));
        }
        Ok(())
    }
}
