//! PRINT USING. A statement is [`begin_using`], a call for each item, and [`end_using`].

mod field;
mod format;

use std::cell::RefCell;
use std::rc::Rc;

use format::{Ending, Field, Format, FormatError, Step};

use super::print::{carriage_return, type_out};
use super::{Value, lin};
use crate::console::{self, Page};
use crate::{Message, system};

/// How many parsed formats are kept.
const REMEMBERED: usize = 32;
const LONGEST_SKIP: i64 = 32767;

thread_local! {
    static FORMATS: RefCell<Vec<Rc<Format>>> = const { RefCell::new(Vec::new()) };
    static PRINTER: RefCell<Printer> = RefCell::default();
}

/// How far a statement has come through its format.
#[derive(Default)]
struct Printer {
    format: Rc<Format>,
    next: usize,
    /// For each open group, where it starts and how many passes are left.
    groups: Vec<(usize, u8)>,
    /// Whether this pass through the format has printed an item.
    took_item: bool,
}

impl Printer {
    fn fail(&self, error: FormatError) -> ! {
        system::fail(Message::new(error.text()).with_detail(self.format.text.as_slice()))
    }

    /// Obeys the format up to its next field, or its end.
    fn advance(&mut self) {
        while let Some(step) = self.format.steps.get(self.next) {
            match *step {
                Step::Field(_) => return,
                Step::Literal(ref text) => type_out(&mut *console::lock(), text),
                Step::NewLine => console::lock().new_line(),
                Step::Open(passes) => self.groups.push((self.next, passes)),
                Step::Close => match self.groups.pop() {
                    Some((start, passes @ 2..)) => {
                        self.groups.push((start, passes - 1));
                        self.next = start;
                    }
                    _ => {}
                },
                Step::Fault(error) => self.fail(error),
            }
            self.next += 1;
        }
    }

    /// The field for the next item. A format that took no item is not tried again.
    fn field(&mut self) -> Option<&Field> {
        if self.next == self.format.steps.len() && std::mem::take(&mut self.took_item) {
            self.next = 0;
            self.advance();
        }
        match self.format.steps.get(self.next)? {
            Step::Field(field) => Some(field),
            _ => None,
        }
    }
}

fn print_item(print: impl FnOnce(&Field) -> Result<(), FormatError>) {
    PRINTER.with_borrow_mut(|printer| match printer.field().map(print) {
        Some(Ok(())) => {
            (printer.next, printer.took_item) = (printer.next + 1, true);
            printer.advance();
        }
        Some(Err(error)) => printer.fail(error),
        None => {}
    });
}

/// TAB, SPA and LIN act when a field asks for its item.
fn move_carriage(action: impl FnOnce()) {
    if PRINTER.with_borrow_mut(|printer| printer.field().is_some()) {
        action();
    }
}

fn parsed(text: &[u8]) -> Rc<Format> {
    FORMATS.with_borrow_mut(|formats| {
        let known = formats.iter().find(|format| format.text == text).cloned();
        known.unwrap_or_else(|| {
            formats.truncate(REMEMBERED - 1);
            formats.insert(0, Rc::new(Format::parse(text)));
            Rc::clone(&formats[0])
        })
    })
}

/// Starts a statement, and prints what comes before the format's first field.
pub fn begin_using(format: &[u8]) {
    PRINTER.with_borrow_mut(|printer| {
        (printer.format, printer.next, printer.took_item) = (parsed(format), 0, false);
        printer.groups.clear();
        printer.advance();
    });
}

/// Prints a number in the next field.
pub fn using_number<N: Value>(value: N) {
    print_item(|field| field::print_number(&mut *console::lock(), field, value));
}

/// Prints a string in the next field.
pub fn using_text(text: &[u8]) {
    print_item(|field| field::print_text(&mut *console::lock(), field, text));
}

/// TAB, which here may pass the end of the line.
pub fn using_tab(column: i64) {
    move_carriage(|| console::lock().pad_to(column.clamp(0, LONGEST_SKIP) as usize));
}

/// SPA, which here may pass the end of the line.
pub fn using_spa(count: i64) {
    move_carriage(|| console::lock().blanks(count.clamp(0, LONGEST_SKIP) as usize));
}

/// LIN.
pub fn using_lin(count: i64) {
    move_carriage(|| lin(count));
}

/// Ends the line as the format asks.
pub fn end_using() {
    let mut console = console::lock();
    match PRINTER.with_borrow(|printer| printer.format.ending) {
        Ending::NewLine => console.new_line(),
        Ending::Return => carriage_return(&mut *console),
        Ending::LineFeed => console.send(b"\n"),
        Ending::Nothing => {}
    }
}
