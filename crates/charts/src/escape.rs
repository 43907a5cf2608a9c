//! Any text as LaTeX that needs no package.

use std::iter::Peekable;
use std::str::Chars;

use unicode_normalization::UnicodeNormalization;

/// Signs that LaTeX sets as mathematics, each followed by its command.
const SIGNS: &str = r"≤\le ≥\ge ≠\ne ≡\equiv ≈\approx ∼\sim ≪\ll ≫\gg ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot −- ∞\infty
    ∈\in ∉\notin ⊂\subset ⊆\subseteq ∪\cup ∩\cap ∖\setminus ∅\emptyset ∣\mid ∤\not\mid →\to ←\gets ↦\mapsto
    ⇒\Rightarrow ⇔\Leftrightarrow ∀\forall ∃\exists ¬\neg ∧\wedge ∨\vee ∑\sum ∏\prod ∂\partial ⌊\lfloor ⌋\rfloor
    ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle ′' °^\circ †\dagger ℓ\ell ½1/2 ⅓1/3 ¼1/4 ¾3/4
    ℕ\mathbf{N} ℤ\mathbf{Z} ℚ\mathbf{Q} ℝ\mathbf{R} ℂ\mathbf{C} 𝔽\mathbf{F}
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu µ\mu ν\nu
    ξ\xi π\pi ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi
    Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega";
/// The same for running text.
const LETTERS: &str = r"ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ł\l Ł\L ı\i –\textendash —\textemdash …\ldots §\S
    ‘\textquoteleft ’\textquoteright “\textquotedblleft ”\textquotedblright ¡\textexclamdown ¿\textquestiondown
    \\textbackslash ^\textasciicircum ~\textasciitilde <\textless >\textgreater |\textbar";
/// Those that LaTeX's default fonts lack.
const T1_LETTERS: &str = r#"đ\dj Đ\DJ ð\dh Ð\DH þ\th Þ\TH «\guillemotleft »\guillemotright „\quotedblbase"#;
const ACCENTS: &str = "\u{300}\\` \u{301}\\' \u{302}\\^ \u{303}\\~ \u{304}\\= \u{306}\\u \u{307}\\. \u{308}\\\" \
    \u{30a}\\r \u{30b}\\H \u{30c}\\v \u{323}\\d \u{326}\\textcommabelow \u{327}\\c \u{328}\\k \u{331}\\b";
const BELOW: [&str; 5] = [r"\d", r"\textcommabelow", r"\c", r"\k", r"\b"];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁱʲᵏᵐⁿᵖʳᵉ";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₘₙₚ";
/// A longer word may break across lines.
const LONGEST_WORD: usize = 20;

fn command(table: &'static str, sign: char) -> Option<&'static str> {
    table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(sign))
}

pub(crate) fn escape(text: &str) -> String {
    let composed: String = text.nfc().collect();
    let (mut rest, mut latex, mut word_length) = (composed.chars().peekable(), String::new(), 0);
    while let Some(c) = rest.next() {
        word_length = if c == ' ' { 0 } else { word_length + 1 };
        if word_length > LONGEST_WORD {
            (latex, word_length) = (latex + r"\allowbreak{}", 1);
        }
        latex += &mathematics(c, &mut rest).map_or_else(|| letter(c, &mut rest), |formula| format!("${formula}$"));
    }
    latex
}

fn take_while(rest: &mut Peekable<Chars>, is_wanted: impl Fn(char) -> bool) -> String {
    std::iter::from_fn(|| rest.next_if(|&c| is_wanted(c))).take(LONGEST_WORD).collect()
}

fn mathematics(c: char, rest: &mut Peekable<Chars>) -> Option<String> {
    for (script, operator) in [(SUPERSCRIPTS, '^'), (SUBSCRIPTS, '_')] {
        if script.contains(c) {
            let run = format!("{c}{}", take_while(rest, |c| script.contains(c)));
            return Some(format!("{operator}{{{}}}", run.nfkc().collect::<String>().replace('−', "-")));
        }
    }
    let degree = match c {
        '√' => "",
        '∛' => "[3]",
        _ => return command(SIGNS, c).map(Into::into),
    };
    // The bar covers one number or one letter. Anything longer has its brackets.
    let letter = rest.next_if(char::is_ascii_alphabetic).map(String::from);
    Some(match letter.unwrap_or_else(|| take_while(rest, |c| c.is_ascii_digit())) {
        radicand if radicand.is_empty() && degree.is_empty() => r"\surd".into(),
        radicand => format!(r"\sqrt{degree}{{{radicand}}}"),
    })
}

fn letter(c: char, rest: &mut Peekable<Chars>) -> String {
    let written = format!("{c}{}", take_while(rest, |c| command(ACCENTS, c).is_some()));
    accented(&written).unwrap_or_else(|| written.chars().map(symbol).collect())
}

fn in_t1(latex: &str) -> String {
    format!(r"{{\fontencoding{{T1}}\selectfont{latex}}}")
}

fn accented(written: &str) -> Option<String> {
    let mut parts = written.nfd();
    let base = parts.next().filter(|base| base.is_ascii_alphabetic() && written.len() > 1)?;
    let accents = parts.map(|accent| command(ACCENTS, accent)).collect::<Option<Vec<_>>>()?;
    let (below, above): (Vec<&str>, Vec<&str>) = accents.iter().partition(|accent| BELOW.contains(accent));
    let put = |inner: String, accent: &&str| format!("{accent}{{{inner}}}");
    let base = if matches!(base, 'i' | 'j') && !above.is_empty() { format!(r"\{base}") } else { base.into() };
    let mut latex = above.iter().take(1).fold(base, put);
    // TeX stacks accents only in mathematics.
    for accent in above.iter().skip(1) {
        latex = format!(
            r"${}{{\mbox{{{latex}}}}}$",
            command(r"`\grave '\acute ~\tilde =\bar v\check", accent.chars().nth(1)?)?
        );
    }
    let latex = below.iter().fold(latex, put);
    Some(if accents.contains(&r"\k") { in_t1(&latex) } else { latex })
}

fn symbol(c: char) -> String {
    if let Some(name) = command(LETTERS, c) {
        return format!("{name}{{}}");
    }
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        // The braces stop ligatures and optional arguments.
        '-' | '`' | '\'' | '[' | ']' => format!("{{{c}}}"),
        ' '..='~' => c.into(),
        '\u{a0}' => "~".into(),
        _ if c.is_whitespace() => " ".into(),

        _ => match command(T1_LETTERS, c) {
            Some(name) => in_t1(name),
            // LaTeX itself knows the rest of Latin-1, such as © and £.
            None if ('¡'..='¿').contains(&c) => c.into(),
            // pdfLaTeX stops at a character that its fonts lack.
            None => format!(r"\ifdefined\Umathchar\symbol{{{0}}}\else{{[}}U+{0:04X}{{]}}\fi{{}}", u32::from(c)),
        },
    }
}
