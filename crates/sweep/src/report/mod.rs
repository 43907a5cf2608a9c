//! Tables, figures and a page from a results folder.

mod article;
mod axis;
mod booktabs;
mod caps;
mod counts;
mod entry;
mod figures;
mod findings;
mod formula;
mod growth;
mod html;
mod layout;
mod markdown;
mod names;
mod parameters;
mod prose;
mod records;
mod rounding;
mod scope;
mod statistics;
mod table;
mod trend;
mod valuations;

use std::fs;
use std::path::{Path, PathBuf};

pub use self::counts::Counts;
use self::figures::NamedFigure;
use self::findings::Findings;
pub use self::growth::plot_growth;
pub use self::names::{algorithm_name, latex_text};
pub use self::table::latex_table;
use crate::error::{At, Error, Result};
use crate::files::mark::{MARK, check_free, is_ours, marked_svg};
use crate::files::{files_in, write_whole};

/// What [`report`] made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The table in Markdown, or a sentence if the numbers can have no period.
    pub table: String,
    /// The files, the page first.
    pub files: Vec<PathBuf>,
    /// What the counts alone would hide, such as periods that do not converge. The captions say it too.
    pub warnings: Vec<String>,
}

/// Writes a page, tables and figures of the results in `folder` into `output`. `docs/reports.md` lists the files.
///
/// It reads jobs.csv in one pass, and holds none of its rows.
pub fn report(folder: &Path, output: &Path) -> Result<Written> {
    let findings = Findings::read(folder)?;
    let figures = findings.figures();
    let svgs = figures.iter().map(|named| named.figure.to_svg().map_err(Error::Failed)).collect::<Result<Vec<_>>>()?;
    let mut documents = vec![
        ("index.html".to_owned(), html::document(&findings, &figures, &svgs)),
        ("table.md".into(), markdown::document(&findings)),
        ("records.csv".into(), records::document(&findings)),
    ];
    documents.extend(figures.iter().zip(&svgs).map(|(figure, svg)| (format!("{}.svg", figure.name), marked_svg(svg))));
    let latex = latex_files(&findings, &figures, &article::key(folder)?);
    documents.extend(latex.into_iter().map(|(name, text)| (format!("{name}.tex"), format!("% {MARK}\n{text}"))));
    let files: Vec<_> = documents.iter().map(|(name, _)| output.join(name)).collect();
    files.iter().try_for_each(|path| check_free(path))?;
    fs::create_dir_all(output).at(output)?;
    // A figure or a table of earlier results must not pass for one of these. They go first, since one whose name
    // differs from a new one's only in case is the same file on some systems.
    for path in [files_in(output, "svg")?, files_in(output, "tex")?].concat() {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let is_optional = figures::is_figure_name(&name) || booktabs::is_table_name(&name);
        if !files.contains(&path) && is_optional && is_ours(&path)? {
            fs::remove_file(&path).at(&path)?;
        }
    }
    for (path, (_, text)) in files.iter().zip(documents) {
        write_whole(path, text).at(path)?;
    }
    Ok(Written { table: markdown::table(&findings), files, warnings: findings.warnings })
}

/// The stem and the text of each. `key` starts their `\label`s.
fn latex_files(findings: &Findings, figures: &[NamedFigure], key: &str) -> Vec<(String, String)> {
    let mut files = Vec::new();
    for (name, mut table) in findings.tables() {
        table.label = Some(article::label("tab", key, name));
        files.push((name.to_owned(), table.to_latex()));
    }
    for NamedFigure { name, caption, figure } in figures {
        files.push((
            name.clone(),
            article::figure(figure, &findings.titled(caption), &article::label("fig", key, name)),
        ));
    }
    let counts = files.iter().find(|file| file.0 == booktabs::COUNTS).map(|file| file.1.as_str());
    let instead = format!("{{\\sloppy {}\\par}}\n", findings.caption_of_counts().latex);
    let whole = article::with_inputs(counts.map_or(&instead, |_| ""), files.iter().map(|file| file.0.as_str()));
    let standalone = article::standalone(counts.unwrap_or(&instead));
    files.extend([("table".into(), standalone), ("article".into(), whole)]);
    files
}
