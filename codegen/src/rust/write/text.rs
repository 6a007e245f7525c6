//! Lines of Rust, and the source's text in them. That text cannot end a literal or a comment.

use std::fmt::Write;

/// A string literal, or a byte string if the text is not plain ASCII.
pub fn string_literal(bytes: &[u8]) -> String {
    format!("{}\"{}\"", if bytes.is_ascii() { "" } else { "b" }, escaped(bytes))
}

pub fn bytes_literal(bytes: &[u8]) -> String {
    format!("b\"{}\"", escaped(bytes))
}

fn escaped(bytes: &[u8]) -> String {
    let escape =
        |&byte: &u8| if byte == b'\'' { "'".to_owned() } else { byte.escape_ascii().to_string() };
    bytes.iter().map(escape).collect()
}

/// Text for one line of a comment. Rust refuses those that change the direction of writing.
pub fn commentary(text: &str) -> String {
    let is_hidden = |it: char| {
        it.is_control() || matches!(it, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let shown = |it: char| match it {
        '\t' => " ".to_owned(),
        _ if is_hidden(it) => it.escape_unicode().to_string(),
        _ => it.to_string(),
    };
    text.trim().chars().map(shown).collect()
}

/// "Line 10" or "Lines 10-20".
pub fn line_span((first, last): (u32, u32)) -> String {
    if first == last { format!("Line {first}") } else { format!("Lines {first}-{last}") }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Line {
    /// Code, perhaps with breaks in it, and the marker of the BASIC line that it names.
    Code(String, Option<String>),
    /// The marker of the line before, which ends in a brace.
    Marker(String),
    /// With its slashes.
    Comment(String),
    Blank,
}

#[derive(Default)]
pub struct Lines(pub Vec<Line>);

impl Lines {
    pub fn code(&mut self, code: impl Into<String>) {
        self.0.push(Line::Code(code.into(), None));
    }

    /// One of a run of comments, which stands apart from the code before it.
    pub fn comment(&mut self, slashes: &str, text: &str) {
        if !matches!(self.0.last(), Some(Line::Comment(_))) {
            self.blank();
        }
        self.0.push(Line::Comment(format!("{slashes} {}", commentary(text)).trim_end().to_owned()));
    }

    pub fn blank(&mut self) {
        self.0.push(Line::Blank);
    }

    /// With no blank line at the edge of a block, and no marker that the next line repeats.
    pub fn joined(&self) -> String {
        let (mut text, mut wants_blank) = (String::new(), false);
        for (position, line) in self.0.iter().enumerate() {
            let line = match (line, self.0.get(position + 1)) {
                (Line::Blank, _) => {
                    wants_blank = true;
                    continue;
                }
                (Line::Marker(marker), Some(Line::Code(code, Some(next))))
                    if marker == next && !code.contains('\n') =>
                {
                    continue;
                }
                (Line::Marker(marker), _) => format!("// ^ {marker}"),
                (Line::Code(code, Some(marker)), _) => format!("{code} // {marker}"),
                (Line::Code(line, None) | Line::Comment(line), _) => line.clone(),
            };
            let is_at_edge = text.is_empty() || text.ends_with("{\n") || line.starts_with('}');
            let gap = if std::mem::take(&mut wants_blank) && !is_at_edge { "\n" } else { "" };
            let _ = writeln!(text, "{gap}{line}");
        }
        text
    }

    pub fn indented(&self) -> String {
        let (mut text, mut depth) = (String::new(), 0_usize);
        for line in self.joined().lines() {
            depth = depth.saturating_sub(line.starts_with('}').into());
            let _ = writeln!(text, "{:1$}{line}", "", if line.is_empty() { 0 } else { 4 * depth });
            depth += usize::from(line.ends_with('{') && !line.starts_with("//"));
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_inside_its_quotes() {
        assert_eq!(string_literal(b"it's \"\\\n"), r#""it's \"\\\n""#);
        assert_eq!(string_literal(b"\xfe"), r#"b"\xfe""#);
    }

    #[test]
    fn a_remark_stays_on_its_line() {
        assert_eq!(commentary(" a\rb\u{202e} "), r"a\u{d}b\u{202e}");
    }
}
