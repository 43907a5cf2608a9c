//! The report as one page, with no script and nothing to fetch.

use padic_cf_charts::Text;

use super::figures::NamedFigure;
use super::findings::Findings;
use super::records;
use crate::files::mark::MARK;

const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;max-width:62rem;margin:2rem auto;padding:0 1rem;color:#1a1a1a;\
background:#fff}figure{margin:1.5rem 0}svg{max-width:100%;height:auto}figcaption{color:#555}.scroll{overflow-x:auto}\
table{border-collapse:collapse;font-variant-numeric:tabular-nums}th,td{padding:.15rem .7rem;text-align:right}\
thead{border-bottom:2px solid}tbody tr:nth-child(even){background:#f2f2f2}.records :is(th,td){text-align:left}\
.records td:first-child{max-width:12rem;overflow-wrap:anywhere}\
code{font-size:.85rem;overflow-wrap:anywhere;user-select:all}pre{background:#f2f2f2;padding:1rem;overflow-x:auto}";

fn escape(text: &str) -> String {
    markup(&Text::new(text, ""))
}

fn markup(text: &Text) -> String {
    text.to_markup("<i>", "</i>")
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

fn record_holders(report: &Findings) -> String {
    let cells = |records::Row { label, record, holder, command }| {
        let command = match command.as_str() {
            "" => {
                format!("none, since no formula gives this algorithm; p = {}, D = {}", holder.p, escape(&holder.input))
            }
            command => format!("<code>{}</code>", escape(command)),
        };
        vec![escape(label), record.into(), holder.value.to_string(), command]
    };
    let records: Vec<_> = records::rows(report).map(cells).collect();
    if records.is_empty() {
        return "<p>None: records need finite or periodic expansions, and <code>write_jobs = true</code>.</p>\n".into();
    }
    table("records", ["algorithm", "record", "length", "command"].map(String::from).into(), records.into_iter())
}

/// `svgs` has the drawing of each figure.
pub(super) fn document(report: &Findings, figures: &[NamedFigure], svgs: &[String]) -> String {
    let title = escape(report.plain_title());
    let mut body = format!("<h1>{title}</h1>\n");
    body.extend(
        report.warnings.iter().map(|warning| format!("<p><strong>Warning:</strong> {}.</p>\n", escape(warning))),
    );
    body += if figures.is_empty() { "" } else { "<h2>Figures</h2>\n" };
    for (NamedFigure { caption, .. }, svg) in figures.iter().zip(svgs) {
        body += &format!("<figure>{svg}<figcaption>{}</figcaption></figure>\n", markup(caption));
    }
    let caption = markup(&report.caption_of_counts());
    if report.can_settle {
        body += &format!("<h2>Record holders</h2>\n{}", record_holders(report));
        body += &format!("<h2>Counts</h2>\n<p>{caption} {}</p>\n", escape(&report.key_to_labels().join(" ")));
        body += &table("counts", report.counts.header().map(escape).collect(), report.counts.cells());
    } else {
        body += &format!("<p>{caption}</p>\n");
    }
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
