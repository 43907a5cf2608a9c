//! Reading a continued fraction: the notations that we write, and the lists of other systems.

use std::str::FromStr;

use super::ContinuedFraction;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt};
use crate::fraction::outcome::Term;
use crate::number::expression::Expression;
use crate::syntax::{Budget, joined, operator};

fn refusal(problem: &str) -> Error {
    Error::BadFraction(problem.into())
}

impl FromStr for ContinuedFraction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(text, None)
    }
}

impl ContinuedFraction {
    /// Reads a fraction in whose quotients `p` stands for the prime.
    pub fn parse(text: &str, prime: &Prime) -> Result<Self> {
        Self::read(text, Some(prime))
    }

    /// The text of each quotient, in the pre-period and in the period, for a reader with its own kind of quotient.
    #[doc(hidden)]
    pub fn quotient_texts(text: &str) -> Result<(Vec<String>, Vec<String>)> {
        let text = without_looks(text)?;
        let [head, period] = items(&text)?.map(|items| items.into_iter().map(String::from).collect());
        Ok((head, period))
    }

    fn read(text: &str, prime: Option<&Prime>) -> Result<Self> {
        let text = without_looks(text)?;
        if text.contains(r"\cfrac") {
            return nested(&text, prime);
        }
        let ([head, period], budget) = (items(&text)?, &mut Budget::default());
        let mut terms =
            |items: Vec<&str>| items.into_iter().map(|item| term(item, prime, budget)).collect::<Result<Vec<_>>>();
        Self::new(terms(head)?, terms(period)?)
    }
}

/// The text of a whole fraction, without the LaTeX that only affects its looks.
fn without_looks(text: &str) -> Result<String> {
    // Tables may follow a fraction in LaTeX.
    let text = joined(text.split(r"$\end{flushleft}").next().unwrap_or(text))?;
    if ["...", "…", "dots", "⋮", "first quotients only"].iter().any(|mark| text.contains(mark)) {
        return Err(refusal("it is only a beginning; mark the period as in [2, (3/5, -2)*], or leave the dots out"));
    }
    let looks = [
        (super::write::PARAGRAPH[0], ""),
        (super::write::PARAGRAPH[1], ""),
        (super::write::STRUT, ""),
        (r"\begin{flushleft}$", ""),
        ("\\allowbreak\n", r"\allowbreak "),
        (r"}\allowbreak \overline{", ""),
        (r"\allowbreak ", ""),
        (r"\allowbreak", ""),
        (r"\bigl", ""),
        (r"\bigr", ""),
        (r"\left", ""),
        (r"\right", ""),
        ("{:}", ":"),
        (r"\,", " "),
        (r"\;", " "),
        (r"\!", ""),
    ];
    Ok(looks.iter().fold(text.into_owned(), |text, (mark, plain)| text.replace(mark, plain)))
}

/// The items of the pre-period, and those of the period.
fn items(text: &str) -> Result<[Vec<&str>; 2]> {
    let (list, is_braced) = list_in(text)?;
    let items = split(list);
    let (head, period) = match &items[..] {
        [head, period] if head.starts_with('[') => (split(inside(head, "[", "]")?), split(inside(period, "[", "]")?)),
        [head @ .., last] => match period_marked(last, is_braced)? {
            Some(period) => (head.to_vec(), period),
            None => (items, Vec::new()),
        },
        [] => (Vec::new(), Vec::new()),
    };
    Ok([head, period])
}

/// A fraction written out with `\cfrac`. It is finite, so its value stands as its one quotient.
fn nested(text: &str, prime: Option<&Prime>) -> Result<ContinuedFraction> {
    let aligned = [r"\cfrac[l]", r"\cfrac[r]"].iter().fold(text.to_owned(), |text, mark| text.replace(mark, r"\cfrac"));
    let value = aligned.replace('\n', " ").parse::<Expression>()?.to_rational_within(prime, &mut Budget::default())?;
    ContinuedFraction::new(vec![value.into()], Vec::new())
}

/// The change in the depth of brackets.
fn nesting(character: char) -> i64 {
    i64::from("([{".contains(character)) - i64::from(")]}".contains(character))
}

/// The offset of the bracket that closes the one at `open`.
fn closing(text: &str, open: usize) -> Option<usize> {
    let mut depth = 0;
    let is_closed = |character| {
        depth += nesting(character);
        depth == 0
    };
    text[open..].find(is_closed).map(|offset| open + offset)
}

/// The items between the outer brackets, and whether those are Mathematica's braces.
///
/// A name or `x =` may stand before the list, and a comment or what `expand` prints after it; arithmetic may not.
fn list_in(text: &str) -> Result<(&str, bool)> {
    let text = text.trim().trim_end_matches(';').trim_matches('$').trim();
    // Prompts such as Out[1]= have brackets of their own.
    let first_line = text.lines().next().unwrap_or_default();
    let start = first_line[..first_line.find([',', ';', '#']).unwrap_or(first_line.len())].rfind('=');
    let text = text[start.map_or(0, |equals| equals + 1)..].trim_start();
    let is_whole = |open: char| text.starts_with(open) && closing(text, 0) == Some(text.len() - 1);
    if is_whole('{') {
        return Ok((&text[1..text.len() - 1], true));
    }
    if is_whole('(') && text.contains(',') {
        return Ok((&text[1..text.len() - 1], false));
    }
    let Some((open, close)) = text.find('[').and_then(|open| Some((open, closing(text, open)?))) else {
        return Ok((text, false));
    };
    let (before, after) = (text[..open].trim_end_matches([' ', '(']), text[close + 1..].trim_start_matches(')'));
    let is_arithmetic = |c: char| c.is_ascii_digit() || operator(c).is_some();
    let is_named = before.trim().chars().all(|c| c.is_alphabetic() || "_:. ".contains(c)) || before.ends_with(":\n");
    if !is_named || after.trim_start().starts_with(is_arithmetic) || !text[close..].starts_with(']') {
        return Err(refusal("give one list, with nothing but a name before it and a comment after it"));
    }
    // Mathematica's FromContinuedFraction[{…}].
    let list = text[open + 1..close].trim();
    let is_braced = list.starts_with('{') && closing(list, 0) == Some(list.len() - 1) && !before.is_empty();
    Ok(if is_braced { (&list[1..list.len() - 1], true) } else { (list, false) })
}

/// The items between the commas, semicolons, tabs and line breaks that are outside all brackets.
///
/// Tabs and line breaks separate only where nothing else does.
fn split(list: &str) -> Vec<&str> {
    let split_at = |is_separator: &dyn Fn(char, char) -> bool| -> Vec<&str> {
        let (mut depth, mut last) = (0i64, ',');
        let ends_item = |character: char| {
            depth += nesting(character);
            let ends_item = depth == 0 && is_separator(character, last);
            last = if ends_item { ',' } else { Some(character).filter(|c| !c.is_whitespace()).unwrap_or(last) };
            ends_item
        };
        list.split(ends_item).map(str::trim).collect()
    };
    let mut items = split_at(&|character, _| character == ',' || character == ';');
    if items.len() == 1 {
        items =
            split_at(&|character, last| "\n\t".contains(character) && operator(last).is_none_or(|c| nesting(c) < 0));
    }
    items.pop_if(|last| last.is_empty());
    items
}

fn inside<'a>(text: &'a str, open: &str, close: &str) -> Result<&'a str> {
    let inner = text.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
    // In (1)/(2), the first bracket is not the last one's partner.
    let is_pair = |inner: &&str| closing(text, open.len() - 1) == Some(open.len() + inner.len());
    let expected = || Error::BadFraction(format!("expected {open}…{close} in place of `{}`", excerpt(text)));
    inner.filter(is_pair).ok_or_else(expected)
}

/// The items of a period, if the last item of a list is one.
fn period_marked(item: &str, is_braced: bool) -> Result<Option<Vec<&str>>> {
    let marks = [("(", ")*"), (r"\overline{", "}"), ("overline(", ")"), ("[", "]")];
    let mut marks = marks.into_iter().chain(is_braced.then_some(("{", "}")));
    if let Some(period) = marks.find_map(|(open, close)| inside(item, open, close).ok()) {
        return Ok(Some(split(period)));
    }
    match inside(item, "(", ")").map(split) {
        Ok(items) if items.len() > 1 => Ok(Some(items)),
        Ok(_) => {
            let (item, bare) = (excerpt(item), excerpt(item[1..item.len() - 1].trim_end_matches(',')));
            Err(Error::BadFraction(format!("`{item}` has two readings; write ({bare})* for a period, or {bare} alone")))
        }
        Err(_) => Ok(None),
    }
}

/// Whether an item looks like several, with only spaces between them: `2 -1/5` or `2 1/5`, but not `2 - 1/5`.
fn is_row(item: &str) -> bool {
    let words: Vec<_> = item.split_whitespace().collect();
    let ends_number = |word: &str| word.ends_with(|c: char| c.is_ascii_digit() || ".)}".contains(c));
    let starts_number = |word: &str| {
        let signed = word.strip_prefix(|c| matches!(operator(c), Some('+' | '-')));
        word.starts_with(|c: char| c.is_ascii_digit()) || signed.is_some_and(|rest| !rest.is_empty())
    };
    words.windows(2).any(|pair| ends_number(pair[0]) && starts_number(pair[1]))
}

fn term(item: &str, prime: Option<&Prime>, budget: &mut Budget) -> Result<Term> {
    if item.lines().any(is_row) {
        let remedy = "put commas between quotients, as in [2, -1/5], or write a difference as 2 - 1/5";
        return Err(Error::BadFraction(format!("`{}` may be several quotients; {remedy}", excerpt(item))));
    }
    let pair = item.strip_prefix('[').and_then(|_| match split(inside(item, "[", "]").ok()?)[..] {
        [quotient, numerator] => Some((quotient, numerator)),
        _ => None,
    });
    let mut read = || {
        let mut value =
            |text: &str| text.trim_matches(['"', '\'']).parse::<Expression>()?.to_rational_within(prime, budget);
        let Some((quotient, numerator)) = pair.or_else(|| item.split_once(':')) else {
            return value(item).map(Term::from);
        };
        Ok(Term { quotient: value(quotient)?, numerator: Expression::whole(value(numerator)?)? })
    };
    read().map_err(|error: Error| Error::BadFraction(format!("in the quotient `{}`: {error}", excerpt(item))))
}
