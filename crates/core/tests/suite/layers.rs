//! Each layer imports only those below it, and by module path.

use std::path::Path;

const LAYERS: [&str; 10] =
    ["limits", "error", "arithmetic", "syntax", "number", "algorithm", "fraction", "plain", "engine", "expansion"];

fn check(path: &Path, layer: usize) {
    if path.is_dir() {
        return std::fs::read_dir(path).unwrap().for_each(|entry| check(&entry.unwrap().path(), layer));
    }
    let text = if path.ends_with("tests.rs") { String::new() } else { std::fs::read_to_string(path).unwrap() };
    for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
        for rest in line.split("crate::").skip(1) {
            let name = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            assert!(LAYERS[..=layer].contains(&name), "{}: {line}", path.display());
        }
    }
}

#[test]
fn nothing_imports_upward() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap() {
        let path = entry.unwrap().path();
        if !path.ends_with("lib.rs") {
            check(&path, LAYERS.iter().position(|layer| path.file_stem().unwrap() == *layer).unwrap());
        }
    }
}

#[test]
fn every_file_is_a_declared_module() {
    fn check(folder: &Path, root: &str) {
        let parent = std::fs::read_to_string(folder.join(root)).unwrap();
        for path in
            std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with(root))
        {
            assert!(parent.contains(&format!("mod {};", path.file_stem().unwrap().display())), "{}", path.display());
            if path.is_dir() {
                check(&path, "mod.rs");
            }
        }
    }
    check(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src")), "lib.rs");
}
