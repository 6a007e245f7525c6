//! The time of day, and the seed that stands in for it.

use std::hash::{BuildHasher, RandomState};

/// The local date and time.
pub fn now() -> jiff::civil::DateTime {
    jiff::ZonedDateTime::now().datetime()
}

/// A number that differs from run to run, unless `REBASIC_SEED` fixes it. Any text will do
/// there; a whole number stands for itself.
pub fn seed() -> u64 {
    let Some(given) = std::env::var_os("REBASIC_SEED") else {
        return RandomState::new().hash_one(std::process::id());
    };
    let fold = |seed: u64, &byte: &u8| seed.wrapping_mul(31).wrapping_add(byte.into());
    let number = given.to_str().and_then(|text| text.parse().ok());
    number.unwrap_or_else(|| given.as_encoded_bytes().iter().fold(0, fold))
}
