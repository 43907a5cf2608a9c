//! Words that appear both on a screen and in LaTeX.

/// A label in both forms.
///
/// ```
/// use padic_cf_charts::Text;
/// assert_eq!(Text::from("50%").latex, r"50\%");
/// assert_eq!(Text::new("prime p", "prime $p$").plain, "prime p");
/// ```
#[derive(Clone, Debug, Default)]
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
}

/// A text that stays text in LaTeX, whatever characters it has.
impl<T: AsRef<str>> From<T> for Text {
    fn from(plain: T) -> Self {
        Self::new(plain.as_ref(), plain.as_ref().chars().map(escape).collect::<String>())
    }
}

fn escape(c: char) -> String {
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        // The braces stop ligatures and optional arguments.
        '-' | '`' | '\'' | '[' | ']' => format!("{{{c}}}"),
        ' '..='~' | 'À'..='ÿ' if !"ÐÞðþ×÷".contains(c) => c.into(),
        // pdfLaTeX stops at a character that its fonts lack.
        _ => format!(r"\ifdefined\Umathchar\symbol{{{0}}}\else{{[}}U+{0:04X}{{]}}\fi{{}}", u32::from(c)),
    }
}
