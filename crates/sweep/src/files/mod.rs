//! Writing and moving files so that a failure half way loses nothing.

pub(crate) mod certificate;
pub(crate) mod encoding;
pub(crate) mod mark;

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{At, Result};
use crate::notices::Notices;

/// Replaces a file whole, or not at all. On NFS, a full quota shows only when the file is synced.
pub(crate) fn write_whole(path: &Path, content: impl AsRef<[u8]>) -> io::Result<()> {
    let mut draft = draft_of(path)?;
    draft.write_all(content.as_ref())?;
    sync(draft.as_file(), &Notices::default())?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}

/// A hidden file beside `path`, which no other process has, and which is removed unless it is persisted.
pub(crate) fn draft_of(path: &Path) -> io::Result<NamedTempFile> {
    let prefix = format!(".{}.", path.file_name().unwrap_or_default().to_string_lossy());
    let folder = path.parent().unwrap_or(Path::new("."));
    // Made so, it has the usual permissions, and not those of a private file.
    tempfile::Builder::new().prefix(&prefix).suffix(".draft").make_in(folder, |draft| File::create_new(draft))
}

/// Moves a file to the first of `name(1)`, `name(2)`, … that is free.
pub(crate) fn move_to_free(path: &Path, name: impl Fn(u64) -> PathBuf) -> Result<PathBuf> {
    let free = (1..).map(name).find(|path| !path.exists()).expect("the names never run out");
    free.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::rename(path, &free)).at(path).map(|()| free)
}

/// Gives a file that cannot be read a name that no run looks at.
pub(crate) fn set_aside(path: &Path, notices: &Notices) -> Result<()> {
    let free = move_to_free(path, |n| path.with_added_extension(format!("damaged-{n}")))?;
    notices.say(format!("{} is damaged, and is set aside as {}", path.display(), free.display()));
    Ok(())
}

/// Whether the file system lacks an operation, as some on clusters lack `fsync` and `flock`.
pub(crate) fn is_unsupported(error: &io::Error) -> bool {
    // EOPNOTSUPP, ENOLCK and the kernel's own ENOTSUPP.
    let codes: &[i32] = if cfg!(target_os = "linux") {
        &[95, 37, 524]
    } else if cfg!(unix) {
        &[45, 77, 102]
    } else {
        &[]
    };
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// Makes a file survive a power cut, where the file system can.
pub(crate) fn sync(file: &File, notices: &Notices) -> io::Result<()> {
    match file.sync_data() {
        Err(error) if is_unsupported(&error) => {
            notices
                .say("this file system has no fsync, so a power cut may lose recent work; checksums would show that");
            Ok(())
        }
        result => result,
    }
}

/// Makes renames in a folder survive a power cut, where the system can.
pub(crate) fn sync_folder(folder: &Path) {
    // Windows and some network file systems cannot sync a folder. The renames are atomic all the same.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

/// The entries of a folder, sorted, but for hidden ones such as macOS's `._` files. A missing folder has none.
pub(crate) fn entries_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(folder) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => return Ok(Vec::new()),
        entries => entries.at(folder)?,
    };
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>().at(folder)?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    paths.sort();
    Ok(paths)
}

/// The files among those with this extension.
pub(crate) fn files_in(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut paths = entries_in(folder)?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension) && path.is_file());
    Ok(paths)
}

/// A short name for a text. It only ever says where to look; what is found there is compared in full.
pub(crate) fn digest(text: &str) -> String {
    blake3::hash(text.as_bytes()).to_hex()[..16].into()
}
