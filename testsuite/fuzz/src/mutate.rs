//! Changes to whole tokens and statements. A changed byte nearly always makes a syntax error, and
//! these get on to the checks, the lowering and the passes.

use fastrand::Rng;

const NUMBERS: &[&str] = &[
    "0",
    "1",
    "2",
    ".5",
    "255",
    "32768",
    "8388608",
    "4294967296",
    "1E18",
    "1E38",
    "1E-38",
    "1E600",
];

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Digit,
    Letter,
    Operator,
    Other,
}

fn class(byte: u8) -> Class {
    match byte {
        b'0'..=b'9' => Class::Digit,
        b'A'..=b'Z' | b'$' => Class::Letter,
        b'+' | b'-' | b'*' | b'/' | b'^' | b'<' | b'>' | b':' | b'&' => Class::Operator,
        _ => Class::Other,
    }
}

/// Replaces one token with another of its class.
pub fn swap_token(text: &[u8], random: &mut Rng) -> Option<Vec<u8>> {
    let mut tokens: Vec<_> = text.chunk_by(|&a, &b| class(a) == class(b)).collect();
    let of_class =
        |wanted| (0..tokens.len()).filter(|&at| class(tokens[at][0]) == wanted).collect();
    let wanted = random.choice([Class::Digit, Class::Letter, Class::Letter, Class::Operator])?;
    let places: Vec<_> = of_class(wanted);
    tokens[*random.choice(&places)?] = match wanted {
        Class::Digit if random.bool() => random.choice(NUMBERS)?.as_bytes(),
        _ => tokens[*random.choice(&places)?],
    };
    Some(tokens.concat())
}

/// The line's number, and the rest.
fn split_number(line: &[u8]) -> (&[u8], &[u8]) {
    line.split_at(line.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

/// Puts a few statements of `donor` in place of some of `text`, which keep their line numbers.
pub fn graft(text: &[u8], donor: &[u8], random: &mut Rng) -> Vec<u8> {
    let lines = |text| <[u8]>::split(text, |&byte| byte == b'\n').map(split_number);
    let (mut own, given): (Vec<_>, Vec<_>) = (lines(text).collect(), lines(donor).collect());
    let (to, from) = (random.usize(..own.len()), random.usize(..given.len()));
    for (line, other) in own[to..].iter_mut().zip(&given[from..]).take(random.usize(1..4)) {
        line.1 = other.1;
    }
    own.iter().map(|&(number, rest)| [number, rest].concat()).collect::<Vec<_>>().join(&b'\n')
}

/// Copies as much as fits, and gives its length.
pub fn deliver(text: &[u8], buffer: &mut [u8]) -> usize {
    let length = text.len().min(buffer.len());
    buffer[..length].copy_from_slice(&text[..length]);
    length
}
