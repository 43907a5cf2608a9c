//! What a results folder holds, read once and checked for consistency.

use std::path::Path;

use padic_cf_charts::Text;

use super::counts::Counts;
use super::statistics::{Statistics, gather};
use super::trend::Trend;
use crate::error::{Error, Result};
use crate::experiment::{Experiment, WriteJobs};
use crate::store::{Manifest, check_settled};
use crate::tables::{COUNTS, JOBS};

pub(super) struct Findings {
    pub title: Text,
    /// One for each algorithm.
    pub labels: Vec<Text>,
    pub counts: Counts,
    pub statistics: Vec<Statistics>,
    pub trends: Vec<Trend>,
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
        let varying = variables.filter(|(variable, _)| variable.values.len() > 1);
        let has_rationals = experiment.as_ref().is_some_and(|experiment| !experiment.inputs.are_radicands());
        let title = experiment.as_ref().and_then(|experiment| experiment.title.as_deref());
        let warnings = manifest.as_ref().zip(experiment.as_ref()).map(|(manifest, found)| manifest.warnings(found));
        let mut findings = Self {
            title: title.unwrap_or("p-adic continued fractions").into(),
            labels: counts.labels.iter().map(Text::from).collect(),
            statistics: counts.labels.iter().enumerate().map(column).collect(),
            trends: varying
                .map(|(variable, column)| Trend::new(variable.clone(), column, counts.labels.len()))
                .collect(),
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
        Ok(findings)
    }

    fn check_against_counts(&self, jobs: &Path) -> Result<()> {
        let sum = |cell: usize| self.counts.rows.iter().fold(0u64, |sum, row| sum.saturating_add(row[cell]));
        let total = sum(self.labels.len() + 1);
        for (index, Statistics { label, jobs: found, counted, .. }) in self.statistics.iter().enumerate() {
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
        self.counts.rows.iter().map(|row| row.iter().map(u64::to_string).collect())
    }
}
