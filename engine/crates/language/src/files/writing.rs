//! Writing a file so that a failure loses nothing, and a pipe cannot block the session.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use ferberite_kernel::guard;

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Where a chain of links ends, whether a file is there or not.
fn without_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(ErrorKind::InvalidFilename.into())
}

fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|existing| !existing.is_file())
}

/// Writes to a pipe or a device. It fails if a pipe has no reader, and waits for a slow one within the limits.
fn write_stream(path: &Path, mut contents: &[u8]) -> io::Result<()> {
    const NAP: Duration = Duration::from_millis(1);
    let mut stream = fs::OpenOptions::new()
        .write(true)
        .custom_flags(libc::O_NONBLOCK)
        .open(path)
        .map_err(|error| match error.raw_os_error() {
            Some(libc::ENXIO) => ErrorKind::NotConnected.into(),
            _ => error,
        })?;
    while !contents.is_empty() {
        guard::poll().map_err(|_| ErrorKind::Interrupted)?;
        match stream.write(contents) {
            Ok(written) => contents = &contents[written..],
            Err(error)
                if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) =>
            {
                std::thread::sleep(NAP)
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

/// Writes beside the file and then renames, so that a failure leaves the old file whole.
pub fn replace_file(path: &Path, contents: &[u8]) -> io::Result<()> {
    if is_stream(path) {
        return write_stream(path, contents);
    }
    let path = without_links(path)?;
    let mut file =
        tempfile::Builder::new().make_in(folder_of(&path), |path| fs::File::create_new(path))?;
    if let Ok(existing) = fs::metadata(&path) {
        fs::OpenOptions::new().write(true).open(&path)?;
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.write_all(contents)?;
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|error| error.error)
}

/// Takes back a write that stopped halfway.
pub fn append_to_file(path: &Path, contents: &[u8]) -> io::Result<()> {
    if is_stream(path) {
        return write_stream(path, contents);
    }
    let mut file = fs::OpenOptions::new()
        .append(true)
        .create(true)
        .open(path)?;
    let length = file.metadata()?.len();
    file.write_all(contents)
        .inspect_err(|_| drop(file.set_len(length)))
}
