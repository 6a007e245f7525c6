//! Random, well-formed HP 2000F programs that end, for comparing the ways of building one.
//!
//! They are what defeats an optimiser: jumps into and out of loops, subroutines that share the main
//! line's variables or leave by GOTO, arrays, undefined values, and numbers near the sizes at which
//! whole numbers start to round. Every jump backward and every loop burns fuel.

use std::env;
use std::ops::Range;

const SCALARS: [&str; 8] = ["A", "B", "C", "D", "E", "X", "Y", "N"];
const COUNTERS: [&str; 4] = ["I", "J", "K", "L"];
const RELATIONS: [&str; 6] = ["=", "<>", "<", "<=", ">", ">="];
const SMALL: [&str; 10] = ["0", "1", "1", "2", "3", "4", "5", "7", "10", "16"];
const AWKWARD: [&str; 16] = [
    "127",
    "128",
    "255",
    "32767",
    "32768",
    "4194304",
    "8388606",
    "8388607",
    "8388608",
    "16777216",
    "9.0072E15",
    "1E37",
    "1E-37",
    ".5",
    ".1",
    "2.75",
];
/// How many of those come before the first that is not a modest whole number.
const AWKWARD_WHOLE: usize = 10;
/// A jump stays within this many lines, mostly.
const NEAR: usize = 25;
/// The position of a line that is surely past the declarations and first values.
const PAST_PREAMBLE: usize = 25;

#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub lines: usize,
}

/// The seeds that `REBASIC_RANDOM=FIRST..LAST` asks for, or else the `usual` ones.
pub fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(asked) = env::var("REBASIC_RANDOM") else { return usual };
    let range = |(first, last): (&str, &str)| Some(first.parse().ok()?..last.parse().ok()?);
    asked.split_once("..").and_then(range).expect("REBASIC_RANDOM is FIRST..LAST")
}

/// A program that is small enough for a test. The seed also chooses its size.
pub fn small_program(seed: u64) -> String {
    program(seed, Size { lines: [30, 60, 150][seed as usize % 3] })
}

/// The same seed always gives the same program.
pub fn program(seed: u64, size: Size) -> String {
    let mut generator = Generator {
        state: seed,
        lines: Vec::new(),
        open: Vec::new(),
        subroutines: (size.lines / 30).max(1),
        is_tame: seed.is_multiple_of(2),
    };
    generator.preamble();
    generator.section(size.lines * 2 / 3, None);
    let ending = generator.lines.len();
    generator.dump();
    generator.say("STOP");
    let mut entries = Vec::new();
    for subroutine in 0..generator.subroutines {
        entries.push(generator.lines.len());
        generator.section(size.lines / 3 / generator.subroutines, Some(subroutine));
        generator.say("RETURN");
    }
    generator.say("END");
    generator.listing(ending, &entries)
}

enum Line {
    Plain(String),
    /// The text, then the numbers of the lines at these positions.
    Jump(String, Vec<usize>),
    /// A condition, and the position of an earlier line. The line before it burns fuel.
    JumpBack(String, usize),
    Gosub(usize),
    /// Ends the run when the fuel is gone.
    Exhausted,
}

struct Generator {
    state: u64,
    lines: Vec<Line>,
    /// The variables of the loops that are open.
    open: Vec<&'static str>,
    subroutines: usize,
    /// Keeps to whole numbers and safe subscripts, so that more can be proved and the run goes far.
    is_tame: bool,
}

impl Generator {
    /// SplitMix64.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    fn say(&mut self, text: impl Into<String>) {
        self.lines.push(Line::Plain(text.into()));
    }

    fn preamble(&mut self) {
        self.say("DIM P(12),Q(4,5),R(12)");
        self.say("DEF FNA(X)=X*2+A");
        self.say("DEF FNM(X)=X-INT(X/7)*7");
        self.say("Z=RND(-1)*0+600");
        self.say("MAT P=ZER");
        self.say("MAT Q=CON");
        self.say("MAT R=CON");
        for name in SCALARS.iter().chain(&COUNTERS) {
            let value = self.pick(&SMALL);
            if self.below(60) > 0 {
                self.say(format!("{name}={value}"));
            }
        }
    }

    fn dump(&mut self) {
        self.say(format!("PRINT {}", SCALARS.join(";")));
        self.say("PRINT P(1);P(2);P(7);Q(2,3);R(3);R(12)");
    }

    fn variable(&mut self) -> &'static str {
        if self.below(4) == 0 { self.pick(&COUNTERS) } else { self.pick(&SCALARS) }
    }

    fn subscript(&mut self, bound: usize) -> String {
        let variable = self.variable();
        match self.below(if self.is_tame { 200 } else { 60 }) {
            0 => variable.into(),
            1 => format!("{variable}+1"),
            choice if choice % 3 == 0 => (self.below(bound) + 1).to_string(),
            _ => format!("({variable} MAX 1) MIN {bound}"),
        }
    }

    fn element(&mut self) -> String {
        match self.pick(&["P", "Q", "R"]) {
            "Q" => format!("Q({},{})", self.subscript(4), self.subscript(5)),
            list => format!("{list}({})", self.subscript(12)),
        }
    }

    fn expr(&mut self, depth: usize) -> String {
        let choice =
            if depth == 0 { self.below(8) } else { self.below(if self.is_tame { 20 } else { 25 }) };
        let mut operand = || self.expr(depth.saturating_sub(1));
        match choice {
            8..=10 => format!("({}+{})", operand(), operand()),
            11 | 12 => format!("({}-{})", operand(), operand()),
            13 => format!("{}*{}", operand(), operand()),
            14 => format!("INT({}/{})", operand(), self.pick(&["2", "3", "10", "256"])),
            15 => format!("({} {2} {})", operand(), operand(), self.pick(&["MIN", "MAX", "AND"])),
            16 => format!("({}{}{})", operand(), self.pick(&RELATIONS), self.expr(0)),
            17 => format!("{1}({0})", operand(), self.pick(&["ABS", "SGN", "INT", "FNA", "FNM"])),
            18 => format!("(-{})", operand()),
            19 => format!("INT(RND(1)*{})", self.pick(&SMALL)),
            20 | 21 => format!("({}/{})", operand(), operand()),
            22 => format!("({})^2", operand()),
            23 => format!("SQR(ABS({}))", operand()),
            24 => format!("({} OR NOT {})", operand(), operand()),
            0..=3 => self.variable().into(),
            4 => self.element(),
            5 if self.below(if self.is_tame { 5 } else { 2 }) == 0 => self
                .pick(&AWKWARD[..if self.is_tame { AWKWARD_WHOLE } else { AWKWARD.len() }])
                .into(),
            _ => self.pick(&SMALL).into(),
        }
    }

    fn burn_fuel(&mut self) {
        self.say("Z=Z-1");
        self.lines.push(Line::Exhausted);
    }

    /// A run of about `count` lines with its loops closed. A subroutine calls only later ones.
    fn section(&mut self, count: usize, subroutine: Option<usize>) {
        let (start, end) = (self.lines.len(), self.lines.len() + count);
        while self.lines.len() < end {
            let here = self.lines.len();
            let ahead = (here + 2 + self.below(NEAR / 3)).min(end);
            let condition = format!("{}{}{}", self.expr(1), self.pick(&RELATIONS), self.expr(1));
            match self.below(40) {
                0..=3 => self.open_loop(),
                4..=8 => self.close_loop(),
                9..=13 => self.lines.push(Line::Jump(format!("IF {condition} THEN"), vec![ahead])),
                14 | 15 => {
                    let reach = if subroutine.is_some() && self.below(12) == 0 {
                        PAST_PREAMBLE + self.below(start.saturating_sub(PAST_PREAMBLE) + 1)
                    } else {
                        start.max(here.saturating_sub(self.below(NEAR)))
                    };
                    self.say("Z=Z-1");
                    self.lines.push(Line::JumpBack(condition, reach.min(here)));
                }
                16 => {
                    let jump = Line::Jump(
                        format!("GOTO {} OF", self.expr(1)),
                        vec![ahead, here + 1, end.min(ahead + 2)],
                    );
                    self.lines.push(jump);
                }
                17..=19 => {
                    let first = subroutine.map_or(0, |own| own + 1);
                    if first < self.subroutines {
                        let called = first + self.below(self.subroutines - first);
                        self.lines.push(Line::Gosub(called));
                    }
                }
                _ => self.simple_statement(),
            }
        }
        while !self.open.is_empty() {
            self.close_loop();
        }
    }

    fn simple_statement(&mut self) {
        let (variable, value) = (self.pick(&SCALARS), self.expr(2));
        let statement = match self.below(22) {
            0..=3 => format!("PRINT {value};{variable};{variable}-INT({variable}/1000)*1000"),
            4..=6 => format!("{}={value}", self.element()),
            7..=9 => format!(
                "{variable}={variable}{}{}",
                self.pick(&["+", "+", "-", "*"]),
                self.pick(&SMALL)
            ),
            10 | 11 => format!(
                "{variable}={variable}-INT({variable}/{0})*{0}",
                self.pick(&["7", "16", "10007"])
            ),
            12 | 13 => format!("{variable}={}", self.expr(0)),
            14 if self.below(4) == 0 => format!("{}={value}", self.pick(&COUNTERS)),
            15 => self.pick(&["MAT P=R", "MAT R=P"]).into(),
            16 => self.split_remainder(),
            _ => format!("{variable}={value}"),
        };
        self.say(statement);
    }

    /// Takes a quotient, perhaps disturbs it, and gives the statement that takes the remainder.
    fn split_remainder(&mut self) -> String {
        let (dividend, quotient) = (self.variable(), self.pick(&SCALARS));
        let divisor = self.pick(&["7", "16", "1000", "N"]);
        self.say(format!("{quotient}=INT({dividend}/{divisor})"));
        if self.below(3) == 0 {
            self.simple_statement();
        }
        format!("{}={dividend}-{divisor}*{quotient}", self.element())
    }

    fn open_loop(&mut self) {
        let counter = self.pick(&COUNTERS);
        if !self.open.contains(&counter) {
            let step = [
                String::new(),
                String::new(),
                " STEP -1".into(),
                " STEP 2".into(),
                format!(" STEP {}", self.expr(0)),
            ];
            let header = format!(
                "FOR {counter}={} TO {}{}",
                self.expr(0),
                self.expr(1),
                step[self.below(step.len())]
            );
            self.say(header);
            self.burn_fuel();
            self.open.push(counter);
        }
    }

    fn close_loop(&mut self) {
        if let Some(counter) = self.open.pop() {
            self.say(format!("NEXT {counter}"));
        }
    }

    /// `ending` is the position of the main line's last PRINTs, and `entries` are the subroutines'.
    fn listing(&self, ending: usize, entries: &[usize]) -> String {
        // A jump to a line that jumps back would pass by the burning of its fuel.
        let landing = |&target: &usize| match &self.lines[target] {
            Line::JumpBack(..) => target.to_string(),
            _ => (target + 1).to_string(),
        };
        let statement = |line: &Line| match line {
            Line::Plain(statement) => statement.clone(),
            Line::Jump(statement, targets) => {
                format!("{statement} {}", targets.iter().map(landing).collect::<Vec<_>>().join(","))
            }
            Line::JumpBack(condition, target) => {
                format!("IF Z>0 AND {condition} THEN {}", landing(target))
            }
            Line::Gosub(subroutine) => format!("GOSUB {}", entries[*subroutine] + 1),
            Line::Exhausted => format!("IF Z<-600 THEN {}", ending + 1),
        };
        let numbered = (1..).zip(&self.lines);
        numbered.map(|(number, line)| format!("{number} {}\n", statement(line))).collect()
    }
}
