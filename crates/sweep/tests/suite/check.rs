//! `check`, and results as other programs save them.

use crate::common::{SMALL, Sandbox, assert_holds, assert_refused, utf16, with_results};

#[test]
fn it_names_each_changed_cell_and_job_and_writes_nothing() {
    let (sandbox, _) = with_results(SMALL);
    std::fs::remove_dir_all(sandbox.path("out/.padic-cf")).unwrap();
    sandbox.assert_checks("out", &[]);
    let row = sandbox.read("out/counts.csv").lines().nth(2).unwrap().to_owned();
    let murru = row.split(',').nth(1).unwrap();
    sandbox.edit("out/counts.csv", &format!("\n7,{murru},"), "\n7,999,");
    sandbox.edit("out/jobs.csv", "5,19,alg5,200,periodic,1,6", "5,19,alg5,200,periodic,1,7");
    sandbox.edit("out/jobs.csv", "5,19,murru", "5,20,murru");
    assert_eq!(
        sandbox.check("out", &[]).unwrap().0,
        [
            &format!("counts.csv: p = 7: murru is 999, but recomputes as {murru}"),
            "jobs.csv: p = 5, D = 19, algorithm = alg5: period is 7, but recomputes as 6",
            "jobs.csv: p = 5, D = 19, algorithm = murru: the row is missing",
            "jobs.csv: p = 5, D = 20, algorithm = murru: the row is extra"
        ]
    );
    assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 3);
}

#[test]
fn files_that_a_spreadsheet_saved_again_read_the_same() {
    let (sandbox, _) = with_results(
        "primes = [5, 1009]\nradicands = { from = 990, to = 1030 }\nalgorithms = ['alg6']\nmeasures = 'real_limit'",
    );
    let page = |sandbox: &Sandbox| (sandbox.report("out").unwrap().table, sandbox.read("out/report/index.html"));
    let expected = page(&sandbox);
    let clean =
        ["counts", "jobs", "summary"].map(|name| format!("out/{name}.csv")).map(|name| (sandbox.read(&name), name));
    let savers: [fn(&str) -> Vec<u8>; 4] = [
        |text| {
            let local = text.replace(',', ";").replace('.', ",").replace("1009;", "1.009;");
            format!("\u{feff}{}", local.replace('\n', "\r\n")).into()
        },
        |text| text.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect::<String>().into(),
        |text| utf16(&text.replace(',', "\t"), true, u16::to_le_bytes),
        |text| format!("sep=,\nMy table,,\n\n{},,,\n", text.to_uppercase().replace('\n', ",\n")).into(),
    ];
    for save in savers {
        clean.iter().for_each(|(text, name)| sandbox.write(name, save(text)));
        sandbox.assert_checks("out", &[]);
        assert!(page(&sandbox) == expected);
    }
}

#[test]
fn results_that_r_saved_again_read_the_same() {
    let (sandbox, _) = with_results(
        "primes = 5\nradicands = [19, 31]\nalgorithms = ['rstep:2', 'browkin1']\nmeasures = 'real_limit'\nmax_steps = 1e5",
    );
    let table = sandbox.report("out").unwrap().table;
    for name in ["counts", "jobs", "summary"].map(|name| format!("out/{name}.csv")) {
        let clean = sandbox.read(&name).replace("100000", "1e+05").replace("p,rstep:2", "p,rstep.2");
        let row = |(index, line): (usize, &str)| {
            let cells: Vec<_> = line.split(',').map(|cell| if cell.is_empty() { "NA" } else { cell }).collect();
            format!("\"{}\",{}\n", if index == 0 { String::new() } else { index.to_string() }, cells.join(","))
        };
        sandbox.write(&name, clean.lines().enumerate().map(row).collect::<String>());
    }
    sandbox.assert_checks("out", &[]);
    assert_eq!(sandbox.report("out").unwrap().table, table);
    sandbox.edit("out/jobs.csv", "4.358898943541", "4.358899");
    let (differences, _) = sandbox.check("out", &[]).unwrap();
    assert_eq!(differences.len(), 1);
    assert_holds(&differences[0], "it has been rounded");
}

#[test]
fn what_a_spreadsheet_destroyed_is_named() {
    let (sandbox, _) = with_results("primes = 5\nradicands = ['10^30+1', 19]\nalgorithms = 'alg6'");
    sandbox.edit("out/jobs.csv", "1000000000000000000000000000001", "1E+30");
    assert_refused(sandbox.check("out", &[]), "line 3, column D: cannot use `1E+30`: a spreadsheet has rounded it");
    sandbox.edit("out/jobs.csv", "5,1E+30,alg6,1000,undecided,,\n", "");
    assert_refused(sandbox.report("out"), "has 1 jobs for alg6, and counts.csv has 2");
    sandbox.edit("out/jobs.csv", "5,19,", "5,,");
    assert_refused(sandbox.report("out"), "column D: the cell is empty");
}

#[test]
fn an_encoding_that_we_cannot_read_is_named() {
    let (sandbox, _) = with_results(SMALL);
    let utf32: Vec<_> = sandbox.read("out/counts.csv").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    sandbox.write("out/counts.csv", utf32);
    assert_refused(sandbox.report("out"), "counts.csv is in the encoding UTF-32");
    sandbox.write("out/counts.csv", b"PK\x03\x04");
    assert_refused(sandbox.check("out", &[]), "counts.csv is a workbook");
}
