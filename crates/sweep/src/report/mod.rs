//! Tables, figures and a page from a results folder.

mod axis;
mod counts;
mod figures;
mod findings;
mod growth;
mod html;
mod latex;
mod mark;
mod markdown;
mod records;
mod rounding;
mod statistics;
mod trend;

use std::fs;
use std::path::{Path, PathBuf};

pub use self::counts::Counts;
use self::findings::Findings;
pub use self::growth::plot_growth;
use self::mark::{check_free, is_ours, marked_svg};
use crate::error::{At, Error, Result};
use crate::files::{files_in, write_whole};

/// What [`report`] made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The table in Markdown.
    pub table: String,
    /// The files, the page first.
    pub files: Vec<PathBuf>,
    /// What the counts alone would hide, such as periods that do not converge. The captions say it too.
    pub warnings: Vec<String>,
}

/// Writes `index.html`, `table.md`, `table.tex`, `records.csv` and the figures of the results in `folder` into `output`.
///
/// It reads jobs.csv in constant memory.
pub fn report(folder: &Path, output: &Path) -> Result<Written> {
    let findings = Findings::read(folder)?;
    let figures = findings.figures();
    let svgs = figures.iter().map(|named| named.figure.to_svg().map_err(Error::Failed)).collect::<Result<Vec<_>>>()?;
    let mut documents = vec![
        ("index.html".to_owned(), html::document(&findings, &figures, &svgs)),
        ("table.md".into(), markdown::document(&findings)),
        ("table.tex".into(), latex::document(&findings)),
        ("records.csv".into(), records::document(&findings)),
    ];
    documents.extend(figures.iter().zip(&svgs).map(|(figure, svg)| (format!("{}.svg", figure.name), marked_svg(svg))));
    let files: Vec<_> = documents.iter().map(|(name, _)| output.join(name)).collect();
    files.iter().try_for_each(|path| check_free(path))?;
    fs::create_dir_all(output).at(output)?;
    for (path, (_, text)) in files.iter().zip(documents) {
        write_whole(path, text).at(path)?;
    }
    // A figure of earlier results must not pass for one of these.
    for path in files_in(output, "svg")? {
        let is_figure = figures::is_figure_name(&path.file_stem().unwrap_or_default().to_string_lossy());
        if !files.contains(&path) && is_figure && is_ours(&path)? {
            fs::remove_file(&path).at(&path)?;
        }
    }
    Ok(Written { table: markdown::table(&findings), files, warnings: findings.warnings })
}
