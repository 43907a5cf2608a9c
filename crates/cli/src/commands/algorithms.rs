use std::io::Write;

use padic_cf_core::{Algorithm, AlgorithmKind, CATALOGUE, Floor};

use crate::failure::Result;
use crate::grid;

const FAMILIES: &str = "\
rstep:R (end of section 3)
  rule:       sbar, then tbar R - 1 times
  published:  periodic on quadratic irrationals if 4^R > p^2; converges and is finite on rationals for R = 2, 3
  unrefereed: for every R >= 2, finite on rationals, and converges on quadratic irrationals
cycle:F,F,... (your own)
  rule:       these floor functions in turn, as in cycle:sbar,tbar,t
rule:FORMULA; FORMULA; ... (your own)
  rule:       these formulas in turn, as in 'rule:s + p*round((m - s)/p); t + round(m - t)'
  names:      p; v, the valuation; m, the mean of the conjugates; norm(x); digit(i); below(k); each floor below;
              + - * / ^, abs sign floor ceil round min max, v(x), mod(x, n), < <= == != >= >, and or not, if(c, a, b)
";

pub fn run(output: &mut dyn Write) -> Result {
    for entry in CATALOGUE {
        let names = [&[entry.name], entry.aliases].concat().join(", ");
        let algorithm = Algorithm::from(entry);
        let rule = match algorithm.kind() {
            AlgorithmKind::Universal => "tbar, an integer or sbar, aimed at a guessed trace".into(),
            _ => algorithm.definition(),
        };
        writeln!(output, "{names} ({})\n  rule:       {rule}\n  published:  {}", entry.source, entry.proved)?;
        if !entry.unrefereed.is_empty() {
            writeln!(output, "  unrefereed: {}", entry.unrefereed)?;
        }
    }
    writeln!(output, "{FAMILIES}")?;
    let floors = Floor::CATALOGUE.iter().map(|(name, _, meaning)| vec![name.to_string(), meaning.to_string()]);
    Ok(grid::print(output, &["floor", "meaning"], "ll", floors)?)
}
