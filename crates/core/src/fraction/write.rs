//! Writing a continued fraction.

use std::fmt;

use num_traits::Signed;

use crate::fraction::outcome::{Outcome, Term};

/// A way to write a continued fraction. A term with a partial numerator a is `b:a`, or `[b, a]` in a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `[2, (3/5, -2)*]`, ending in `...` if cut short.
    Text,
    /// `\left[2, \overline{\frac{3}{5}, -2}\right]`. One of more than 12 terms is written so that it breaks across lines.
    Latex,
    /// `[[2], [3/5, -2]]`: the head and the period, then the status as a comment.
    Sage,
    /// The same for PARI/GP.
    Gp,
}

/// LaTeX cannot break a line inside `\left[` or `\overline`, so a longer fraction has a bar for each term.
const LONGEST_UNBROKEN: usize = 12;

/// What keeps those bars at one height.
pub(super) const STRUT: &str = r"\vphantom{\frac11}";

pub(crate) struct Written<F> {
    pub terms: F,
    pub outcome: Outcome,
    pub has_numerators: bool,
    pub notation: Notation,
}

impl<F: Fn() -> I, I: Iterator<Item = Term>> fmt::Display for Written<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut terms = (self.terms)();
        let head_length = self.outcome.lengths().map_or(usize::MAX, |(preperiod, _)| preperiod as usize);
        if self.notation == Notation::Latex && (self.terms)().nth(LONGEST_UNBROKEN).is_some() {
            return self.write_breakable(f, terms, head_length);
        }
        let [open, period_open, period_close, dots, close] = match self.notation {
            Notation::Text => ["[", "(", ")*", "...", "]"],
            Notation::Latex => [r"\left[", r"\overline{", "}", r"\ldots", r"\right]"],
            Notation::Sage | Notation::Gp => {
                f.write_str("[[")?;
                self.write_list(f, terms.by_ref().take(head_length))?;
                f.write_str("], [")?;
                self.write_list(f, terms)?;
                let comment = if self.notation == Notation::Sage { "#" } else { r"\\" };
                let caveat = if self.outcome.term_count().is_none() { ", first quotients only" } else { "" };
                return write!(f, "]]  {comment} {}{caveat}", self.outcome);
            }
        };
        f.write_str(open)?;
        let separator = if self.write_list(f, terms.by_ref().take(head_length))? { ", " } else { "" };
        match self.outcome {
            Outcome::Finite { .. } => {}
            Outcome::Periodic { .. } => {
                write!(f, "{separator}{period_open}")?;
                self.write_list(f, terms)?;
                f.write_str(period_close)?;
            }
            Outcome::Aperiodic | Outcome::Undecided => write!(f, "{separator}{dots}")?,
        }
        f.write_str(close)
    }
}

impl<F> Written<F> {
    fn write_breakable(
        &self,
        f: &mut fmt::Formatter<'_>,
        terms: impl Iterator<Item = Term>,
        head_length: usize,
    ) -> fmt::Result {
        let (mut terms, is_cut) = (terms.enumerate().peekable(), self.outcome.term_count().is_none());
        f.write_str(r"\bigl[")?;
        while let Some((n, term)) = terms.next() {
            let (is_repeated, has_next) = (n >= head_length, terms.peek().is_some() || is_cut);
            if is_repeated {
                write!(f, r"\overline{{{STRUT}")?;
            }
            self.write_list(f, [term].into_iter())?;
            write!(f, "{}{}", if has_next { r",\," } else { "" }, if is_repeated { "}" } else { "" })?;
            if has_next {
                // TeX has a limit on the length of a line of input too.
                write!(f, r"\allowbreak{}", if n % 4 == 3 { "\n" } else { " " })?;
            }
        }
        write!(f, r"{}\bigr]", if is_cut { r"\ldots" } else { "" })
    }

    /// Returns whether there was any term.
    fn write_list(&self, f: &mut fmt::Formatter<'_>, terms: impl Iterator<Item = Term>) -> Result<bool, fmt::Error> {
        let mut separator = "";
        for Term { quotient, numerator } in terms {
            f.write_str(std::mem::replace(&mut separator, ", "))?;
            match (self.notation, self.has_numerators) {
                (Notation::Sage | Notation::Gp, true) => {
                    write!(f, "[{quotient}, {numerator}]")?;
                    continue;
                }
                (Notation::Latex, _) if !quotient.is_integer() => {
                    let sign = if quotient.is_negative() { "-" } else { "" };
                    write!(f, r"{sign}\frac{{{}}}{{{}}}", quotient.numer().magnitude(), quotient.denom())?;
                }
                _ => write!(f, "{quotient}")?,
            }
            if self.has_numerators {
                write!(f, "{}{numerator}", if self.notation == Notation::Latex { "{:}" } else { ":" })?;
            }
        }
        Ok(!separator.is_empty())
    }
}
