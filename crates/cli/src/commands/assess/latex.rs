//! The verdicts for one prime, as a table that fits one column of a two-column article. It needs booktabs.

use std::io::Write;

use padic_cf_core::{Algorithm, decimal};
use padic_cf_sweep::{Assessment, Kind, Property, Tried, Verdicts, algorithm_name};

use crate::failure::Result;

/// LaTeX stops when too many floats wait for a place.
const TABLES_BETWEEN_PAGE_BREAKS: usize = 8;

/// A part of the table: its title, what the numbers are called, three headings, and the cells under them.
type Part = (Property, &'static str, &'static str, &'static str, fn(&Tried) -> String);

const PARTS: [Part; 3] = [
    (Property::Finiteness, "Finiteness", "rationals", "finite & periodic & undecided", |found| {
        format!("{} & {} & {}", found.tried - found.failed - found.undecided, found.failed, found.undecided)
    }),
    (Property::Convergence, "Convergence", "numbers", "divergent & stalled & gaining", |found| {
        format!("{} & {} & {}", found.failed, found.stalled, found.undecided - found.stalled)
    }),
    (Property::Periodicity, "Periodicity", "quadratic irrationals", "periodic & mean & undecided", |found| {
        let mean = found.mean_period().map_or("--".into(), |mean| decimal(&mean, 1));
        format!("{} & {mean} & {}", found.tried - found.failed - found.undecided, found.undecided)
    }),
];

/// A formula or a list of floor functions stands in the caption alone.
fn row_name(algorithm: &Algorithm) -> String {
    match algorithm.name().split_once(':') {
        Some((kind @ ("rule" | "cycle"), _)) => format!("this {kind}"),
        _ => algorithm_name(algorithm).replace(r"\textendash{}", r"\textendash\allowbreak{}"),
    }
}

/// Prints the table of the prime with this index.
pub fn print(assessment: &Assessment, verdicts: &Verdicts, index: usize, output: &mut dyn Write) -> Result {
    let (p, algorithms) = (assessment.primes()[index], assessment.algorithms());
    let found = |algorithm, property| verdicts.get(p, algorithm, property, &Kind::ALL);
    if index > 0 && index.is_multiple_of(TABLES_BETWEEN_PAGE_BREAKS) {
        writeln!(output, r"\clearpage")?;
    }
    let has_cubics = verdicts.get(p, 0, Property::Convergence, &[Kind::Cubics]).tried > 0;
    let cubics = if has_cubics { format!(" ({} for cubics)", assessment.cap(Kind::Cubics)) } else { String::new() };
    let (name, cap) = (algorithm_name(&algorithms[0]), assessment.cap(Kind::Rationals));
    writeln!(output, "\\begin{{table}}[tbp]\n\\centering")?;
    writeln!(
        output,
        r"\caption{{Expansions in $\mathbf{{Q}}_{{{p}}}$ by {name} and by other algorithms, within {cap} steps{cubics}.}}"
    )?;
    writeln!(
        output,
        "\\smallskip\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}\n\\begin{{tabular}}{{@{{}}p{{7.5em}}rrr@{{}}}}"
    )?;
    let parts = PARTS.into_iter().filter(|part| found(0, part.0).tried > 0);
    for (place, (property, title, numbers, headings, cells)) in parts.enumerate() {
        writeln!(output, "{}", if place == 0 { r"\toprule" } else { r"\midrule" })?;
        writeln!(
            output,
            r"\multicolumn{{4}}{{@{{}}l}}{{\emph{{{title}}}, on {} {numbers}}} \\",
            found(0, property).tried
        )?;
        writeln!(output, "& {headings} \\\\\n\\cmidrule(l){{2-4}}")?;
        for (row, algorithm) in algorithms.iter().enumerate().filter(|(row, _)| found(*row, property).tried > 0) {
            writeln!(output, r"\raggedright {} & {} \\", row_name(algorithm), cells(&found(row, property)))?;
        }
    }
    writeln!(output, "\\bottomrule\n\\end{{tabular}}\\par\\smallskip")?;
    let aperiodic = match found(0, Property::Periodicity).failed {
        0 => String::new(),
        count => format!(" The other {count} quadratic irrationals of the first row are proved to have no period."),
    };
    writeln!(
        output,
        "\\parbox{{24em}}{{\\raggedright An expansion that ends or repeats converges, unless it is counted as \
         \\emph{{divergent}}. Any other is \\emph{{gaining}} digits if the second half \
         of its steps gained any, and else is \\emph{{stalled}}. The \\emph{{mean}} is that of the periods found.{aperiodic}}}"
    )?;
    Ok(writeln!(output, r"\end{{table}}")?)
}
