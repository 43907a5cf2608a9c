//! `expand` for programs: one object, whose lists are written as they are computed.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::{Answer, details};
use crate::failure::Result;

pub fn print(answer: &Answer, output: &mut dyn Write) -> Result {
    let Answer { args, expansion, .. } = answer;
    let (preperiod, period) = answer.outcome().lengths().unzip();
    write!(output, "{{\"p\": {}", expansion.number().prime())?;
    field(output, "algorithm", expansion.algorithm().name())?;
    field(output, "status", answer.outcome().status())?;
    field(output, "preperiod", preperiod)?;
    field(output, "period", period)?;
    if expansion.is_out_of_digits() {
        field(output, "stopped", "precision")?;
    }
    if !args.no_quotients {
        list(output, "quotients", answer.terms().map(|term| term.quotient.to_string()))?;
        if expansion.algorithm().has_numerators() {
            list(output, "numerators", answer.terms().map(|term| term.numerator.to_string()))?;
        }
    }
    if let Some(verdict) = answer.verdict {
        field(output, "verified", verdict.name())?;
    }
    if let Some(holds) = answer.has_real_limit {
        field(output, "real_limit_verified", holds)?;
    }
    if let Some(found) = &answer.u_condition {
        let first = found.first_failure.as_ref();
        let first =
            first.map(|first| json!({ "index": first.index, "order": first.order, "value": first.value.to_string() }));
        let (blocks, regular, failures) = (found.blocks, found.regular_blocks, found.failures);
        field(
            output,
            "u_condition",
            json!({ "blocks": blocks, "regular_blocks": regular, "failures": failures, "first_failure": first }),
        )?;
    }
    if args.steps {
        field(output, "D", details::radicand(expansion)?)?;
        list(output, "steps", details::steps(expansion, answer.row_count())?)?;
    }
    if args.convergents {
        list(output, "convergents", details::convergents(expansion, answer.row_count(), true)?)?;
    }
    field(output, "number", format!("{:#}", expansion.number()))?;
    field(output, "max_steps", expansion.max_steps())?;
    field(output, "converges", answer.converges)?;
    answer.witness.iter().try_for_each(|witness| field(output, "witness", padic_cf_sweep::witness_json(witness)))?;
    args.terms.iter().try_for_each(|count| field(output, "terms", count))?;
    answer.explanation.iter().try_for_each(|explanation| field(output, "explanation", &explanation.json))?;
    field(output, "stalled", answer.stalled)?;
    answer.checked_precision.iter().try_for_each(|precision| field(output, "checked_precision", precision))?;
    Ok(writeln!(output, "}}")?)
}

fn field(output: &mut dyn Write, name: &str, value: impl Serialize) -> io::Result<()> {
    write!(output, ", \"{name}\": ")?;
    Ok(serde_json::to_writer(output, &value)?)
}

fn list(output: &mut dyn Write, name: &str, items: impl Iterator<Item = impl Serialize>) -> io::Result<()> {
    write!(output, ", \"{name}\": [")?;
    for (index, item) in items.enumerate() {
        output.write_all(if index == 0 { b"" } else { b", " })?;
        serde_json::to_writer(&mut *output, &item)?;
    }
    output.write_all(b"]")
}
