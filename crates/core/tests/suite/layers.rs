//! Each layer imports only those below it, and by module path.

use std::path::Path;

const LAYERS: [&str; 10] =
    ["limits", "error", "arithmetic", "syntax", "number", "algorithm", "fraction", "plain", "engine", "expansion"];

const ENGINE_LAYERS: [&str; 11] =
    ["tuning", "job", "saved", "state", "parts", "kernels", "dispatch", "walker", "collector", "repeat", "route"];

/// The modules that a file names, each as its path from the crate's root, with the line that names it.
fn imports(file: &Path, module: &[String]) -> Vec<(Vec<String>, String)> {
    let (text, mut found) = (std::fs::read_to_string(file).unwrap(), Vec::new());
    for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
        for written in line.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)) {
            let mut names = written.split("::").peekable();
            let mut path = match names.peek() {
                Some(&"crate") if written != "crate" => Vec::new(),
                Some(&"super") if written != "super" => module.to_vec(),
                _ => continue,
            };
            for name in names.filter(|&name| name != "crate") {
                if name == "super" { drop(path.pop()) } else { path.push(name.into()) }
            }
            found.push((path, line.into()));
        }
    }
    found
}

/// Whether one module may name another. Both are paths from the crate's root.
fn may_import(from: &[&str], to: &[&str]) -> bool {
    let is_below = |layers: &[&str], from, to| {
        let place = |name| layers.iter().position(|&layer| layer == name);
        place(to).is_some_and(|to| Some(to) <= place(from))
    };
    match (from, to) {
        (["engine", "kernels", from, ..], ["engine", "kernels", to, ..]) => from == to,
        (["engine", from, ..], ["engine", to, ..]) => is_below(&ENGINE_LAYERS, *from, *to),
        ([from, ..], [to, ..]) => is_below(&LAYERS, *from, *to),
        _ => false,
    }
}

fn check(path: &Path, parent: &[String]) {
    let name = path.file_stem().unwrap().to_str().unwrap();
    let module = if name == "mod" { parent.to_vec() } else { [parent, &[name.into()]].concat() };
    if path.is_dir() {
        return std::fs::read_dir(path).unwrap().for_each(|entry| check(&entry.unwrap().path(), &module));
    }
    if name != "tests" && name != "lib" {
        for (import, line) in imports(path, &module) {
            let [from, to] = [&module, &import].map(|path| path.iter().map(String::as_str).collect::<Vec<_>>());
            assert!(may_import(&from, &to), "{}: {line}", path.display());
        }
    }
}

#[test]
fn nothing_imports_upward_and_no_kernel_imports_another() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap() {
        check(&entry.unwrap().path(), &[]);
    }
    let block = ["engine", "kernels", "block"];
    assert!(may_import(&block, &["engine", "parts", "window"]) && may_import(&block, &["number"]));
    for forbidden in
        [&["engine", "kernels", "word"][..], &["engine", "dispatch"], &["engine", "Walker"], &["expansion"]]
    {
        assert!(!may_import(&block, forbidden));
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
