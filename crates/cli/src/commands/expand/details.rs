//! The rows of the step table and of the convergents, for text and JSON alike.

use padic_cf_core::{BigInt, BigRational, Convergent, Expansion, Number, Result, Steps, decimal};

const REAL_PLACES: u8 = 12;
const EXPONENT_PLACES: u8 = 4;

#[derive(serde::Serialize)]
pub struct StepRow {
    pub n: u64,
    pub floor: String,
    pub b: String,
    /// P and Q are `None` for a number known by its digits.
    #[serde(rename = "P")]
    pub p: Option<String>,
    #[serde(rename = "Q")]
    pub q: Option<String>,
    /// Valuations are `None` for zero.
    pub v_alpha: Option<i64>,
    pub v_b: Option<i64>,
}

pub fn steps(expansion: &Expansion, count: u64) -> Result<impl Iterator<Item = StepRow>> {
    let steps = Steps::new(expansion.number(), expansion.algorithm())?;
    let has_state = expansion.number().is_algebraic();
    Ok(steps.take(count as usize).map(move |step| StepRow {
        n: step.index,
        floor: step.floor.to_string(),
        b: step.term.quotient.to_string(),
        p: has_state.then(|| step.p.to_string()),
        q: has_state.then(|| step.q.to_string()),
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
    pub a: Option<String>,
    #[serde(rename = "B")]
    pub b: Option<String>,
    /// These three and the exponent are `None` if B is zero, and `v_error` also if the convergent is the number.
    pub value: Option<String>,
    pub v_error: Option<i64>,
    pub real: Option<String>,
    /// That of A − Bα, unless α is known only by its digits.
    pub norm: Option<String>,
    pub exponent: Option<String>,
    /// x² − Dy² = ±pᵏ, for the convergent x/y of √D.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equation: Option<String>,
}

fn equation(convergent: &Convergent, norm: &BigRational, number: &Number) -> Option<String> {
    // The norm in lowest terms differs from this one by a power of p, so most rows need no more work.
    let prime = number.prime();
    let power = BigInt::from(prime.get()).pow(prime.valuation(norm)?.max(0).try_into().ok()?);
    let (radicand, right) = (norm.numer().magnitude() == power.magnitude()).then(|| convergent.pell(number))??;
    let (x, y) = convergent.value()?.into_raw();
    let sign = if right < BigInt::ZERO { "-" } else { "" };
    let power = match prime.valuation(&right.into())? {
        0 => "1".into(),
        1 => prime.to_string(),
        k => format!("{prime}^{k}"),
    };
    let operator = if radicand < BigInt::ZERO { '+' } else { '-' };
    Some(format!("{}^2 {operator} {}*{y}^2 = {sign}{power}", x.magnitude(), radicand.magnitude()))
}

/// Writing the digits is nearly all of the cost, so A and B are written only on request.
pub fn convergents(expansion: &Expansion, count: u64, with_parts: bool) -> Result<impl Iterator<Item = ConvergentRow>> {
    Ok((0..).zip(expansion.approximations_up_to(count)?).map(move |(n, (convergent, v_error))| {
        let (value, norm) = (convergent.value(), convergent.norm(expansion.number()));
        ConvergentRow {
            n,
            a: with_parts.then(|| convergent.numerator().to_string()),
            b: with_parts.then(|| convergent.denominator().to_string()),
            v_error,
            equation: norm.as_ref().and_then(|norm| equation(&convergent, norm, expansion.number())),
            norm: norm.map(|norm| norm.to_string()),
            exponent: v_error.and_then(|v| convergent.exponent(v, EXPONENT_PLACES)),
            real: value.as_ref().map(|value| decimal(value, REAL_PLACES)),
            value: value.map(|value| value.to_string()),
        }
    }))
}
