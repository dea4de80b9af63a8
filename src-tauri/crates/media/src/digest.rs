//! Hashes that name files and cache entries.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use postil_model::{Failure, Result};
use sha2::{Digest, Sha256};
use std::{fs::File, io::Read, path::Path};

/// SHA-256 in base64url, as RFC 6920 has it.
pub fn of_file(path: &Path) -> Result<String> {
    let read = || {
        let (mut file, mut hasher, mut buffer) = (File::open(path)?, Sha256::new(), vec![0; 1 << 18]);
        loop {
            match file.read(&mut buffer)? {
                0 => return Ok(URL_SAFE_NO_PAD.encode(hasher.finalize())),
                length => hasher.update(&buffer[..length]),
            }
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
