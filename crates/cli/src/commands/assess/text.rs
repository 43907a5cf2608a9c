//! The verdicts for one prime, as a table and a line for each property.

use std::io::Write;

use padic_cf_core::decimal;
use padic_cf_sweep::{Assessment, Kind, Property, Tried, Verdicts};

use super::{PROPERTIES, QUADRATICS};
use crate::failure::Result;
use crate::grid;

/// A row's name, what it counts, and its cell for one algorithm.
type Row = (&'static str, Property, &'static [Kind], fn(&Tried) -> String);

const DECIDED_ROWS: [Row; 5] = [
    ("ends on rationals", Property::Finiteness, &[Kind::Rationals], failed_and_undecided),
    ("periodic on sqrt(D), D > 0", Property::Periodicity, &[Kind::RealRoots], failed_and_undecided),
    ("periodic on sqrt(D), D < 0", Property::Periodicity, &[Kind::ImaginaryRoots], failed_and_undecided),
    ("periodic on (a+sqrt(D))/c", Property::Periodicity, &[Kind::Quadratics], failed_and_undecided),
    ("mean period, where found", Property::Periodicity, &QUADRATICS, |found| {
        found.mean_period().map_or("-".into(), |mean| decimal(&mean, 1))
    }),
];

const CONVERGENCE_ROWS: [Row; 4] = [
    ("converges on rationals", Property::Convergence, &[Kind::Rationals], failed_and_stalled),
    ("converges on quadratics", Property::Convergence, &QUADRATICS, failed_and_stalled),
    ("converges on cubics", Property::Convergence, &[Kind::Cubics], failed_and_stalled),
    ("still gaining digits", Property::Convergence, &Kind::ALL, |found| (found.undecided - found.stalled).to_string()),
];

fn failed_and_undecided(found: &Tried) -> String {
    format!("{} / {}", found.failed, found.undecided)
}

fn failed_and_stalled(found: &Tried) -> String {
    format!("{} / {}", found.failed, found.stalled)
}

pub fn print(assessment: &Assessment, verdicts: &Verdicts, p: u64, output: &mut dyn Write) -> Result {
    let (algorithm, labels) = (&assessment.algorithms()[0], assessment.labels());
    let (cap, cubic_cap) = (assessment.cap(Kind::Rationals), assessment.cap(Kind::Cubics));
    writeln!(output, "{algorithm} in Q_{p}, within {cap} steps ({cubic_cap} for cubics)")?;
    let row = |&(name, property, kinds, cell): &Row| {
        let found: Vec<_> = (0..labels.len()).map(|index| verdicts.get(p, index, property, kinds)).collect();
        let cells = found.iter().map(|found| if found.tried == 0 { "-".into() } else { cell(found) });
        [name.into(), found[0].tried.to_string()].into_iter().chain(cells).collect()
    };
    let mut rows: Vec<Vec<String>> = Vec::new();
    for (heading, part) in
        [("proved to fail / undecided", &DECIDED_ROWS[..]), ("proved to fail / stalled", &CONVERGENCE_ROWS)]
    {
        rows.extend([Vec::new(), [heading.into(), "tried".into()].into_iter().chain(labels.clone()).collect()]);
        rows.extend(part.iter().map(row));
    }
    grid::print_rows(output, &format!("lr{}", "r".repeat(labels.len())), rows.into_iter().chain([Vec::new()]))?;
    for (name, property) in PROPERTIES {
        // Each number is shown under the cap at which it was tried.
        let command = |example: fn(&Tried) -> Option<&str>| {
            let found = verdicts.get(p, 0, property, &Kind::ALL);
            let number = example(&found)?;
            let is_cubic = example(&verdicts.get(p, 0, property, &[Kind::Cubics])) == Some(number);
            let cap = if is_cubic { cubic_cap } else { cap };
            let cap = if cap == 1000 { String::new() } else { format!(" --max-steps {cap}") };
            let quoted = |text: &str| shlex::try_quote(text).unwrap_or_default().into_owned();
            Some(format!("padic-cf expand {} -p {p} -a {}{cap}", quoted(number), quoted(algorithm.name())))
        };
        let found = verdicts.get(p, 0, property, &Kind::ALL);
        let (failure, stall) = (command(Tried::example), command(Tried::stalled_example));
        failure.iter().try_for_each(|command| writeln!(output, "{name} fails, most simply here: {command}"))?;
        if let Some(command) = stall {
            let stalled = format!("{} stalled, gaining no digit in the second half of their steps", found.stalled);
            writeln!(output, "{name}: {stalled}; most simply here: {command}")?;
        } else if failure.is_none() {
            match command(Tried::undecided_example) {
                Some(_) if property == Property::Convergence => {
                    let (proved, gaining) = (found.tried - found.undecided, found.undecided);
                    writeln!(
                        output,
                        "{name}: no failure found; {proved} converge, and {gaining} are still gaining digits"
                    )?
                }
                Some(command) => writeln!(output, "{name} is undecided, most simply here: {command} --explain")?,
                None if found.tried == 0 => {
                    writeln!(output, "{name} was not tried, as the algorithm takes no such number")?
                }
                None => writeln!(output, "{name}: no failure found")?,
            }
        }
    }
    Ok(())
}
