//! Tables, figures and a page from a results folder.

mod counts;
mod figures;
mod html;
mod latex;
mod markdown;
mod records;
mod statistics;
mod trend;

use std::fs;
use std::path::{Path, PathBuf};

pub use self::counts::Counts;
pub use self::figures::plot_growth;
use self::statistics::Statistics;
use self::trend::Trend;
use crate::error::{At, Error, Result};
use crate::experiment::{Experiment, WriteJobs};
use crate::files::{files_in, write_whole};
use crate::store::Manifest;
use crate::tables::{COUNTS, JOBS};

/// Near the top of each file, so that only our own are ever replaced.
const MARK: &str = "Written by padic-cf.";

/// What [`report`] made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The table in Markdown.
    pub table: String,
    /// The files, the page first.
    pub files: Vec<PathBuf>,
}

struct Report {
    title: String,
    counts: Counts,
    statistics: Vec<Statistics>,
    trends: Vec<Trend>,
    /// What the counts count.
    settled: &'static str,
    /// The resolved experiment, as TOML.
    definition: Option<String>,
}

impl Report {
    fn read(folder: &Path) -> Result<Self> {
        let manifest = Manifest::read(folder)?;
        let experiment = manifest.as_ref().map(Manifest::to_experiment).transpose()?;
        let columns = experiment.as_ref().map(|experiment| &experiment.columns);
        let labels = columns.map(|columns| columns.iter().map(|column| column.label.clone()).collect());
        let counts = Counts::read_columns(&folder.join(COUNTS), labels)?;
        let column = |(index, label): (usize, &String)| {
            let algorithm = columns.map(|columns| columns[index].algorithm.clone());
            Statistics::new(label.clone(), algorithm.or_else(|| label.parse().ok()))
        };
        let mut statistics: Vec<_> = counts.labels.iter().enumerate().map(column).collect();
        let variables =
            experiment.iter().flat_map(|found| found.inputs.shown_variables().iter().zip(found.variable_columns()));
        let varying = variables.filter(|(variable, _)| variable.values.len() > 1);
        let mut trends: Vec<_> =
            varying.map(|(variable, column)| Trend::new(variable, column, statistics.len())).collect();
        let jobs = folder.join(JOBS);
        if jobs.exists() && experiment.as_ref().is_none_or(|experiment| experiment.write_jobs == WriteJobs::All) {
            statistics::gather(&jobs, &mut statistics, &mut trends)?;
            for (index, column) in statistics.iter().enumerate() {
                let total = counts.rows.iter().fold(0u64, |sum, row| sum.saturating_add(row[row.len() - 1]));
                if column.jobs != total {
                    return Err(Error::BadInput(format!(
                        "{} has {} jobs for {}, and {COUNTS} has {total}; a spreadsheet drops rows past about a million, \
                         so make the file again with `padic-cf run`",
                        jobs.display(),
                        column.jobs,
                        counts.labels[index]
                    )));
                }
            }
        }
        let has_rationals = experiment.as_ref().is_some_and(|experiment| !experiment.inputs.are_radicands());
        Ok(Self {
            title: experiment.and_then(|experiment| experiment.title).unwrap_or("p-adic continued fractions".into()),
            settled: if has_rationals { "finite or periodic" } else { "periodic" },
            definition: manifest.map(|manifest| Experiment::to_toml(&manifest.experiment)).transpose()?,
            counts,
            statistics,
            trends,
        })
    }

    fn caption(&self) -> String {
        format!("Expansions counted as {} within the step cap, and the total of numbers for each prime.", self.settled)
    }

    fn header(&self, escape: fn(&str) -> String) -> Vec<String> {
        let labels = self.statistics.iter().map(|column| escape(&column.label));
        ["p".into()].into_iter().chain(labels).chain(["total".into()]).collect()
    }

    fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        self.counts.rows.iter().map(|row| row.iter().map(u64::to_string).collect())
    }
}

fn is_ours(path: &Path) -> Result<bool> {
    let bytes = fs::read(path).at(path)?;
    // A full disk can have left an earlier release's file empty, and then there is nothing to lose.
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    Ok(bytes.is_empty() || start.contains(MARK) || start.starts_with(records::HEADER))
}

fn check_free(path: &Path) -> Result<()> {
    if path.exists() && !is_ours(path)? {
        return Err(Error::BadInput(format!(
            "{} is in the way, and padic-cf did not write it; move it",
            path.display()
        )));
    }
    Ok(())
}

fn marked_svg(svg: &str) -> String {
    format!("<!-- {MARK} -->\n{svg}")
}

/// Writes `index.html`, `table.md`, `table.tex`, `records.csv` and the figures of the results in `folder` into `output`.
///
/// It reads jobs.csv once, in constant memory.
pub fn report(folder: &Path, output: &Path) -> Result<Written> {
    let report = Report::read(folder)?;
    let figures = figures::figures(&report.counts, &report.statistics, &report.trends, report.settled);
    let figures = figures
        .into_iter()
        .map(|figure| figure.chart.to_svg().map_err(Error::Failed).map(|svg| (figure, svg)))
        .collect::<Result<Vec<_>>>()?;
    let documents = [
        ("index.html", html::document(&report, &figures)),
        ("table.md", markdown::document(&report)),
        ("table.tex", latex::document(&report)),
        ("records.csv", records::document(&report)),
    ];
    let drawings = figures.iter().map(|(figure, svg)| (figure.file_name.as_str(), marked_svg(svg)));
    let (files, texts): (Vec<_>, Vec<_>) =
        documents.into_iter().chain(drawings).map(|(name, text)| (output.join(name), text)).unzip();
    files.iter().try_for_each(|path| check_free(path))?;
    fs::create_dir_all(output).at(output)?;
    for (path, text) in files.iter().zip(texts) {
        write_whole(path, text).at(path)?;
    }
    // A figure of earlier results must not pass for one of these.
    for path in files_in(output, "svg")? {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_figure = figures::FILE_NAMES.contains(&&*name) || name.starts_with(trend::FILE_PREFIX);
        if !files.contains(&path) && is_figure && is_ours(&path)? {
            fs::remove_file(&path).at(&path)?;
        }
    }
    Ok(Written { table: markdown::table(&report), files })
}
