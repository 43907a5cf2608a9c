//! The report as one page, with no script and nothing to fetch.

use super::figures::NamedFigure;
use super::findings::Findings;
use super::records;
use crate::mark::MARK;

const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;max-width:62rem;margin:2rem auto;padding:0 1rem;color:#1a1a1a;\
background:#fff}figure{margin:1.5rem 0}svg{max-width:100%;height:auto}figcaption{color:#555}.scroll{overflow-x:auto}\
table{border-collapse:collapse;font-variant-numeric:tabular-nums}th,td{padding:.15rem .7rem;text-align:right}\
thead{border-bottom:2px solid}tbody tr:nth-child(even){background:#f2f2f2}.records :is(th,td){text-align:left}\
code{font-size:.85rem;overflow-wrap:anywhere;user-select:all}pre{background:#f2f2f2;padding:1rem;overflow-x:auto}";

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn table(class: &str, header: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> String {
    let row = |tag: &str, cells: Vec<String>| {
        format!("<tr><{tag}>{}</{tag}></tr>\n", cells.join(&format!("</{tag}><{tag}>")))
    };
    let (header, rows) = (row("th", header), rows.map(|cells| row("td", cells)).collect::<String>());
    format!(
        "<div class=\"scroll\"><table class=\"{class}\"><thead>{header}</thead><tbody>\n{rows}</tbody></table></div>\n"
    )
}

/// `svgs` has the drawing of each figure.
pub(super) fn document(report: &Findings, figures: &[NamedFigure], svgs: &[String]) -> String {
    let title = escape(&report.title.plain);
    let mut body = format!("<h1>{title}</h1>\n");
    body.extend(
        report.warnings.iter().map(|warning| format!("<p><strong>Warning:</strong> {}.</p>\n", escape(warning))),
    );
    body += "<h2>Figures</h2>\n";
    for (NamedFigure { figure, caption, .. }, svg) in figures.iter().zip(svgs) {
        body += &format!("<figure aria-label=\"{}\">{svg}<figcaption>{caption}</figcaption></figure>\n", figure.title);
    }
    body += "<h2>Record holders</h2>\n";
    let cells = |row: records::Row| {
        vec![
            escape(row.label),
            row.record.into(),
            row.holder.value.to_string(),
            format!("<code>{}</code>", escape(&row.command)),
        ]
    };
    let records: Vec<_> = records::rows(report).map(cells).collect();
    body += &if records.is_empty() {
        "<p>None: records and distributions need finite or periodic jobs, and <code>write_jobs = true</code>.</p>\n"
            .into()
    } else {
        table("records", ["algorithm", "record", "length", "command"].map(String::from).into(), records.into_iter())
    };
    body += &format!("<h2>Counts</h2>\n<p>{}</p>\n", escape(&report.caption()));
    body += &table("counts", report.header(|text| escape(&text.plain)), report.rows());
    if let Some(experiment) = &report.experiment {
        body += &format!(
            "<h2>Experiment</h2>\n<details><summary>Resolved keys</summary><pre>{}</pre></details>\n",
            escape(&experiment.to_string())
        );
    }
    format!(
        "<!DOCTYPE html>\n<!-- {MARK} -->\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"><link rel=\"icon\" href=\"data:,\">\n\
         <title>{title}</title><style>{STYLE}</style></head>\n<body>\n{body}</body></html>\n"
    )
}
