//! Users' text in LaTeX and in markup.

use padic_cf_charts::{Text, latex_width};

#[test]
fn signs_and_accents_get_their_commands() {
    for (plain, latex) in [
        ("√D ≤ 10", r"$\sqrt{D}$ $\le$ 10"),
        ("√19, √(k²+p)", r"$\sqrt{19}$, $\surd$(k$^{2}$+p)"),
        ("α ∈ ℚ₅, p⁻¹²", r"$\alpha$ $\in$ $\mathbf{Q}$$_{5}$, p$^{-12}$"),
        ("Petrović–Erdős", r"Petrovi\'{c}\textendash{}Erd\H{o}s"),
        ("Łoś, Martí, Nguyễn", r"\L{}o\'{s}, Mart\'{\i}, Nguy$\tilde{\mbox{\^{e}}}$n"),
        ("Tặng", r"T\d{\u{a}}ng"),
        ("Wałęsa", r"Wa\l{}{\fontencoding{T1}\selectfont\k{e}}sa"),
        ("s̄", r"\={s}"),
    ] {
        assert_eq!(Text::from(plain).latex, latex);
    }
}

#[test]
fn an_accent_may_be_stored_apart_from_its_letter() {
    assert_eq!(Text::from("e\u{301}").latex, Text::from("é").latex);
}

#[test]
fn commands_stay_text() {
    assert_eq!(Text::from(r"\input{a} $#").latex, r"\textbackslash{}input\{a\} \$\#");
    assert!(Text::from("数").latex.contains("U+6570"));
    assert_eq!(Text::from("<b> & $b$").to_markup("<i>", "</i>"), "&lt;b&gt; &amp; $b$");
}

#[test]
fn a_long_word_can_break() {
    assert_eq!(
        Text::from("x".repeat(50)).latex.split(r"\allowbreak{}").map(str::len).collect::<Vec<_>>(),
        [20, 20, 10]
    );
}

#[test]
fn only_variables_are_italic() {
    let text = Text::new("prime p ≤ k in Q, le café", r"prime $p\le k$ in $\mathbf{Q}$, le caf\'e");
    assert_eq!(text.to_markup("[", "]"), "prime [p] ≤ [k] in Q, le café");
}

/// The widths are those that TeX gives in cmr10, whose em is 10 points.
#[test]
fn widths_are_estimated_from_above() {
    for (latex, points) in [("Algorithm 5", 53.4), ("WWW", 30.9), (r"\texttt{iiii}", 21.0), ("$a+b$", 21.8)] {
        assert!((points..1.3 * points).contains(&(10.0 * latex_width(latex))), "{latex}");
    }
}
