//! What a results folder holds, read once and checked for consistency.

use std::path::Path;

use padic_cf_charts::{Figure, Text};

use super::counts::Counts;
use super::statistics::{Statistics, gather};
use super::trend::Trend;
use crate::error::{Error, Result};
use crate::experiment::{Experiment, WriteJobs};
use crate::measures::Measure;
use crate::store::{Manifest, check_settled};
use crate::tables::{COUNTS, JOBS, SUMMARY};

pub(super) struct Findings {
    pub title: Text,
    /// One for each algorithm.
    pub labels: Vec<Text>,
    pub counts: Counts,
    pub statistics: Vec<Statistics>,
    pub trends: Vec<Trend>,
    /// A figure for each of the smallest primes.
    pub valuations: Vec<(u64, Figure)>,
    /// The folder's name, which keeps the LaTeX labels of two reports apart.
    name: String,
    /// What the counts count: "periodic", or "finite or periodic".
    pub settled: &'static str,
    /// What a reader of the counts must be told.
    pub warnings: Vec<String>,
    /// It is unknown if there is no manifest.
    pub experiment: Option<Experiment>,
}

impl Findings {
    pub fn read(folder: &Path) -> Result<Self> {
        check_settled(folder)?;
        let manifest = Manifest::read(folder)?;
        let experiment = manifest.as_ref().map(Manifest::to_experiment).transpose()?;
        let columns = experiment.as_ref().map(|experiment| &experiment.columns);
        let labels = columns.map(|columns| columns.iter().map(|column| column.label.clone()).collect());
        let counts = Counts::read_columns(&folder.join(COUNTS), labels)?;
        let column = |(index, label): (usize, &String)| {
            let algorithm = columns.map(|columns| columns[index].algorithm.clone());
            Statistics::new(label.clone(), algorithm.or_else(|| label.parse().ok()))
        };
        let variables =
            experiment.iter().flat_map(|found| found.inputs.shown_variables().iter().zip(found.variable_columns()));
        let primes = experiment.iter().map(|found| (found.prime_variable(), "p".to_owned()));
        let varying = variables
            .map(|(variable, column)| (variable.clone(), column))
            .chain(primes)
            .filter(|(variable, _)| variable.values.len() > 1);
        let has_rationals = experiment.as_ref().is_some_and(|experiment| !experiment.inputs.are_radicands());
        let title = experiment.as_ref().and_then(|experiment| experiment.title.as_deref());
        let warnings = manifest.as_ref().zip(experiment.as_ref()).map(|(manifest, found)| manifest.warnings(found));
        let with_latex =
            |plain: &str, latex: Option<&String>| latex.map_or_else(|| plain.into(), |latex| Text::new(plain, latex));
        let latex_label = |index: usize| columns.and_then(|columns| columns[index].latex_label.as_ref());
        let latex_title = experiment.as_ref().and_then(|experiment| experiment.latex_title.as_ref());
        let name = std::path::absolute(folder)
            .ok()
            .and_then(|folder| Some(folder.file_name()?.to_string_lossy().into_owned()));
        let mut findings = Self {
            title: with_latex(title.unwrap_or("p-adic continued fractions"), latex_title),
            labels: counts
                .labels
                .iter()
                .enumerate()
                .map(|(index, label)| with_latex(label, latex_label(index)))
                .collect(),
            valuations: Vec::new(),
            name: name.unwrap_or_default(),
            statistics: counts.labels.iter().enumerate().map(column).collect(),
            trends: varying.map(|(variable, column)| Trend::new(variable, column, counts.labels.len())).collect(),
            settled: if has_rationals { "finite or periodic" } else { "periodic" },
            warnings: warnings.unwrap_or_default(),
            counts,
            experiment,
        };
        let jobs = folder.join(JOBS);
        if jobs.exists() && findings.experiment.as_ref().is_none_or(|found| found.write_jobs == WriteJobs::All) {
            let entry = manifest.as_ref().and_then(|manifest| manifest.files.get(JOBS));
            let is_edited = entry.map_or(Ok(true), |entry| entry.describes(&jobs).map(|is_same| !is_same))?;
            gather(
                &jobs,
                findings.experiment.as_ref().filter(|_| is_edited),
                &mut findings.statistics,
                &mut findings.trends,
            )?;
            findings.check_against_counts(&jobs)?;
        }
        if findings.experiment.as_ref().is_some_and(|found| found.measures.has(Measure::Valuations)) {
            findings.valuations =
                super::valuations::figures(&folder.join(SUMMARY), &findings.statistics, &findings.labels)?;
        }
        Ok(findings)
    }

    /// That of one column of the counts, over all primes.
    pub fn sum(&self, cell: usize) -> u64 {
        self.counts.rows.iter().fold(0u64, |sum, row| sum.saturating_add(row[cell]))
    }

    /// A caption in LaTeX, with the title before it if the experiment has one, and its range and cap after it.
    pub fn latex_caption(&self, caption: &str) -> String {
        let Some(experiment) = &self.experiment else { return caption.into() };
        let title =
            experiment.latex_title.as_ref().or(experiment.title.as_ref()).map(|_| format!("{}. ", self.title.latex));
        format!("{}{caption} {}", title.unwrap_or_default(), super::scope::scope(experiment, &self.labels).latex)
    }

    pub fn latex_key(&self, name: &str) -> String {
        format!("{}-{name}", self.name).replace(|c: char| !c.is_ascii_alphanumeric(), "-")
    }

    fn check_against_counts(&self, jobs: &Path) -> Result<()> {
        let sum = |cell: usize| self.sum(cell);
        for (index, Statistics { label, jobs: found, counted, .. }) in self.statistics.iter().enumerate() {
            let filled = self.counts.rows.iter().filter(|row| !self.counts.is_empty_at(row[0], index));
            let total = filled.fold(0u64, |sum, row| sum.saturating_add(row[self.labels.len() + 1]));
            let problem = if *found != total {
                format!(
                    "has {found} jobs for {label}, and {COUNTS} has {total}; a spreadsheet drops rows past about a million"
                )
            } else if *counted != sum(index + 1) {
                format!(
                    "counts {counted} jobs for {label}, and {COUNTS} has {}; the files are edited, or not from one run",
                    sum(index + 1)
                )
            } else {
                continue;
            };
            return Err(Error::BadInput(format!(
                "{} {problem}, so make them again with `padic-cf run`",
                jobs.display()
            )));
        }
        Ok(())
    }

    /// It stands with the table of counts in every form.
    pub fn caption(&self) -> String {
        let counted = format!(
            "Expansions counted as {} within the step cap, and the total of numbers for each prime.",
            self.settled
        );
        self.warnings.iter().fold(counted, |caption, warning| format!("{caption} Warning: {warning}."))
    }

    pub fn header(&self, form: impl Fn(&Text) -> String) -> Vec<String> {
        [Text::new("p", "$p$")].iter().chain(&self.labels).chain([&"total".into()]).map(form).collect()
    }

    pub fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        self.counts.rows.iter().map(|row| {
            let is_empty = |cell: usize| cell > 0 && self.counts.is_empty_at(row[0], cell - 1);
            row.iter()
                .enumerate()
                .map(|(cell, count)| if is_empty(cell) { String::new() } else { count.to_string() })
                .collect()
        })
    }
}
