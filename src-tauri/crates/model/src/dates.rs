//! Dates as archivists write them, in English, German, French and Spanish, and what they mean in EDTF (ISO 8601-2).

use serde::Serialize;
use ts_rs::TS;

/// Each month's names, by their first letters and without accents.
const MONTHS: [&[&str]; 12] = [
    &["jan", "ene"],
    &["feb", "fev"],
    &["mar", "maer"],
    &["apr", "avr", "abr"],
    &["may", "mai"],
    &["jun", "juin"],
    &["jul", "juil"],
    &["aug", "aou", "ago"],
    &["sep"],
    &["oct", "okt"],
    &["nov"],
    &["dec", "dez", "dic"],
];
const ABOUT: [&str; 13] =
    ["c", "ca", "circa", "approx", "about", "around", "um", "etwa", "vers", "env", "environ", "hacia", "~"];
const PERHAPS: [&str; 5] = ["?", "probably", "possibly", "perhaps", "wohl"];
const BEFORE: [&str; 8] = ["before", "pre", "by", "until", "vor", "avant", "antes", "ante"];
const AFTER: [&str; 8] = ["after", "post", "since", "nach", "seit", "apres", "depuis", "despues"];
const TO: [&str; 12] = ["-", "to", "and", "or", "x", "bis", "und", "a", "au", "et", "y", "al"];
const CENTURY: [&str; 7] = ["century", "cent", "centuries", "jahrhundert", "jh", "siecle", "siglo"];
const BEFORE_CHRIST: [&str; 2] = ["bc", "bce"];
const FILLERS: [&str; 19] = [
    "st", "nd", "rd", "th", "er", "e", "eme", "of", "the", "de", "del", "le", "ad", "ce", "between", "from",
    "zwischen", "von", "entre",
];
/// Words for a third of a decade or a century.
const THIRDS: [&[&str]; 3] =
    [&["early", "anfang", "debut"], &["mid", "mitte", "milieu"], &["late", "ende", "fin"]];

/// What a date means.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct DateMeaning {
    /// In EDTF.
    pub edtf: String,
    /// The first day that it can be, as `year × 10,000 + month × 100 + day`. `None` if it is only before another.
    pub earliest: Option<i64>,
    /// The last day, likewise.
    pub latest: Option<i64>,
}

impl DateMeaning {
    /// Dates sort by their beginning, a longer period first. "Before" comes just before its day, and "after" just after.
    pub fn sort_key(&self) -> f64 {
        match (self.earliest, self.latest) {
            (Some(first), Some(last)) => first as f64 + 0.4 / (1.0 + (last - first) as f64),
            (None, last) => last.unwrap_or(0) as f64 + 0.5,
            (Some(first), None) => first as f64 - 0.4,
        }
    }
}

/// One date or period, without qualifiers.
struct Period {
    edtf: String,
    first: i64,
    last: i64,
}

/// A date of which any part may be left out, as in the first half of "3–5 May 1801".
#[derive(Clone, Copy, Default)]
struct Parts {
    year: Option<i64>,
    month: Option<i64>,
    day: Option<i64>,
}

fn written_year(year: i64) -> String {
    format!("{}{:04}", if year < 0 { "-" } else { "" }, year.abs())
}

fn years(first: i64, last: i64, edtf: Option<String>) -> Period {
    let edtf = edtf.unwrap_or_else(|| format!("{}/{}", written_year(first), written_year(last)));
    Period { edtf, first: first * 10_000 + 101, last: last * 10_000 + 1231 }
}

impl Parts {
    fn period(self) -> Option<Period> {
        let (year, known) = (self.year?, |part: Option<i64>| part.filter(|number| *number > 0));
        let Some(month) = known(self.month) else {
            return known(self.day).is_none().then(|| years(year, year, Some(written_year(year))));
        };
        // Every fourth year is a leap year in the Julian calendar, which old documents keep.
        let length = [31, 28 + i64::from(year % 4 == 0), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        let (length, start) = (*length.get(month as usize - 1)?, year * 10_000 + month * 100);
        let edtf = format!("{}-{month:02}", written_year(year));
        match known(self.day) {
            None => Some(Period { edtf, first: start + 1, last: start + length }),
            Some(day) => (day <= length).then(|| Period {
                edtf: format!("{edtf}-{day:02}"),
                first: start + day,
                last: start + day,
            }),
        }
    }
}

/// Words, runs of digits with the marks between them, dashes and question marks.
fn tokens(text: &str) -> Vec<String> {
    let plain = |mark: char| match mark {
        'é' | 'è' | 'ê' => 'e',
        'à' | 'á' | 'ä' => 'a',
        'û' | 'ü' => 'u',
        '–' | '—' | '−' | '‐' => '-',
        other => other,
    };
    let marks: Vec<char> = text.to_lowercase().replace("b.c", "bc").chars().map(plain).collect();
    let (mut tokens, mut previous) = (Vec::<String>::new(), ' ');
    for (at, mark) in marks.iter().copied().enumerate() {
        let is_inner = "-./".contains(mark)
            && previous.is_ascii_digit()
            && marks.get(at + 1).is_some_and(char::is_ascii_digit);
        let class = if is_inner { '0' } else { mark };
        let goes_on = class.is_ascii_digit() && previous.is_ascii_digit()
            || class.is_alphabetic() && previous.is_alphabetic();
        match tokens.last_mut() {
            Some(last) if goes_on => last.push(mark),
            _ if class.is_alphanumeric() || "-?~/%".contains(mark) => tokens.push(mark.to_string()),
            _ => {}
        }
        previous = class;
    }
    // "1782-1785", "1782/83" and "3-5" are two dates, and "1782-05" is one.
    let split = |token: String| {
        let cut = |(from, to): (&str, &str)| [from, "-", to].map(str::to_owned).to_vec();
        let halves = token.split_once('/').filter(|(from, to)| !to.contains('/') && from.len() >= 4);
        let is_range = |(from, to): &(&str, &str)| {
            let is_month = from.len() == 4 && to.len() == 2 && *to <= "12";
            !to.contains('-') && !is_month
        };
        halves
            .or(token.split_once('-').filter(|(from, _)| !from.is_empty()).filter(is_range))
            .map_or_else(|| vec![token.clone()], cut)
    };
    tokens.into_iter().flat_map(split).collect()
}

/// Day and month in figures. With dots the day comes first. With slashes it must be plain which is which.
fn figures(token: &str) -> Option<Parts> {
    let pieces: Vec<&str> = token.split(['-', '.', '/']).collect();
    let numbers: Vec<i64> = pieces.iter().map(|piece| piece.parse().ok()).collect::<Option<_>>()?;
    let (year, month, day) = match numbers[..] {
        [year, month] if pieces[0].len() == 4 => (year, month, 0),
        [month, year] if pieces[1].len() == 4 => (year, month, 0),
        [year, month, day] if pieces[0].len() == 4 => (year, month, day),
        [.., _] if pieces.len() != 3 || pieces[2].len() != 4 => return None,
        [day, month, year] if token.contains('.') || day > 12 || day == month => (year, month, day),
        [month, day, year] if day > 12 => (year, month, day),
        [.., year] => (year, 0, 0),
        [] => return None,
    };
    Some(Parts { year: Some(year), month: Some(month), day: Some(day) })
}

fn parts_in(words: &[&str]) -> Option<Parts> {
    let (mut parts, is_bc) = (Parts::default(), words.iter().any(|word| BEFORE_CHRIST.contains(word)));
    for word in words.iter().filter(|word| !BEFORE_CHRIST.contains(word)) {
        let month = (1..).zip(MONTHS).find(|(_, starts)| starts.iter().any(|start| word.starts_with(start)));
        let (slot, value) = match word.parse::<i64>() {
            Ok(year) if is_bc && word.len() < 5 => (&mut parts.year, 1 - year),
            Ok(day) if word.len() < 3 => (&mut parts.day, day),
            Ok(year) if word.len() < 5 => (&mut parts.year, year),
            _ if words.len() == 1 && word.contains(['-', '.', '/']) => return figures(word),
            _ => (&mut parts.month, month?.0),
        };
        slot.replace(value).is_none().then_some(())?;
    }
    Some(parts)
}

/// A decade or a century, or a third of one.
fn age_in(words: &[&str]) -> Option<Period> {
    let third = THIRDS.iter().position(|names| words.first().is_some_and(|word| names.contains(word)));
    let (start, length) = match words[usize::from(third.is_some())..] {
        [number, word] | [word, number] if CENTURY.contains(&word) && number.len() < 3 => {
            ((number.parse::<i64>().ok()? - 1) * 100, 100)
        }
        [number, "s"] | ["annees" | "anos", number] if number.len() == 4 && number.ends_with('0') => {
            (number.parse().ok()?, if number.ends_with("00") { 100 } else { 10 })
        }
        [number, "x" | "u" | "-"] if number.len() == 3 => (number.parse::<i64>().ok()? * 10, 10),
        [number, "xx" | "uu"] | [number, "-", "-"] if number.len() == 2 => {
            (number.parse::<i64>().ok()? * 100, 100)
        }
        _ => return None,
    };
    let masked = format!(
        "{:0width$}{}",
        start / length,
        if length == 10 { "X" } else { "XX" },
        width = if length == 10 { 3 } else { 2 }
    );
    Some(match third.map(|third| third as i64) {
        None => years(start, start + length - 1, Some(masked)),
        Some(third) => years(start + length * third / 3, start + (length * (third + 1) + 2) / 3 - 1, None),
    })
}

fn one_period(words: &[&str]) -> Option<Period> {
    age_in(words).or_else(|| parts_in(words)?.period())
}

fn two_periods(from: &[&str], to: &[&str]) -> Option<(Period, Period)> {
    if let Some((from, to)) = one_period(from).zip(one_period(to)).filter(|(from, to)| from.first <= to.last)
    {
        return Some((from, to));
    }
    let (start, end) = (parts_in(from)?, parts_in(to)?);
    // "1782-85", and the "1750/1" of a year that began in March.
    if let (Some(year), [digits], None) = (start.year, to, end.year) {
        let scale = 10_i64.pow(digits.len() as u32);
        let last = year - year % scale + digits.parse::<i64>().ok()?;
        let last = if last < year { last + scale } else { last };
        return start.period().zip(Parts { year: Some(last), ..start }.period());
    }
    let start = Parts {
        year: start.year.or(end.year),
        month: start.month.or(end.month.filter(|_| start.day.is_some())),
        ..start
    };
    start.period().zip(end.period()).filter(|(from, to)| from.first <= to.last)
}

/// What a date means. `None` if it cannot be read. Of several, separated by semicolons, the first counts.
pub fn date_meaning(text: &str) -> Option<DateMeaning> {
    let text = text.split([';', '|']).next()?.trim();
    let is_time = |(day, time): &(&str, &str)| day.len() == 10 && time.get(2..3) == Some(":");
    let text = text.split_once(['T', ' ']).filter(is_time).map_or(text, |(day, _)| day);
    let tokens = tokens(text.get(..text.len().min(200))?);
    let has = |names: &[&str]| tokens.iter().any(|token| names.contains(&token.as_str()));
    let qualifier = match (has(&ABOUT) || has(&["%"]), has(&PERHAPS) || has(&["%"])) {
        (true, true) => "%",
        (true, false) => "~",
        (false, true) => "?",
        (false, false) => "",
    };
    let is_noise =
        |word: &&str| [&ABOUT[..], &PERHAPS, &FILLERS, &["%"]].iter().any(|names| names.contains(word));
    let mut words: Vec<&str> = tokens.iter().map(String::as_str).filter(|word| !is_noise(word)).collect();
    let is_prefix = |word: &str| [&BEFORE[..], &AFTER, THIRDS[1]].iter().any(|names| names.contains(&word));
    if words.get(1) == Some(&"-") && is_prefix(words[0]) {
        words.remove(1);
    }
    let ends = |period: &Period| {
        let (first, last) = period.edtf.split_once('/').unwrap_or((&period.edtf, &period.edtf));
        (format!("{first}{qualifier}"), format!("{last}{qualifier}"))
    };
    let meaning = |edtf: String, earliest, latest| Some(DateMeaning { edtf, earliest, latest });
    if let Some(period) = one_period(&words) {
        let (first, last) = ends(&period);
        let edtf = if first == last { first } else { format!("{first}/{last}") };
        return meaning(edtf, Some(period.first), Some(period.last));
    }
    match words[..] {
        [word, ref rest @ ..] if BEFORE.contains(&word) || word == "/" => {
            let period = one_period(rest)?;
            let is_included = ["by", "until", "/"].contains(&word);
            meaning(
                format!("../{}", ends(&period).0),
                None,
                Some(if is_included { period.last } else { period.first - 1 }),
            )
        }
        [word, ref rest @ ..] if AFTER.contains(&word) => {
            let period = one_period(rest)?;
            let is_included = ["since", "seit", "depuis"].contains(&word);
            meaning(
                format!("{}/..", ends(&period).1),
                Some(if is_included { period.first } else { period.last + 1 }),
                None,
            )
        }
        [ref rest @ .., "/" | "-"] => one_period(rest)
            .and_then(|period| meaning(format!("{}/..", ends(&period).0), Some(period.first), None)),
        _ => {
            let cuts = (1..words.len()).filter(|at| TO.contains(&words[*at]) || words[*at] == "/");
            let (from, to) = cuts.into_iter().find_map(|at| two_periods(&words[..at], &words[at + 1..]))?;
            meaning(format!("{}/{}", ends(&from).0, ends(&to).1), Some(from.first), Some(to.last))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::date_meaning;

    #[test]
    fn dates_are_read_as_archivists_write_them() {
        let cases = "c. 1782=1782~ | [1782?]=1782? | ca.1782?=1782% | 1780s=178X | 1780's=178X | [178-]=178X | 17--=17XX
            | 18th century=17XX | 18. Jh.=17XX | early 18th century=1700/1733 | mid-1780s=1783/1786
            | before 3 May 1801=../1801-05-03 | after 1782=1782/.. | May 3rd, 1801=1801-05-03 | 3. März 1801=1801-03-03
            | 1er août 1914=1914-08-01 | 3 de mayo de 1801=1801-05-03 | 3.5.1801=1801-05-03 | 25/12/1801=1801-12-25
            | 12/25/1801=1801-12-25 | 3/5/1801=1801 | 1801-05=1801-05 | 2016-00-00=2016 | 1782-1785=1782/1785
            | 1782–85=1782/1785 | 3-5 May 1801=1801-05-03/1801-05-05 | between 1782 and 1790=1782/1790
            | January 2015 - December 2016=2015-01/2016-12 | May-June 1801=1801-05/1801-06 | 44 BC=-0043
            | 12 Feb 1750/1=1750-02-12/1751-02-12 | 1801-05-03/1802-01-01=1801-05-03/1802-01-01 | 178X=178X
            | 2023-11-16T20:36:15Z=2023-11-16 | ../1801=../1801 | 1252 ; 1972=1252 | 29 February 1700=1700-02-29";
        for (typed, edtf) in cases.split('|').filter_map(|case| case.trim().split_once('=')) {
            assert_eq!(date_meaning(typed).map(|meaning| meaning.edtf).as_deref(), Some(edtf), "{typed}");
        }
        for typed in
            ["n.d.", "", "31 June 1801", "1801-13-01", "1790-1782", "Michaelmas", "May", "-", "12345"]
        {
            assert_eq!(date_meaning(typed), None, "{typed}");
        }
    }

    #[test]
    fn they_sort_by_meaning() {
        let sorted = [
            "44 BC",
            "950",
            "18th century",
            "1780s",
            "c. 1782",
            "1801",
            "before 3 May 1801",
            "3 May 1801",
            "after 1801",
            "1802",
        ];
        let keys = sorted.map(|typed| date_meaning(typed).unwrap().sort_key());
        assert!(keys.is_sorted_by(|a, b| a < b), "{keys:?}");
    }
}
