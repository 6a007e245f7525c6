//! Prints the generator's program for a seed and a count of lines, to look into a failure.

use rebasic_testsuite::generator::{self, Size};

fn main() {
    let numbers: Vec<u64> =
        std::env::args().skip(1).filter_map(|argument| argument.parse().ok()).collect();
    match numbers[..] {
        [seed, lines] => print!("{}", generator::program(seed, Size { lines: lines as usize })),
        _ => eprintln!("usage: random-program SEED LINES"),
    }
}
