//! Splits typed or pasted mathematics into tokens.

use num_bigint::BigInt;

use crate::error::{Error, Result, excerpt, suggest};
use crate::integer::parse_decimal;
use crate::limits::MAX_DIGITS;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// Digits times a power of ten.
    Decimal(BigInt, i64),
    /// One of `+ - * / ^ , = ( )`.
    Symbol(char),
    Variable,
    ImaginaryUnit,
    Sqrt,
    Root,
    /// LaTeX's `\frac`.
    Frac,
}

/// A token, and the character at which it starts, counting from 1.
pub(super) type Located = (usize, Token);

pub(super) fn too_many_digits() -> Error {
    Error::PastLimit { what: "an integer in the number", limit: format!("{MAX_DIGITS} digits") }
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub(super) fn tokens(text: &str) -> Result<Vec<Located>> {
    let mut lexer = Lexer { characters: text.chars().collect(), next: 0 };
    let mut tokens = Vec::new();
    while let Some(character) = lexer.peek(0) {
        let column = lexer.next + 1;
        let token = match character {
            '0'..='9' | '.' => lexer.decimal()?,
            'a'..='z' | 'A'..='Z' => match lexer.word()? {
                Some(token) => token,
                None => continue,
            },
            _ if SUPERSCRIPTS.contains(&character) => {
                tokens.push((column, Token::Symbol('^')));
                lexer.superscript()?
            }
            _ => match lexer.symbol(character)? {
                Some(token) => token,
                None => continue,
            },
        };
        tokens.push((column, token));
    }
    Ok(tokens)
}

struct Lexer {
    characters: Vec<char>,
    next: usize,
}

impl Lexer {
    fn peek(&self, ahead: usize) -> Option<char> {
        self.characters.get(self.next + ahead).copied()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let taken: String = self.characters[self.next..].iter().take_while(|&&c| wanted(c)).collect();
        self.next += taken.chars().count();
        taken
    }

    fn digits(&mut self) -> String {
        self.take_while(|c| c.is_ascii_digit() || c == '_').replace('_', "")
    }

    fn decimal(&mut self) -> Result<Token> {
        let column = self.next + 1;
        let mut digits = self.digits();
        let mut exponent = 0;
        if self.peek(0) == Some('.') {
            self.next += 1;
            let fraction = self.digits();
            exponent = -(fraction.len() as i64);
            digits += &fraction;
        }
        if digits.is_empty() || self.peek(0) == Some('.') {
            return Err(Error::Syntax {
                column,
                problem: "write a decimal with digits and one point, as in 0.25".into(),
            });
        }
        let sign = usize::from(matches!(self.peek(1), Some('+' | '-' | '−')));
        if matches!(self.peek(0), Some('e' | 'E')) && self.peek(1 + sign).is_some_and(|c| c.is_ascii_digit()) {
            let is_negative = sign == 1 && self.peek(1) != Some('+');
            self.next += 1 + sign;
            let power = i64::from(self.digits().parse::<u32>().map_err(|_| too_many_digits())?);
            exponent += if is_negative { -power } else { power };
        }
        if (digits.len() as u64).max(exponent.unsigned_abs()) > MAX_DIGITS {
            return Err(too_many_digits());
        }
        Ok(Token::Decimal(parse_decimal(digits.as_bytes()), exponent))
    }

    fn superscript(&mut self) -> Result<Token> {
        let raised = self.take_while(|c| SUPERSCRIPTS.contains(&c));
        let digits = raised.chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&s| s == c));
        let value = digits.map(|digit| digit.to_string()).collect::<String>().parse::<u64>();
        Ok(Token::Decimal(value.map_err(|_| too_many_digits())?.into(), 0))
    }

    /// A name, or `None` for a LaTeX command that only affects looks.
    fn word(&mut self) -> Result<Option<Token>> {
        let column = self.next + 1;
        let word = self.take_while(|c| c.is_ascii_alphabetic());
        Ok(Some(match word.to_lowercase().as_str() {
            "x" => Token::Variable,
            "i" => Token::ImaginaryUnit,
            "sqrt" => Token::Sqrt,
            "root" => Token::Root,
            "frac" | "dfrac" | "tfrac" => Token::Frac,
            "cdot" | "times" => Token::Symbol('*'),
            "left" | "right" => return Ok(None),
            _ => {
                let hint = suggest(&word, &["sqrt", "root", "x"]);
                return Err(Error::Syntax { column, problem: format!("unknown name `{}`; {hint}", excerpt(word)) });
            }
        }))
    }

    /// Punctuation, or `None` for space and the marks that pasting brings along.
    fn symbol(&mut self, character: char) -> Result<Option<Token>> {
        self.next += 1;
        Ok(Some(Token::Symbol(match character {
            '*' if self.peek(0) == Some('*') => {
                self.next += 1;
                '^'
            }
            '+' | '^' | ',' | '=' => character,
            '-' | '−' | '–' | '—' | '‐' | '‑' => '-',
            '*' | '×' | '·' | '⋅' | '∗' => '*',
            '/' | '÷' | '⁄' | '∕' => '/',
            '(' | '{' => '(',
            ')' | '}' => ')',
            '√' => return Ok(Some(Token::Sqrt)),
            '\\' if self.peek(0).is_some_and(|c| c.is_ascii_alphabetic()) => return Ok(None),
            '$' | '\u{feff}' | '\u{200b}' => return Ok(None),
            _ if character.is_whitespace() => return Ok(None),
            _ => {
                let problem =
                    format!("unexpected `{}`; use digits, + - * / ^ ( ), sqrt and root", character.escape_debug());
                return Err(Error::Syntax { column: self.next, problem });
            }
        })))
    }
}
