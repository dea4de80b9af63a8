//! Names for the files that Postil makes, which must be legal wherever they are carried.

/// File systems take 255. The rest is room for a number and an ending.
const MOST_BYTES: usize = 200;

/// Whether Windows takes the name for a device, such as `con` or `LPT1.txt`.
fn is_device_name(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let number = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str())
        || number.is_some_and(|number| number.chars().count() == 1 && "0123456789¹²³".contains(number))
}

/// The nearest name that is legal on every system and on a FAT drive. `None` if nothing is left of it.
pub fn legal_name(wanted: &str) -> Option<String> {
    let name = wanted.replace(|mark: char| mark.is_control() || r#"/\:*?"<>|"#.contains(mark), "_");
    let name = name.trim_matches(['.', ' ']);
    let ending = name.rfind('.').map(|dot| &name[dot..]).filter(|ending| ending.len() <= 8).unwrap_or("");
    let stem = &name[..name.len() - ending.len()];
    let stem = &stem[..stem.floor_char_boundary(MOST_BYTES - ending.len())];
    let name = format!("{}{stem}{ending}", if is_device_name(name) { "_" } else { "" });
    Some(name.trim_end_matches(['.', ' ']).to_owned()).filter(|name| !name.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_loses_what_windows_forbids() {
        for (wanted, legal) in [
            ("Brief 1782.tif", Some("Brief 1782.tif")),
            ("MS 3/12: \"a\"?.png", Some("MS 3_12_ _a__.png")),
            ("aux.jpg", Some("_aux.jpg")),
            ("Com1", Some("_Com1")),
            ("com10", Some("com10")),
            ("etc. ", Some("etc")),
            ("..", None),
        ] {
            assert_eq!(legal_name(wanted).as_deref(), legal);
        }
        assert_eq!(
            legal_name(&format!("{}.tiff", "é".repeat(200))),
            Some(format!("{}.tiff", "é".repeat(97)))
        );
    }
}
