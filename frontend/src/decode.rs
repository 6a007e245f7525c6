//! From the bytes of a file, as people and old media saved it, to clean text.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const END_OF_FILE: char = '\x1a';

/// How a file's characters were stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8, and so also ASCII.
    Utf8,
    Utf16,
    /// Any other 8-bit text. It is read as Windows extends Latin-1, with a character for each byte.
    Latin1,
    /// ASCII with a parity or mark bit, as on paper tape.
    Parity,
}

pub(crate) fn decode(bytes: &[u8]) -> (String, Encoding) {
    let (text, encoding) = characters(bytes);
    (clean(&text), encoding)
}

fn characters(bytes: &[u8]) -> (String, Encoding) {
    let marked = encoding_rs::Encoding::for_bom(bytes);
    match marked.or_else(|| unmarked_utf16(bytes).map(|encoding| (encoding, 0))) {
        Some((encoding, mark)) if encoding != UTF_8 => {
            (encoding.decode_without_bom_handling(&bytes[mark..]).0.into(), Encoding::Utf16)
        }
        Some((_, mark)) => characters(&bytes[mark..]),
        None => match str::from_utf8(bytes) {
            Ok(text) => (text.into(), Encoding::Utf8),
            Err(_) if has_parity(bytes) => {
                (bytes.iter().map(|byte| char::from(byte & 0x7f)).collect(), Encoding::Parity)
            }
            Err(_) => (WINDOWS_1252.decode_without_bom_handling(bytes).0.into(), Encoding::Latin1),
        },
    }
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

/// Makes every line end one LF, and drops padding and all that follows an end-of-file mark.
fn clean(text: &str) -> String {
    let mut cleaned = String::with_capacity(text.len());
    let mut returns = 0;
    let mut characters =
        text.chars().filter(|c| !matches!(c, '\0' | '\x7f' | '\x11' | '\x13' | '\u{feff}'));
    while let Some(character) = characters.next() {
        if character == '\r' {
            returns += 1;
            continue;
        }
        let pending = std::mem::take(&mut returns);
        if character != '\n' {
            cleaned.extend(std::iter::repeat_n('\n', pending));
        }
        if character == END_OF_FILE {
            // Inside a line it may be a screen code in a string.
            let starts_line = cleaned.is_empty() || cleaned.ends_with('\n');
            if starts_line
                || characters
                    .clone()
                    .find(|&next| next != END_OF_FILE && !next.is_whitespace())
                    .is_none()
            {
                break;
            }
            cleaned.push(character);
            let run = characters.clone().take_while(|&next| next == END_OF_FILE).count();
            cleaned.extend(characters.by_ref().take(run));
            continue;
        }
        cleaned.push(character);
    }
    cleaned.extend(std::iter::repeat_n('\n', returns));
    cleaned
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
    fn control_z_inside_a_string_stays() {
        assert_eq!(decode(b"PRINT \"\x1a\"\nEND\x1a").0, "PRINT \"\x1a\"\nEND");
    }
}
