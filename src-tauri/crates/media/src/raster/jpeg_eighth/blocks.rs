//! Reads a block's first coefficient, and skips the other 63, several at a time.

/// The bits that are looked up at once.
const WINDOW: usize = 12;
/// Added to a step's count of coefficients when it ends the block.
const ENDS_BLOCK: u8 = 128;

/// A Huffman table, as the length and symbol of the code that any 16 bits begin with.
struct Table {
    short: Box<[(u8, u8); 1 << WINDOW]>,
    /// The codes that are longer than the window: the last 16 bits that begin with each, its length and its symbol.
    long: Vec<(u32, u8, u8)>,
}

impl Table {
    fn new(definition: &[u8]) -> Option<Self> {
        let (counts, symbols) = definition.split_at(16);
        let lengths =
            (1_u8..).zip(counts).flat_map(|(length, count)| std::iter::repeat_n(length, (*count).into()));
        let (mut table, mut next) = (Self { short: Box::new([(0, 0); _]), long: Vec::new() }, 0_usize);
        for (length, symbol) in lengths.zip(symbols) {
            let first = next;
            next = Some(first + (1 << (16 - length))).filter(|next| *next <= 1 << 16)?;
            if usize::from(length) <= WINDOW {
                table.short[first >> (16 - WINDOW)..next >> (16 - WINDOW)].fill((length, *symbol));
            } else {
                table.long.push((next as u32 - 1, length, *symbol));
            }
        }
        Some(table)
    }

    /// `bits` begin at the highest.
    fn code(&self, bits: u64) -> Option<(u8, u8)> {
        let long =
            || self.long.iter().find(|(last, ..)| (bits >> 48) as u32 <= *last).map(|code| (code.1, code.2));
        Some(self.short[(bits >> (64 - WINDOW)) as usize]).filter(|(length, _)| *length > 0).or_else(long)
    }

    /// The bits that one code takes with its value, and the coefficients that it passes.
    fn step(&self, bits: u64) -> Option<(u8, u8)> {
        let (length, symbol) = self.code(bits)?;
        let is_end = symbol & 15 == 0 && symbol != 0xF0;
        Some((length + (symbol & 15), if is_end { ENDS_BLOCK } else { (symbol >> 4) + 1 }))
    }
}

pub struct Codes {
    first: Table,
    others: Table,
    /// As [`Table::step`], for all the codes in a window together. One that no code fits in passes too many.
    steps: Box<[(u8, u8); 1 << WINDOW]>,
}

impl Codes {
    pub fn new(first: &[u8], others: &[u8]) -> Option<Self> {
        let (first, others, mut steps) = (Table::new(first)?, Table::new(others)?, Box::new([(0, 64); _]));
        for (window, step) in (0_u64..).zip(steps.iter_mut()) {
            let (mut used, mut passed) = (0, 0);
            while usize::from(used) < WINDOW && passed < 48 {
                let bits = window << (64 - WINDOW) << used;
                let fits =
                    |_: &(u8, u8)| others.code(bits).is_some_and(|code| usize::from(used + code.0) <= WINDOW);
                let Some((more_used, more_passed)) = others.step(bits).filter(fits) else { break };
                (used, passed) = (used + more_used, passed + more_passed);
                *step = (used, passed);
            }
        }
        Some(Self { first, others, steps })
    }

    /// Gives the difference of the block's mean from the last one's, and moves `at`, which counts bits, past it.
    /// `None` at a code that the tables lack, or within eight bytes of the end of `data`.
    #[inline]
    pub fn read_block(&self, data: &[u8], at: &mut usize) -> Option<i16> {
        let load = |at: usize| Some(u64::from_be_bytes(*data.get(at / 8..)?.first_chunk()?) << (at % 8));
        let mut bits = load(*at)?;
        let (length, size) = self.first.code(bits).filter(|(_, size)| *size < 16)?;
        let value = ((bits << length) >> 1 >> (63 - size)) as i32;
        let difference = if value * 2 < 1 << size { value + 1 - (1 << size) } else { value };
        let (mut position, mut passed) = (*at + usize::from(length + size), 1_u8);
        // A load gives 57 bits, which is enough for two steps.
        'block: loop {
            bits = load(position)?;
            for _ in 0..2 {
                let (mut used, mut more) = self.steps[(bits >> (64 - WINDOW)) as usize];
                // After the last coefficient come the next block's codes, which must not be taken along.
                if passed + (more & !ENDS_BLOCK) >= 64 {
                    (used, more) = self.others.step(bits)?;
                }
                (bits, position, passed) = (bits << used, position + usize::from(used), passed + more);
                if passed >= 64 {
                    break 'block;
                }
            }
        }
        *at = position;
        Some(difference as i16)
    }
}
