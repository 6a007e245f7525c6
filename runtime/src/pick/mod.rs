//! PICK BASIC.

pub mod conversion;
pub mod query;
pub mod storage;
