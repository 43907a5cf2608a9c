//! What a results folder holds, read once and checked for consistency.

use std::path::Path;

use padic_cf_charts::Text;

use super::counts::Counts;
use super::entry::{Basis, Entry, Letters};
use super::prose::phrase;
use super::statistics::{Statistics, gather};
use super::trend::Trend;
use super::valuations::ByPrime;
use crate::error::{Error, Result};
use crate::experiment::{Column, Experiment, WriteJobs};
use crate::measures::Measure;
use crate::store::{Manifest, check_settled};
use crate::tables::{COUNTS, JOBS, SUMMARY};

pub(super) struct Findings {
    pub title: Option<Text>,
    pub counts: Counts,
    /// One of each for each column of the counts.
    pub entries: Vec<Entry>,
    pub statistics: Vec<Statistics>,
    pub trends: Vec<Trend>,
    pub valuations: ByPrime,
    /// What the counts count: "periodic", or "finite or periodic".
    pub settled: &'static str,
    /// Whether there are such expansions, or numbers that could have one.
    pub can_settle: bool,
    /// What a reader of the counts must be told.
    pub warnings: Vec<String>,
    /// Whether a fault of an earlier release may have touched the results.
    is_doubtful: bool,
    /// It is unknown if there is no manifest.
    pub experiment: Option<Experiment>,
}

fn entries(manifest: &Manifest, experiment: &Experiment) -> Vec<Entry> {
    let mut letters = Letters::default();
    let entry = |column: &Column| {
        let is_untested = manifest.caveats.is_empty() && experiment.may_have_caveats(column);
        let caveats = manifest.caveats.iter().find(|caveats| caveats.algorithm == column.label);
        Entry::new(column, (!is_untested).then(|| caveats.cloned().unwrap_or_default()), &mut letters)
    };
    experiment.columns.iter().map(entry).collect()
}

fn title(Experiment { title, latex_title, .. }: &Experiment) -> Option<Text> {
    let plain = title.as_deref().unwrap_or_default();
    latex_title.as_ref().map(|latex| Text::new(plain, latex)).or(title.as_ref().map(Text::from))
}

impl Findings {
    pub fn read(folder: &Path) -> Result<Self> {
        check_settled(folder)?;
        let Some(manifest) = Manifest::read(folder)? else { return Self::without_manifest(folder) };
        let experiment = manifest.to_experiment()?;
        let labels = experiment.columns.iter().map(|column| column.label.clone()).collect();
        let counts = Counts::read_columns(&folder.join(COUNTS), Some(labels))?;
        let statistics = |column: &Column| Statistics::new(column.label.clone(), Some(column.algorithm.clone()));
        let (mut statistics, mut trends) =
            (experiment.columns.iter().map(statistics).collect::<Vec<_>>(), Trend::all(&experiment));
        let jobs = folder.join(JOBS);
        if jobs.exists() && experiment.write_jobs == WriteJobs::All {
            let is_intact = manifest.files.get(JOBS).map_or(Ok(false), |entry| entry.describes(&jobs))?;
            gather(&jobs, (!is_intact).then_some(&experiment), &mut statistics, &mut trends)?;
            check_against_counts(&jobs, &statistics, &counts)?;
        }
        let valuations = match experiment.measures.has(Measure::Valuations) {
            true => super::valuations::read(&folder.join(SUMMARY), &counts)?,
            false => ByPrime::new(),
        };
        let has_counted = (0..statistics.len()).any(|column| counts.sum(&counts.rows, column).0 > 0);
        let has_record = statistics.iter().flat_map(|column| &column.holders).any(Option::is_some);
        Ok(Self {
            title: title(&experiment),
            entries: entries(&manifest, &experiment),
            settled: if experiment.has_only_irrationals() { "periodic" } else { "finite or periodic" },
            can_settle: has_counted || has_record || !experiment.has_no_rational_or_quadratic(),
            warnings: manifest.warnings(&experiment),
            is_doubtful: !manifest.doubts(&experiment).is_empty(),
            experiment: Some(experiment),
            counts,
            statistics,
            trends,
            valuations,
        })
    }

    fn without_manifest(folder: &Path) -> Result<Self> {
        let (counts, jobs, mut letters) = (Counts::read(&folder.join(COUNTS))?, folder.join(JOBS), Letters::default());
        let mut statistics: Vec<_> =
            counts.labels.iter().map(|label| Statistics::new(label.clone(), label.parse().ok())).collect();
        if jobs.exists() {
            gather(&jobs, None, &mut statistics, &mut [])?;
            check_against_counts(&jobs, &statistics, &counts)?;
        }
        Ok(Self {
            title: None,
            entries: counts.labels.iter().map(|label| Entry::from_label(label, &mut letters)).collect(),
            trends: Vec::new(),
            valuations: ByPrime::new(),
            settled: "finite or periodic",
            can_settle: true,
            warnings: Vec::new(),
            is_doubtful: false,
            experiment: None,
            counts,
            statistics,
        })
    }

    pub fn plain_title(&self) -> &str {
        let title = self.title.as_ref().map(|title| title.plain.as_str());
        title.filter(|title| !title.is_empty()).unwrap_or("p-adic continued fractions")
    }

    /// The note that every table and figure has, if the results may be wrong.
    pub fn doubt(&self) -> Option<Text> {
        self.is_doubtful.then(|| "Warning: these results may be wrong, and must be computed again.".into())
    }

    /// Those of one column, wherever it is shown.
    pub fn notes(&self, column: usize, basis: Basis) -> Vec<Text> {
        let (entry, (_, tried)) = (&self.entries[column], self.counts.sum(&self.counts.rows, column));
        let odd_only = (self.counts.is_empty_at(2, column) && basis != Basis::Quotients)
            .then(|| phrase(&format!("@: $p = 2$ is left out, so the total tried is {tried}."), &[&entry.stem]));
        self.doubt().into_iter().chain(entry.notes(basis)).chain(odd_only).collect()
    }

    /// What stands with the counts where they are headed by their labels: the names elsewhere, and the counting rules.
    pub fn key_to_labels(&self) -> Vec<String> {
        let renamed = self.counts.labels.iter().zip(&self.entries);
        let renamed = renamed.filter(|(label, entry)| **label != entry.name.plain && entry.parameters.is_empty());
        let names: Vec<_> = renamed.map(|(label, entry)| format!("{label} is {}", entry.name.plain)).collect();
        let mut key: Vec<_> = (!names.is_empty()).then(|| format!("Here {}.", names.join("; "))).into_iter().collect();
        key.extend(self.entries.iter().filter_map(|entry| Some(entry.exclusions()?.plain)));
        key.dedup();
        key
    }
}

fn check_against_counts(jobs: &Path, statistics: &[Statistics], counts: &Counts) -> Result<()> {
    for (index, Statistics { label, jobs: found, counted, .. }) in statistics.iter().enumerate() {
        let (count, total) = counts.sum(&counts.rows, index);
        let problem = if *found != total {
            format!(
                "has {found} jobs for {label}, and {COUNTS} has {total}; a spreadsheet drops rows past about a million"
            )
        } else if *counted != count {
            format!(
                "counts {counted} jobs for {label}, and {COUNTS} has {count}; the files are edited, or not from one run"
            )
        } else {
            continue;
        };
        return Err(Error::BadInput(format!("{} {problem}, so make them again with `padic-cf run`", jobs.display())));
    }
    Ok(())
}
