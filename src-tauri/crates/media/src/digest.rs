//! Hashes that name files and cache entries.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use postil_model::{Failure, Result};
use sha2::{Digest, Sha256};
use std::{fs::File, io::Read, path::Path};

/// SHA-256 in base64url, as RFC 6920 has it.
pub fn of_file(path: &Path) -> Result<String> {
    of_file_showing(path, |_, _| {})
}

/// As [`of_file`], showing `each` every block and its offset.
pub(crate) fn of_file_showing(path: &Path, mut each: impl FnMut(u64, &[u8])) -> Result<String> {
    let mut read = || {
        let (mut file, mut hasher, mut buffer) = (File::open(path)?, Sha256::new(), vec![0; 1 << 18]);
        let mut offset = 0;
        loop {
            let length = file.read(&mut buffer)?;
            if length == 0 {
                return Ok(URL_SAFE_NO_PAD.encode(hasher.finalize()));
            }
            hasher.update(&buffer[..length]);
            each(offset, &buffer[..length]);
            offset += length as u64;
        }
    };
    read().map_err(|error| Failure::reading(path, &error))
}

/// SHA-256 in base64url.
pub fn of_bytes(bytes: &[u8]) -> String {
    URL_SAFE_NO_PAD.encode(Sha256::digest(bytes))
}

/// A name that is safe on any file system, whatever `text` holds.
pub fn file_name_for(text: &str) -> String {
    Sha256::digest(text).iter().take(16).map(|byte| format!("{byte:02x}")).collect()
}
