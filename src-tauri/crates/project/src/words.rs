//! Text as the tokens that are indexed and looked for: no case, no accents, and in scripts that
//! are written without spaces, one token for each character.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

const MOST_TERMS: usize = 64;

fn stands_alone(mark: char) -> bool {
    let is_script = matches!(u32::from(mark), 0x0E00..=0x0EFF | 0x1000..=0x109F | 0x1780..=0x17FF | 0x3005..=0x9FFF | 0xF900..=0xFAFF | 0x20000..=0x3FFFF);
    (is_script && mark.is_alphanumeric()) || matches!(u32::from(mark), 0x2600..=0x27BF | 0x1F000..=0x1FAFF)
}

/// Appends the tokens, each followed by a space.
pub fn push_words(tokens: &mut String, text: &str) {
    let end_word =
        |tokens: &mut String| tokens.extend((!tokens.is_empty() && !tokens.ends_with(' ')).then_some(' '));
    let mut push = |mark: char| match mark {
        'a'..='z' | '0'..='9' => tokens.push(mark),
        'ß' => tokens.push_str("ss"),
        'æ' => tokens.push_str("ae"),
        'œ' => tokens.push_str("oe"),
        'ø' => tokens.push('o'),
        'ł' => tokens.push('l'),
        'đ' => tokens.push('d'),
        'ı' => tokens.push('i'),
        'ς' => tokens.push('σ'),
        _ if stands_alone(mark) => {
            end_word(tokens);
            tokens.extend([mark, ' ']);
        }
        _ if mark.is_alphanumeric() => tokens.push(mark),
        _ => end_word(tokens),
    };
    if text.is_ascii() {
        text.chars().for_each(|mark| push(mark.to_ascii_lowercase()));
    } else {
        text.nfkd().flat_map(char::to_lowercase).filter(|mark| !is_combining_mark(*mark)).for_each(&mut push);
    }
    end_word(tokens);
}

pub fn words(text: &str) -> String {
    let mut tokens = String::new();
    push_words(&mut tokens, text);
    tokens.pop();
    tokens
}

/// One token for a filter's whole value. Its prefix keeps it apart from ordinary words.
pub fn facet(kind: char, value: &str) -> String {
    let folded = words(value);
    // A value that is all punctuation, such as the tag "?", is known by its bytes.
    let name = if folded.is_empty() {
        value.trim().bytes().map(|byte| format!("{byte:02x}")).collect()
    } else {
        folded.replace(' ', "·")
    };
    format!("§{kind}{name}")
}

/// Splits at spaces outside quotation marks. Says of each part whether it had any.
pub fn terms(text: &str) -> Vec<(String, bool)> {
    let (mut terms, mut is_open) = (vec![(String::new(), false)], false);
    for mark in text.chars() {
        let last = terms.len() - 1;
        match mark {
            '"' | '“' | '”' | '„' => (is_open, terms[last].1) = (!is_open, true),
            _ if mark.is_whitespace() && !is_open => terms.push(Default::default()),
            _ => terms[last].0.push(mark),
        }
    }
    terms.into_iter().filter(|(term, quoted)| !term.is_empty() || *quoted).take(MOST_TERMS).collect()
}

const FILTERS: [&str; 13] = [
    "tag",
    "author",
    "purpose",
    "source",
    "described",
    "field",
    "date",
    "after",
    "before",
    "kind",
    "selector",
    "review",
    "sync",
];

/// Whether a term of a query is a filter, and not words to look for.
pub fn is_filter(term: &str) -> bool {
    term.split_once(':').is_some_and(|(name, _)| FILTERS.contains(&name.to_lowercase().as_str()))
}
