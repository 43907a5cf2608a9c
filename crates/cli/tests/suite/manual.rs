//! The manual's `console` examples. Those of one page share an empty folder.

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
        std::fs::copy(&page, &copy).unwrap();
        std::fs::create_dir(copy.with_extension("in")).unwrap();
        trycmd::TestCases::new()
            .register_bin("padic-cf", std::path::Path::new(env!("CARGO_BIN_EXE_padic-cf")))
            .case(&copy)
            .run();
    }
}
