//! Results are replaced all or none, and nothing that a run did not write is lost.

use padic_cf_sweep::{RunOptions, status};

use crate::common::{SMALL, Sandbox, assert_holds, assert_refused, options, with_results};

/// As if a run had been killed after it moved the first of the files in `new` into `out`.
fn stop_halfway(sandbox: &Sandbox) {
    sandbox.write("out/counts.csv", sandbox.read("new/counts.csv"));
    assert_refused(sandbox.report("out"), "not from one run");
    for name in ["jobs.csv", "manifest.json"] {
        sandbox.write(&format!("out/.padic-cf/staging/{name}"), sandbox.read(&format!("new/{name}")));
    }
}

#[test]
fn a_replacement_that_stopped_halfway_is_neither_reported_nor_called_finished_until_it_is() {
    let (sandbox, _) = with_results(SMALL);
    sandbox.run("new", &["max_steps=9"]);
    stop_halfway(&sandbox);
    assert_refused(sandbox.report("out"), "half replaced");
    assert_refused(sandbox.check("out", &[]), "half replaced");
    let found = status(&sandbox.load(&[]).unwrap(), &sandbox.path("out")).unwrap();
    assert!(found.is_half_replaced && found.has_these_results == Some(false));
    assert!(sandbox.run("out", &["max_steps=9"]).set_aside.is_empty());
    sandbox.assert_same_results("new", "out");
}

#[test]
fn files_that_are_not_ours_are_kept() {
    let sandbox = Sandbox::new(SMALL);
    for name in ["jobs.csv", "manifest.json"] {
        sandbox.write(&format!("{name}.d/{name}"), "mine");
        assert_refused(sandbox.try_run(&format!("{name}.d"), &[], &RunOptions::default()), name);
        assert_eq!(sandbox.read(&format!("{name}.d/{name}")), "mine");
    }
    sandbox.write("out/summary.csv", "mine");
    sandbox.run("out", &[]);
    sandbox.write("out/counts.csv", "edited");
    assert_eq!(sandbox.run("out", &["write_jobs=false"]).set_aside, [sandbox.path("out").join("counts.edited-1.csv")]);
    assert_eq!([sandbox.read("out/summary.csv"), sandbox.read("out/counts.edited-1.csv")], ["mine", "edited"]);
    assert!(!sandbox.path("out/jobs.csv").exists());
}

#[test]
fn line_endings_alone_make_no_file_an_edited_one() {
    let (sandbox, _) = with_results(&format!("{SMALL}measures = 'lengths'"));
    for name in ["counts.csv", "jobs.csv", "summary.csv", "manifest.json"].map(|name| format!("out/{name}")) {
        sandbox.write(&name, sandbox.read(&name).replace('\n', "\r\n"));
    }
    sandbox.edit("out/jobs.csv", "periodic,1,6", "periodic,1,7");
    assert_eq!(sandbox.run("out", &[]).set_aside, [sandbox.path("out").join("jobs.edited-1.csv")]);
}

#[test]
fn an_empty_page_left_by_a_full_disk_is_replaced() {
    let (sandbox, _) = with_results(SMALL);
    sandbox.write("out/report/index.html", "");
    sandbox.report("out").unwrap();
    assert_holds(&sandbox.read("out/report/index.html"), "<table");
}

#[test]
fn a_rerun_keeps_the_manifest_and_a_newer_format_is_refused() {
    let (sandbox, _) = with_results(SMALL);
    sandbox.edit("out/manifest.json", env!("CARGO_PKG_VERSION"), "0.0.1");
    let manifest = sandbox.read("out/manifest.json");
    sandbox.try_run("out", &[], &options(|options| options.reuse = false)).unwrap();
    assert_eq!(sandbox.read("out/manifest.json"), manifest);
    sandbox.edit("out/manifest.json", "\"format\": 1", "\"format\": 2");
    sandbox.assert_run_refused(&[], "has format 2");
    assert_refused(sandbox.check("out", &[]), "has format 2");
    assert_refused(sandbox.report("out"), "has format 2");
}

/// Excel lets other programs read the file, and no more.
#[cfg(windows)]
#[test]
fn a_file_that_is_open_in_excel_is_named_and_nothing_changes() {
    use std::os::windows::fs::OpenOptionsExt;

    const FILE_SHARE_READ: u32 = 1;
    let (sandbox, _) = with_results(SMALL);
    let mut like_excel = std::fs::File::options();
    let open =
        like_excel.read(true).write(true).share_mode(FILE_SHARE_READ).open(sandbox.path("out/jobs.csv")).unwrap();
    let failure = sandbox.try_run("out", &["max_steps=9"], &RunOptions::default()).unwrap_err().to_string();
    assert!(failure.contains("jobs.csv") && failure.contains("Excel"), "{failure}");
    drop(open);
    sandbox.assert_checks("out", &[]);
}
