//! The time of day, the length of the run, and the seed that stands in for the time.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

/// Marks the start of the run.
pub fn start() {
    LazyLock::force(&STARTED);
}

/// The time since [`start`].
pub fn since_start() -> Duration {
    STARTED.elapsed()
}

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
