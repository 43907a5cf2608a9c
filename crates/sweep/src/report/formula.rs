//! A typed formula as mathematics. Its symbols keep their order, so that it says what was typed.

use padic_cf_charts::Text;

use super::prose::variable;
use crate::error::excerpt;

/// A root cannot break across lines, and a longer one might not fit a column.
const LONGEST: usize = 40;

/// One that is long, or is written in a rare way, stays in typewriter type.
pub(super) fn formula(typed: &str, variables: &[&str]) -> Text {
    let mut reader = Reader { rest: typed, variables };
    let latex = (typed.len() <= LONGEST).then(|| reader.sum()).flatten().filter(|_| reader.rest.is_empty());
    latex.map_or_else(|| Text::code(&excerpt(typed)), |latex| Text::new(typed, format!("${latex}$")))
}

struct Reader<'a> {
    rest: &'a str,
    variables: &'a [&'a str],
}

impl<'a> Reader<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn accept(&mut self, symbols: &str) -> Option<char> {
        let symbol = self.peek().filter(|&c| symbols.contains(c))?;
        self.rest = &self.rest[1..];
        Some(symbol)
    }

    fn take_while(&mut self, is_wanted: fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|c| !is_wanted(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn sum(&mut self) -> Option<String> {
        let (mut latex, mut has_divided) = (String::from_iter(self.accept("+-")) + &self.power()?, false);
        while self.peek().is_some_and(|c| c != ')') {
            let (operator, next) = (self.accept("+-*/,"), self.power()?);
            latex += &match operator {
                // Side by side, 1/2*k would pass for 1/(2k), and k*2 for a name.
                Some('*') if has_divided || next.starts_with(|c: char| c.is_ascii_digit()) => format!(r"\cdot {next}"),
                Some('*') | None => format!(" {next}"),
                Some(operator) => format!("{operator}{next}"),
            };
            has_divided = operator == Some('/') || (has_divided && matches!(operator, Some('*') | None));
        }
        Some(latex)
    }

    fn bracketed(&mut self) -> Option<String> {
        self.accept("(")?;
        self.sum().filter(|_| self.accept(")").is_some())
    }

    fn power(&mut self) -> Option<String> {
        let base = self.atom()?;
        if self.accept("^").is_none() {
            return Some(base);
        }
        let exponent = if self.peek()? == '(' { self.bracketed()? } else { self.atom()? };
        // Whether p^2k has k in its exponent is not for us to say.
        self.peek().is_none_or(|c| "+-*/,)".contains(c)).then(|| format!("{base}^{{{exponent}}}"))
    }

    fn atom(&mut self) -> Option<String> {
        match self.peek()? {
            '(' => Some(format!("({})", self.bracketed()?)),
            '0'..='9' => Some(self.take_while(|c| c.is_ascii_digit()).into()),
            'a'..='z' | 'A'..='Z' => match self.take_while(|c| c.is_ascii_alphanumeric() || c == '_') {
                name if name.len() == 1 || self.variables.contains(&name) => Some(variable(name)),
                "sqrt" => Some(format!(r"\sqrt{{{}}}", self.bracketed()?)),
                "cbrt" => Some(format!(r"\sqrt[3]{{{}}}", self.bracketed()?)),
                name if name.bytes().all(|byte| byte.is_ascii_lowercase()) => {
                    Some(format!(r"\mathrm{{{name}}}({})", self.bracketed()?))
                }
                _ => None,
            },
            _ => None,
        }
    }
}

#[test]
fn a_formula_is_set_as_mathematics_only_where_that_is_sure() {
    let latex = |typed| formula(typed, &["k", "c_1"]).latex;
    assert_eq!(latex("(1 + sqrt(1+4*p^(2*k)))/c_1"), r"$(1+\sqrt{1+4 p^{2 k}})/c_{1}$");
    assert_eq!(latex("-1/2*k + random(k)*3"), r"$-1/2\cdot k+\mathrm{random}(k)\cdot 3$");
    for typed in ["p^2k", "2^3^k", "1e6*k", "k**2", "sqrt 2", r"\sqrt{k}", "√k", "k)"] {
        assert!(latex(typed).starts_with(r"\texttt"), "{typed}");
    }
}
