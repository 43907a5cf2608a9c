//! `--explain`: what is known of an expansion, in a few lines and as JSON.

use padic_cf_core::{Expansion, NumberKind, Outcome, PeriodFacts, Result, decimal};
use serde_json::{Value, json};

const REAL_PLACES: u8 = 12;

/// A longer number is only described in the text. JSON has it whole.
const LONGEST_SHOWN: usize = 150;

pub struct Explanation {
    pub lines: Vec<String>,
    pub json: Value,
}

pub fn explain(expansion: &Expansion) -> Result<Explanation> {
    if let Some(facts) = expansion.period_facts()? {
        return Ok(of_period(expansion, &facts));
    }
    if let Some(theorem) = expansion.theorem().filter(|_| expansion.outcome() == Outcome::Undecided) {
        let ending = if expansion.number().to_rational().is_some() { "an end" } else { "a period" };
        let line = format!("a higher cap will show {ending}; the theorem that says so is {theorem}");
        return Ok(Explanation { lines: vec![line], json: json!({ "theorem": theorem }) });
    }
    let line = match (expansion.outcome(), expansion.number().kind()) {
        (Outcome::Finite { .. }, _) => "the last convergent is the number itself",
        (Outcome::Aperiodic, _) => {
            "proved: the quotients after the first are positive, so a periodic tail would converge in R to a positive \
             conjugate, and the witness has none (for ruban: Capuano, Veneziano and Zannier, Theorem 6.5)"
        }
        (_, NumberKind::Quadratic) => return of_open_quadratic(expansion),
        (_, NumberKind::Rational) => "a higher cap may show an end or a period",
        (_, NumberKind::Disc | NumberKind::Series) => "digits alone can show neither an end nor a period",
        (_, NumberKind::Higher) => "proved: no periodic fraction converges to a number of degree above 2",
    };
    Ok(Explanation { lines: vec![line.into()], json: json!({}) })
}

fn of_period(expansion: &Expansion, facts: &PeriodFacts) -> Explanation {
    let PeriodFacts { matrix, unit, is_palindromic, fixes_start, .. } = facts;
    let matrix = matrix.each_ref().map(|row| row.each_ref().map(ToString::to_string));
    let (unit, p) = (fixes_start.then(|| unit.to_string()), expansion.number().prime());
    let shown = |text: String| match text.len() {
        ..=LONGEST_SHOWN => text,
        length => format!("{length} characters long; --format json has it"),
    };
    let ([[a, b], [c, d]], is_pure) = (&matrix, matches!(expansion.outcome(), Outcome::Periodic { preperiod: 0, .. }));
    let not = |holds: bool| if holds { "" } else { "not " };
    let lines = vec![
        format!("matrix of the period: {}", shown(format!("[{a}, {b}; {c}, {d}]"))),
        match unit.clone() {
            Some(unit) => format!("its eigenvalue, a unit apart from the primes above {p}: {}", shown(unit)),
            None => "it does not fix the complete quotient, so it yields no unit".into(),
        },
        format!("the expansion is {}purely periodic", not(is_pure)),
        format!("the period is {0}palindromic: read backwards, it is {0}a rotation of itself", not(*is_palindromic)),
    ];
    Explanation {
        lines,
        json: json!({ "matrix": matrix, "unit": unit, "pure": is_pure, "palindromic": is_palindromic }),
    }
}

fn of_open_quadratic(expansion: &Expansion) -> Result<Explanation> {
    let bits = expansion.state_bits(|| false)?.map(|(_, last)| last);
    let growth = expansion.growth(|| false)?;
    let convergent = expansion.last_convergent(REAL_PLACES, || false)?;
    let conjugates = expansion.number().real_conjugates(REAL_PLACES);
    let mut lines = vec!["what follows is evidence, and not proof".to_owned()];
    if let Some((bits, growth)) = bits.zip(growth.as_ref()) {
        let (step, growth) = (expansion.max_steps(), decimal(growth, 2));
        lines.push(format!(
            "Q has {bits} bits at step {step}, and has gained {growth} bits a step; a period would keep it bounded"
        ));
    }
    lines.extend(convergent.as_ref().map(|convergent| format!("the last convergent is {convergent} in R")));
    lines.push(match &conjugates {
        Some([larger, smaller]) => {
            format!("the real conjugates are {larger} and {smaller}; a period that converges would tend to one")
        }
        None => "the conjugates are not real, so under a period the convergents would have no limit in R".into(),
    });
    lines.push(
        "a period may still come: under alg5, sqrt(354) in Q_29 shows such signs, and repeats from step 9157".into(),
    );
    let growth = growth.map(|growth| decimal(&growth, 4));
    Ok(Explanation {
        lines,
        json: json!({ "Q_bits": bits, "growth": growth, "last_convergent": convergent, "real_conjugates": conjugates }),
    })
}
