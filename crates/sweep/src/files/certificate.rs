//! Writing a certificate to a file.

use std::path::Path;

use padic_cf_core::Expansion;

use crate::error::{Error, Result};
use crate::files::mark::check_free;
use crate::files::write_whole;

/// Writes the certificate of a finite, periodic or aperiodic expansion of a rational or a quadratic.
pub fn write_certificate(expansion: &Expansion, path: &Path) -> Result<()> {
    let script = padic_cf_proof::certificate(expansion).map_err(|error| match error {
        padic_cf_core::Error::Unsupported(refusal) => Error::BadInput(refusal.into()),
        _ => Error::Failed(error.to_string()),
    })?;
    check_free(path)?;
    write_whole(path, script)
        .map_err(|error| Error::BadInput(format!("cannot write {}: {error}; choose another path", path.display())))
}
