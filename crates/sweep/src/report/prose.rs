//! Words with mathematics in them, written once for the screen and for LaTeX.

use num_traits::Signed;
use padic_cf_charts::Text;
use padic_cf_core::{BigInt, BigRational};

/// What a screen shows for each piece of LaTeX that our own formulas use.
const ON_SCREEN: [(&str, &str); 16] = [
    (r"\sqrt", "√"),
    (r"\mathbf{Q}_p", "Qₚ"),
    (r"\mathit", ""),
    (r"\le", "≤"),
    (r"\ge", "≥"),
    (r"\equiv", "≡"),
    (r"\in", "∈"),
    (r"\cdot", "·"),
    (r"\ldots", "…"),
    ("_n", "ₙ"),
    ("-", "−"),
    ("{", ""),
    ("}", ""),
    (r"\lbrace", "{"),
    (r"\rbrace", "}"),
    ("\\", ""),
];

fn on_screen(formula: &str) -> String {
    let Some((base, rest)) = formula.split_once('^') else {
        return ON_SCREEN.iter().fold(formula.to_owned(), |formula, (from, to)| formula.replace(from, to));
    };
    let (exponent, rest) = rest.split_once('}').unwrap_or((rest, ""));
    let raised = |c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹ʲᵏᵐʳᶻ".chars().nth("0123456789jkmrz".find(c)?);
    on_screen(base) + &exponent.chars().filter_map(raised).collect::<String>() + &on_screen(rest)
}

/// `template` is LaTeX of our own, in which each `@` stands for one of `parts`.
pub(super) fn phrase(template: &str, parts: &[&Text]) -> Text {
    debug_assert_eq!(template.matches('@').count(), parts.len(), "{template}");
    let (mut text, nothing) = (Text::default(), Text::default());
    for (piece, part) in template.split('@').zip(parts.iter().copied().chain([&nothing])) {
        let pieces = piece.split('$').zip([false, true].into_iter().cycle());
        text.plain.extend(pieces.map(|(piece, is_formula)| if is_formula { on_screen(piece) } else { piece.into() }));
        text.plain += &part.plain;
        text.latex += &format!("{piece}{}", part.latex);
    }
    text
}

/// A phrase with no parts.
pub(super) fn words(latex: &str) -> Text {
    phrase(latex, &[])
}

pub(super) fn joined(parts: &[Text], separator: &str) -> Text {
    let join = |form: fn(&Text) -> &str| parts.iter().map(form).collect::<Vec<_>>().join(separator);
    Text::new(join(|text| &text.plain), join(|text| &text.latex))
}

/// As in "a, b and c".
pub(super) fn list(items: &[Text]) -> Text {
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => phrase("@ and @", &[&joined(others, ", "), last]),
        _ => joined(items, ""),
    }
}

/// The name of a variable or a parameter, which has only ASCII letters, digits and underscores, in math mode.
pub(super) fn variable(name: &str) -> String {
    match name.split_at_checked(1).map(|(letter, rest)| (letter, rest.trim_start_matches('_'))) {
        _ if name.len() == 1 => name.into(),
        Some((letter, index)) if index.parse::<u32>().is_ok() => format!("{letter}_{{{index}}}"),
        _ => format!(r"\mathit{{{}}}", name.replace('_', r"\_")),
    }
}

/// An integer in math mode: `10^{30}+7` if it is near a round one, and with its middle left out if it is very long.
pub(super) fn integer(value: &BigInt) -> String {
    let (digits, sign) = (value.magnitude().to_string(), if value.is_negative() { "-" } else { "" });
    if let Some(zeros) = digits.find("00000").filter(|&zeros| zeros <= 4) {
        let (head, tail) = (&digits[..zeros], digits[zeros..].trim_start_matches('0'));
        if tail.len() <= 6 && (tail.is_empty() || digits.len() > 9) {
            let factor = if head == "1" { String::new() } else { format!(r"{head}\cdot") };
            let rest =
                if tail.is_empty() { String::new() } else { format!("{}{tail}", if sign == "-" { "-" } else { "+" }) };
            return format!("{sign}{factor}10^{{{}}}{rest}", digits.len() - zeros);
        }
    }
    match digits.len() {
        ..=20 => value.to_string(),
        length => format!(r"{sign}{}\ldots{}", &digits[..8], &digits[length - 8..]),
    }
}

pub(super) fn rational(value: &BigRational) -> String {
    let bracketed =
        |n| Some(integer(n)).filter(|text| !text.contains('^')).unwrap_or_else(|| format!("({})", integer(n)));
    if value.is_integer() {
        integer(value.numer())
    } else {
        format!("{}/{}", bracketed(value.numer()), bracketed(value.denom()))
    }
}

#[test]
fn a_screen_gets_the_signs_of_a_formula() {
    assert_eq!(
        words(r"pre-period $k \in \lbrace-2\cdot10^{30}+7\rbrace$, $p^{j}$").plain,
        "pre-period k ∈ {−2·10³⁰+7}, pʲ"
    );
}

#[test]
fn a_long_integer_is_written_by_its_round_part() {
    for (value, latex) in [
        ("30000", "30000"),
        ("1000003", "1000003"),
        ("2000000000", r"2\cdot10^{9}"),
        ("-1000000007", "-10^{9}-7"),
        ("1234567890123456789012345", r"12345678\ldots89012345"),
    ] {
        assert_eq!(integer(&value.parse().unwrap()), latex);
    }
}
