//! The tables of steps and of convergents.

use padic_cf_core::{Expansion, NumberKind, Result};

use super::Answer;
use super::details::{self, ConvergentRow, StepRow};
use crate::table::{Column, Table, mathematics};

pub fn requested<'a>(answer: &'a Answer) -> Result<Vec<Table<'a>>> {
    let (expansion, count) = (&answer.expansion, answer.row_count());
    let steps = answer.args.steps.then(|| steps(expansion, count));
    steps.into_iter().chain(answer.args.convergents.then(|| convergents(expansion, count))).collect()
}

fn valuation(value: Option<i64>) -> String {
    value.map_or("inf".into(), |value| value.to_string())
}

/// The expansion in words, for a caption.
fn subject(expansion: &Expansion) -> String {
    let (number, algorithm) = (expansion.number(), expansion.algorithm());
    let name = padic_cf_sweep::algorithm_name(algorithm);
    format!(r"$\alpha = {}$ in $\mathbf{{Q}}_{{{}}}$ under {name}", mathematics(&number.to_string()), number.prime())
}

fn steps(expansion: &Expansion, count: u64) -> Result<Table<'_>> {
    let has_state = expansion.number().is_algebraic();
    let state = match (details::radicand(expansion)?, expansion.number().kind()) {
        (Some(radicand), _) => {
            let root = mathematics(&format!("sqrt({radicand})"));
            Some((format!("alpha = (P + sqrt({radicand}))/Q"), format!(r"\alpha_n = (P_n + {root})/Q_n")))
        }
        (None, NumberKind::Disc | NumberKind::Series) => None,
        (None, NumberKind::Rational) => Some(("alpha = P/Q".into(), r"\alpha_n = P_n/Q_n".into())),
        (None, _) => Some(("trace(alpha) = P/Q".into(), r"\mathrm{Tr}(\alpha_n) = P_n/Q_n".into())),
    };
    let (heading, meaning) = state.unzip();
    let meaning = meaning.map(|meaning| format!(", where ${meaning}$")).unwrap_or_default();
    let mut columns = vec![Column::right("n", "$n$"), Column::left("floor", "floor"), Column::right("b", "$b_n$")];
    columns.extend([Column::right("P", "$P_n$"), Column::right("Q", "$Q_n$")].into_iter().filter(|_| has_state));
    columns.extend([Column::right("v(alpha)", r"$v_p(\alpha_n)$"), Column::right("v(b)", "$v_p(b_n)$")]);
    let cells = move |StepRow { n, floor, b, p, q, v_alpha, v_b }| {
        let v_alpha = if has_state || v_alpha.is_some() { valuation(v_alpha) } else { "?".into() };
        [n.to_string(), floor, b].into_iter().chain(p).chain(q).chain([v_alpha, valuation(v_b)]).collect()
    };
    Ok(Table {
        heading: Some(heading.map(|heading| format!("\n{heading}")).unwrap_or_default()),
        caption: format!("The first steps for {}{meaning}.", subject(expansion)),
        columns,
        rows: Box::new(details::steps(expansion, count)?.map(cells)),
    })
}

fn convergents(expansion: &Expansion, count: u64) -> Result<Table<'_>> {
    let (number, has_equations) = (expansion.number(), expansion.number().integer_square().is_some());
    let mut columns = vec![
        Column::right("n", "$n$"),
        Column::right("v(error)", r"$v_p(\alpha - A_n/B_n)$"),
        Column::right("real value", "real value"),
        Column::left("A/B", "$A_n/B_n$"),
        Column::right("exponent", "exponent"),
        Column::left("norm", r"$N(A_n - B_n\alpha)$"),
    ];
    columns.extend(has_equations.then(|| Column::left("equation", "equation")));
    let cells = move |ConvergentRow { n, value, v_error, real, norm, exponent, equation, .. }| {
        let error = match number.known_below() {
            _ if value.is_none() => String::new(),
            Some(known) if v_error.is_none() => format!(">={known}"),
            _ => valuation(v_error),
        };
        let [real, exponent, norm, equation] = [real, exponent, norm, equation].map(Option::unwrap_or_default);
        let cells = [n.to_string(), error, real, value.unwrap_or("B = 0".into()), exponent, norm];
        cells.into_iter().chain(has_equations.then_some(equation)).collect()
    };
    Ok(Table {
        heading: Some(String::new()),
        caption: format!("The first convergents of {}.", subject(expansion)),
        columns,
        rows: Box::new(details::convergents(expansion, count, false)?.map(cells)),
    })
}
