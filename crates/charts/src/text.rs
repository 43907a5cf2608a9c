//! Words that appear both on a screen and in LaTeX.

use crate::escape::escape;

/// A label in both forms.
///
/// ```
/// use padic_cf_charts::Text;
/// assert_eq!(Text::from("50%").latex, r"50\%");
/// assert_eq!(Text::new("prime p", "prime $p$").plain, "prime p");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    /// For SVG, HTML and Markdown, each of which must still escape it.
    pub plain: String,
    /// It goes into a LaTeX file as it is.
    pub latex: String,
}

impl Text {
    /// A text with LaTeX of its own.
    pub fn new(plain: impl Into<String>, latex: impl Into<String>) -> Self {
        Self { plain: plain.into(), latex: latex.into() }
    }

    /// A formula as it was typed, which LaTeX sets in typewriter type.
    pub fn code(plain: &str) -> Self {
        Self::new(plain, format!(r"\texttt{{{}}}", escape(plain)))
    }

    /// The plain form for XML or HTML. A word that the LaTeX has as a variable stands between `open` and `close`.
    ///
    /// ```
    /// let text = padic_cf_charts::Text::new("prime p < 9", "prime $p < 9$");
    /// assert_eq!(text.to_markup("<i>", "</i>"), "prime <i>p</i> &lt; 9");
    /// ```
    pub fn to_markup(&self, open: &str, close: &str) -> String {
        let unescaped = self.latex.replace(r"\$", "").replace(r"\mathbf{", r"\").replace(r"\mathrm{", r"\");
        let formulas = unescaped.split('$').skip(1).step_by(2);
        let words = formulas.flat_map(|formula| runs(formula, |c| c.is_ascii_alphabetic() || c == '\\'));
        let variables: Vec<_> = words.filter_map(|word| word.split('\\').next()).collect();
        let marked = |run: &str| match run.starts_with(|c: char| c.is_ascii_alphabetic()) && variables.contains(&run) {
            true => format!("{open}{run}{close}"),
            false => run.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;"),
        };
        // An accented letter belongs to its word, and a subscript does not.
        runs(&self.plain, |c| c.is_alphabetic() && c < '\u{2b0}').map(marked).collect()
    }
}

/// Cuts a text wherever the answer of `is_in_word` changes.
fn runs(mut text: &str, is_in_word: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let kind = is_in_word(text.chars().next()?);
        let run;
        (run, text) = text.split_at(text.find(|c| is_in_word(c) != kind).unwrap_or(text.len()));
        Some(run)
    })
}

/// A text that stays text in LaTeX, whatever characters it has. Mathematical signs and Latin accents get their commands.
///
/// ```
/// assert_eq!(padic_cf_charts::Text::from("√D ≤ 10, Erdős").latex, r"$\sqrt{D}$ $\le$ 10, Erd\H{o}s");
/// ```
impl<T: AsRef<str>> From<T> for Text {
    fn from(plain: T) -> Self {
        Self::new(plain.as_ref(), escape(plain.as_ref()))
    }
}

/// An estimate from above of the width of some LaTeX in Computer Modern, in ems.
///
/// ```
/// assert_eq!(padic_cf_charts::latex_width("$1000$"), 2.0);
/// ```
pub fn latex_width(latex: &str) -> f64 {
    let narrowest = if latex.contains(r"\texttt") { 0.53 } else { 0.0 };
    let (mut rest, mut width, mut is_formula) = (latex.chars().peekable(), 0.0, false);
    while let Some(c) = rest.next() {
        is_formula ^= c == '$';
        width += match c {
            '{' | '}' | '$' | '^' | '_' => 0.0,
            '\\' => match std::iter::from_fn(|| rest.next_if(char::is_ascii_alphabetic)).collect::<String>().as_str() {
                "" => rest.next().map_or(0.0, |_| 0.85),
                "texttt" | "mathrm" | "mathit" | "mathbf" | "bar" | "allowbreak" | "left" | "right" => 0.0,
                "ifdefined" | "Umathchar" | "symbol" | "else" | "fi" | "fontencoding" | "selectfont" => 0.0,
                "textendash" => 0.5,
                _ => 1.35,
            },
            '+' | '-' | '=' | '<' | '>' if is_formula => 1.35,
            'W' | 'M' => 1.1,
            'I' | 'i' | 'j' | 'l' | 'f' | 'r' | 's' | 't' if !is_formula => f64::max(0.39, narrowest),
            ' ' | '.' | ',' | '(' | ')' => f64::max(0.39, narrowest),
            '0'..='9' | '/' => f64::max(0.5, narrowest),
            'a'..='z' if c != 'm' && c != 'w' => 0.56,
            _ => 0.88,
        };
    }
    width
}
