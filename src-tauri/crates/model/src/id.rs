//! Every annotation's id is an IRI. Other tools' ids are repaired the same way each time.

use uuid::Uuid;

/// A random `urn:uuid:` id.
pub fn new_id() -> String {
    Uuid::new_v4().urn().to_string()
}

/// An id that depends only on `parts`.
pub fn derived_id(parts: &[&str]) -> String {
    Uuid::new_v5(&Uuid::NAMESPACE_URL, parts.join("\n").as_bytes()).urn().to_string()
}

/// Whether an id came from [`derived_id`].
pub fn is_derived_id(id: &str) -> bool {
    Uuid::try_parse(id).is_ok_and(|uuid| uuid.get_version() == Some(uuid::Version::Sha1))
}

/// Whether text has a scheme, and nothing that an IRI may not.
pub fn is_iri(text: &str) -> bool {
    let Some((scheme, rest)) = text.split_once(':') else { return false };
    scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+.-".contains(c))
        && !rest.chars().any(|c| c.is_whitespace() || "<>\"{}|\\^`".contains(c))
}

/// The IRI for another tool's id. An id such as `8` is unique only in its own store, so `scope`
/// (what it annotates) goes into the result; a UUID needs none.
pub fn repaired_id(id: &str, scope: &str) -> String {
    if is_iri(id) {
        return id.to_owned();
    }
    match Uuid::try_parse(id.trim_start_matches('#')) {
        Ok(uuid) => uuid.urn().to_string(),
        Err(_) => derived_id(&[id, scope]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hash_uuid_keeps_its_uuid() {
        let id = repaired_id("#a88b22d0-6106-4872-9435-c78b5e89fede", "anything");
        assert_eq!(id, "urn:uuid:a88b22d0-6106-4872-9435-c78b5e89fede");
    }

    #[test]
    fn a_short_id_is_stable_within_its_scope_only() {
        assert_eq!(repaired_id("8", "a"), repaired_id("8", "a"));
        assert_ne!(repaired_id("8", "a"), repaired_id("8", "b"));
        assert!(is_iri(&repaired_id("not an id", "")));
    }
}
