//! Mathematics as people type it, read into one [`Tree`].
//!
//! There is one parser, for numbers, families, conditions and rules. It computes nothing but short fractions, and knows
//! no prime. To evaluate a text over something new, write one recursive function of the tree:
//!
//! ```
//! use padic_cf_core::syntax::{Tree, parse_number};
//!
//! /// A bound on the degree of a polynomial.
//! fn degree(tree: &Tree) -> Option<u32> {
//!     match tree {
//!         Tree::Constant(_) => Some(0),
//!         Tree::Variable(_) => Some(1),
//!         Tree::Negate(x) => degree(x),
//!         Tree::Sum(terms) => terms.iter().try_fold(0, |most, term| Some(most.max(degree(term)?))),
//!         Tree::Product(factors) => factors.iter().map(degree).sum(),
//!         _ => None,
//!     }
//! }
//!
//! assert_eq!(degree(&parse_number("k(k - p)/2 + 1", &["k", "p"])?), Some(2));
//! # Ok::<(), padic_cf_core::Error>(())
//! ```

mod budget;
mod decimals;
mod formulas;
mod lexer;
mod numeral;
mod parser;
mod pasted;
mod tree;
mod write;

pub use self::budget::Budget;
pub(crate) use self::budget::too_many_digits;
pub(crate) use self::formulas::is_word_of_formulas;
pub(crate) use self::lexer::{Grammar, operator};
use self::lexer::{Lexer, is_name_character};
pub use self::numeral::Numeral;
pub(crate) use self::parser::{Parsed, parse};
pub(crate) use self::pasted::joined;
pub use self::tree::{Constant, Function, Relation, Transcendental, Tree};
use crate::error::{Error, Result, excerpt};

pub(crate) const NOT_A_NAME: &str = "a name is a letter, and then letters, digits or _";

/// Reads a number in the syntax of [`Expression`](crate::Expression), with these variables. `p` may be one of them.
///
/// It refuses `p^2j`, which may mean p²ʲ.
pub fn parse_number(text: &str, variables: &[&str]) -> Result<Tree> {
    parse_pasted(text, variables)?.certain()
}

pub(crate) fn parse_pasted(text: &str, variables: &[&str]) -> Result<Parsed> {
    parse(&joined(text)?, variables, Grammar::Number)
}

/// Reads a rational formula or a condition in these variables. It has the syntax of a rule, without what depends on α.
pub fn parse_formula(text: &str, variables: &[&str]) -> Result<Tree> {
    parse(&joined(text)?, variables, Grammar::Formula)?.certain()
}

/// The names in a number's text that can only be variables, in the order of their first use. `p` is left out.
pub fn variables_in(text: &str) -> Vec<String> {
    let (mut names, mut lexer) = (Vec::new(), Lexer::new(text, &[], Grammar::Number));
    while let Some(first) = lexer.rest().chars().next() {
        if first.is_ascii_alphabetic() {
            let word = lexer.take_while(is_name_character);
            let is_call = ["O", "random"].contains(&word) && lexer.rest().starts_with('(');
            if !is_call && check_variable(word).is_ok() && !names.iter().any(|name| name == word) {
                names.push(word.to_owned());
            }
        } else if first.is_ascii_digit() {
            // The e of 1e6 is no name. The parser reports a bad numeral.
            _ = lexer.numeral();
        } else {
            lexer.offset += first.len_utf8();
            lexer.take_while(|c| first == '\\' && c.is_ascii_alphabetic());
        }
    }
    names
}

/// The text on one line, with no spaces if it `is_same` without them.
pub(crate) fn compact(text: &str, is_same: impl Fn(&str) -> bool) -> String {
    let joined = joined(text).unwrap_or_default();
    let words: Vec<_> = joined.split_whitespace().collect();
    Some(words.concat()).filter(|shorter| is_same(shorter)).unwrap_or_else(|| words.join(" "))
}

pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic()) && text.chars().all(is_name_character)
}

/// Refuses a name that a number's text could not tell from something else.
pub(crate) fn check_variable(name: &str) -> Result<()> {
    // A variable may hide `random`, which came after the variables did.
    let is_taken = name.len() > 1
        && !name.eq_ignore_ascii_case("random")
        && name.chars().all(|c| c.is_ascii_alphabetic())
        && Lexer::new(name, &[], Grammar::Number).next().is_ok();
    let problem = match name {
        "p" => "it is the prime; set it with `primes`",
        _ if !is_name(name) => NOT_A_NAME,
        _ if is_taken => "it is the name of a function; choose another",
        _ => return Ok(()),
    };
    Err(Error::BadVariable { name: excerpt(name), problem })
}
