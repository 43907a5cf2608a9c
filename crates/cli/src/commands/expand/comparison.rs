//! `expand -a all`: a line for each algorithm that applies.

use std::io::Write;

use padic_cf_core::{Algorithm, ContinuedFraction, Notation, Number, Outcome};

use super::{Answer, Args, Format, json, text};
use crate::failure::{Failure, Result, say};
use crate::grid;

/// The quotients on a line of text.
const SHOWN_TERMS: usize = 12;

pub fn print(args: &Args, number: &Number, output: &mut dyn Write) -> Result {
    let is_json = matches!(args.format, Format::Json);
    let needs_one = [
        (args.plot.is_some(), "--plot"),
        (args.certificate.is_some(), "--certificate"),
        (args.explain && !is_json, "--explain"),
        (args.steps && !is_json, "--steps"),
        (args.convergents && !is_json, "--convergents"),
        (args.u_condition && !is_json, "--u-condition"),
    ];
    if let Some((_, flag)) = needs_one.iter().find(|(is_given, _)| *is_given) {
        return Err(Failure::BadInput(format!("{flag} does not fit on one line; name one algorithm with -a")));
    }
    let mut answers = Vec::new();
    for algorithm in Algorithm::all() {
        match algorithm.check(number) {
            Ok(()) => answers.push(Answer::new(args, number, &algorithm)?),
            // The remedy, after the semicolon, is for one who has asked for this algorithm.
            Err(error) => say(format!("left out: {}", error.to_string().split(';').next().unwrap_or_default())),
        }
    }
    match args.format.notation() {
        None => answers.iter().try_for_each(|answer| json::print(answer, output))?,
        Some((Notation::Text, _)) => print_table(&answers, args, output)?,
        Some((notation, comment)) => {
            for answer in &answers {
                if !args.no_quotients {
                    write!(output, "{}  ", answer.written(notation))?;
                }
                writeln!(output, "{comment}{}: {}", answer.expansion.algorithm(), summary(answer))?;
            }
        }
    }
    answers.iter().try_for_each(Answer::check)
}

fn print_table(answers: &[Answer], args: &Args, output: &mut dyn Write) -> Result {
    let cells = |answer: &Answer| {
        let fraction = (!args.no_quotients).then(|| {
            first_terms(answer, args.terms.map_or(SHOWN_TERMS, |count| count as usize))
                .display(Notation::Text)
                .to_string()
        });
        [answer.expansion.algorithm().to_string(), summary(answer)].into_iter().chain(fraction).collect()
    };
    Ok(grid::print_rows(output, "lll", answers.iter().map(cells))?)
}

fn summary(answer: &Answer) -> String {
    let verdict = text::describe_verdict(answer).map(|verdict| format!("; {verdict}"));
    text::describe_outcome(answer) + &verdict.unwrap_or_default()
}

fn first_terms(answer: &Answer, count: usize) -> ContinuedFraction {
    let mut terms = answer.terms();
    let shown = terms.by_ref().take(count).collect();
    ContinuedFraction::from_outcome(
        shown,
        if terms.next().is_some() {
            Outcome::Undecided
        } else {
            answer.listed().map_or(answer.outcome(), ContinuedFraction::outcome)
        },
    )
}
