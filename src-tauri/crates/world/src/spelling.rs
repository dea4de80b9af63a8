//! The form in which names are compared.

/// In small Latin letters, without accents or punctuation, and with one spelling of "Saint".
pub fn plain(name: &str) -> String {
    let latin = deunicode::deunicode(name).to_lowercase().replace(['\'', '`'], "");
    let words = latin.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let shortened = words.map(|word| match word {
        "saint" | "sankt" => "st",
        "sainte" => "ste",
        other => other,
    });
    shortened.collect::<Vec<_>>().join(" ")
}
