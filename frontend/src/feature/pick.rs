//! What later Pick systems added to the language of the manual.

super::features! {}
