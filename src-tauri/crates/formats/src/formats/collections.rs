//! The table's rows for the files that [`crate::collections`] reads, and that Postil does not write.

use crate::{Description, Format};

pub struct ReadOnly(&'static str, &'static [&'static str]);

pub static TROPY: ReadOnly = ReadOnly("tropy", &["tpy", "json"]);
pub static VIA: ReadOnly = ReadOnly("via", &["json", "csv"]);
pub static LABELME: ReadOnly = ReadOnly("labelme", &["json"]);

impl Format for ReadOnly {
    fn describe(&self) -> Description {
        Description {
            name: self.0,
            extensions: self.1,
            is_read: true,
            is_read_only: true,
            ..Description::default()
        }
    }
}
