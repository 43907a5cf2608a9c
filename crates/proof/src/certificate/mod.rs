//! A Python script that checks one expansion from the definitions, so that a referee need not trust this program.
//!
//! `template.py` defines every floor function and every check. A certificate keeps only those that it uses.

use padic_cf_core::{Algorithm, BigInt, Error, Expansion, Number, Outcome, Result, Witness};
use serde_json::json;

const TEMPLATE: &str = include_str!("template.py");

/// What stands between two definitions of the template.
const GAP: &str = "\n\n\n";

/// The certificate of a finite, periodic or aperiodic expansion of a rational or a quadratic.
pub fn certificate(expansion: &Expansion) -> Result<String> {
    let refusal = match (expansion.number().degree(), expansion.outcome()) {
        (0 | 3.., _) => Some("a certificate covers rationals and quadratics only, and this number is neither"),
        _ if expansion.algorithm().is_code() => Some("a certificate cannot hold code; write the rule as a formula"),
        (_, Outcome::Undecided) => Some("an undecided expansion proves nothing to certify; raise --max-steps"),
        _ => None,
    };
    refusal.map_or_else(|| script(expansion), |refusal| Err(Error::Unsupported(refusal)))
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

fn script(expansion: &Expansion) -> Result<String> {
    let (algorithm, status) = (expansion.algorithm(), expansion.outcome().status());
    let number = format!("{:#}", expansion.number());
    let has_numerators = if algorithm.has_numerators() { "True" } else { "False" };
    let script = TEMPLATE
        .replace("\r\n", "\n")
        .replace("int(\"@LEADING_DIGIT@\")", &leading_digit(&number, expansion.number())?.to_string())
        .replace("ALGORITHM = Cycle()", &format!("ALGORITHM = {}", definition(algorithm)))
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

fn definition(algorithm: &Algorithm) -> String {
    if let Some(formulas) = algorithm.formulas_in_python() {
        return format!(
            "Cycle(\n{})",
            formulas.iter().map(|formula| format!("    lambda x: {formula},\n")).collect::<String>()
        );
    }
    if algorithm.definition() == "universal" {
        return "Universal()".into();
    }
    let floors: Vec<_> = algorithm.cycle().iter().map(ToString::to_string).collect();
    let opening = Some(algorithm.floor_at(0)).filter(|&first| first != algorithm.cycle()[0]);
    format!("Cycle({}{})", floors.join(", "), opening.map(|floor| format!(", opening={floor}")).unwrap_or_default())
}

/// Drops each function and class that nothing which is kept refers to.
fn without_unused(script: &str) -> String {
    let defined = |block: &str| {
        let rest = block.strip_prefix("def ").or(block.strip_prefix("class "))?;
        rest.split(['(', ':']).next().map(str::to_owned)
    };
    // Prose, and the claim's keys, stand in quotes.
    let refers = |block: &str, name: &str| {
        let code = block.split('"').step_by(2).collect::<Vec<_>>().join(" ");
        code.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
    };
    let mut blocks: Vec<_> = script.split(GAP).collect();
    let is_unused = |block: &str, blocks: &[&str]| {
        defined(block).is_some_and(|name| !blocks.iter().any(|other| *other != block && refers(other, &name)))
    };
    while let Some(index) = blocks.iter().position(|block| is_unused(block, &blocks)) {
        blocks.remove(index);
    }
    blocks.join(GAP)
}
