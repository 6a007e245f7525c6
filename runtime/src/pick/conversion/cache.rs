//! Remembers what recently seen codes parsed to.

const SLOT_BITS: u32 = 8;

struct Entry<T> {
    /// The last eight bytes of the key, which are usually all of it.
    tail: u64,
    key: Box<[u8]>,
    parsed: T,
}

/// A table of fixed size, in which a new key replaces the one that shares its slot.
pub(super) struct Cache<T> {
    slots: Vec<Entry<T>>,
}

impl<T> Cache<T> {
    pub(super) const fn new() -> Self {
        Self { slots: Vec::new() }
    }

    #[inline]
    pub(super) fn get(&mut self, key: &[u8], parse: fn(&[u8]) -> T) -> &mut T {
        let tail = key.iter().fold(0, |tail: u64, &byte| tail << 8 | u64::from(byte));
        let slot = (tail.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as usize;
        let is_known = self.slots.get(slot).is_some_and(|entry| {
            (entry.tail, entry.key.len()) == (tail, key.len())
                && (key.len() <= size_of::<u64>() || *entry.key == *key)
        });
        if !is_known {
            self.learn(slot, Entry { tail, key: key.into(), parsed: parse(key) }, parse);
        }
        &mut self.slots[slot].parsed
    }

    #[cold]
    fn learn(&mut self, slot: usize, entry: Entry<T>, parse: fn(&[u8]) -> T) {
        let blank = || Entry { tail: 0, key: Box::default(), parsed: parse(b"") };
        self.slots.resize_with(1 << SLOT_BITS, blank);
        self.slots[slot] = entry;
    }
}
