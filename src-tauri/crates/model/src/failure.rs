//! The one error type. Its code is for programs, its message for people.

use serde::{Deserialize, Serialize};
use std::{fmt::Display, io, path::Path};
use ts_rs::TS;

pub type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ErrorCode {
    Invalid,
    NotFound,
    Unreadable,
    Unsupported,
    NotAProject,
    NewerProject,
    Storage,
    Network,
    SignedOut,
    NotKept,
    MissingFile,
    Cancelled,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS, thiserror::Error)]
#[error("{message}")]
pub struct Failure {
    pub code: ErrorCode,
    pub message: String,
}

impl Failure {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::Invalid, message)
    }

    pub fn not_found(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::NotFound, message)
    }

    pub fn unreadable(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::Unreadable, message)
    }

    pub fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::Unsupported, message)
    }

    pub fn cancelled() -> Self {
        Self::new(ErrorCode::Cancelled, "The work was cancelled.")
    }

    pub fn reading(path: &Path, error: &io::Error) -> Self {
        let path = path.display();
        match error.kind() {
            io::ErrorKind::NotFound => {
                Self::new(ErrorCode::MissingFile, format!("{path}: there is no such file."))
            }
            io::ErrorKind::PermissionDenied => {
                Self::unreadable(format!("{path}: you do not have permission to read it."))
            }
            _ => Self::unreadable(format!("{path}: it cannot be read ({error}).")),
        }
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "its folder does not exist".into(),
            io::ErrorKind::StorageFull => "the disk is full".into(),
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                "you do not have permission to write there".into()
            }
            _ => error.to_string(),
        };
        Self::new(ErrorCode::Storage, format!("{} cannot be written: {cause}.", path.display()))
    }

    /// Names the file or record that the failure is about, unless the message starts with it.
    #[must_use]
    pub fn about(self, place: impl Display) -> Self {
        let prefix = format!("{place}: ");
        if self.code == ErrorCode::Cancelled || self.message.starts_with(&prefix) {
            return self;
        }
        Self::new(self.code, prefix + &self.message)
    }
}

/// Something that was skipped or left out while the rest of the work went on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Problem {
    pub place: String,
    pub cause: String,
}

impl Problem {
    pub fn new(place: impl Display, cause: impl Display) -> Self {
        let (place, cause) = (place.to_string(), cause.to_string());
        let cause = cause.strip_prefix(&format!("{place}: ")).unwrap_or(&cause).to_owned();
        Self { place, cause }
    }
}
