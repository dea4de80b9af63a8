//! The one error type. Its code is for programs, its message for people.

use crate::{
    failure,
    failure_details::{self, Details},
    message,
};
use serde::{Deserialize, Serialize};
use std::{error::Error, fmt::Display, io, path::Path};
use ts_rs::TS;

/// A result that fails with a [`Failure`].
pub type Result<T, E = Failure> = std::result::Result<T, E>;

/// The kind of a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ErrorCode {
    /// What was given or asked for makes no sense.
    Invalid,
    /// The project or the server has no such thing.
    NotFound,
    /// A file is damaged, or cannot be read.
    Unreadable,
    /// It is of a kind, or past a limit, that Postil does not take.
    Unsupported,
    /// The file is no project.
    NotAProject,
    /// The project was saved by a newer Postil.
    NewerProject,
    /// The project or a file cannot be written.
    Storage,
    /// A server cannot be reached, or has a fault.
    Network,
    /// A server wants a sign-in.
    SignedOut,
    /// It is on a server that cannot be reached now, and was not kept offline.
    NotKept,
    /// An original is not where it was.
    MissingFile,
    /// The person stopped the work.
    Cancelled,
}

/// Why something could not be done.
#[derive(Clone, Debug, PartialEq, Serialize, TS, thiserror::Error)]
#[error("{message}")]
pub struct Failure {
    /// What kind of failure it is, for programs.
    pub code: ErrorCode,
    /// What happened and what to do, in the chosen language.
    pub message: String,
}

impl Failure {
    /// A failure whose message has no key. [`failure!`](crate::failure!) makes one that has.
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_key(self, key: &'static str) -> Self {
        failure_details::remember(&self.message, Details { key: Some(key), causes: Vec::new() });
        self
    }

    /// The key of its message, which says what happened without any of the person's names or words.
    pub fn key(&self) -> Option<&'static str> {
        failure_details::of(&self.message).key
    }

    /// The error that led to it, then that error's source, and so on.
    pub fn causes(&self) -> Vec<String> {
        failure_details::of(&self.message).causes
    }

    /// Keeps the error that led to it, and that error's own sources, for [`Self::causes`].
    #[must_use]
    pub fn caused_by(self, error: &dyn Error) -> Self {
        let details = Details { key: self.key(), causes: failure_details::chain_of(error) };
        failure_details::remember(&self.message, details);
        self
    }

    /// With the code [`ErrorCode::Invalid`].
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::Invalid, message)
    }

    /// With the code [`ErrorCode::NotFound`].
    pub fn not_found(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::NotFound, message)
    }

    /// With the code [`ErrorCode::Unreadable`].
    pub fn unreadable(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::Unreadable, message)
    }

    /// With the code [`ErrorCode::Unsupported`].
    pub fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::Unsupported, message)
    }

    /// The person stopped the work.
    pub fn cancelled() -> Self {
        failure!(Cancelled, "failure.cancelled", "The work was cancelled.")
    }

    /// A file could not be read.
    pub fn reading(path: &Path, error: &io::Error) -> Self {
        let path = path.display();
        let failure = match error.kind() {
            io::ErrorKind::NotFound => {
                failure!(MissingFile, "file.missing", "{path}: there is no such file.", path)
            }
            io::ErrorKind::PermissionDenied => {
                failure!(
                    Unreadable,
                    "file.readingForbidden",
                    "{path}: you do not have permission to read it.",
                    path
                )
            }
            _ => failure!(Unreadable, "file.unreadable", "{path}: it cannot be read ({error}).", path, error),
        };
        failure.caused_by(error)
    }

    /// A file could not be written.
    pub fn writing(path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => message!("file.noFolder", "its folder does not exist"),
            io::ErrorKind::StorageFull => message!("file.diskFull", "the disk is full"),
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                message!("file.writingForbidden", "you do not have permission to write there")
            }
            _ => error.to_string(),
        };
        failure!(
            Storage,
            "file.unwritable",
            "{path} cannot be written: {cause}.",
            path = path.display(),
            cause
        )
        .caused_by(error)
    }

    /// Names the file or record that the failure is about, unless the message starts with it.
    #[must_use]
    pub fn about(self, place: impl Display) -> Self {
        let prefix = format!("{place}: ");
        if self.code == ErrorCode::Cancelled || self.message.starts_with(&prefix) {
            return self;
        }
        let message = prefix + &self.message;
        failure_details::remember(&message, failure_details::of(&self.message));
        Self { message, ..self }
    }
}

/// Something that was skipped or left out while the rest of the work went on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Problem {
    /// The file, record or page.
    pub place: String,
    /// What is wrong with it.
    pub cause: String,
}

impl Problem {
    /// A cause that starts with the place does not repeat it.
    pub fn new(place: impl Display, cause: impl Display) -> Self {
        let (place, cause) = (place.to_string(), cause.to_string());
        let cause = cause.strip_prefix(&format!("{place}: ")).unwrap_or(&cause).to_owned();
        Self { place, cause }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_keeps_its_key_and_its_chain_of_sources() {
        let inner = Failure::reading(Path::new("a.tif"), &io::Error::other("the drive is gone"));
        let outer = Failure::cancelled().caused_by(&inner.clone().about("page 2"));
        assert_eq!(
            outer.causes(),
            ["page 2: a.tif: it cannot be read (the drive is gone).", "the drive is gone"]
        );
        assert_eq!(inner.about("page 2").key(), Some("file.unreadable"));
    }
}
