//! The manual's `console` examples. Those of one page share an empty folder.

/// The commands that report their progress once they have run for some seconds.
const SWEEPS: [&str; 6] = ["assess", "check", "merge", "paper", "run", "table1"];

/// Lets any lines come before a sweep's output, so that a slow machine passes too.
fn with_room_for_progress(page: &str) -> String {
    let is_sweep = |line: &str| SWEEPS.iter().any(|name| line.starts_with(&format!("$ padic-cf {name}")));
    let mut lines: Vec<&str> = page.lines().collect();
    for output in (1..lines.len()).rev().filter(|&next| is_sweep(lines[next - 1])).collect::<Vec<_>>() {
        lines.insert(output + usize::from(lines[output].starts_with("? ")), "...");
    }
    lines.join("\n") + "\n"
}

#[test]
fn every_example_prints_what_the_manual_shows() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let docs = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for page in
        docs.filter(|path| path.extension().is_some_and(|extension| extension == "md")).chain([root.join("README.md")])
    {
        // trycmd runs a page's commands in the folder named after it.
        let scratch = tempfile::tempdir().unwrap();
        let copy = scratch.path().join(page.file_name().unwrap());
        std::fs::write(&copy, with_room_for_progress(&std::fs::read_to_string(&page).unwrap())).unwrap();
        std::fs::create_dir(copy.with_extension("in")).unwrap();
        trycmd::TestCases::new()
            .register_bin("padic-cf", std::path::Path::new(env!("CARGO_BIN_EXE_padic-cf")))
            .case(&copy)
            .run();
    }
}
