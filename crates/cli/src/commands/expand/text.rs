//! `expand` for people, and for pasting. Outside plain text, all but the fraction and LaTeX's tables is a comment.

use std::io::{self, Write};

use padic_cf_core::{Notation, Outcome, UCondition, Verdict, Witness};

use super::{Answer, tables};
use crate::failure::Result;

pub fn print(answer: &Answer, notation: Notation, comment: &str, output: &mut dyn Write) -> Result {
    let Answer { args, expansion, .. } = answer;
    let has_latex_tables = notation == Notation::LatexDocument && (args.steps || args.convergents);
    if !args.no_quotients {
        // Tables stand in text, so the formula beside them brings its own mathematics mode.
        let [open, close] = if has_latex_tables { [r"\begin{flushleft}$", r"$\end{flushleft}"] } else { [""; 2] };
        writeln!(output, "{open}{}{close}", answer.written(notation))?;
    }
    let output = &mut Commented { output, comment, is_at_line_start: true };
    if notation == Notation::Text
        || args.no_quotients
        || answer.converges == Some(false)
        || answer.stalled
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
    if let Some(verdict) = describe_verdict(answer) {
        writeln!(output, "{verdict}")?;
    }
    if let Some(holds) = answer.has_real_limit {
        let sentence = ["not verified in R: it does not tend to the number", "verified in R: it tends to the number"];
        writeln!(output, "{}", sentence[usize::from(holds)])?;
    }
    if let Some(condition) = &answer.u_condition {
        writeln!(output, "{}", describe_condition(condition))?;
    }
    for table in tables::requested(answer)? {
        if has_latex_tables { table.print_latex(output.output)? } else { table.print(output)? }
    }
    Ok(())
}

pub fn describe_outcome(answer: &Answer) -> String {
    let (outcome, expansion) = (answer.outcome(), &answer.expansion);
    let words = match outcome {
        Outcome::Undecided if expansion.is_out_of_digits() => {
            format!("{outcome}: the digits ran out after {} quotient(s)", expansion.term_count())
        }
        Outcome::Undecided => format!("{outcome}: no end or period within {} steps", expansion.max_steps()),
        Outcome::Aperiodic => format!("{outcome}: real signs rule a period out"),
        _ if answer.converges == Some(false) => format!("{outcome}, but it does not converge"),
        _ => outcome.to_string(),
    };
    let second_half = expansion.term_count().div_ceil(2);
    if answer.stalled { format!("{words}; stalled: it gained no digit in the last {second_half} steps") } else { words }
}

pub fn describe_verdict(answer: &Answer) -> Option<String> {
    let (count, p) = (answer.expansion.term_count(), answer.expansion.number().prime());
    Some(match (answer.verdict?, answer.checked_precision) {
        (Verdict::Exact, _) => "verified: it evaluates to exactly the number".into(),
        (Verdict::Prefix, Some(k)) => format!(
            "checked: the convergent of the first {count} quotient(s) agrees with the number modulo {p}^{k}; \
             that does not show convergence"
        ),
        (Verdict::Prefix, None) => format!("not checked: the first {count} quotient(s) have no finite value"),
        (Verdict::Divergent, _) => "not verified: this periodic fraction does not converge".into(),
        _ => "not verified: it evaluates to another number".into(),
    })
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
