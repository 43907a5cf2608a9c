//! The rows of the step table and of the convergents, for text and JSON alike.

use padic_cf_core::{Expansion, Result, Steps, decimal};

const REAL_PLACES: u8 = 12;

#[derive(serde::Serialize)]
pub struct StepRow {
    pub n: u64,
    pub floor: String,
    pub b: String,
    #[serde(rename = "P")]
    pub p: String,
    #[serde(rename = "Q")]
    pub q: String,
    /// Valuations are `None` for zero.
    pub v_alpha: Option<i64>,
    pub v_b: Option<i64>,
}

pub fn steps(expansion: &Expansion) -> Result<impl Iterator<Item = StepRow>> {
    let steps = Steps::new(expansion.number(), expansion.algorithm())?;
    Ok(steps.take(expansion.term_count() as usize).map(|step| StepRow {
        n: step.index,
        floor: step.floor.to_string(),
        b: step.term.quotient.to_string(),
        p: step.p.to_string(),
        q: step.q.to_string(),
        v_alpha: step.valuation,
        v_b: expansion.number().prime().valuation(&step.term.quotient),
    }))
}

/// The D of the step table.
pub fn radicand(expansion: &Expansion) -> Result<Option<String>> {
    Ok(Steps::new(expansion.number(), expansion.algorithm())?.radicand().map(|radicand| radicand.to_string()))
}

#[derive(serde::Serialize)]
pub struct ConvergentRow {
    pub n: u64,
    #[serde(rename = "A")]
    pub a: String,
    #[serde(rename = "B")]
    pub b: String,
    /// The last three are `None` if B is zero, and `v_error` also if the convergent is the number.
    pub value: Option<String>,
    pub v_error: Option<i64>,
    pub real: Option<String>,
}

pub fn convergents(expansion: &Expansion) -> impl Iterator<Item = ConvergentRow> {
    (0..).zip(expansion.terms().convergents()).map(|(n, convergent)| {
        let value = convergent.value();
        ConvergentRow {
            n,
            a: convergent.numerator().to_string(),
            b: convergent.denominator().to_string(),
            v_error: value.as_ref().and_then(|value| expansion.number().agreement(value).ok()?),
            real: value.as_ref().map(|value| decimal(value, REAL_PLACES)),
            value: value.map(|value| value.to_string()),
        }
    })
}
