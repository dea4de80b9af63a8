//! Chooses among a value's languages.

use super::list;
use serde_json::Value;

/// Each text with its language, from version 3's map of languages or from version 2's forms.
pub(super) fn tagged(value: &Value) -> Vec<(&str, String)> {
    let mut tagged: Vec<(&str, String)> = Vec::new();
    let scalar = |value: &Value| {
        value.as_str().map(str::to_owned).or_else(|| value.as_number().map(ToString::to_string))
    };
    for item in list(value) {
        match item.as_object() {
            Some(one) if one.contains_key("@value") => {
                tagged.extend(
                    scalar(&item["@value"]).map(|text| (item["@language"].as_str().unwrap_or("none"), text)),
                );
            }
            Some(map) => {
                tagged.extend(map.iter().flat_map(|(tag, texts)| {
                    list(texts).iter().filter_map(scalar).map(|text| (tag.as_str(), text))
                }));
            }
            None => tagged.extend(scalar(item).map(|text| ("none", text))),
        }
    }
    tagged.retain(|(_, text)| !text.trim().is_empty());
    tagged
}

/// The texts in the reader's language; failing that, those in no language, English, or the first.
pub fn texts(value: &Value, locale: &str) -> Vec<String> {
    let tagged = tagged(value);
    let primary = |tag: &str| tag.split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase();
    let rank = |tag: &str| match primary(tag) {
        _ if tag.eq_ignore_ascii_case(locale) => 0,
        language if language == primary(locale) => 1,
        language if language == "none" || language == "@none" => 2,
        language if language == "en" => 3,
        _ => 4,
    };
    let best = tagged.iter().map(|(tag, _)| *tag).min_by_key(|tag| rank(tag));
    tagged.into_iter().filter(|(tag, _)| Some(*tag) == best).map(|(_, text)| text).collect()
}

pub fn text(value: &Value, locale: &str) -> Option<String> {
    Some(texts(value, locale).join("; ")).filter(|text| !text.is_empty())
}

#[cfg(test)]
mod tests {
    use super::text;
    use serde_json::json;

    #[test]
    fn the_readers_language_wins_in_both_versions() {
        let three = json!({"de": ["Urkunde"], "en": ["Deed"], "fr": ["Acte"]});
        let two = json!([{"@value": "Deed", "@language": "en"}, {"@value": "Acte", "@language": "fr"}]);
        assert_eq!(text(&three, "fr-CA").unwrap(), "Acte");
        assert_eq!(text(&two, "fr-CA").unwrap(), "Acte");
        assert_eq!(text(&three, "ja").unwrap(), "Deed");
    }
}
