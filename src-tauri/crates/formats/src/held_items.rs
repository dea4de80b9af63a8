//! The items of a file that cannot be written until all are known. Many of them wait on disk.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use tempfile::SpooledTempFile;

const IN_MEMORY: usize = 16 << 20;

/// Encoded items, which can be gone through more than once.
pub struct HeldItems(BufWriter<SpooledTempFile>);

impl HeldItems {
    pub(crate) fn new() -> Self {
        Self(BufWriter::new(SpooledTempFile::new(IN_MEMORY)))
    }

    pub(crate) fn push(&mut self, item: &str) -> io::Result<()> {
        self.0.write_all(&(item.len() as u64).to_le_bytes())?;
        self.0.write_all(item.as_bytes())
    }

    /// Calls `each` with every item, in order.
    pub fn each(&mut self, mut each: impl FnMut(&str) -> io::Result<()>) -> io::Result<()> {
        self.0.rewind()?;
        let (mut file, mut length, mut item) = (BufReader::new(self.0.get_mut()), [0; 8], String::new());
        while !file.fill_buf()?.is_empty() {
            file.read_exact(&mut length)?;
            item.clear();
            file.by_ref().take(u64::from_le_bytes(length)).read_to_string(&mut item)?;
            each(&item)?;
        }
        Ok(())
    }
}
