//! The paper's examples and numerical claims, each recomputed and compared with what is printed.

mod bounds;
mod bundled;
mod examples;
mod observations;
mod table;

use std::fmt::Display;
use std::io::Write;
use std::ops::RangeInclusive;

use padic_cf_core::{Expansion, Notation, Number, Prime};
use padic_cf_sweep::Monitor;

pub use self::bundled::{EXPERIMENTS, printed_table};

/// Why the claims could not be written.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// An expansion was refused.
    #[error(transparent)]
    Core(#[from] padic_cf_core::Error),
    /// A sweep failed or was stopped.
    #[error(transparent)]
    Sweep(#[from] padic_cf_sweep::Error),
    /// The output, or a temporary folder, could not be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

type Result<T = ()> = std::result::Result<T, Error>;

/// Prints claims under headings, and counts the verdicts.
struct Ledger<'a> {
    output: &'a mut dyn Write,
    confirmed: u32,
    corrected: u32,
}

impl Ledger<'_> {
    fn heading(&mut self, heading: &str) -> Result {
        Ok(writeln!(self.output, "\n{heading}\n")?)
    }

    /// A claim is confirmed exactly when the computed text equals the printed one.
    fn claim(&mut self, subject: impl Display, printed: impl Display, computed: impl Display) -> Result {
        let (printed, computed) = (printed.to_string(), computed.to_string());
        self.record(printed == computed, subject, &printed, &computed)
    }

    /// A claim in words, such as "almost always". The percentages that it is taken to mean are ours.
    fn share(
        &mut self,
        subject: &str,
        words: &str,
        percent: RangeInclusive<usize>,
        flags: impl Iterator<Item = bool>,
    ) -> Result {
        let (part, whole) = flags.fold((0, 0), |(part, whole), flag| (part + usize::from(flag), whole + 1));
        let printed = format!("\"{words}\", taken as {} to {}%", percent.start(), percent.end());
        let holds = (percent.start() * whole..=percent.end() * whole).contains(&(100 * part));
        self.record(holds, subject, &printed, &format!("{part} of {whole}"))?;
        if holds { self.note(printed) } else { Ok(()) }
    }

    fn record(&mut self, holds: bool, subject: impl Display, printed: &str, computed: &str) -> Result {
        if holds {
            self.confirmed += 1;
            return Ok(writeln!(self.output, "confirmed  {subject}: {computed}")?);
        }
        self.corrected += 1;
        Ok(writeln!(
            self.output,
            "CORRECTED  {subject}\n             printed:  {printed}\n             computed: {computed}"
        )?)
    }

    /// A computed fact that explains the claim before it.
    fn note(&mut self, note: impl Display) -> Result {
        Ok(writeln!(self.output, "           note: {note}")?)
    }
}

/// The highest cap that the paper uses.
const STEPS: u64 = 10_000;

fn expand(number: &str, p: u64, algorithm: &str, steps: u64) -> Result<Expansion> {
    Ok(Expansion::new(&Number::parse(number, &Prime::new(p)?)?, &algorithm.parse()?, steps)?)
}

fn written(number: &str, p: u64, algorithm: &str) -> Result<String> {
    Ok(expand(number, p, algorithm, STEPS)?.display(Notation::Text).to_string())
}

fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() { "none".into() } else { items.join(", ") }
}

/// Writes each claim as confirmed or corrected. The monitor watches the sweep of Table 1.
pub fn write_claims(output: &mut dyn Write, monitor: &Monitor) -> std::result::Result<(), Error> {
    writeln!(output, "Wang and Deng, Convergence, Finiteness and Periodicity of Several New Algorithms")?;
    writeln!(output, "of p-adic Continued Fractions: its examples and numerical claims, recomputed")?;
    let ledger = &mut Ledger { output, confirmed: 0, corrected: 0 };
    observations::browkin(ledger)?;
    examples::rationals(ledger)?;
    bounds::lengths(ledger)?;
    bounds::cycle_length(ledger)?;
    examples::square_roots(ledger)?;
    table::cells(ledger, monitor)?;
    observations::tendencies(ledger)?;
    Ok(writeln!(ledger.output, "\n{} confirmed, {} corrected", ledger.confirmed, ledger.corrected)?)
}
