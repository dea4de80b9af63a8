//! What Postil tells people, in their language.
//!
//! Each message is written in English where it arises, with a key and named arguments. The catalogues
//! in `assets/messages` have the other languages by that key. The command line never chooses a
//! language, so it stays in English.

use std::{
    collections::HashMap,
    fmt::Display,
    sync::{LazyLock, PoisonError, RwLock},
};

type Catalogue = HashMap<String, String>;

static CATALOGUES: LazyLock<[(&str, Catalogue); 3]> = LazyLock::new(|| {
    let files = [
        ("de", include_str!("../../../../assets/messages/de.json")),
        ("es", include_str!("../../../../assets/messages/es.json")),
        ("fr", include_str!("../../../../assets/messages/fr.json")),
    ];
    files.map(|(language, json)| (language, serde_json::from_str(json).unwrap_or_default()))
});

/// One for the whole process, since messages arise on every thread.
static CHOSEN: RwLock<Option<&Catalogue>> = RwLock::new(None);

/// Sets the language of all messages from now on. One without a catalogue, such as `it`, means English.
pub fn choose_language(locale: &str) {
    *CHOSEN.write().unwrap_or_else(PoisonError::into_inner) = catalogue_for(locale);
}

fn catalogue_for(locale: &str) -> Option<&'static Catalogue> {
    let language = locale.split(['-', '_']).next().unwrap_or_default();
    CATALOGUES.iter().find(|(own, _)| own.eq_ignore_ascii_case(language)).map(|(_, catalogue)| catalogue)
}

/// The wording of a key in the chosen language. It serves the macros.
#[doc(hidden)]
pub fn translation(key: &str) -> Option<&'static str> {
    CHOSEN
        .read()
        .unwrap_or_else(PoisonError::into_inner)
        .and_then(|catalogue| catalogue.get(key))
        .map(String::as_str)
}

/// Puts each argument where the wording has `{name}`. Braces in an argument stay text.
#[doc(hidden)]
pub fn fill(wording: &str, arguments: &[(&str, &dyn Display)]) -> String {
    let mut pieces = wording.split('{');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let argument = |(name, rest)| {
            arguments.iter().find(|(own, _)| *own == name).map(|(_, value)| format!("{value}{rest}"))
        };
        text += &piece.split_once('}').and_then(argument).unwrap_or_else(|| format!("{{{piece}"));
    }
    text
}

/// A message without arguments, as a `&'static str`: `phrase!("key", "English")`.
#[macro_export]
macro_rules! phrase {
    ($key:literal, $english:literal $(,)?) => {
        $crate::messages::translation($key).unwrap_or($english)
    };
}

/// A message as a `String`: `message!("key", "{name} has {count}.", name, count = pages.len())`.
#[macro_export]
macro_rules! message {
    ($key:literal, $english:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        $($(let $name = &$value;)?)*
        match $crate::messages::translation($key) {
            Some(wording) => $crate::messages::fill(wording, &[$((stringify!($name), &$name)),*]),
            None => format!($english $(, $name = $name)*),
        }
    }};
}

/// A [`Failure`](crate::Failure) with a code and a message: `failure!(NotFound, "key", "{id} is gone.", id)`.
#[macro_export]
macro_rules! failure {
    ($code:ident, $key:literal, $($message:tt)+) => {
        $crate::Failure::new($crate::ErrorCode::$code, $crate::message!($key, $($message)+)).with_key($key)
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_argument_that_looks_like_a_placeholder_stays_text() {
        assert_eq!(fill("{a}, {b} and {z}", &[("a", &"{b}"), ("b", &2)]), "{b}, 2 and {z}");
    }

    #[test]
    fn a_locale_finds_its_languages_catalogue() {
        assert!(catalogue_for("fr-CA").is_some_and(|catalogue| catalogue.contains_key("failure.cancelled")));
        assert!(catalogue_for("it").is_none());
    }
}
