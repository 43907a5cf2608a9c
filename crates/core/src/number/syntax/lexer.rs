//! Splits typed or pasted mathematics into tokens, one at a time.

use super::budget::too_many_digits;
use super::numeral::Numeral;
use super::pasted::{is_blank, unwrapped};
use crate::error::{Error, Result, excerpt, suggest};
use crate::number::digits::Function;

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
    /// The O of O(5^3).
    BigO,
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
    /// In a rule: a function, `and`, `or` or `not`, and a relation such as `<=`.
    Call(&'a str),
    Logic(&'static str),
    Relation(&'static str),
    End,
}

/// Each way to write a relation, the longer ones first, with its usual spelling.
const RELATIONS: [(&str, &str); 9] = [
    ("<=", "<="),
    (">=", ">="),
    ("==", "=="),
    ("!=", "!="),
    ("<", "<"),
    (">", ">"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
];

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// LaTeX commands that only affect looks.
const LOOKS: &[&str] =
    &["left", "right", "big", "bigl", "bigr", "bigg", "biggl", "biggr", "quad", "qquad", "displaystyle", "mathrm"];

const DOTS: &str = "dots do not say how many p-adic digits are known; write ...4321 in Q_5 as \
    1 + 2*5 + 3*5^2 + 4*5^3 + O(5^4), which Sage prints with print_mode='series'";

pub(super) struct Lexer<'a> {
    text: &'a str,
    pub variables: &'a [&'a str],
    /// The functions of a rule. A number has none of this kind.
    pub functions: &'a [&'a str],
    pub offset: usize,
    /// Where the last token starts.
    pub token_offset: usize,
    open_brackets: usize,
    /// Whether the text so far could be a whole number, so that a line break would end it.
    is_complete: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, variables: &'a [&'a str]) -> Self {
        let (offset, inner) = unwrapped(text);
        Self {
            text: &text[..offset + inner.len()],
            variables,
            functions: &[],
            offset,
            token_offset: offset,
            open_brackets: 0,
            is_complete: false,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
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
            let token = match character {
                _ if !self.functions.is_empty()
                    && (character.is_ascii_alphabetic() || "<>=!≤≥≠|".contains(character)) =>
                {
                    Some(self.word_of_rule()?)
                }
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

    fn word_of_rule(&mut self) -> Result<Token<'a>> {
        if let Some((_, relation)) = RELATIONS.iter().find(|(written, _)| self.accept(written)) {
            return Ok(Token::Relation(relation));
        }
        let word = self.take_while(is_name_character);
        let logic = ["and", "or", "not"].into_iter().find(|logic| *logic == word).map(Token::Logic);
        let variable = self.variables.iter().position(|name| *name == word).map(Token::Variable);
        let token = logic.or(variable).or(self.functions.contains(&word).then_some(Token::Call(word)));
        token.ok_or_else(|| {
            let problem = match word {
                "" if self.rest().starts_with('|') => "write abs(x) for |x|, and `or` between conditions".into(),
                "" => "write == for equal, != for unequal and `not` for a negation".into(),
                _ => format!(
                    "unknown name `{}`; {}",
                    excerpt(word),
                    suggest(word, &[self.variables, self.functions].concat())
                ),
            };
            self.error_at(self.token_offset, problem)
        })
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
        if [",", ";", ":", "!", " "].iter().any(|space| self.accept(space)) {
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
        let lower = name.to_ascii_lowercase();
        Ok(Some(match lower.as_str() {
            "i" | "im" | "imath" => Token::ImaginaryUnit,
            "sqrt" if is_latex => Token::LatexRadical,
            "sqrt" | "squareroot" => Token::Radical(2),
            "cbrt" | "cuberoot" => Token::Radical(3),
            "sqrtn" | "surd" => Token::NthRoot,
            "root" => Token::Root,
            "o" if self.rest().trim_start().starts_with(['(', '[', '\\']) => Token::BigO,
            "log" | "ln" => Token::Function(Function::Log),
            "exp" => Token::Function(Function::Exp),
            "teichmuller" | "teichmueller" => Token::Function(Function::Teichmuller),
            "random" => Token::Function(Function::Random),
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
                "a second line starts here; give one number at a time, or end the line with an operator or \\".into()
            }
            _ if is_blank(character) => return Ok(None),
            '$' => "`$` may only stand in a pair around the whole number; for Magma's $.1, write x inside root".into(),
            '#' | '&' => "Mathematica's Root counts complex roots; write root(f, a) for the one nearest to a".into(),
            _ => match operator(character) {
                Some(operator) => return Ok(Some(Token::Symbol(operator))),
                None => {
                    let calls =
                        if self.functions.is_empty() { "sqrt and root" } else { "and calls like if(v >= 0, s, t)" };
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
