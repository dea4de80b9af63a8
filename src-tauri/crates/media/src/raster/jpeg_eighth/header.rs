//! The header of a JPEG of the kind that cameras and scanners write: sequential, Huffman-coded, in one scan.

use super::blocks::Codes;

pub struct Component {
    /// Its blocks in a unit, which is JPEG's MCU.
    pub across: usize,
    pub down: usize,
    /// That of a block's mean.
    pub quantiser: i32,
    pub codes: Codes,
}

pub struct Header {
    pub size: (usize, usize),
    /// One, or three of which only the first has several blocks in a unit.
    pub components: Vec<Component>,
    /// In units.
    pub restart_interval: Option<usize>,
    pub scan_start: usize,
}

fn word(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?).into())
}

impl Header {
    pub fn read(file: &[u8]) -> Option<Self> {
        let (mut at, mut frame, mut restart_interval) = (2, None, None);
        let (mut quantisers, mut tables) = ([None; 4], [[None; 4]; 2]);
        let scan = loop {
            let (marker, length) = (word(file, at)?, word(file, at + 2)?);
            let mut segment = file.get(at + 4..at + 2 + length)?;
            at += 2 + length;
            match marker {
                0xFFC0 | 0xFFC1 => frame = Some(segment),
                0xFFC4 => {
                    while let [name, rest @ ..] = segment {
                        let symbols: usize = rest.get(..16)?.iter().copied().map(usize::from).sum();
                        let table;
                        (table, segment) = rest.split_at_checked(16 + symbols)?;
                        *tables.get_mut(usize::from(name >> 4))?.get_mut(usize::from(name & 15))? =
                            Some(table);
                    }
                }
                0xFFDB => {
                    while let [name, rest @ ..] = segment {
                        *quantisers.get_mut(usize::from(*name))? = Some(i32::from(*rest.first()?));
                        segment = rest.get(64..)?;
                    }
                }
                0xFFDD => restart_interval = Some(word(segment, 0)?).filter(|units| *units > 0),
                0xFFDA => break segment,
                0xFFE0..=0xFFFE => {}
                _ => return None,
            }
        };
        let (frame @ [8, _, _, _, _, count @ (1 | 3), described @ ..], [scanned, named @ .., 0, 63, 0]) =
            (frame?, scan)
        else {
            return None;
        };
        let component = |(described, named): (&[u8], &[u8])| {
            let table = |class: usize, number: u8| *tables[class].get(usize::from(number))?;
            let sampling = if *count == 1 { 0x11 } else { described[1] };
            Some(Component {
                across: usize::from(sampling >> 4),
                down: usize::from(sampling & 15),
                quantiser: (*quantisers.get(usize::from(described[2]))?)
                    .filter(|_| described[0] == named[0])?,
                codes: Codes::new(table(0, named[1] >> 4)?, table(1, named[1] & 15)?)?,
            })
        };
        let components: Vec<Component> =
            described.chunks_exact(3).zip(named.chunks_exact(2)).map(component).collect::<Option<_>>()?;
        let (first, others) = components.split_first()?;
        let size = (word(frame, 3)?, word(frame, 1)?);
        let is_usual = scanned == count
            && components.len() == usize::from(*count)
            && size.0.min(size.1) > 0
            && [first.across, first.down].iter().all(|blocks| (1..=2).contains(blocks))
            && others.iter().all(|other| (other.across, other.down) == (1, 1));
        is_usual.then_some(Self { size, components, restart_interval, scan_start: at })
    }

    /// The component of each block in a unit.
    pub fn blocks(&self) -> Vec<usize> {
        let own = |(index, own): (usize, &Component)| std::iter::repeat_n(index, own.across * own.down);
        self.components.iter().enumerate().flat_map(own).collect()
    }

    /// Columns and rows.
    pub fn units(&self) -> (usize, usize) {
        let Component { across, down, .. } = self.components[0];
        (self.size.0.div_ceil(8 * across), self.size.1.div_ceil(8 * down))
    }

    pub fn unit_count(&self) -> usize {
        self.units().0 * self.units().1
    }
}
