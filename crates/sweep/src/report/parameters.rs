//! The share that is periodic, and the mean period, against a parameter of a rule.

use std::collections::BTreeSet;

use num_traits::ToPrimitive;
use padic_cf_charts::{Point, Series, Text};
use padic_cf_core::BigRational;

use super::entry::{Basis, assignments, daggered, flag};
use super::figures::{NamedFigure, PERIOD_PREFIX, SHARE_PREFIX, percent};
use super::findings::Findings;
use super::prose::{joined, list, phrase, rational, variable, words};
use super::trend::{Pool, mean_periods, scale};

/// Each prime gets series of its own, unless that would make more than these.
const MOST_SERIES: usize = 14;

/// The columns that differ only in one parameter, each with its value, in rising order.
struct Scan<'a> {
    /// The other parameters.
    fixed: Vec<(String, BigRational)>,
    columns: Vec<(&'a BigRational, usize)>,
}

/// One parameter, along the x axis.
struct Parameter<'a> {
    report: &'a Findings,
    name: &'a str,
    scans: Vec<Scan<'a>>,
    /// All that it takes, in rising order.
    values: Vec<&'a BigRational>,
}

impl Findings {
    pub fn parameter_figures(&self) -> Vec<NamedFigure> {
        let names: BTreeSet<_> = self.entries.iter().flat_map(|entry| &entry.parameters).map(|pair| &pair.0).collect();
        let parameters = names.into_iter().map(|name| Parameter::new(self, name));
        parameters.filter(|parameter| !parameter.scans.is_empty()).flat_map(|parameter| parameter.figures()).collect()
    }
}

impl<'a> Parameter<'a> {
    fn new(report: &'a Findings, name: &'a str) -> Self {
        let mut scans = Vec::<Scan>::new();
        for (column, entry) in report.entries.iter().enumerate() {
            let Some((_, value)) = entry.parameters.iter().find(|pair| pair.0 == name) else { continue };
            let fixed: Vec<_> = entry.parameters.iter().filter(|pair| pair.0 != name).cloned().collect();
            let is_same = |scan: &&mut Scan| {
                let first = &report.entries[scan.columns[0].1];
                scan.fixed == fixed && first.stem == entry.stem && first.stem_notes == entry.stem_notes
            };
            match scans.iter_mut().find(is_same) {
                Some(scan) => scan.columns.push((value, column)),
                None => scans.push(Scan { fixed, columns: vec![(value, column)] }),
            }
        }
        scans.retain(|scan| scan.columns.len() > 1);
        scans.iter_mut().for_each(|scan| scan.columns.sort());
        let values: BTreeSet<_> = scans.iter().flat_map(|scan| &scan.columns).map(|pair| pair.0).collect();
        Self { report, name, scans, values: values.into_iter().collect() }
    }

    fn stem(&self, scan: &Scan) -> &Text {
        &self.report.entries[scan.columns[0].1].stem
    }

    fn has_one_stem(&self) -> bool {
        self.scans.iter().all(|scan| self.stem(scan) == self.stem(&self.scans[0]))
    }

    fn pools_primes(&self) -> bool {
        self.scans.len() * self.report.counts.rows.len() > MOST_SERIES
    }

    /// The manifest does not say at which primes a period diverges, so a line for one of several gets no dagger.
    fn has_line_for_each_prime(&self) -> bool {
        self.report.counts.rows.len() > 1 && !self.pools_primes()
    }

    /// Whether floats tell the ends of its range apart, and TeX can place them. If not, each value stands at its rank.
    fn is_placed(&self) -> bool {
        let [least, greatest] = [0, self.values.len() - 1].map(|rank| self.values[rank].to_f64().unwrap_or(f64::NAN));
        let size = least.abs().max(greatest.abs());
        (1e-9..1e18).contains(&size) && greatest - least > 1e-9 * size
    }

    fn x(&self, value: &BigRational) -> f64 {
        let rank = || (self.values.partition_point(|other| *other < value) + 1) as f64;
        value.to_f64().filter(|_| self.is_placed()).unwrap_or_else(rank)
    }

    fn figures(&self) -> [NamedFigure; 2] {
        let Self { report, name, values, .. } = self;
        let symbol = words(&format!("${}$", variable(name)));
        let x_label = phrase(if self.is_placed() { "parameter @" } else { "rank of the parameter @" }, &[&symbol]);
        let x_label = |basis| {
            let is_flagged = self.scans.iter().any(|scan| self.divergence(scan, basis).is_some());
            if is_flagged && self.has_line_for_each_prime() { daggered(&x_label) } else { x_label.clone() }
        };
        let scale = scale([0, (values.len() - 1) / 2, values.len() - 1].map(|rank| self.x(values[rank])));
        let owner = if self.has_one_stem() { phrase(" of @", &[self.stem(&self.scans[0])]) } else { Text::default() };
        let primes = if self.pools_primes() { report.all_primes() } else { report.each_prime() };
        let shown: Vec<_> = self.scans.iter().flat_map(|scan| &scan.columns).map(|pair| pair.1).collect();
        let named = |prefix: &str, subject: Text, figure| {
            let subject = phrase("@, against the parameter @@, for @", &[&subject, &symbol, &owner, &primes]);
            let pooling =
                (self.pools_primes() && report.counts.rows.len() > 1).then(|| words("each point pools the primes"));
            report.named(format!("{prefix}{name}"), subject, pooling, &shown, figure)
        };
        let shares = self
            .series(Basis::Counts, |x, rows, column| Some(Point::Known(x, percent(report.counts.sum(rows, column))?)));
        let periods = self.series(Basis::Periods, |x, rows, column| {
            let mut pool = Pool::default();
            for found in rows.iter().filter_map(|row| report.statistics[column].by_prime.get(&row[0])) {
                pool.periodic += found.lengths[1].count;
                pool.sum_of_periods += found.lengths[1].total;
                pool.undecided += found.undecided;
                pool.jobs += found.jobs;
            }
            pool.point(x)
        });
        [
            named(
                SHARE_PREFIX,
                report.share_subject(),
                report.share(&format!("against {name}"), x_label(Basis::Counts), scale, shares),
            ),
            named(PERIOD_PREFIX, report.period_subject(), mean_periods(name, x_label(Basis::Periods), scale, periods)),
        ]
    }

    /// `point` gets x, the rows of the counts that it covers, and a column.
    fn series(&self, basis: Basis, point: impl Fn(f64, &[Vec<u64>], usize) -> Option<Point>) -> Vec<Series> {
        let (Findings { entries, counts, .. }, mut all) = (self.report, Vec::new());
        for scan in &self.scans {
            let (entry, divergence) = (&entries[scan.columns[0].1], self.divergence(scan, basis));
            let exclusions = entry.exclusions().filter(|_| basis == Basis::Counts);
            let remarks = [self.report.doubt(), divergence.clone(), exclusions].into_iter().flatten();
            let notes: Vec<_> = entry.stem_notes.iter().cloned().chain(remarks).collect();
            for rows in counts.rows.chunks(if self.pools_primes() { counts.rows.len().max(1) } else { 1 }) {
                let prime = (rows.len() < counts.rows.len()).then(|| words(&format!("$p = {}$", rows[0][0])));
                let mut parts: Vec<_> = assignments(&scan.fixed).into_iter().chain(prime).collect();
                if parts.is_empty() || !self.has_one_stem() {
                    parts.insert(0, entry.stem.clone());
                }
                let label = joined(&parts, ", ");
                let points = scan.columns.iter().filter_map(|&(value, column)| point(self.x(value), rows, column));
                let is_flagged = divergence.is_some() && !self.has_line_for_each_prime();
                let mut series = Series::new(if is_flagged { daggered(&label) } else { label }, points);
                (series.is_dotted, series.notes) = (is_flagged, notes.clone());
                all.push(series);
            }
        }
        all
    }

    /// The note on the values at which some periods do not converge.
    fn divergence(&self, scan: &Scan, basis: Basis) -> Option<Text> {
        let flagged = scan.columns.iter().filter(|pair| self.report.entries[pair.1].is_flagged(basis));
        let flagged: Vec<_> = flagged.map(|pair| words(&format!("${}$", rational(pair.0)))).collect();
        let (name, first, last) = (variable(self.name), flagged.first()?, flagged.last()?);
        let values = match flagged.len() {
            ..=6 => phrase(&format!("${name}$ = @"), &[&list(&flagged)]),
            count => phrase(&format!("{count} values of ${name}$ from @ to @"), &[first, last]),
        };
        let owner = joined(&[vec![self.stem(scan).clone()], assignments(&scan.fixed)].concat(), ", ");
        let primes = if self.report.counts.rows.len() > 1 { ", at one prime or more," } else { "" };
        Some(flag(&phrase(
            &format!("@: for @{primes} some periods do not converge, yet they are included."),
            &[&owner, &values],
        )))
    }
}
