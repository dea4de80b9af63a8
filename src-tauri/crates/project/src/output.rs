//! Files that Postil writes replace what was there only once they are whole.

use postil_model::{Failure, Result, phrase};
use std::{
    fs,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

/// Where output goes.
#[derive(Clone, Debug)]
pub enum Destination {
    /// A file, which is replaced only once the new one is whole.
    File(PathBuf),
    /// Standard output.
    StandardOutput,
}

impl Destination {
    /// Puts an error in writing there into words.
    pub fn failure(&self, error: &io::Error) -> Failure {
        match self {
            Self::File(path) => Failure::writing(path, error),
            // Whoever reads the output, such as `head`, has seen enough.
            Self::StandardOutput if error.kind() == io::ErrorKind::BrokenPipe => Failure::cancelled(),
            Self::StandardOutput => {
                Failure::writing(Path::new(phrase!("output.output", "The output")), error)
            }
        }
    }

    /// Runs `write` on the output, buffered.
    pub fn write<T>(&self, write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        match self {
            Self::File(path) => replace_file(path, write),
            Self::StandardOutput => buffered(io::stdout().lock(), write, &|error| self.failure(&error)),
        }
    }
}

fn buffered<T>(
    output: impl Write,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
    failed: &dyn Fn(io::Error) -> Failure,
) -> Result<T> {
    let mut output = BufWriter::with_capacity(1 << 18, output);
    let result = write(&mut output)?;
    output.flush().map(|()| result).map_err(failed)
}

/// Writes a file beside `path`, and puts it in its place once it is whole and on disk.
pub fn replace_file<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let failed = |error: io::Error| Failure::writing(path, &error);
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|facts| !facts.is_file()) {
        // A device or a pipe is written to, not replaced.
        return buffered(fs::File::options().write(true).open(path).map_err(failed)?, write, &failed);
    }
    let real = path.canonicalize().or_else(|_| std::path::absolute(path)).map_err(failed)?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(
        existing.map_or(std::os::unix::fs::PermissionsExt::from_mode(0o666), |facts| facts.permissions()),
    );
    let mut partial =
        builder.prefix(".postil-").tempfile_in(real.parent().unwrap_or(&real)).map_err(failed)?;
    let result = buffered(partial.as_file_mut(), write, &failed)?;
    partial.as_file().sync_all().map_err(failed)?;
    partial.persist(&real).map(|_| result).map_err(|error| failed(error.error))
}
