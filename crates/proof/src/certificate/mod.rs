//! A Python script that checks one expansion from the definitions, so that a referee need not trust this program.
//!
//! `template.py` defines every floor function and every check. A certificate keeps only those that it uses.

mod python;

use std::collections::HashMap;

use padic_cf_core::{
    Algorithm, AlgorithmKind, BigInt, Error, Expansion, Formula, Number, NumberKind, Outcome, Prime, Result, Witness,
};
use serde_json::json;

use self::python::Functions;

const TEMPLATE: &str = include_str!("template.py");

/// What stands between two definitions of the template.
const GAP: &str = "\n\n\n";

/// The certificate of a finite, periodic or aperiodic expansion of a rational or a quadratic.
pub fn certificate(expansion: &Expansion) -> Result<String> {
    if !matches!(expansion.number().kind(), NumberKind::Rational | NumberKind::Quadratic) {
        return Err(Error::Unsupported(
            "a certificate covers rationals and quadratics only, and this number is neither",
        ));
    }
    let definition = definition(expansion.algorithm())?;
    if expansion.outcome() == Outcome::Undecided {
        return Err(Error::Unsupported("an undecided expansion proves nothing to certify; raise --max-steps"));
    }
    script(expansion, &definition)
}

/// The `witness` in the JSON of `expand`.
#[doc(hidden)]
pub fn witness_json(witness: &Witness) -> serde_json::Value {
    match witness {
        Witness::RealSigns { step, P, Q, D } => {
            json!({ "step": step, "P": P.to_string(), "Q": Q.to_string(), "D": D.to_string() })
        }
        _ => serde_json::Value::Null,
    }
}

fn script(expansion: &Expansion, definition: &str) -> Result<String> {
    let (algorithm, status) = (expansion.algorithm(), expansion.outcome().status());
    let number = format!("{:#}", expansion.number());
    let has_numerators = if algorithm.has_numerators() { "True" } else { "False" };
    let script = TEMPLATE
        .replace("\r\n", "\n")
        .replace("int(\"@LEADING_DIGIT@\")", &leading_digit(&number, expansion.number())?.to_string())
        .replace("ALGORITHM = Cycle()", definition)
        .replace("HAS_NUMERATORS = False", &format!("HAS_NUMERATORS = {has_numerators}"))
        .replace("\ncheck_finite()", &format!("\ncheck_{status}()"))
        .replace("@STATUS@", status);
    let script = without_unused(&script).replace("r\"@NAME@\"", &json!(algorithm.name()).to_string());
    Ok(script.replace("@CLAIM@", &claim(expansion, number)?))
}

/// With a line for each key, and long lists wrapped.
fn claim(expansion: &Expansion, number: String) -> Result<String> {
    let (outcome, witness) = (expansion.outcome(), expansion.witness().as_ref().map(witness_json));
    let count = witness.as_ref().and_then(|witness| witness["step"].as_u64()).unwrap_or(expansion.term_count());
    let terms: Vec<_> = expansion.terms().take(count as usize).collect();
    let list = |items: Vec<String>| {
        let lines: Vec<_> = items.chunks(10).map(|line| format!("\"{}\"", line.join("\", \""))).collect();
        format!("[{}]", lines.join(",\n  "))
    };
    let (preperiod, period) = outcome.lengths().unzip();
    let fields = [
        ("number", json!(number)),
        ("p", json!(expansion.number().prime().get())),
        ("algorithm", json!(expansion.algorithm().name())),
        ("max_steps", json!(expansion.max_steps())),
        ("status", json!(outcome.status())),
        ("preperiod", json!(preperiod)),
        ("period", json!(period)),
        ("converges", json!(expansion.converges(|| false)?)),
    ];
    let fields = fields.into_iter().chain(witness.map(|witness| ("witness", witness)));
    let mut lines: Vec<_> = fields.map(|(key, value)| format!("\"{key}\": {value}")).collect();
    lines.push(format!("\"quotients\": {}", list(terms.iter().map(|term| term.quotient.to_string()).collect())));
    if expansion.algorithm().has_numerators() {
        lines.push(format!("\"numerators\": {}", list(terms.iter().map(|term| term.numerator.to_string()).collect())));
    }
    Ok(format!("{{{}}}", lines.join(",\n ")))
}

/// That of the radical in the number's text, or 0 if it has none.
fn leading_digit(text: &str, number: &Number) -> Result<BigInt> {
    let radicand = text.split_once("sqrt(").and_then(|(_, rest)| rest.split(')').next());
    let root = Number::parse(&format!("sqrt({})", radicand.unwrap_or("0")), number.prime())?;
    let valuation = root.valuation().unwrap_or(0);
    Ok(root.truncate(valuation + 1).to_integer() / BigInt::from(number.prime().get()).pow(valuation as u32))
}

/// The Python that defines `ALGORITHM`.
fn definition(algorithm: &Algorithm) -> Result<String> {
    let mut functions = Functions::default();
    let value = match algorithm.kind() {
        AlgorithmKind::Floors { opening, cycle } => {
            let floors = cycle.iter().map(ToString::to_string).chain(opening.map(|floor| format!("opening={floor}")));
            format!("Cycle({})", floors.collect::<Vec<_>>().join(", "))
        }
        AlgorithmKind::Formulas(texts) => {
            let names = texts.iter().map(|text| Ok(functions.define(Formula::parse(text)?.tree())));
            format!("Cycle({})", names.collect::<Result<Vec<_>>>()?.join(", "))
        }
        AlgorithmKind::Universal => "Universal()".into(),
        AlgorithmKind::Code => {
            return Err(Error::Unsupported("a certificate cannot hold code; write the rule as a formula"));
        }
    };
    let is_odd_only = algorithm.check_prime(&Prime::new(2)?).is_err();
    let guard = if is_odd_only { "need(p != 2, \"the algorithm is not defined for p = 2\")\n" } else { "" };
    functions.definitions.push(format!("{guard}ALGORITHM = {value}"));
    Ok(functions.definitions.join(GAP))
}

/// Drops each function and class that the script's statements do not need, directly or through another.
fn without_unused(script: &str) -> String {
    fn defined(block: &str) -> Option<&str> {
        block.strip_prefix("def ").or(block.strip_prefix("class "))?.split(['(', ':']).next()
    }
    let mut unused: HashMap<_, _> = script.split(GAP).filter_map(|block| Some((defined(block)?, block))).collect();
    let mut needed: Vec<_> = script.split(GAP).filter(|block| defined(block).is_none()).collect();
    while let Some(block) = needed.pop() {
        // Prose, and the claim's keys, stand in quotes.
        let words = block.split('"').step_by(2).flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && c != '_'));
        needed.extend(words.filter_map(|word| unused.remove(word)));
    }
    let is_kept = |block: &&str| defined(block).is_none_or(|name| !unused.contains_key(name));
    script.split(GAP).filter(is_kept).collect::<Vec<_>>().join(GAP)
}
