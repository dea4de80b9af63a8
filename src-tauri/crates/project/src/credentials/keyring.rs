//! The system's keyring. A secret that is too long for one entry is kept in several.

use keyring_core::{Entry, Result, api::CredentialStoreApi};

#[cfg(target_os = "macos")]
use apple_native_keyring_store::keychain::Store;
#[cfg(all(unix, not(target_os = "macos")))]
use dbus_secret_service_keyring_store::Store;
#[cfg(windows)]
use windows_native_keyring_store::Store;

const SERVICE: &str = "Postil";
/// Windows takes 1,280 UTF-16 units, and no character has more of those than it has bytes.
const MOST_BYTES: usize = if cfg!(windows) { 1280 } else { usize::MAX };
/// Stands in the first entry, before the number of parts. A secret itself is JSON, and never begins so.
const IN_PARTS: &str = "parts: ";

struct Secret<'a> {
    store: &'a dyn CredentialStoreApi,
    url: &'a str,
}

impl Secret<'_> {
    /// Part 0 is the entry that has the address alone for its name.
    fn entry(&self, part: usize) -> Result<Entry> {
        let name = if part == 0 { self.url.to_owned() } else { format!("{} part {part}", self.url) };
        self.store.build(SERVICE, &name, None)
    }

    fn part(&self, part: usize) -> Option<String> {
        self.entry(part).and_then(|entry| entry.get_password()).ok()
    }

    fn read(&self) -> Option<String> {
        let first = self.part(0)?;
        let Some(count) = first.strip_prefix(IN_PARTS) else { return Some(first) };
        (1..=count.parse().ok()?).map(|part| self.part(part)).collect()
    }

    fn write(&self, secret: Option<&str>, most_bytes: usize) -> Result<()> {
        for part in 1.. {
            if self.entry(part)?.delete_credential().is_err() {
                break;
            }
        }
        let Some(mut rest) = secret else { return self.entry(0)?.delete_credential() };
        if rest.len() <= most_bytes {
            return self.entry(0)?.set_password(rest);
        }
        let mut count = 0;
        while !rest.is_empty() {
            let part;
            (part, rest) = rest.split_at(rest.floor_char_boundary(most_bytes));
            count += 1;
            self.entry(count)?.set_password(part)?;
        }
        self.entry(0)?.set_password(&format!("{IN_PARTS}{count}"))
    }
}

pub fn read(url: &str) -> Option<String> {
    Secret { store: &*Store::new().ok()?, url }.read()
}

pub fn write(url: &str, secret: Option<String>) -> bool {
    Store::new().and_then(|store| Secret { store: &*store, url }.write(secret.as_deref(), MOST_BYTES)).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_secret_is_kept_in_parts_and_leaves_none_behind() {
        let store = keyring_core::mock::Store::new().unwrap();
        let secret = Secret { store: &*store, url: "https://example.org" };
        for text in ["{é}".repeat(9), "{}".repeat(6), "{}".into()] {
            secret.write(Some(&text), 10).unwrap();
            assert_eq!(secret.read(), Some(text));
            assert!((0..5).filter_map(|part| secret.part(part)).all(|part| part.len() <= 10));
        }
        assert_eq!(secret.part(1), None);
        secret.write(Some(&"{}".repeat(6)), 10).unwrap();
        secret.write(None, 10).unwrap();
        assert!((0..5).all(|part| secret.part(part).is_none()));
    }
}
