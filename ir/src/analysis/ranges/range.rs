//! A set of numbers.

use runtime::number::{INTEGER_LIMIT, two_to};

/// Finer grains than 2 to the minus this are not tracked.
const FINEST: u8 = 60;

/// Where widening stops on its way up: at the sizes of small arrays' elements, and at those where
/// a counter of each format stops growing.
const STEPS: [f64; 8] =
    [0.0, 127.0, 32767.0, two_to(21), two_to(24), two_to(36), two_to(53), two_to(60)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
    /// The most binary places after the point that any member has, if that is known.
    pub places: Option<u8>,
    /// Whether it may also be an IEEE NaN.
    pub may_be_nan: bool,
}

impl Range {
    pub const EMPTY: Self =
        Self { low: f64::INFINITY, high: f64::NEG_INFINITY, places: Some(0), may_be_nan: false };
    pub const ANY: Self =
        Self { low: f64::NEG_INFINITY, high: f64::INFINITY, places: None, may_be_nan: true };
    pub const TRUTH: Self = Self::whole(0.0, 1.0);
    pub const INTEGER: Self = Self::whole(-two_to(63), two_to(63));

    pub const fn whole(low: f64, high: f64) -> Self {
        Self { low, high, places: Some(0), may_be_nan: false }
    }

    pub const fn between(low: f64, high: f64) -> Self {
        Self { low, high, places: None, may_be_nan: false }
    }

    pub fn exactly(value: f64) -> Self {
        let places = (0..=FINEST).find(|&places| (value * two_to(places.into())).fract() == 0.0);
        Self { places, ..Self::between(value, value) }
    }

    /// Keeps only counts of places that are tracked.
    pub fn with_places(self, places: Option<i32>) -> Self {
        Self {
            places: places
                .filter(|&places| places <= FINEST.into())
                .map(|places| places.max(0) as u8),
            ..self
        }
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high && !self.may_be_nan
    }

    /// The largest magnitude.
    pub fn size(self) -> f64 {
        if self.may_be_nan { f64::INFINITY } else { self.high.max(-self.low).max(0.0) }
    }

    /// Whether every member is whole and fits a machine integer with room to spare.
    pub fn is_integer(self) -> bool {
        self.places == Some(0) && self.size() <= INTEGER_LIMIT as f64
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn constant(self) -> Option<f64> {
        (self.low == self.high && !self.may_be_nan).then_some(self.low)
    }

    /// The exponent, if this is one positive power of two.
    pub fn power_of_two(self) -> Option<i32> {
        let bits = self.constant().filter(|&value| value > 0.0)?.to_bits();
        (bits << 12 == 0).then(|| (bits >> 52) as i32 - 1023)
    }

    pub fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            places: self.places.zip(other.places).map(|(a, b)| a.max(b)),
            may_be_nan: self.may_be_nan | other.may_be_nan,
        }
    }

    /// The members from `low` to `high`.
    pub fn clamp(self, low: f64, high: f64) -> Self {
        let (low, high) =
            if self.places == Some(0) { (low.ceil(), high.floor()) } else { (low, high) };
        let clamped = Self { low: self.low.max(low), high: self.high.min(high), ..self };
        if clamped.low > clamped.high {
            Self { may_be_nan: self.may_be_nan, ..Self::EMPTY }
        } else {
            clamped
        }
    }

    /// A union that overshoots, to the bound of `hint` if that is enough, so that loops settle.
    pub fn widen(self, other: Self, hint: Self) -> Self {
        let mut joined = self.join(other);
        if self.low > self.high {
            return joined;
        }
        let raise = |bound: f64, hint: f64| {
            let step = STEPS.into_iter().find(|&step| step >= bound).unwrap_or(f64::INFINITY);
            if bound <= hint && hint <= two_to(21) { hint } else { step }
        };
        if joined.high > self.high {
            joined.high = raise(joined.high, hint.high);
        }
        if joined.low < self.low {
            joined.low = -raise(-joined.low, -hint.low);
        }
        if joined.places != self.places {
            joined.places = None;
        }
        joined
    }
}
