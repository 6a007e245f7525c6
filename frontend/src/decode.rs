//! From the bytes of a file, as people and old media saved it, to clean text.

use encoding_rs::{SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252};

const END_OF_FILE: char = '\x1a';
const UTF_8_MARK: &[u8] = "\u{feff}".as_bytes();

/// How a file's characters were stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8, and so also ASCII.
    Utf8,
    Utf16,
    /// Japanese, in which the second byte of a character can be that of a letter or a backslash.
    ShiftJis,
    /// Any other 8-bit text. It is read as Windows extends Latin-1, with a character for each byte.
    Latin1,
    /// ASCII with a parity or mark bit, as on paper tape.
    Parity,
}

pub(crate) fn decode(bytes: &[u8]) -> (String, Encoding) {
    let (text, encoding) = characters(bytes);
    let mut text = plain_lines(&text);
    text.truncate(end_of_file(&text));
    (text, encoding)
}

fn characters(mut bytes: &[u8]) -> (String, Encoding) {
    // An editor may have put the mark before text that is not UTF-8.
    while let Some(rest) = bytes.strip_prefix(UTF_8_MARK) {
        bytes = rest;
    }
    let marked = encoding_rs::Encoding::for_bom(bytes).map(|(utf16, _)| utf16);
    if let Some(utf16) = marked.or_else(|| unmarked_utf16(bytes)) {
        (utf16.decode_with_bom_removal(bytes).0.into(), Encoding::Utf16)
    } else if let Ok(text) = str::from_utf8(bytes) {
        (text.into(), Encoding::Utf8)
    } else if has_parity(bytes) {
        (bytes.iter().map(|byte| char::from(byte & 0x7f)).collect(), Encoding::Parity)
    } else if let Some(text) = japanese(bytes) {
        (text, Encoding::ShiftJis)
    } else {
        (WINDOWS_1252.decode_without_bom_handling(bytes).0.into(), Encoding::Latin1)
    }
}

/// Much Western text is valid Shift-JIS too, but has no kana: those start with bytes that it lacks.
fn japanese(bytes: &[u8]) -> Option<String> {
    let text = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes)?;
    text.contains(|character| matches!(character, 'ぁ'..='ヶ')).then(|| text.into())
}

/// In UTF-16 text of Latin letters, every other byte is 0; a leader of NULs has no such rhythm.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let mostly = |zero: usize| {
        let fitting = bytes.chunks_exact(2).filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0);
        bytes.len() >= 4 && fitting.count() * 2 * 10 >= bytes.len() * 9
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(zero, _)| mostly(zero))
        .map(|(_, found)| found)
}

/// Whether the top bit is nearly always set, or nearly always makes the parity even, or odd.
fn has_parity(bytes: &[u8]) -> bool {
    let punched = || bytes.iter().filter(|byte| !matches!(*byte & 0x7f, 0 | 0x7f | 0x1a));
    let nearly_all =
        |test: fn(&&u8) -> bool| punched().filter(test).count() * 20 >= punched().count() * 19;
    nearly_all(|byte| **byte >= 0x80)
        || nearly_all(|byte| byte.count_ones() % 2 == 0)
        || nearly_all(|byte| byte.count_ones() % 2 == 1)
        || punched().all(u8::is_ascii)
}

/// Makes every line end one LF, and drops padding.
fn plain_lines(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut returns = 0;
    for character in text.chars() {
        match character {
            '\0' | '\x7f' | '\x11' | '\x13' | '\u{feff}' => continue,
            '\r' => {
                returns += 1;
                continue;
            }
            '\n' => {}
            _ => plain.extend(std::iter::repeat_n('\n', returns)),
        }
        returns = 0;
        plain.push(character);
    }
    plain.extend(std::iter::repeat_n('\n', returns));
    plain
}

/// Where the text stops: at a mark that starts a line, or that only blanks and more marks follow.
/// Any other may be a screen code in a string.
fn end_of_file(text: &str) -> usize {
    let lines = text.split_inclusive('\n').take_while(|line| !line.starts_with(END_OF_FILE));
    let text = &text[..lines.map(str::len).sum()];
    let content = text.trim_end_matches(|last: char| last == END_OF_FILE || last.is_whitespace());
    text[content.len()..].find(END_OF_FILE).map_or(text.len(), |mark| content.len() + mark)
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "10 PRINT \"HELLO\"\n20 END\n";

    fn even_parity(byte: u8) -> u8 {
        byte | ((byte.count_ones() as u8 & 1) << 7)
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let utf16 = |to: fn(u16) -> [u8; 2]| CLEAN.encode_utf16().flat_map(to).collect::<Vec<_>>();
        let variants = [
            CLEAN.replace('\n', "\r\n").into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
            CLEAN.replace('\n', "\x13\r\r\n\x7f\x7f").into_bytes(),
            format!("\u{feff}{CLEAN}").into_bytes(),
            format!("\0\0\0\0{CLEAN}\x1a\x1aold sector").into_bytes(),
            [b"\xff\xff\xff", CLEAN.as_bytes()].concat(),
            [vec![0xff, 0xfe], utf16(u16::to_le_bytes)].concat(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            CLEAN.bytes().map(|byte| byte | 0x80).collect(),
            CLEAN.bytes().map(even_parity).collect(),
        ];
        for variant in variants {
            assert_eq!(decode(&variant).0, CLEAN, "{variant:?}");
        }
    }

    #[test]
    fn eight_bit_text_keeps_its_codes() {
        let (text, encoding) = decode(b"PRINT \"A\xfdB\xfeC\"");
        assert_eq!((text.as_str(), encoding), ("PRINT \"A\u{fd}B\u{fe}C\"", Encoding::Latin1));
    }

    #[test]
    fn japanese_is_told_from_western_text() {
        let remark = "10 REM 表を出す\n";
        assert_eq!(decode(&SHIFT_JIS.encode(remark).0), (remark.into(), Encoding::ShiftJis));
        let western = "10 PRINT “Là”\n20 REM don’t\n";
        assert_eq!(decode(&WINDOWS_1252.encode(western).0), (western.into(), Encoding::Latin1));
    }

    #[test]
    fn any_number_of_marks_can_be_read() {
        let byte_order = "\u{feff}".repeat(100_000) + CLEAN;
        assert_eq!(decode(byte_order.as_bytes()).0, CLEAN);
        let in_a_line = format!("10 REM {}.", "\x1a ".repeat(100_000));
        assert_eq!(decode(in_a_line.as_bytes()).0, in_a_line);
    }

    #[test]
    fn control_z_inside_a_string_stays() {
        assert_eq!(decode(b"PRINT \"\x1a\"\nEND\x1a").0, "PRINT \"\x1a\"\nEND");
    }
}
