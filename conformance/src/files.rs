//! Writing a file so that a kill at any moment loses nothing, and the file stays the one it was.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// Replaces the content of `path`, provided that it is still `old`. Says whether it was.
pub(crate) fn replace(path: &Path, old: &[u8], new: &[u8]) -> io::Result<bool> {
    // Renaming onto a symbolic link would replace the link.
    let target = path.canonicalize()?;
    let metadata = target.metadata()?;
    if metadata.permissions().readonly() {
        return Err(io::Error::other(
            "the file is read-only; --check writes nothing",
        ));
    }
    let folder = target.parent().unwrap_or(&target);
    let mut draft = tempfile::Builder::new()
        .prefix(".conform-")
        .tempfile_in(folder)?;
    draft.write_all(new)?;
    let has_owner = fchown(draft.as_file(), Some(metadata.uid()), Some(metadata.gid())).is_ok();
    draft.as_file().set_permissions(metadata.permissions())?;
    // Looked at last, so that the moment in which a save could be missed is as short as can be.
    if fs::read(&target)? != old {
        return Ok(false);
    }
    if has_owner && metadata.nlink() == 1 {
        draft.persist(&target)?;
        return Ok(true);
    }
    // A rename would part the file from its other names or its owner. Until it is written in place,
    // the draft holds all of it.
    let mut file = OpenOptions::new().write(true).open(&target)?;
    let written = file
        .write_all(new)
        .and_then(|()| file.set_len(new.len() as u64));
    if let Err(cause) = written {
        let (_, kept) = draft.keep()?;
        return Err(io::Error::other(format!(
            "{cause}; its new text is in {}",
            kept.display()
        )));
    }
    Ok(true)
}

/// Writes a generated file, and the folders that lead to it.
pub(crate) fn create(path: &Path, content: &str) -> Result<()> {
    let folders = path.parent().map_or(Ok(()), fs::create_dir_all);
    folders
        .and_then(|()| fs::write(path, content))
        .map_err(|cause| Error::at(path, cause))
}

/// The one name of a file that exists, and any other path as it is.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
