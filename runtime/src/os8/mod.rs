//! DEC OS/78 and OS/8 BASIC.
