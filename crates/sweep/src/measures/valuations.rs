//! The cell of the measure `valuations`, such as `v(-2)=150 v(-1)=812`.

use std::collections::BTreeMap;
use std::fmt;

/// How often each valuation occurs. `None` is that of zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Valuations(pub BTreeMap<Option<i64>, u64>);

impl Valuations {
    /// `None` unless the text is such a cell.
    pub fn parse(cell: &str) -> Option<Self> {
        let entry = |entry: &str| {
            let (valuation, count) = entry.strip_prefix("v(")?.split_once(")=")?;
            Some((if valuation == "inf" { None } else { Some(valuation.parse().ok()?) }, count.parse().ok()?))
        };
        cell.split_whitespace().map(entry).collect::<Option<_>>().map(Self)
    }

    pub fn add(&mut self, other: &Self) {
        other.0.iter().for_each(|(&valuation, count)| *self.0.entry(valuation).or_default() += count);
    }
}

impl fmt::Display for Valuations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = |(valuation, count): (&Option<i64>, _)| {
            format!("v({})={count}", valuation.map_or("inf".into(), |v| v.to_string()))
        };
        f.write_str(&self.0.iter().map(entry).collect::<Vec<_>>().join(" "))
    }
}
