//! Latitudes and longitudes as people write them.

const HEMISPHERES: [char; 4] = ['N', 'S', 'E', 'W'];

/// `-26.2`, `26,2 S` or `26°12′15″S`.
pub fn angle(text: &str) -> Option<f64> {
    let text = text.trim().to_uppercase().replace('−', "-").replace(',', ".");
    let digits = text.trim_matches(HEMISPHERES).trim();
    if let Ok(plain) = text.parse::<f64>() {
        return Some(plain).filter(|plain| plain.is_finite());
    }
    let parts = digits
        .trim_start_matches(['-', '+'])
        .split(|mark: char| "°º′″'\"’”:".contains(mark) || mark.is_whitespace());
    let parts: Vec<f64> = parts
        .filter(|part| !part.is_empty())
        .map(|part| part.parse().ok().filter(|part: &f64| (0.0..=360.0).contains(part)))
        .collect::<Option<_>>()?;
    let is_sound = (1..=3).contains(&parts.len()) && parts[1..].iter().all(|part| *part < 60.0);
    let size: f64 = parts.iter().zip([1.0, 60.0, 3600.0]).map(|(part, divisor)| part / divisor).sum();
    let size = if parts.len() > 1 { (size * 1e8).round() / 1e8 } else { size };
    is_sound.then_some(if digits.starts_with('-') || text.contains(['S', 'W']) { -size } else { size })
}

/// The latitude and the longitude, which come in that order unless their letters say otherwise.
pub fn pair(text: &str) -> Option<(f64, f64)> {
    let text = text.trim().to_uppercase();
    let letters: Vec<usize> = text.match_indices(HEMISPHERES).map(|(at, _)| at).collect();
    let (first, second) = match letters[..] {
        [0, second] => text.split_at(second),
        [first, _] => text.split_at(first + 1),
        _ => [";", ", ", " ", ","].iter().find_map(|separator| text.split_once(separator))?,
    };
    let [a, b] = [first, second].map(|part| angle(part.trim().trim_matches([',', ';'])));
    if first.contains(['E', 'W']) && letters.len() == 2 { b.zip(a) } else { a.zip(b) }
}

/// A longitude and a latitude as people read them: `51.5072° N, 0.1276° W`.
pub fn written([longitude, latitude]: crate::Point) -> String {
    let (north, east) = (if latitude < 0.0 { 'S' } else { 'N' }, if longitude < 0.0 { 'W' } else { 'E' });
    format!("{:.4}° {north}, {:.4}° {east}", latitude.abs(), longitude.abs())
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_usual_way_gives_the_same_place() {
        for text in [
            "-26.25, 28.5",
            "-26,25 28,5",
            "26°15′00″S 28°30′00″E",
            "28.5E, 26.25s",
            "S 26 15 E 28 30",
            "26°15'S,28°30'E",
        ] {
            assert_eq!(super::pair(text), Some((-26.25, 28.5)), "{text}");
        }
        assert_eq!(super::pair("the market square"), None);
    }
}
