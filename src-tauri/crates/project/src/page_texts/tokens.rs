//! A page's words in the form in which they are indexed and looked for.

use crate::words::push_words;
use postil_model::page_text::{PageText, before_hyphen};

/// A line's index on its page, and a word's index in that line.
pub type Spot = (usize, usize);

pub struct Token {
    pub text: String,
    pub first: Spot,
    /// The rest of a word that is broken at the end of a line.
    pub rest: Option<Spot>,
}

fn push(tokens: &mut Vec<Token>, word: &str, first: Spot, rest: Option<Spot>) {
    let mut folded = String::new();
    push_words(&mut folded, &word.replace('\u{ad}', ""));
    tokens.extend(folded.split_terminator(' ').map(|text| Token { text: text.to_owned(), first, rest }));
}

/// In reading order, with each broken word whole. Their halves follow at the end, since the hyphen may belong to the word.
pub fn of_page(page: &PageText) -> Vec<Token> {
    // Each word, with whether it ends a printed line.
    let mut words: Vec<(&str, Spot, bool)> = Vec::new();
    for (index, line) in page.lines.iter().enumerate() {
        let start = words.len();
        for row in line.text.lines() {
            row.split_whitespace().for_each(|word| words.push((word, (index, words.len() - start), false)));
            words.last_mut().into_iter().for_each(|last| last.2 = true);
        }
    }
    let (mut tokens, mut halves, mut words) = (Vec::new(), Vec::new(), words.into_iter().peekable());
    while let Some((word, spot, ends_line)) = words.next() {
        let given = page.lines[spot.0].whole_word.as_deref().filter(|_| ends_line);
        let start = before_hyphen(word).filter(|_| ends_line);
        match words.next_if(|_| given.or(start).is_some()) {
            Some((rest, next, _)) => {
                let joined = format!("{}{rest}", start.unwrap_or(word));
                push(&mut tokens, given.unwrap_or(&joined), spot, Some(next));
                push(&mut halves, word, spot, None);
                push(&mut halves, rest, next, None);
            }
            None => push(&mut tokens, word, spot, None),
        }
    }
    tokens.append(&mut halves);
    tokens
}
