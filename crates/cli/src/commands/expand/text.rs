//! `expand` for people, and for pasting. Outside plain text, all but the fraction is a comment.

use std::io::{self, Write};

use padic_cf_core::{Notation, Outcome, UCondition, Verdict, Witness};

use super::{Answer, details};
use crate::failure::Result;
use crate::grid;

pub fn print(answer: &Answer, notation: Notation, comment: &str, output: &mut dyn Write) -> Result {
    let Answer { args, expansion, .. } = answer;
    match answer.listed() {
        _ if args.no_quotients => {}
        Some(merged) => writeln!(output, "{}", merged.display(notation))?,
        None => writeln!(output, "{}", expansion.display(notation))?,
    }
    let output = &mut Commented { output, comment, is_at_line_start: true };
    if notation == Notation::Text
        || args.no_quotients
        || answer.converges == Some(false)
        || expansion.is_out_of_digits()
    {
        let merged = if args.merge_zeros { ", zeros merged" } else { "" };
        writeln!(
            output,
            "{} in Q_{}{merged}: {}",
            expansion.algorithm(),
            expansion.number().prime(),
            describe_outcome(answer)
        )?;
    }
    if let Some(Witness::RealSigns { step, P, Q, D }) = &answer.witness {
        let conjugates = if *D < 0.into() { "no real conjugate" } else { "two negative real conjugates" };
        writeln!(output, "witness: alpha_{step} = ({P} + sqrt({D}))/({Q}) has {conjugates}")?;
    }
    answer
        .explanation
        .iter()
        .flat_map(|explanation| &explanation.lines)
        .try_for_each(|line| writeln!(output, "{line}"))?;
    if let Some(verdict) = answer.verdict {
        writeln!(output, "{}", describe_verdict(verdict))?;
    }
    if let Some(holds) = answer.has_real_limit {
        let sentence = ["not verified in R: it does not tend to the number", "verified in R: it tends to the number"];
        writeln!(output, "{}", sentence[usize::from(holds)])?;
    }
    if let Some(condition) = &answer.u_condition {
        writeln!(output, "{}", describe_condition(condition))?;
    }
    let valuation = |value: Option<i64>| value.map_or("inf".into(), |value| value.to_string());
    if args.steps && expansion.number().degree() == 0 {
        writeln!(output)?;
        let cells = |row: details::StepRow| {
            vec![
                row.n.to_string(),
                row.floor,
                row.b,
                row.v_alpha.map_or("?".into(), |v| v.to_string()),
                valuation(row.v_b),
            ]
        };
        grid::print(
            output,
            &["n", "floor", "b", "v(alpha)", "v(b)"],
            "rlrrr",
            details::steps(expansion, answer.row_count())?.map(cells),
        )?;
    } else if args.steps {
        match (details::radicand(expansion)?, expansion.number().degree()) {
            (Some(radicand), _) => writeln!(output, "\nalpha = (P + sqrt({radicand}))/Q")?,
            (None, 1) => writeln!(output, "\nalpha = P/Q")?,
            (None, _) => writeln!(output, "\ntrace(alpha) = P/Q")?,
        }
        let cells = |row: details::StepRow| {
            let [p, q] = [row.p, row.q].map(Option::unwrap_or_default);
            vec![row.n.to_string(), row.floor, row.b, p, q, valuation(row.v_alpha), valuation(row.v_b)]
        };
        grid::print(
            output,
            &["n", "floor", "b", "P", "Q", "v(alpha)", "v(b)"],
            "rlrrrrr",
            details::steps(expansion, answer.row_count())?.map(cells),
        )?;
    }
    if args.convergents {
        writeln!(output)?;
        let cells = |row: details::ConvergentRow| match row.real.zip(row.value) {
            Some((real, value)) => {
                let at_least = expansion.number().known_below().filter(|_| row.v_error.is_none());
                let error = at_least.map_or(valuation(row.v_error), |k| format!(">={k}"));
                vec![
                    row.n.to_string(),
                    error,
                    real,
                    value,
                    row.exponent.unwrap_or_default(),
                    row.norm.unwrap_or_default(),
                ]
            }
            None => vec![
                row.n.to_string(),
                String::new(),
                String::new(),
                "B = 0".into(),
                String::new(),
                row.norm.unwrap_or_default(),
            ],
        };
        grid::print(
            output,
            &["n", "v(error)", "real value", "A/B", "exponent", "norm"],
            "rrrlrl",
            details::convergents(expansion, answer.row_count(), false)?.map(cells),
        )?;
    }
    Ok(())
}

pub fn describe_outcome(answer: &Answer) -> String {
    let (outcome, expansion) = (answer.outcome(), &answer.expansion);
    match outcome {
        Outcome::Undecided if expansion.is_out_of_digits() => {
            format!("{outcome}: the digits ran out after {} quotient(s)", expansion.term_count())
        }
        Outcome::Undecided => format!("{outcome}: no end or period within {} steps", expansion.max_steps()),
        Outcome::Aperiodic => format!("{outcome}: real signs rule a period out"),
        _ if answer.converges == Some(false) => format!("{outcome}, but it does not converge"),
        _ => outcome.to_string(),
    }
}

fn describe_verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Exact => "verified: it evaluates to exactly the number",
        Verdict::Prefix => "verified as far as it goes: these quotients approach the number as fast as they must",
        Verdict::Divergent => "not verified: this periodic fraction does not converge",
        _ => "not verified: it evaluates to another number",
    }
}

fn describe_condition(UCondition { blocks, regular_blocks, failures, first_failure, .. }: &UCondition) -> String {
    let scope = format!("{regular_blocks} blocks that have the valuations it assumes, of {blocks} in all");
    match first_failure {
        Some(first) => format!(
            "U-condition: fails first at index {0}, where U_{0}^({1}) = {2} is not a unit; it fails in {failures} of the {scope}",
            first.index, first.order, first.value
        ),
        None => format!("U-condition: holds in the {scope}"),
    }
}

/// Starts every line with a comment mark.
struct Commented<'a> {
    output: &'a mut dyn Write,
    comment: &'a str,
    is_at_line_start: bool,
}

impl Write for Commented<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.comment.is_empty() {
            return self.output.write(bytes);
        }
        for part in bytes.split_inclusive(|&byte| byte == b'\n') {
            if std::mem::replace(&mut self.is_at_line_start, part.ends_with(b"\n")) {
                self.output.write_all(self.comment.as_bytes())?;
            }
            self.output.write_all(part)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
