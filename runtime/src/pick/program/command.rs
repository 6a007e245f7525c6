//! The parts of a command for CHAIN or EXECUTE. The compiler reads literal ones with these too.

/// The verbs that are Pick's own, and never the name of a program.
#[rustfmt::skip]
const VERBS: [&str; 24] = [
    "BASIC", "CATALOG", "CLEAR-FILE", "COMPILE", "COPY", "COUNT", "CREATE-FILE", "CREATE-PFILE",
    "DECATALOG", "DELETE", "DELETE-FILE", "DELETE-LIST", "GET-LIST", "LIST", "LOGTO", "OFF",
    "QSELECT", "SAVE-LIST", "SELECT", "SH", "SORT", "SSELECT", "TERM", "WHO",
];

pub(super) fn words(command: &[u8]) -> impl Iterator<Item = &[u8]> {
    command.split(|&byte| byte == b' ' || byte == b'(').filter(|word| !word.is_empty())
}

pub(super) fn has_verb(command: &[u8], verb: &str) -> bool {
    words(command).next().is_some_and(|first| first.eq_ignore_ascii_case(verb.as_bytes()))
}

/// The program that `RUN FILE NAME` or a bare `NAME` would run.
pub fn program_named_by(command: &[u8]) -> Option<&[u8]> {
    if has_verb(command, "RUN") {
        return words(command).nth(2);
    }
    let is_verb = VERBS.iter().any(|verb| has_verb(command, verb));
    words(command).next().filter(|name| !is_verb && name[0].is_ascii_alphanumeric())
}

/// The letters in parentheses at the end of a RUN command.
pub fn options(command: &[u8]) -> Vec<u8> {
    let start = memchr::memrchr(b'(', command).filter(|_| has_verb(command, "RUN"));
    let letters =
        command[start.unwrap_or(command.len())..].iter().filter(|it| it.is_ascii_alphabetic());
    letters.map(u8::to_ascii_uppercase).collect()
}
