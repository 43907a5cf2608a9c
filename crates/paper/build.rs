//! Lists the files of `experiments/`, so that the binary carries each of them.

use std::fmt::Write;
use std::path::{Path, PathBuf};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A package gets the files through the link in this folder. A checkout may have no links, as on Windows.
    let root = PathBuf::from(std::env::var("CARGO_MANIFEST_DIR")?);
    let folder = root.join(if root.join("experiments").is_dir() { "experiments" } else { "../../experiments" });
    println!("cargo::rerun-if-changed={}", folder.display());
    println!("cargo::rustc-env=EXPERIMENTS={}", folder.display());

    let mut names = Vec::new();
    for entry in folder.read_dir()? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        names.extend(name.strip_suffix(".toml").filter(|name| !name.starts_with('.')).map(String::from));
    }
    names.sort_by_key(|name| (!matches!(&**name, "table1" | "table1-by-definition"), name.clone()));
    let mut list = String::new();
    for name in names {
        let path = folder.join(format!("{name}.toml"));
        // A user's own file need not be UTF-8, and must not stop the build.
        if std::fs::read_to_string(&path).is_ok() {
            writeln!(list, "({name:?}, include_str!({path:?})),")?;
        }
    }
    Ok(std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join("experiments.rs"), format!("&[{list}]"))?)
}
