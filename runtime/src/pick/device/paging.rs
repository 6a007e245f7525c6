//! Headings, footings and page numbers.

use super::output::Device;
use crate::pick::program::environment::{time_and_date, today};

/// The width of a page number, unless its option gives one.
const NUMBER_WIDTH: usize = 4;

/// The state of a report. Until it has a heading or a footing, output is not divided into pages.
#[derive(Default)]
pub struct Pager {
    pub heading: Option<Vec<u8>>,
    pub footing: Option<Vec<u8>>,
    /// The number of the last page that was started, or 0.
    page: i64,
    /// The lines on that page so far.
    line: i64,
    /// The lines that the page has before its footing.
    room: i64,
    /// Where that page is, until its footing has been printed.
    open: Option<Device>,
    /// Whether a person must ask for the next page.
    waits: bool,
    /// Whether the program was run with the option N.
    pub never_waits: bool,
}

/// A heading or footing with its options filled in.
#[derive(Default)]
struct Caption {
    lines: Vec<Vec<u8>>,
    /// Whether it has the option N.
    runs_on: bool,
}

impl Pager {
    pub fn is_paging(&self) -> bool {
        self.heading.is_some() || self.footing.is_some()
    }

    /// The number of the page, and of the last line printed on it.
    pub fn position(&self) -> (i64, i64) {
        (self.page, self.line)
    }

    /// Makes sure that there is a page to print on, and counts the line if the text ends one.
    pub fn before_text(&mut self, device: Device, ends_line: bool) {
        // A message on the screen is no part of a report on the printer.
        if self.open.is_some_and(|open| open != device) && device == Device::Screen {
            return;
        }
        if self.open != Some(device) {
            self.finish();
            (self.page, self.line) = (0, 0);
        }
        if self.open.is_none() || self.line >= self.room {
            self.turn(device, None);
        }
        self.line += i64::from(ends_line);
    }

    /// Ends the page, and starts the next or the one with this number.
    pub fn turn(&mut self, device: Device, number: Option<i64>) {
        let is_first = self.open.is_none() && self.is_paging();
        self.page = number.map_or(self.page, |number| number.saturating_sub(1));
        self.finish();
        device.new_page(is_first, self.waits);
        self.page = self.page.saturating_add(1);
        let (width, depth) = device.size();
        let [heading, footing] =
            [&self.heading, &self.footing].map(|it| caption(it.as_deref(), self.page, width));
        device.print_lines(&heading.lines);
        self.line = heading.lines.len() as i64;
        self.room = (depth - footing.lines.len() as i64).max(self.line + 1);
        self.waits = self.is_paging() && !self.never_waits && !heading.runs_on && !footing.runs_on;
        self.open = Some(device);
    }

    /// Ends a report on the printer, so that the next starts with page 1.
    pub fn close_print_file(&mut self) {
        if let Some(Device::PrintFile(_)) = self.open {
            self.finish();
            (self.page, self.line) = (0, 0);
        }
    }

    /// Prints the footing of the open page, at its bottom.
    pub fn finish(&mut self) {
        let Some(device) = self.open.take().filter(|_| self.footing.is_some()) else { return };
        let mut lines = vec![Vec::new(); (self.room - self.line).max(0) as usize];
        lines.extend(caption(self.footing.as_deref(), self.page, device.size().0).lines);
        device.print_lines(&lines);
    }
}

/// Fills in the options of a heading or footing, which stand between single quotes.
fn caption(template: Option<&[u8]>, page: i64, width: i64) -> Caption {
    let Some(template) = template else { return Caption::default() };
    let (mut lines, mut runs_on) = (Vec::new(), false);
    let (mut line, mut is_centred) = (Vec::new(), false);
    let mut end_line = |line: &mut Vec<u8>, is_centred: &mut bool| {
        let spare = (width as usize).saturating_sub(line.len());
        let indent = if std::mem::take(is_centred) { spare / 2 } else { 0 };
        lines.push([vec![b' '; indent], std::mem::take(line)].concat());
    };
    for (position, mut part) in template.split(|&byte| byte == b'\'').enumerate() {
        if position % 2 == 0 {
            line.extend(part);
            continue;
        }
        line.extend(part.is_empty().then_some(b'\''));
        while let [option, rest @ ..] = part {
            part = rest;
            match option.to_ascii_uppercase() {
                b'C' => is_centred = true,
                b'D' => line.extend(today().text()),
                b'L' => end_line(&mut line, &mut is_centred),
                b'N' => runs_on = true,
                b'P' => line.extend(page_number(page, &mut part).bytes()),
                b'T' => line.extend(time_and_date().text()),
                _ => {}
            }
        }
    }
    if !template.is_empty() {
        end_line(&mut line, &mut is_centred);
    }
    Caption { lines, runs_on }
}

/// Takes the `N` and the width that may follow the option P.
fn page_number(page: i64, options: &mut &[u8]) -> String {
    let is_left = options.first().is_some_and(|next| next.eq_ignore_ascii_case(&b'N'));
    let rest = &options[is_left.into()..];
    let (digits, rest) =
        rest.split_at(rest.iter().take(2).take_while(|it| it.is_ascii_digit()).count());
    *options = rest;
    let width = String::from_utf8_lossy(digits).parse().unwrap_or(NUMBER_WIDTH);
    if is_left { format!("{page:<width$}") } else { format!("{page:>width$}") }
}
