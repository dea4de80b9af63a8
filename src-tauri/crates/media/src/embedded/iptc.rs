//! The captions and credits of the IPTC's Information Interchange Model.

use crate::original::big_endian;
use postil_formats::encoding;

const APPLICATION_RECORD: u8 = 2;
const NAMES: [(u8, &str); 15] = [
    (5, "Object Name"),
    (25, "Keywords"),
    (40, "Special Instructions"),
    (55, "Date Created"),
    (80, "By-line"),
    (90, "City"),
    (92, "Sub-location"),
    (95, "Province/State"),
    (101, "Country"),
    (103, "Transmission Reference"),
    (105, "Headline"),
    (110, "Credit"),
    (115, "Source"),
    (116, "Copyright Notice"),
    (120, "Caption"),
];

/// After its id, a resource has a name that is padded to an even length, and then its own length.
pub fn in_photoshop_resource(after_id: &[u8]) -> Option<&[u8]> {
    let rest = after_id.get((usize::from(*after_id.first()?) + 2) & !1..)?;
    rest.get(4..)?.get(..big_endian(rest.get(..4)?) as usize)
}

/// Repeated values, such as keywords, are joined.
pub fn facts(mut block: &[u8]) -> Vec<(&'static str, String)> {
    let mut found: Vec<(&str, String)> = Vec::new();
    while let [0x1C, record, number, high, low, rest @ ..] = block
        && let Some((value, after)) = rest.split_at_checked(u16::from_be_bytes([*high, *low]).into())
    {
        block = after;
        let Some((_, name)) = NAMES.iter().find(|(own, _)| own == number && *record == APPLICATION_RECORD)
        else {
            continue;
        };
        let value = encoding::decode_prose(value);
        match found.iter_mut().find(|(own, _)| own == name) {
            Some((_, earlier)) => *earlier = format!("{earlier}; {value}"),
            None => found.push((name, value.into_owned())),
        }
    }
    found
}
