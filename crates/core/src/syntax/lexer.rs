//! Splits typed or pasted mathematics into tokens, one at a time.

use super::budget::too_many_digits;
use super::numeral::Numeral;
use super::pasted::{is_blank, unwrapped};
use super::tree::{Function, Relation, Transcendental};
use crate::error::{Error, Result, excerpt};

/// What kind of text is read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Grammar {
    /// A number, perhaps pasted from another system.
    Number,
    /// A rational formula, or a condition.
    Formula,
    /// The same, of a complete quotient α. The first `coefficients` variables do not depend on α.
    Rule { coefficients: usize },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Numeral(Numeral),
    /// An exponent in raised digits.
    Superscript(i64),
    /// One of `+ - * / ^ , = ( ) [ ]`. Braces are round brackets.
    Symbol(char),
    /// Oscar's `//`.
    DoubleSlash,
    /// One letter.
    Unknown(&'a str),
    /// A variable of a family, by its index.
    Variable(usize),
    ImaginaryUnit,
    /// A number's function of one argument.
    Function(Function),
    /// A root of this degree, from a name or a sign.
    Radical(u8),
    /// `\sqrt`, whose square bracket holds a degree.
    LatexRadical,
    /// `sqrtn(a, n)`.
    NthRoot,
    /// A root of a polynomial.
    Root,
    /// `\frac`.
    Frac,
    /// `Fraction(a, b)` and its like.
    Ratio,
    /// The dots that end a list.
    Dots,
    /// The tokens that only a formula has.
    Call(Function),
    If,
    And,
    Or,
    Not,
    Relation(Relation),
    End,
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// LaTeX commands that only affect looks.
const LOOKS: &[&str] =
    &["left", "right", "big", "bigl", "bigr", "bigg", "biggl", "biggr", "quad", "qquad", "displaystyle", "mathrm"];

const DOTS: &str = "dots do not say how many p-adic digits are known; write ...4321 in Q_5 as \
    1 + 2*5 + 3*5^2 + 4*5^3 + O(5^4), which Sage prints with print_mode='series'";

pub(super) struct Lexer<'a> {
    text: &'a str,
    pub variables: &'a [&'a str],
    pub grammar: Grammar,
    pub offset: usize,
    /// Where the last token starts.
    pub token_offset: usize,
    open_brackets: usize,
    /// Whether the text so far could be a whole number, so that a line break would end it.
    is_complete: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, variables: &'a [&'a str], grammar: Grammar) -> Self {
        let (offset, inner) = unwrapped(text);
        Self {
            text: &text[..offset + inner.len()],
            variables,
            grammar,
            offset,
            token_offset: offset,
            open_brackets: 0,
            is_complete: false,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// The text before the last token.
    pub fn before(&self) -> &'a str {
        &self.text[..self.token_offset]
    }

    /// The text of the last token.
    pub fn spelling(&self) -> &'a str {
        &self.text[self.token_offset..self.offset]
    }

    pub fn error_at(&self, offset: usize, problem: impl Into<String>) -> Error {
        Error::Syntax { column: self.text[..offset].chars().count() + 1, problem: problem.into() }
    }

    pub fn accept(&mut self, prefix: &str) -> bool {
        let is_next = self.rest().starts_with(prefix);
        self.offset += if is_next { prefix.len() } else { 0 };
        is_next
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.offset += taken.len();
        taken
    }

    /// Cuts the last token, a numeral, down to its first digit.
    pub fn first_digit(&mut self) -> Option<u32> {
        let digit = self.spelling().chars().next()?.to_digit(10)?;
        self.offset = self.token_offset + 1;
        Some(digit)
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        loop {
            self.token_offset = self.offset;
            let Some(character) = self.rest().chars().next() else { return Ok(Token::End) };
            let of_formula = if self.grammar == Grammar::Number { None } else { self.token_of_formula()? };
            let token = match character {
                _ if of_formula.is_some() => of_formula,
                '.' | '…' | '\\' if self.accept_last_dots() => Some(Token::Dots),
                '.' | '…' if character == '…' || self.rest().starts_with("...") => {
                    return Err(self.error_at(self.offset, DOTS));
                }
                '0'..='9' | '.' => Some(Token::Numeral(self.numeral()?)),
                '\\' => self.command()?,
                _ if character.is_ascii_alphabetic() || ('α'..='ω').contains(&character) => self.name(false)?,
                _ if character == '⁻' || SUPERSCRIPTS.contains(&character) => Some(self.superscript()?),
                _ => self.symbol(character)?,
            };
            let Some(token) = token else { continue };
            match token {
                Token::Symbol('(' | '[') => self.open_brackets += 1,
                Token::Symbol(')' | ']') => self.open_brackets = self.open_brackets.saturating_sub(1),
                _ => {}
            }
            self.is_complete = matches!(
                token,
                Token::Numeral(_)
                    | Token::Superscript(_)
                    | Token::Unknown(_)
                    | Token::Variable(_)
                    | Token::ImaginaryUnit
                    | Token::Symbol(')' | ']')
            );
            return Ok(token);
        }
    }

    fn accept_last_dots(&mut self) -> bool {
        let ends_list = |dots: &&str| {
            let rest = self.rest().strip_prefix(*dots).map(|rest| rest.trim_start().trim_start_matches(r"\right"));
            rest.is_some_and(|rest| rest.starts_with(']'))
        };
        ["...", "…", r"\ldots", r"\dots"].into_iter().find(ends_list).is_some_and(|dots| self.accept(dots))
    }

    fn superscript(&mut self) -> Result<Token<'a>> {
        let sign = if self.accept("⁻") { -1 } else { 1 };
        let raised = self.take_while(|c| SUPERSCRIPTS.contains(&c));
        if raised.is_empty() {
            return Err(self.error_at(self.offset, "expected raised digits after ⁻"));
        }
        let mut digits = raised.chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&raised| raised == c));
        let size = digits.try_fold(0i64, |size, digit| size.checked_mul(10)?.checked_add(digit as i64));
        Ok(Token::Superscript(sign * size.ok_or_else(too_many_digits)?))
    }

    /// What follows a backslash, or `None` if it only affects looks.
    fn command(&mut self) -> Result<Option<Token<'a>>> {
        self.offset += 1;
        if self.rest().starts_with(|c: char| c.is_ascii_alphabetic()) {
            return self.name(true);
        }
        if [",", ";", ":", "!", " ", "\n"].iter().any(|space| self.accept(space)) {
            return Ok(None);
        }
        Err(self.error_at(self.token_offset, "unexpected `\\`; write / to divide"))
    }

    fn name(&mut self, is_latex: bool) -> Result<Option<Token<'a>>> {
        if !is_latex && !self.variables.is_empty() {
            let (start, word) = (self.offset, self.take_while(is_name_character));
            match self.variables.iter().position(|variable| *variable == word) {
                Some(index) => return Ok(Some(Token::Variable(index))),
                None => self.offset = start,
            }
        }
        let name = self.take_while(|c| c.is_ascii_alphabetic() || ('α'..='ω').contains(&c));
        let (lower, series) = (name.to_ascii_lowercase(), |function| Token::Function(Function::Series(function)));
        Ok(Some(match lower.as_str() {
            "i" | "im" | "imath" => Token::ImaginaryUnit,
            "sqrt" if is_latex => Token::LatexRadical,
            "sqrt" | "squareroot" => Token::Radical(2),
            "cbrt" | "cuberoot" => Token::Radical(3),
            "sqrtn" | "surd" => Token::NthRoot,
            "root" => Token::Root,
            "o" if self.rest().trim_start().starts_with(['(', '[', '\\']) => Token::Function(Function::BigO),
            "log" | "ln" => series(Transcendental::Log),
            "exp" => series(Transcendental::Exp),
            "teichmuller" | "teichmueller" => series(Transcendental::Teichmuller),
            "random" => series(Transcendental::Random),
            "frac" | "dfrac" | "tfrac" | "cfrac" => Token::Frac,
            "fraction" | "rational" | "integer" | "qq" | "zz" | "mpq" | "mpz" => Token::Ratio,
            "cdot" | "times" => Token::Symbol('*'),
            "div" if is_latex => Token::Symbol('/'),
            _ if LOOKS.contains(&lower.as_str()) => return Ok(None),
            _ if name.chars().count() == 1 => Token::Unknown(name),
            _ => return Err(self.unknown_name()),
        }))
    }

    /// It makes no guess, since a name one letter away is often another function: GP's `sqr` is the square.
    pub fn unknown_name(&self) -> Error {
        let mut known =
            "sqrt (the square root), cbrt (the cube root), root (of a polynomial), log, exp, teichmuller, random, O and I"
                .to_owned();
        if !self.variables.is_empty() {
            known += &format!(", and the variables {}", self.variables.join(", "));
        }
        self.error_at(self.token_offset, format!("unknown name `{}`; the names are {known}", excerpt(self.spelling())))
    }

    /// Punctuation, or `None` for a blank.
    fn symbol(&mut self, character: char) -> Result<Option<Token<'a>>> {
        self.offset += character.len_utf8();
        let problem = match character {
            '*' if self.accept("*") => return Ok(Some(Token::Symbol('^'))),
            '/' if self.accept("/") => return Ok(Some(Token::DoubleSlash)),
            '√' | '∛' | '∜' => return Ok(Some(Token::Radical((2 + character as u32 - '√' as u32) as u8))),
            '\n' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}'
                if self.is_complete && self.open_brackets == 0 =>
            {
                let remedy = match self.grammar {
                    Grammar::Number => "give one number at a time",
                    _ if self.continues_formula() => return Ok(None),
                    _ => "put `;` between formulas",
                };
                format!("a second line starts here; {remedy}, or end the line with an operator or \\")
            }
            _ if is_blank(character) => return Ok(None),
            '$' if self.grammar == Grammar::Number => {
                "`$` may only stand in a pair around the whole number; for Magma's $.1, write x inside root".into()
            }
            '#' | '&' if self.before().contains("Root") && self.open_brackets > 0 => {
                "Mathematica's Root counts complex roots; write root(f, a) for the one nearest to a".into()
            }
            _ => match operator(character) {
                Some(operator) => return Ok(Some(Token::Symbol(operator))),
                None => {
                    let calls = if self.grammar == Grammar::Number {
                        "sqrt and root"
                    } else {
                        "and calls like if(v >= 0, s, t)"
                    };
                    format!("unexpected `{}`; use digits, + - * / ^ ( ), {calls}", character.escape_debug())
                }
            },
        };
        Err(self.error_at(self.token_offset, problem))
    }
}

pub(super) fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// The ASCII spelling of an operator or a bracket.
pub(crate) fn operator(character: char) -> Option<char> {
    Some(match character {
        '+' | '^' | ',' | '=' | '[' | ']' => character,
        '-' | '−' | '–' | '—' | '‐' | '‑' => '-',
        '*' | '×' | '·' | '⋅' | '∗' => '*',
        '/' | '÷' | '⁄' | '∕' => '/',
        '(' | '{' => '(',
        ')' | '}' => ')',
        _ => return None,
    })
}
