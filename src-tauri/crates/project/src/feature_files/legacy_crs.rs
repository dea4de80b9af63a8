//! GeoJSON from before RFC 7946 may name any coordinate system in a `crs` member.

use serde_json::Value;
use std::io::{Read, Seek, SeekFrom};

/// The member stands before or after the features, so only this much at either end of a file is searched.
const SEARCHED: u64 = 16 << 10;

pub fn system_named(crs: &Value) -> Option<String> {
    let properties = crs.get("properties")?;
    let code = || Some(format!("EPSG:{}", properties.get("code")?.to_string().trim_matches('"')));
    properties["name"].as_str().map(str::to_owned).or_else(code)
}

/// The first `crs` member in a piece of a file.
fn system_in(piece: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(piece).replace('\0', "");
    let member = text.split_once("\"crs\"")?.1.trim_start().strip_prefix(':')?;
    system_named(&serde_json::Deserializer::from_str(member).into_iter().next()?.ok()?)
}

pub fn system_at_an_end(mut file: impl Read + Seek) -> Option<String> {
    let length = file.seek(SeekFrom::End(0)).ok()?;
    [0, length.saturating_sub(SEARCHED)].into_iter().find_map(|offset| {
        let mut piece = Vec::new();
        file.seek(SeekFrom::Start(offset))
            .and_then(|_| file.by_ref().take(SEARCHED).read_to_end(&mut piece))
            .ok()?;
        system_in(&piece)
    })
}
