//! A table of numbers, as aligned text or for LaTeX.

use std::io::{self, Write};

use crate::grid;

/// In LaTeX a longer integer keeps only its ends, since a page cannot hold it.
const LONGEST_INTEGER: usize = 12;

pub struct Column {
    name: &'static str,
    latex_name: &'static str,
    alignment: char,
}

impl Column {
    pub fn left(name: &'static str, latex_name: &'static str) -> Self {
        Self { name, latex_name, alignment: 'l' }
    }

    pub fn right(name: &'static str, latex_name: &'static str) -> Self {
        Self { name, latex_name, alignment: 'r' }
    }
}

pub struct Table<'a> {
    /// What stands above it in text.
    pub heading: Option<String>,
    /// In LaTeX.
    pub caption: String,
    pub columns: Vec<Column>,
    pub rows: Box<dyn Iterator<Item = Vec<String>> + 'a>,
}

impl Table<'_> {
    pub fn print(self, output: &mut dyn Write) -> io::Result<()> {
        self.heading.iter().try_for_each(|heading| writeln!(output, "{heading}"))?;
        let (header, alignments): (Vec<_>, String) =
            self.columns.iter().map(|column| (column.name, column.alignment)).unzip();
        grid::print(output, &header, &alignments, self.rows)
    }

    pub fn print_latex(self, output: &mut dyn Write) -> io::Result<()> {
        let cell = |cell: &String| if cell.is_empty() { String::new() } else { format!("${}$", mathematics(cell)) };
        let rows: Vec<_> = self.rows.collect();
        if rows.is_empty() {
            return Ok(());
        }
        let filled: Vec<_> = (0..self.columns.len()).filter(|&i| rows.iter().any(|row| !row[i].is_empty())).collect();
        let rows: Vec<Vec<_>> = rows.iter().map(|row| filled.iter().map(|&i| cell(&row[i])).collect()).collect();
        let is_cut = self.caption.contains(r"\ldots") || rows.iter().flatten().any(|cell| cell.contains(r"\ldots"));
        let caption = self.caption + if is_cut { " Dots stand for the middle digits of a long integer." } else { "" };
        let header: Vec<_> = filled.iter().map(|&i| self.columns[i].latex_name.to_owned()).collect();
        output.write_all(padic_cf_sweep::latex_table(&caption, &header, &rows).as_bytes())
    }
}

/// LaTeX's mathematics for a text that we wrote: a number, an equation, or the name of a floor function.
pub fn mathematics(text: &str) -> String {
    let (mut latex, mut closings, mut last) = (String::new(), Vec::new(), "");
    let is_same_kind = |a: &u8, b: &u8| {
        (a.is_ascii_digit() && b.is_ascii_digit()) || (a.is_ascii_alphabetic() && b.is_ascii_alphabetic())
    };
    for token in text.as_bytes().chunk_by(is_same_kind).filter_map(|token| str::from_utf8(token).ok()) {
        let is_integer = token.starts_with(|c: char| c.is_ascii_digit());
        latex += &match (last, token) {
            ("^", "-") => String::new(),
            ("^", _) => format!("{{{token}}}"),
            ("^-", _) => format!("{{-{token}}}"),
            (_, "(") => {
                closings.push(if last == "sqrt" { "}" } else { ")" });
                if last == "sqrt" { "{" } else { "(" }.into()
            }
            (_, ")") => closings.pop().unwrap_or(")").into(),
            (_, "sqrt") => r"\sqrt".into(),
            (_, "inf") => r"\infty".into(),
            (_, "sbar") => r"\bar s".into(),
            (_, "tbar") => r"\bar t".into(),
            (_, "*") => r"\cdot ".into(),
            (_, ">") => r"\ge ".into(),
            (">", "=") => String::new(),
            _ if is_integer && last != "." && token.len() > LONGEST_INTEGER => {
                format!(r"{}\ldots{}", &token[..4], &token[token.len() - 4..])
            }
            _ if !is_integer && token.len() > 1 => format!(r"\mathrm{{{token}}}"),
            _ => token.into(),
        };
        last = if (last, token) == ("^", "-") { "^-" } else { token };
    }
    latex
}

#[test]
fn numbers_become_mathematics() {
    assert_eq!(mathematics("(1-2*sqrt(-19))/7+O(5^-12)"), r"(1-2\cdot \sqrt{-19})/7+O(5^{-12})");
    assert_eq!(mathematics("1234567890123/7"), r"1234\ldots0123/7");
    assert_eq!([">=3", "2.000000000000", "log(6)"].map(mathematics), [r"\ge 3", "2.000000000000", r"\mathrm{log}(6)"]);
}
