//! libjpeg reports errors by unwinding, and any decoder may panic on a file that it has not met.

use postil_model::{Failure, Result, failure, phrase};
use std::{
    cell::Cell,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

thread_local!(static GUARDED: Cell<bool> = const { Cell::new(false) });

pub fn damaged(cause: impl std::fmt::Display) -> Failure {
    failure!(Unreadable, "guard.fileDamaged", "The file is damaged: {cause}.", cause)
}

pub fn cut_short() -> Failure {
    failure!(
        Unreadable,
        "guard.fileCutShortTruncated",
        "The file is cut short (truncated). Copy or scan it again."
    )
}

pub fn read_failure(error: std::io::Error) -> Failure {
    if error.kind() == std::io::ErrorKind::UnexpectedEof {
        cut_short()
    } else {
        damaged(&error).caused_by(&error)
    }
}

/// Runs a decoder, and turns its panic into the failure that the file is damaged.
pub fn guarded<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    static QUIET: Once = Once::new();
    QUIET.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !GUARDED.get() {
                report(info);
            }
        }));
    });
    let outer = GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(decode));
    GUARDED.set(outer);
    result.unwrap_or_else(|payload| {
        let cause =
            payload.downcast_ref::<String>().and_then(|text| text.strip_prefix("libjpeg fatal error: "));
        Err(damaged(cause.unwrap_or(phrase!("guard.dataCannotDecoded", "its data cannot be decoded"))))
    })
}
