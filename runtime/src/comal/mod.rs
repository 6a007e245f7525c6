//! RC BASIC/COMAL for the RC 8000.
