//! Writing a continued fraction.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::fraction::outcome::{Outcome, Term};

/// A way to write a continued fraction. A term with a partial numerator a is `b:a`, or `[b, a]` in a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `[2, (3/5, -2)*]`, ending in `...` if cut short.
    Text,
    /// `\left[2, \overline{\frac{3}{5}, -2}\right]`. A long one is written so that it breaks across lines.
    Latex,
    /// `[[2], [3/5, -2]]`: the head and the period, then the status as a comment.
    Sage,
    /// The same for PARI/GP.
    Gp,
    /// `Latex` for a document, where a long fraction breaks across lines in a display too. MathJax cannot show it.
    LatexDocument,
}

/// LaTeX cannot break a line inside `\left[` or `\overline`, so a longer fraction has a bar for each term.
const LONGEST_UNBROKEN: usize = 12;

/// So has a wider one. This many digits fill three quarters of a column in a two-column article.
const WIDEST_UNBROKEN: usize = 32;

/// What stands around a long fraction in a document. In text its lines may end short, as they cannot stretch. TeX breaks
/// no line in a display, so there it gets a paragraph of its own.
pub(super) const PARAGRAPH: [&str; 2] = [
    "\\def\\cfterms{%\n",
    r"}%
\ifinner\begingroup\def\allowbreak{\hfil\penalty0\hfilneg}\cfterms\endgroup
\else\parbox{0.75\linewidth}{\raggedright\lineskip3pt\lineskiplimit3pt$\cfterms$}\fi",
];

/// The digits between two points at which a line may break inside one long integer.
const DIGITS_TO_A_LINE: usize = 24;

/// What keeps those bars at one height.
pub(super) const STRUT: &str = r"\vphantom{\frac11}";

pub(crate) struct Written<F> {
    pub terms: F,
    /// That of the terms as they are written.
    pub outcome: Outcome,
    /// That of the whole expansion, of which they may be the beginning.
    pub status: Outcome,
    pub has_numerators: bool,
    pub notation: Notation,
}

impl<F: Fn() -> I, I: Iterator<Item = Term>> fmt::Display for Written<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut terms = (self.terms)();
        let head_length = self.outcome.lengths().map_or(usize::MAX, |(preperiod, _)| preperiod as usize);
        if self.is_latex() && is_long((self.terms)()) {
            let [open, close] = if self.notation == Notation::LatexDocument { PARAGRAPH } else { [""; 2] };
            f.write_str(open)?;
            self.write_breakable(f, terms, head_length)?;
            return f.write_str(close);
        }
        let [open, period_open, period_close, dots, close] = match self.notation {
            Notation::Text => ["[", "(", ")*", "...", "]"],
            Notation::Latex | Notation::LatexDocument => [r"\left[", r"\overline{", "}", r"\ldots", r"\right]"],
            Notation::Sage | Notation::Gp => {
                f.write_str("[[")?;
                self.write_list(f, terms.by_ref().take(head_length))?;
                f.write_str("], [")?;
                self.write_list(f, terms)?;
                let comment = if self.notation == Notation::Sage { "#" } else { r"\\" };
                let caveat = if self.outcome.term_count().is_none() { ", first quotients only" } else { "" };
                return write!(f, "]]  {comment} {}{caveat}", self.status);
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

fn fraction(value: &BigRational) -> String {
    if value.is_integer() {
        return value.to_string();
    }
    let sign = if value.is_negative() { "-" } else { "" };
    format!(r"{sign}\frac{{{}}}{{{}}}", value.numer().magnitude(), value.denom())
}

fn is_long(terms: impl Iterator<Item = Term>) -> bool {
    let width = |Term { quotient, numerator }: Term| {
        let digits = |n: &BigInt| n.bits() as usize * 3 / 10 + 1;
        let numerator = if numerator.is_one() { 0 } else { digits(&numerator) + 1 };
        digits(quotient.numer()).max(digits(quotient.denom())) + 2 * usize::from(quotient.is_negative()) + numerator + 1
    };
    let widths: Vec<_> = terms.take(LONGEST_UNBROKEN + 1).map(width).collect();
    widths.len() > LONGEST_UNBROKEN || widths.iter().sum::<usize>() > WIDEST_UNBROKEN
}

impl<F> Written<F> {
    fn is_latex(&self) -> bool {
        matches!(self.notation, Notation::Latex | Notation::LatexDocument)
    }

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
            // The strut comes last, since a minus after it would be set as a subtraction.
            let [open, strut, close] = if is_repeated { [r"\overline{", STRUT, "}"] } else { [""; 3] };
            let pieces = self.pieces(term).join(&format!("{strut}{close}\\allowbreak\n{open}"));
            write!(f, "{open}{pieces}{strut}{}{close}", if has_next { r",\," } else { "" })?;
            if has_next {
                // TeX has a limit on the length of a line of input too.
                write!(f, r"\allowbreak{}", if n % 4 == 3 { "\n" } else { " " })?;
            }
        }
        write!(f, r"{}\bigr]", if is_cut { r"\ldots" } else { "" })
    }

    /// A term in LaTeX: whole, or in pieces if it is too wide for a line.
    fn pieces(&self, Term { quotient, numerator }: Term) -> Vec<String> {
        let plain = quotient.to_string();
        let mut pieces: Vec<String> = if plain.split('/').all(|part| part.len() <= DIGITS_TO_A_LINE) {
            vec![fraction(&quotient)]
        } else {
            plain.as_bytes().chunks(DIGITS_TO_A_LINE).map(|piece| String::from_utf8_lossy(piece).into()).collect()
        };
        pieces
            .last_mut()
            .filter(|_| self.has_numerators)
            .into_iter()
            .for_each(|last| *last += &format!("{{:}}{numerator}"));
        pieces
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
                _ if self.is_latex() => f.write_str(&fraction(&quotient))?,
                _ => write!(f, "{quotient}")?,
            }
            if self.has_numerators {
                write!(f, "{}{numerator}", if self.is_latex() { "{:}" } else { ":" })?;
            }
        }
        Ok(!separator.is_empty())
    }
}
