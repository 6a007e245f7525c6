//! Features of the line-numbered dialects.

super::features! {}
