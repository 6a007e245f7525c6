//! The report as one page: the table of files, then each listing with its findings.
//!
//! The page has no script and loads nothing. Radio buttons and style rules choose a target.

use std::collections::BTreeMap;

use super::summary::{Summary, Verdict};
use super::{FileReport, Remark, visible};
use crate::{FileId, Severity, Span, xref};

const STYLE: &str = include_str!("report.css");

pub const CLOSING: &str = "</body>\n</html>\n";

/// All text from a source or a file name goes through here.
fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => safe += "&amp;",
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            '"' => safe += "&quot;",
            '\'' => safe += "&#39;",
            '\t' => safe.push(character),
            _ => safe.push(visible(character)),
        }
    }
    safe
}

/// All that comes before the listings.
pub fn opening(summary: &Summary) -> String {
    let hide_others = summary.targets.iter().map(|target| {
        format!(
            "body:has(#only-{target}:checked) .targeted:not(.for-{target}) {{ display: none }}\n"
        )
    });
    let (hide_others, totals): (String, _) = (hide_others.collect(), summary.totals());
    let (table, chooser) = (table(summary), chooser(&summary.targets));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>rebasic report</title>\n<style>\n{STYLE}{hide_others}</style>\n</head>\n<body>\n\
         <h1 id=\"top\">rebasic report</h1>\n<p>{totals}.</p>\n{table}{chooser}"
    )
}

fn table(summary: &Summary) -> String {
    let heading: String = summary.heading().map(|title| format!("<th>{title}</th>")).collect();
    let mut html = format!("<div class=\"wide\"><table>\n<thead><tr>{heading}</tr></thead>\n");
    for (index, row) in summary.rows.iter().enumerate() {
        let (path, language) = (escaped(&row.path), escaped(&row.language));
        html += &format!("<tr><td><a href=\"#file-{index}\">{path}</a></td><td>{language}</td>");
        for verdict in &row.verdicts {
            let class = match verdict {
                Verdict::NotChecked => "unchecked",
                Verdict::Clean => "clean",
                Verdict::Warnings(_) => "warning",
                Verdict::Errors(_) => "error",
            };
            html += &format!("<td class=\"{class}\">{verdict}</td>");
        }
        html += "</tr>\n";
    }
    html + "</table></div>\n"
}

fn chooser(targets: &[&str]) -> String {
    if targets.len() < 2 {
        return String::new();
    }
    let button = |target: &str, state: &str| {
        format!(
            "<label><input type=\"radio\" name=\"target\" id=\"only-{target}\"{state}> {target}</label>\n"
        )
    };
    let buttons: String = targets.iter().map(|target| button(target, "")).collect();
    format!("<nav>Show the findings for\n{}{buttons}</nav>\n", button("all", " checked"))
}

/// The listing of the file in row `index` of the table.
pub fn section(report: &FileReport, index: usize) -> String {
    let (path, language) = (escaped(&report.path), escaped(&report.language));
    let mut html = format!(
        "<section id=\"file-{index}\">\n<h2>{path} <small>{language}</small> <a href=\"#top\">top</a></h2>\n"
    );
    let mut by_line: BTreeMap<u32, Vec<Remark<'_>>> = BTreeMap::new();
    for remark in Remark::gather(&report.diagnostics) {
        let span = remark.diagnostic.span;
        let source = &report.sources[span.file];
        let line = source.line_of(span.start);
        if span == Span::WHOLE_FILE || report.dialect.is_none() {
            html += &finding(&remark, "");
        } else if span.file == FileId::MAIN {
            by_line.entry(line).or_default().push(remark);
        } else {
            html += &finding(&remark, &format!("{}:{line}: ", source.path.display()));
        }
    }
    if report.dialect.is_some() {
        html += &listing(report, &by_line);
    }
    if let Some(entries) = &report.cross_reference {
        html += &cross_reference(entries);
    }
    html + "</section>\n"
}

fn cross_reference(entries: &[xref::Entry]) -> String {
    let row = |entry: &xref::Entry| {
        format!("<tr><th>{}</th><td>{}</td></tr>\n", escaped(&entry.title()), entry.lines())
    };
    let rows: String = entries.iter().map(row).collect();
    let caption = "Where each name is used (= sets it, : declares it)";
    format!("<table class=\"xref\">\n<caption>{caption}</caption>\n{rows}</table>\n")
}

fn listing(report: &FileReport, by_line: &BTreeMap<u32, Vec<Remark<'_>>>) -> String {
    let is_notable = |remark: &Remark<'_>| remark.diagnostic.severity > Severity::Note;
    let state = if by_line.values().flatten().any(is_notable) { " open" } else { "" };
    let mut html =
        format!("<details{state}><summary>Listing</summary><div class=\"listing\">\n<pre>\n");
    let source = &report.sources[FileId::MAIN];
    for (number, (start, line)) in (1..).zip(source.lines()) {
        match by_line.get(&number) {
            Some(remarks) => {
                html += &format!("{}</pre>\n", marked(line, start, remarks));
                html.extend(remarks.iter().map(|remark| finding(remark, "")));
                html += "<pre>\n";
            }
            None if start < source.text.len() => html += &(escaped(line) + "\n"),
            None => {}
        }
    }
    html + "</pre></div></details>\n"
}

/// A line that starts at offset `start`, with the places of its findings underlined.
fn marked(line: &str, start: usize, remarks: &[Remark<'_>]) -> String {
    let (mut html, mut done) = (String::new(), 0);
    for range in remarks.iter().map(|remark| remark.diagnostic.span.range()) {
        let from = range.start.saturating_sub(start).max(done);
        let to = range.end.saturating_sub(start).min(line.len());
        if let Some((before, inside)) =
            line.get(done..from).zip(line.get(from..to).filter(|inside| !inside.is_empty()))
        {
            html += &format!("{}<mark>{}</mark>", escaped(before), escaped(inside));
            done = to;
        }
    }
    html + &escaped(&line[done..])
}

fn finding(remark: &Remark<'_>, place: &str) -> String {
    let diagnostic = remark.diagnostic;
    let (severity, code) = (diagnostic.severity.name(), diagnostic.code.id);
    let targets: String = remark.targets.iter().map(|target| format!(" for-{target}")).collect();
    let targeted = if targets.is_empty() { "" } else { " targeted" };
    let help = diagnostic.help.as_ref().map(|help| format!("<br><i>help:</i> {}", prose(help)));
    format!(
        "<p class=\"finding {severity}{targeted}{targets}\"><b>{severity}</b> {}{} <small>{code}</small>{}</p>\n",
        escaped(place),
        prose(&remark.sentence()),
        help.unwrap_or_default(),
    )
}

/// A message, with what it has between backticks set as code.
fn prose(message: &str) -> String {
    if message.matches('`').count() % 2 == 1 {
        return escaped(message);
    }
    let pieces = message.split('`').map(escaped).enumerate();
    pieces
        .map(|(index, piece)| if index % 2 == 1 { format!("<code>{piece}</code>") } else { piece })
        .collect()
}
