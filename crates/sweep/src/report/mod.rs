//! Tables, figures and a page from a results folder.

mod article;
mod axis;
mod booktabs;
mod counts;
mod figures;
mod findings;
mod growth;
mod html;
mod latex;
mod layout;
mod markdown;
mod names;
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
use self::findings::Findings;
pub use self::growth::plot_growth;
pub use self::names::{algorithm_name, latex_text};
pub use self::table::latex_table;
use crate::error::{At, Error, Result};
use crate::files::{files_in, write_whole};
use crate::mark::{MARK, check_free, is_ours, marked_svg};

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

/// Writes a page, tables and figures of the results in `folder` into `output`. `docs/outputs.md` lists the files.
///
/// It reads jobs.csv in one pass, and holds none of its rows.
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
    let tables = booktabs::tables(&findings).into_iter().map(|(name, text)| (name.to_owned(), text));
    let mut inputs: Vec<_> =
        tables.chain(figures.iter().map(|figure| (figure.name.clone(), article::figure(&findings, figure)))).collect();
    inputs.push(("article".into(), article::document(inputs.iter().map(|(name, _)| name.as_str()))));
    documents.extend(inputs.into_iter().map(|(name, text)| (format!("{name}.tex"), format!("% {MARK}\n{text}"))));
    let files: Vec<_> = documents.iter().map(|(name, _)| output.join(name)).collect();
    files.iter().try_for_each(|path| check_free(path))?;
    fs::create_dir_all(output).at(output)?;
    for (path, (_, text)) in files.iter().zip(documents) {
        write_whole(path, text).at(path)?;
    }
    // A figure or a table of earlier results must not pass for one of these.
    for path in [files_in(output, "svg")?, files_in(output, "tex")?].concat() {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let is_optional = figures::is_figure_name(&name) || booktabs::NAMES.contains(&&*name);
        if !files.contains(&path) && is_optional && is_ours(&path)? {
            fs::remove_file(&path).at(&path)?;
        }
    }
    Ok(Written { table: markdown::table(&findings), files, warnings: findings.warnings })
}
