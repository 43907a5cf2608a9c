//! Folders that were edited, saved again or checked out, and files that are in the way.

use super::Reported;

const SMALL: &str =
    "primes = [5, 7]\nradicands = { from = 1, to = 30 }\nalgorithms = ['murru', 'alg5']\nmeasures = 'valuations'";

#[test]
fn each_row_of_the_summary_must_be_one_cell_of_the_counts() {
    let results = Reported::new(SMALL);
    let summary = results.read("summary.csv");
    let last_row = summary.lines().last().unwrap();
    for (edited, message) in [
        (summary.replace("7,alg5", "7,alg7"), "line 5, column algorithm: counts.csv has no column `alg7`"),
        (summary.replace("7,alg5", "11,alg5"), "line 5, column p: counts.csv has no such prime"),
        (summary.replace("7,alg5", ",alg5"), "counts.csv has no such prime"),
        (format!("{summary}{last_row}\n"), "it has a second row for p = 7"),
        (summary.replace(last_row, ""), "has no row for alg5 at p = 7"),
    ] {
        results.write("summary.csv", &edited);
        results.assert_refused(message);
    }
}

#[test]
fn a_checkout_with_crlf_gives_the_same_report() {
    let results = Reported::new(SMALL);
    let report: Vec<_> = results.names().iter().map(|name| format!("report/{name}")).collect();
    let texts = || report.iter().map(|name| results.read(name)).collect::<Vec<_>>();
    let expected = texts();
    for name in report.iter().map(String::as_str).chain(["counts.csv", "jobs.csv", "summary.csv", "manifest.json"]) {
        results.write(name, &results.read(name).replace('\n', "\r\n"));
    }
    results.report().unwrap();
    assert!(texts() == expected);
}

#[test]
fn a_report_replaces_only_its_own_files() {
    let results = Reported::new(SMALL);
    results.write("report/period-by-hand.svg", "mine");
    results.run(&format!("{SMALL}\nwrite_jobs = false"));
    assert!(!results.path("report/periods.svg").exists() && !results.path("report/table-periods.tex").exists());
    assert_eq!(results.read("report/period-by-hand.svg"), "mine");
    results.write("report/table.tex", "mine");
    results.assert_refused("table.tex is in the way");
}

#[test]
fn added_columns_are_passed_over_and_impossible_counts_refused() {
    let results = Reported::new("primes = 5\nradicands = [19, 31]\nalgorithms = 'alg5'");
    let table = results.report().unwrap().table;
    for has_manifest in [true, false] {
        if !has_manifest {
            std::fs::remove_file(results.path("manifest.json")).unwrap();
        }
        results.write("counts.csv", "p,note,alg5,total,share\n5,fine,2,2,0.5\n");
        assert_eq!(results.report().unwrap().table, table);
        results.write("counts.csv", "p,alg5,total\n5,3,2\n");
        results.assert_refused("line 2, column alg5: 3 is above the total, 2");
        results.write("counts.csv", "p,alg5,total\n5,1,1\n5,1,1\n");
        results.assert_refused("5 has a second row");
    }
}

#[test]
fn integers_that_a_spreadsheet_has_cut_to_15_digits_are_refused() {
    let cut = |cell: &str| match cell.len() > 15 && cell.bytes().all(|byte| byte.is_ascii_digit()) {
        true => format!("{:0<1$}", &cell[..15], cell.len()),
        false => cell.to_owned(),
    };
    for keys in [
        "primes = 5\nradicands = ['5^24+1', 19]",
        "primes = 5\nradicands = { from = '10^20', to = '10^20+300' }",
        "primes = 5\nfamily = 'sqrt(k)'\nvariables = { k = ['5^24+1', 19] }",
        "primes = '2^61-1'\nradicands = [2]",
    ] {
        let results = Reported::new(&format!("{keys}\nalgorithms = 'lagrange'"));
        let jobs = results.read("jobs.csv");
        results.write("jobs.csv", &format!("{jobs}\n"));
        results.report().unwrap();
        let rows = jobs.lines().map(|row| row.split(',').map(cut).collect::<Vec<_>>().join(",") + "\n");
        results.write("jobs.csv", &rows.collect::<String>());
        results.assert_refused("15 digits");
    }
}

#[test]
fn the_record_is_the_longest_and_has_no_command_if_its_algorithm_is_unknown() {
    let results =
        Reported::new("primes = 5\nradicands = [6, 19, 31]\nalgorithms = [{ name = 'alg5', label = 'mine' }]");
    let longest = results.read("jobs.csv").lines().filter_map(|row| row.rsplit(',').next()?.parse::<u64>().ok()).max();
    std::fs::remove_file(results.path("manifest.json")).unwrap();
    results.report().unwrap();
    let records = results.read("report/records.csv");
    assert!(records.contains(&format!("mine,longest period,{},5,", longest.unwrap())), "{records}");
    assert!(!records.contains("padic-cf") && !results.read("report/index.html").contains("padic-cf expand"));
}

#[test]
fn results_that_may_be_wrong_are_marked_in_every_table_and_figure() {
    let results =
        Reported::new("primes = [2, 3]\nradicands = ['2^130+1+8*140', 17, 73]\nalgorithms = 'alg5'\nmax_steps = 50");
    let marked = || {
        let written = results.report().unwrap();
        let doubts = padic_cf_sweep::Counts::read(&results.path("counts.csv")).unwrap().doubts;
        assert_eq!(written.warnings, doubts);
        assert!(doubts.iter().all(|doubt| results.read("report/index.html").contains(&doubt[..30])));
        results
            .names()
            .into_iter()
            .filter(|name| results.read(&format!("report/{name}")).contains("Warning:"))
            .collect::<Vec<_>>()
    };
    assert_eq!(marked(), [""; 0]);
    results.0.edit("e/manifest.json", env!("CARGO_PKG_VERSION"), "0.1.0");
    let mut expected = results.names();
    expected.retain(|name| !["article.tex", "records.csv"].contains(&name.as_str()));
    assert_eq!(marked(), expected);
}
