//! Remembers what recently seen codes parsed to.

const SLOT_BITS: u32 = 8;

struct Entry<T> {
    key: Box<[u8]>,
    parsed: T,
}

/// A table of fixed size, in which a new key replaces the one that shares its slot.
pub(super) struct Cache<T> {
    slots: Vec<Option<Entry<T>>>,
}

impl<T> Cache<T> {
    pub(super) const fn new() -> Self {
        Self { slots: Vec::new() }
    }

    #[inline]
    pub(super) fn get(&mut self, key: &[u8], parse: fn(&[u8]) -> T) -> &mut T {
        if self.slots.is_empty() {
            self.slots.resize_with(1 << SLOT_BITS, || None);
        }
        let mix = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(0x9E37_79B1);
        let hash = key.iter().fold(0, mix);
        let slot = &mut self.slots[(hash >> (u32::BITS - SLOT_BITS)) as usize];
        slot.take_if(|entry| !entry.key.iter().eq(key));
        &mut slot.get_or_insert_with(|| Entry { key: key.into(), parsed: parse(key) }).parsed
    }
}
