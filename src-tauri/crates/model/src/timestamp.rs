//! Times are kept as text in the one form that the W3C model allows: UTC, ending in `Z`.

use jiff::{Timestamp, civil::DateTime, tz::TimeZone};

/// The present time, to the millisecond.
pub fn now() -> String {
    format!("{:.3}", Timestamp::now())
}

/// Reads a time as other tools write it. One without a zone is UTC.
pub fn normalise(text: &str) -> Option<String> {
    let text = text.trim();
    match text.parse::<Timestamp>() {
        Ok(_) if is_canonical(text) => Some(text.to_owned()),
        Ok(time) => Some(time.to_string()),
        Err(_) => Some(TimeZone::UTC.to_timestamp(text.parse::<DateTime>().ok()?).ok()?.to_string()),
    }
}

/// How long ago a time was. `None` if it cannot be read.
pub fn seconds_since(text: &str) -> Option<i64> {
    Some(Timestamp::now().as_second() - normalise(text)?.parse::<Timestamp>().ok()?.as_second())
}

fn is_canonical(text: &str) -> bool {
    let bytes = text.as_bytes();
    bytes.len() >= 20 && bytes[10] == b'T' && bytes[16] == b':' && text.ends_with('Z')
}

/// The time so many milliseconds after 1970 began, in UTC.
pub fn of_milliseconds(milliseconds: i64) -> Option<String> {
    jiff::Timestamp::from_millisecond(milliseconds).ok().map(|time| time.to_string())
}

#[cfg(test)]
mod tests {
    use super::normalise;

    #[test]
    fn other_tools_times_become_utc() {
        for (given, expected) in [
            ("2011-05-24T18:52:08.036814", "2011-05-24T18:52:08.036814Z"),
            ("2013-10-18T02:30:34.0+0000", "2013-10-18T02:30:34Z"),
            ("2016-12-16T11:24:14+02:00", "2016-12-16T09:24:14Z"),
            ("2020-01-03T19:46:17.430Z", "2020-01-03T19:46:17.430Z"),
        ] {
            assert_eq!(normalise(given).as_deref(), Some(expected));
        }
        assert_eq!(normalise("last spring"), None);
    }
}
