//! Reading a continued fraction in any of the notations that we write.

use std::str::FromStr;

use super::ContinuedFraction;
use crate::error::{Error, Result, excerpt};
use crate::syntax::checked_length;
use crate::{Expression, Term};

impl FromStr for ContinuedFraction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        checked_length(text)?;
        if ["...", "…", "dots", "first quotients only"].iter().any(|mark| text.contains(mark)) {
            let problem = "it is only a beginning; mark the period as in [2, (3/5, -2)*], or leave the dots out";
            return Err(Error::BadFraction(problem.into()));
        }
        // What `expand` prints around the list is no part of it: "x = " before, a comment or a status after.
        let text = text.replace(r"\left", "").replace(r"\right", "").replace("{:}", ":");
        let list = match (text.find('['), text.rfind(']')) {
            (Some(open), Some(close)) if open < close => &text[open + 1..close],
            _ => &text,
        };
        let items = split(list);
        let (head, period) = match &items[..] {
            [head, period] if head.starts_with('[') => {
                (split(inside(head, "[", "]")?), split(inside(period, "[", "]")?))
            }
            [head @ .., last] => match period_marked(last) {
                Some(period) => (head.to_vec(), period),
                None => (items, Vec::new()),
            },
            [] => (Vec::new(), Vec::new()),
        };
        let terms = |items: Vec<&str>| items.into_iter().map(term).collect::<Result<Vec<_>>>();
        Self::new(terms(head)?, terms(period)?)
    }
}

/// The items between the commas and semicolons that are outside all brackets.
fn split(list: &str) -> Vec<&str> {
    let mut depth = 0i64;
    let mut items: Vec<_> = (list.split(|c| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        depth == 0 && (c == ',' || c == ';')
    }))
    .map(str::trim)
    .collect();
    items.pop_if(|last| last.is_empty());
    items
}

fn inside<'a>(text: &'a str, open: &str, close: &str) -> Result<&'a str> {
    let inner = text.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
    inner.ok_or_else(|| Error::BadFraction(format!("expected {open}…{close} in place of `{}`", excerpt(text))))
}

/// The items of a period. Plain brackets mark one only if they hold several.
fn period_marked(item: &str) -> Option<Vec<&str>> {
    let marks = [("(", ")*"), (r"\overline{", "}"), ("overline(", ")"), ("[", "]")];
    let marked = marks.iter().find_map(|(open, close)| inside(item, open, close).ok()).map(split);
    marked.or_else(|| inside(item, "(", ")").ok().map(split).filter(|items| items.len() > 1))
}

fn term(item: &str) -> Result<Term> {
    let pair = inside(item, "[", "]").ok().and_then(|pair| pair.split_once(','));
    let (quotient, numerator) = pair.or_else(|| item.split_once(':')).unwrap_or((item, "1"));
    let read = || {
        let quotient = quotient.trim_matches(['"', '\'']).parse::<Expression>()?.to_rational()?;
        Ok(Term { quotient, numerator: numerator.parse::<Expression>()?.to_integer()? })
    };
    read().map_err(|error: Error| Error::BadFraction(format!("in the quotient `{}`: {error}", excerpt(item))))
}
