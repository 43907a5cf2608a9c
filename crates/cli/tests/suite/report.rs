//! What `report` and `--plot` tell a user. The tests of the files themselves are in the crate `sweep`.

use crate::common::Sandbox;

/// Runs each command of the page and of records.csv in a shell, and returns how many there are.
#[cfg(unix)]
fn run_printed_commands(experiment: &str) -> usize {
    let sandbox = Sandbox::new(experiment);
    sandbox.ok("run e.toml");
    sandbox.ok("report results/e");
    let page = sandbox.read("results/e/report/index.html");
    let unescaped =
        |html: &str| html.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&");
    let on_page: Vec<_> =
        page.split("<td><code>").skip(1).map(|rest| unescaped(rest.split("</code>").next().unwrap())).collect();
    let mut reader = csv::Reader::from_path(sandbox.path("results/e/report/records.csv")).unwrap();
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!(on_page, rows.iter().map(|row| &row[6]).collect::<Vec<_>>());
    for row in &rows {
        let (record, length, command) = (&row[1], &row[2], &row[6]);
        // A spreadsheet that cuts at semicolons must find text after each.
        assert!(command.split(';').all(|part| part.starts_with(|c: char| c.is_alphabetic() || c == '\'')), "{command}");
        let folder = std::path::Path::new(crate::common::BINARY).parent().unwrap();
        let mut shell = std::process::Command::new("/bin/sh");
        let output = shell.args(["-c", &format!("{command} --format json")]).env("PATH", folder).output().unwrap();
        assert!(output.status.success(), "{command}: {output:?}");
        let found: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let found = match record {
            "longest pre-period" => found["preperiod"].to_string(),
            "longest period" => found["period"].to_string(),
            _ => found["quotients"].as_array().unwrap().len().to_string(),
        };
        assert_eq!(found, length, "{command}");
    }
    rows.len()
}

#[cfg(unix)]
#[test]
fn each_printed_command_gives_the_length_that_it_stands_beside() {
    let algorithms = r#"algorithms = [
        "alg5", "rstep:4", "cycle:sbar,tbar,t", { name = "alg6", label = "<b>'; =1" }, { rule = ["sbar", "tbar"] },
        { rule = "if(v >= 0 and abs(m) <= c, sbar, tbar)", parameters = { c = ["1/2"] } },
        { name = "signs", rule = ["if(v >= 0, sbar, tbar)", "-(-tbar)", "(t + round(m - t))"] },
    ]"#;
    for (numbers, records) in [
        ("radicands = { from = -30, to = 30 }", 2),
        ("radicands = { from = -30, to = -1 }\nall_roots = true", 2),
        ("family = '-(P + sqrt(k^2 + p))/3'\nvariables = { k = [1, 2, 3], P = [-1, 2] }", 2),
        ("numerators = [-17, 100]\ndenominators = [3, 49]", 1),
        (r"numbers = ['-Sqrt[11]', '\frac{1+\sqrt{29}}{2}', '-355/113', 'root(x^2 - 2, 3)']", 3),
    ] {
        let count = run_printed_commands(&format!("primes = [5, 7]\nmax_steps = 300\n{numbers}\n{algorithms}"));
        assert!(count >= 7 * records - 2, "{numbers} has {count} records");
    }
}

#[test]
fn the_table_goes_to_standard_output_and_the_warnings_apart() {
    let sandbox = Sandbox::new("primes = 5\nradicands = [19]\nalgorithms = [{ rule = 'tbar', label = '<b>_|' }]");
    sandbox.ok("run e.toml");
    let ended = sandbox.fails(0, "report results/e --out paper", "converge");
    assert_eq!(ended.stdout, "| p | \\<b\\>\\_\\| | total |\n| ---: | ---: | ---: |\n| 5 | 1 | 1 |\n");
    assert!(!sandbox.read("paper/index.html").contains("<b>") && !sandbox.read("paper/by-prime.svg").contains("<b>"));
}

#[test]
fn a_plot_takes_the_form_that_its_name_asks_for() {
    let sandbox = Sandbox::new("");
    for name in ["q.tex", "q.tex", "q.svg"] {
        sandbox.ok(&format!("expand sqrt(19) -p 5 -a browkin1 --max-steps 3000 --no-quotients --plot {name}"));
        assert!(sandbox.read(name).contains("One step in 3 is drawn."));
    }
    let latex = sandbox.read("q.tex");
    assert!(
        latex.contains(r"\begin{axis}") && latex.contains(r"$\sqrt{19}$ in $\mathbf{Q}_{5}$, under Browkin I."),
        "{latex}"
    );
    assert!(sandbox.read("q.svg").contains("<svg") && !latex.contains("<svg"));
}
