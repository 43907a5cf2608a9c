//! `check` and `report`.

use crate::common::{SMALL, Sandbox, utf16};

fn with_results(experiment: &str) -> Sandbox {
    let sandbox = Sandbox::new(experiment);
    sandbox.ok("run e.toml");
    sandbox
}

#[test]
fn check_names_each_changed_cell_and_job_and_writes_nothing() {
    let sandbox = with_results(SMALL);
    std::fs::remove_dir_all(sandbox.path("results/e/.padic-cf")).unwrap();
    sandbox.ok("check e.toml");
    let row = sandbox.read("results/e/counts.csv").lines().nth(2).unwrap().to_owned();
    let murru = row.split(',').nth(1).unwrap();
    sandbox.edit("results/e/counts.csv", &format!("\n7,{murru},"), "\n7,999,");
    sandbox.edit("results/e/jobs.csv", "5,19,alg5,200,periodic,1,6", "5,19,alg5,200,periodic,1,7");
    sandbox.edit("results/e/jobs.csv", "5,19,murru", "5,20,murru");
    assert_eq!(
        sandbox.fails(1, "check e.toml", "4 place(s)").stdout,
        format!(
            "counts.csv: p = 7: murru is 999, but recomputes as {murru}\n\
             jobs.csv: p = 5, D = 19, algorithm = alg5: period is 7, but recomputes as 6\n\
             jobs.csv: p = 5, D = 19, algorithm = murru: the row is missing\n\
             jobs.csv: p = 5, D = 20, algorithm = murru: the row is extra\n"
        )
    );
    assert_eq!(std::fs::read_dir(sandbox.path("results/e")).unwrap().count(), 3);
}

#[test]
fn files_that_a_spreadsheet_saved_again_read_the_same() {
    let sandbox = with_results(
        "primes = [5, 1009]\nradicands = { from = 990, to = 1030 }\nalgorithms = ['alg6']\nmeasures = 'real_limit'",
    );
    let page = |sandbox: &Sandbox| (sandbox.ok("report results/e").stdout, sandbox.read("results/e/report/index.html"));
    let expected = page(&sandbox);
    let clean = ["counts", "jobs", "summary"]
        .map(|name| (format!("results/e/{name}.csv"), sandbox.read(&format!("results/e/{name}.csv"))));
    let savers: [fn(&str) -> Vec<u8>; 4] = [
        |text| {
            format!(
                "\u{feff}{}",
                text.replace(',', ";").replace('.', ",").replace("1009;", "1.009;").replace('\n', "\r\n")
            )
            .into()
        },
        |text| text.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect::<String>().into(),
        |text| utf16(&text.replace(',', "\t"), true, u16::to_le_bytes),
        |text| format!("sep=,\nMy table,,\n\n{},,,\n", text.to_uppercase().replace('\n', ",\n")).into(),
    ];
    for save in savers {
        clean.iter().for_each(|(name, text)| sandbox.write(name, save(text)));
        sandbox.ok("check e.toml");
        assert!(page(&sandbox) == expected);
    }
}

#[test]
fn what_a_spreadsheet_destroyed_is_named() {
    let sandbox = with_results("primes = 5\nradicands = ['10^30+1', 19]\nalgorithms = 'alg6'");
    sandbox.edit("results/e/jobs.csv", "1000000000000000000000000000001", "1E+30");
    sandbox.fails(2, "check e.toml", "line 3, column D: cannot use `1E+30`: a spreadsheet has rounded it");
    sandbox.edit("results/e/jobs.csv", "5,1E+30,alg6,1000,undecided,,\n", "");
    sandbox.fails(2, "report results/e", "has 1 jobs for alg6, and counts.csv has 2");
    sandbox.edit("results/e/jobs.csv", "5,19,", "5,,");
    sandbox.fails(2, "report results/e", "column D: the cell is empty");
}

#[test]
fn a_record_holders_command_reproduces_it() {
    let sandbox = with_results(&SMALL.replace("'murru', 'alg5'", "{ name = 'alg6', label = '<b>_|' }"));
    assert!(sandbox.ok("report results/e").stdout.starts_with(r"| p | \<b\>\_\| | total |"));
    let page = sandbox.read("results/e/report/index.html");
    let (length, rest) =
        page.split("longest period</td><td>").nth(1).unwrap().split_once("</td><td><code>padic-cf ").unwrap();
    let command = rest.split("</code>").next().unwrap().replace('\'', "");
    assert!(sandbox.ok(&command).stdout.ends_with(&format!(", period {length}\n")));
    let periods =
        sandbox.read("results/e/jobs.csv").lines().filter_map(|row| row.rsplit(',').next()?.parse::<u64>().ok()).max();
    assert_eq!(periods, length.parse().ok());
    assert!(!page.contains("<b>") && !sandbox.read("results/e/report/by-prime.svg").contains("<b>"));
}

#[test]
fn a_report_replaces_only_its_own_files() {
    let sandbox = with_results(SMALL);
    sandbox.ok("report results/e");
    sandbox.ok("run e.toml --set write_jobs=false --set radicands=[4]");
    sandbox.ok("report results/e");
    assert!(!sandbox.path("results/e/report/periods.svg").exists());
    sandbox.write("results/e/report/table.tex", "mine");
    sandbox.fails(2, "report results/e", "table.tex is in the way");
}

#[test]
fn results_that_r_saved_again_read_the_same() {
    let sandbox = with_results(
        "primes = 5\nradicands = [19, 31]\nalgorithms = ['rstep:2', 'browkin1']\nmeasures = 'real_limit'\nmax_steps = 1e5",
    );
    let table = sandbox.ok("report results/e").stdout;
    for name in ["counts", "jobs", "summary"].map(|name| format!("results/e/{name}.csv")) {
        let clean = sandbox.read(&name).replace("100000", "1e+05").replace("p,rstep:2", "p,rstep.2");
        let row = |(index, line): (usize, &str)| {
            let cells: Vec<_> = line.split(',').map(|cell| if cell.is_empty() { "NA" } else { cell }).collect();
            format!("\"{}\",{}\n", if index == 0 { String::new() } else { index.to_string() }, cells.join(","))
        };
        sandbox.write(&name, clean.lines().enumerate().map(row).collect::<String>());
    }
    sandbox.ok("check e.toml");
    assert_eq!(sandbox.ok("report results/e").stdout, table);
    sandbox.edit("results/e/jobs.csv", "4.358898943541", "4.358899");
    assert!(sandbox.fails(1, "check e.toml", "1 place").stdout.contains("it has been rounded"));
}

#[test]
fn a_report_passes_over_added_columns_and_refuses_impossible_counts() {
    let sandbox = with_results("primes = 5\nradicands = [19, 31]\nalgorithms = 'alg5'");
    let table = sandbox.ok("report results/e").stdout;
    for has_manifest in [true, false] {
        if !has_manifest {
            std::fs::remove_file(sandbox.path("results/e/manifest.json")).unwrap();
        }
        sandbox.write("results/e/counts.csv", "p,note,alg5,total,share\n5,fine,2,2,0.5\n");
        assert_eq!(sandbox.ok("report results/e").stdout, table);
        sandbox.write("results/e/counts.csv", "p,alg5,total\n5,3,2\n");
        sandbox.fails(2, "report results/e", "line 2, column alg5: 3 is above the total, 2");
        sandbox.write("results/e/counts.csv", "p,alg5,total\n5,1,1\n5,1,1\n");
        sandbox.fails(2, "report results/e", "5 has a second row");
    }
}

#[test]
fn an_encoding_that_we_cannot_read_is_named() {
    let sandbox = with_results(SMALL);
    let utf32 = |text: &str| text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<_>>();
    sandbox.write("results/e/counts.csv", utf32(&sandbox.read("results/e/counts.csv")));
    sandbox.fails(2, "report results/e", "counts.csv is in the encoding UTF-32");
    sandbox.write("results/e/counts.csv", b"PK\x03\x04");
    sandbox.fails(2, "check e.toml", "counts.csv is a workbook");
    sandbox.write("e.toml", utf32(SMALL));
    sandbox.fails(2, "run e.toml", "e.toml is in the encoding UTF-32");
    // √19 in Shift-JIS.
    sandbox.write("e.toml", b"primes = 5\nalgorithms = 'alg5'\nnumbers = ['\x81\xe319']");
    sandbox.fails(2, "run e.toml", "The file is not UTF-8");
}

#[test]
fn yasutomis_table_3_comes_out() {
    let sandbox = Sandbox::new("");
    sandbox.ok("init --from yasutomi");
    sandbox.ok("run yasutomi.toml");
    let without_undetected = |line: &str| [0, 1, 3].map(|index| line.split(',').nth(index).unwrap()).join(",");
    let printed: Vec<_> = include_str!("../data/yasutomi-table3.csv").lines().skip(1).map(without_undetected).collect();
    assert_eq!(sandbox.read("results/yasutomi/counts.csv").lines().skip(1).collect::<Vec<_>>(), printed);
    assert_eq!(printed.len(), 24);
}
