//! What a reader of a paper sees an algorithm called.

use padic_cf_charts::Text;
use padic_cf_core::{Algorithm, AlgorithmKind};

use super::prose::phrase;

/// The numbered ones are Wang and Deng's.
const IN_THE_LITERATURE: [(&str, &str); 12] = [
    ("browkin1", "Browkin I"),
    ("browkin2", "Browkin II"),
    ("browkin4", "Browkin IV"),
    ("murru", "Murru–Romeo"),
    ("alg4", "Algorithm 4"),
    ("alg5", "Algorithm 5"),
    ("alg6", "Algorithm 6"),
    ("ruban", "Ruban"),
    ("schneider", "Schneider"),
    ("yasutomi", "Yasutomi"),
    ("mrs1", "Murru–Romeo–Santilli 1"),
    ("mrs2", "Murru–Romeo–Santilli 2"),
];

/// Users' text as LaTeX for running text. It needs no package.
pub fn latex_text(text: &str) -> String {
    Text::from(text).latex
}

/// An algorithm's name in the literature, as LaTeX for running text. That of a rule is its formula, however long.
pub fn algorithm_name(algorithm: &Algorithm) -> String {
    name_of(algorithm).latex
}

pub(super) fn name_of(algorithm: &Algorithm) -> Text {
    let name = algorithm.name();
    match (algorithm.kind(), name.split_once(':')) {
        (AlgorithmKind::Formulas(formulas), _) => phrase("rule @", &[&Text::code(&formulas.join("; "))]),
        (AlgorithmKind::Floors { .. }, Some(("rstep", length))) => format!("{length}-step").into(),
        (AlgorithmKind::Floors { .. }, Some((_, floors))) => {
            let latex = floors.split(',').map(floor).collect::<Vec<_>>().join(", ");
            Text::new(format!("cycle ({})", floors.replace(',', ", ")), format!("cycle ({latex})"))
        }
        (AlgorithmKind::Floors { .. }, None) => {
            IN_THE_LITERATURE.iter().find(|entry| entry.0 == name).map_or(name, |entry| entry.1).into()
        }
        (AlgorithmKind::Code | AlgorithmKind::Universal, _) => name.into(),
    }
}

fn floor(name: &str) -> String {
    match name {
        "s" | "t" | "u" => format!("${name}$"),
        "sbar" | "tbar" => format!(r"$\bar{{{}}}$", &name[..1]),
        "s1" | "t1" => format!("${}_1$", &name[..1]),
        _ => Text::code(name).latex,
    }
}
