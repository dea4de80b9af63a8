//! Praat's TextGrid. Its long and short forms hold the same numbers and quoted texts, and all else is comment.

use super::{Transcript, lanes::lanes, turn::Turn};
use postil_model::{Failure, Result, failure, message};
use std::io::{self, Write};

pub fn recognises(start: &str) -> bool {
    let mut lines = start.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    start.starts_with("ooBinaryFile\u{8}TextGrid")
        || lines.next().is_some_and(|first| {
            first.starts_with("\"Praat chronological TextGrid")
                || (first.contains("\"ooTextFile")
                    && lines.next().is_some_and(|second| second.contains("TextGrid")))
        })
}

enum Token {
    Number(f64),
    Text(String),
}

struct Tokens<'a> {
    whole: &'a str,
    rest: &'a str,
}

impl Tokens<'_> {
    fn next(&mut self) -> Option<Token> {
        let is_gap = |mark: char| mark.is_whitespace() || mark == '=';
        loop {
            self.rest = self.rest.trim_start_matches(is_gap);
            let length = match self.rest.chars().next()? {
                '"' => return self.quoted().map(Token::Text),
                '!' => self.rest.find(['\n', '\r']),
                '[' => self.rest.find(']'),
                _ => self.rest.find(is_gap),
            };
            let word;
            (word, self.rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
            if let Some(number) = word.parse().ok().filter(|number: &f64| number.is_finite()) {
                return Some(Token::Number(number));
            }
        }
    }

    /// A quotation mark inside a text is doubled.
    fn quoted(&mut self) -> Option<String> {
        let mut parts = Vec::new();
        while let Some(inside) = self.rest.strip_prefix('"') {
            let part;
            (part, self.rest) = inside.split_once('"')?;
            parts.push(part);
        }
        Some(parts.join("\"").replace("\r\n", "\n").replace('\r', "\n"))
    }

    fn fault(&self) -> Failure {
        let line = self.whole[..self.whole.len() - self.rest.len()].matches('\n').count() + 1;
        failure!(Invalid, "praat.malformed", "The TextGrid is cut short or malformed at line {line}.", line)
    }

    fn number(&mut self) -> Result<f64> {
        if let Some(Token::Number(number)) = self.next() { Ok(number) } else { Err(self.fault()) }
    }

    fn text(&mut self) -> Result<String> {
        if let Some(Token::Text(text)) = self.next() { Ok(text) } else { Err(self.fault()) }
    }
}

pub fn read(text: &str) -> Result<Transcript> {
    if text.starts_with("ooBinary") || text.starts_with("\"Praat chronological") {
        return Err(failure!(
            Unsupported,
            "praat.otherForm",
            "It is a binary or chronological TextGrid. In Praat, choose Save as text file."
        ));
    }
    let (mut tokens, mut transcript) = (Tokens { whole: text, rest: text }, Transcript::default());
    let _header = (tokens.text()?, tokens.text()?, tokens.number()?, tokens.number()?);
    let tiers = if tokens.rest.trim().ends_with("<absent>") { 0 } else { tokens.number()? as usize };
    let mut names = Vec::new();
    for number in 1..=tiers {
        let (has_points, given) = (tokens.text()? != "IntervalTier", tokens.text()?);
        // Praat lets tiers have no name, or the same one.
        let is_usable = !given.trim().is_empty() && !names.contains(&given);
        let name = if is_usable { given } else { format!("{given} ({number})").trim().to_owned() };
        let (_, _, count) = (tokens.number()?, tokens.number()?, tokens.number()?);
        for index in 1..=count as usize {
            let start = tokens.number()?;
            let (end, words) = (if has_points { start } else { tokens.number()? }, tokens.text()?);
            if has_points || !words.trim().is_empty() {
                let turn = Turn { tier: Some(name.clone()), ..Turn::spoken(start, end, words) };
                transcript.push(turn, || format!("{name}, {index}"));
            }
        }
        names.push(name);
    }
    if tokens.next().is_some() {
        transcript.skipped.push(message!(
            "praat.more",
            "It holds more than its counts of tiers and intervals say. The rest is not read."
        ));
    }
    Ok(transcript)
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// Intervals fill their tier, so the pauses are intervals without text.
fn with_pauses(turns: &[Turn], length: f64) -> Vec<(f64, f64, &str)> {
    let (mut all, mut reached) = (Vec::new(), 0.0);
    for turn in turns {
        all.extend((turn.start > reached).then_some((reached, turn.start, "")));
        all.push((turn.start, turn.end(), turn.words.as_deref().unwrap_or_default()));
        reached = turn.end();
    }
    all.extend((length > reached).then_some((reached, length, "")));
    all
}

pub fn write(turns: Vec<Turn>, duration: Option<f64>, output: &mut dyn Write) -> io::Result<()> {
    let is_point = |turn: &Turn| turn.end() == turn.start;
    let length = turns.iter().map(Turn::end).fold(duration.unwrap_or(0.0).max(0.001), f64::max);
    // Praat does not open a TextGrid without a tier.
    let all = lanes(if turns.is_empty() { vec![Turn::spoken(0.0, length, "")] } else { turns }, is_point);
    writeln!(
        output,
        "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n\nxmin = 0 \nxmax = {length} "
    )?;
    writeln!(output, "tiers? <exists> \nsize = {} \nitem []: ", all.len())?;
    for (number, lane) in (1..).zip(&all) {
        let has_points = is_point(&lane.turns[0]);
        let (class, list) = if has_points { ("TextTier", "points") } else { ("IntervalTier", "intervals") };
        let entries: Vec<Vec<String>> = if has_points {
            let mark = |turn: &Turn| quoted(turn.words.as_deref().unwrap_or_default());
            lane.turns
                .iter()
                .map(|turn| vec![format!("number = {}", turn.start), format!("mark = {}", mark(turn))])
                .collect()
        } else {
            let lines = |(start, end, words)| {
                vec![format!("xmin = {start}"), format!("xmax = {end}"), format!("text = {}", quoted(words))]
            };
            with_pauses(&lane.turns, length).into_iter().map(lines).collect()
        };
        writeln!(
            output,
            "    item [{number}]:\n        class = \"{class}\" \n        name = {} ",
            quoted(&lane.name)
        )?;
        writeln!(
            output,
            "        xmin = 0 \n        xmax = {length} \n        {list}: size = {} ",
            entries.len()
        )?;
        for (index, lines) in (1..).zip(entries) {
            writeln!(output, "        {list} [{index}]:")?;
            lines.iter().try_for_each(|line| writeln!(output, "            {line} "))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn comments_and_old_line_ends_are_passed_over() {
        let file = "File type = \"ooTextFile\"\r\"TextGrid\"\r0 2 ! 3 seconds \"long\"\r<exists> 1\r\
            \"IntervalTier\" \"Ann\" 0 2 1 intervals [1]: xmin=0.5 xmax=2 text=\"No!\r\"\"Yes\"\"\"";
        assert!(super::recognises(file));
        let turn = &super::read(file).unwrap().turns[0];
        assert_eq!((turn.start, turn.end(), turn.text().as_str()), (0.5, 2.0, "No!\n\"Yes\""));
    }
}
