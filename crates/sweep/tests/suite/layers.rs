//! Each layer imports only those below it.

use std::path::Path;

const LAYERS: [&str; 17] = [
    "error",
    "notices",
    "files",
    "measures",
    "grid",
    "experiment",
    "job",
    "tables",
    "store",
    "run",
    "estimate",
    "slurm",
    "status",
    "check",
    "rows",
    "assess",
    "report",
];

fn check(path: &Path, layer: usize) {
    if path.is_dir() {
        return std::fs::read_dir(path).unwrap().for_each(|entry| check(&entry.unwrap().path(), layer));
    }
    let text = std::fs::read_to_string(path).unwrap();
    // Unit tests stand last, and may build their input with any layer.
    for line in text.lines().take_while(|line| *line != "#[test]").filter(|line| !line.trim_start().starts_with("//")) {
        for rest in line.split("crate::").skip(1) {
            let name = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            assert!(LAYERS[..=layer].contains(&name.to_lowercase().as_str()), "{}: {line}", path.display());
        }
    }
}

#[test]
fn nothing_imports_upward() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap() {
        let path = entry.unwrap().path();
        if !path.ends_with("lib.rs") {
            let layer = LAYERS.iter().position(|layer| path.file_stem().unwrap() == *layer);
            check(&path, layer.unwrap_or_else(|| panic!("{} is in no layer", path.display())));
        }
    }
}
