//! Tools write SVG that only an HTML parser accepts: repeated attributes, unknown entities and
//! prefixes, tags left open. This rebuilds it from its tags and its geometry alone.

const GEOMETRY: [&str; 20] = [
    "d",
    "points",
    "transform",
    "x",
    "y",
    "width",
    "height",
    "cx",
    "cy",
    "r",
    "rx",
    "ry",
    "x1",
    "y1",
    "x2",
    "y2",
    "viewBox",
    "viewbox",
    "preserveAspectRatio",
    "display",
];
const SHAPES: [&str; 7] = ["path", "rect", "circle", "ellipse", "line", "polygon", "polyline"];

/// `None` if the markup is cut short, or nested deeper than `most`.
pub fn mended(svg: &str, most: usize) -> Option<String> {
    let (mut rest, mut whole, mut open) = (svg, String::new(), Vec::new());
    while let Some((_, tag)) = rest.split_once('<') {
        let (name, mut inside) = tag.split_at(tag.find(|mark: char| mark.is_whitespace() || mark == '>')?);
        let (mut attributes, mut seen) = (String::new(), Vec::new());
        while let Some((key, after)) = inside.split_once('=').filter(|(key, _)| !key.contains('>')) {
            let (key, after) = (key.trim(), after.trim_start());
            let value;
            (value, inside) = match after.chars().next()? {
                quote @ ('"' | '\'') => after[1..].split_once(quote)?,
                _ => after.split_at(after.find(|mark: char| mark.is_whitespace() || "/>".contains(mark))?),
            };
            if GEOMETRY.contains(&key) && !seen.contains(&key) && !value.contains(['<', '&', '"']) {
                seen.push(key);
                attributes += &format!(r#" {key}="{value}""#);
            }
        }
        let (before_end, after) = inside.split_once('>')?;
        let local = name.trim_matches('/').rsplit(':').next()?;
        if name.starts_with('/') {
            whole.extend(open.pop_if(|innermost| *innermost == local).map(|name| format!("</{name}>")));
        } else if SHAPES.contains(&local) {
            whole += &format!("<{local}{attributes}/>");
        } else if !before_end.ends_with('/')
            && !name.ends_with('/')
            && !local.is_empty()
            && local.bytes().all(|byte| byte.is_ascii_alphabetic())
        {
            open.push(local);
            whole += &format!("<{local}{attributes}>");
        }
        rest = after;
        if open.len() > most {
            return None;
        }
    }
    whole.extend(open.iter().rev().map(|name| format!("</{name}>")));
    Some(format!("<g>{whole}</g>"))
}
