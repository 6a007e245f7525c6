//! The reference pages under `docs/` that are made from the catalogues.

use clap::ValueEnum;
use dialects::Support;
use frontend::{Behaviour, Feature, behaviour, feature};

use super::{behaviour_of, capitalised, effects};

#[derive(Clone, Copy, ValueEnum)]
pub enum Page {
    /// What the dialects do differently, and what each has
    Comparison,
    /// Every diagnostic
    Diagnostics,
}

impl Page {
    pub fn markdown(self) -> String {
        let (title, name, body) = match self {
            Self::Comparison => ("The dialects compared", "comparison", comparison()),
            Self::Diagnostics => ("Diagnostics", "diagnostics", diagnostics()),
        };
        format!("# {title}\n\nThis page is the output of `rebasic explain --page {name}`.\n{body}")
    }
}

fn row(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let cells = cells.into_iter().map(|cell| format!("| {} ", cell.as_ref().replace('|', "\\|")));
    cells.collect::<String>() + "|\n"
}

fn table(heading: &[&str], rows: impl Iterator<Item = String>) -> String {
    row(heading) + &row(heading.iter().map(|_| "---")) + &rows.collect::<String>()
}

fn comparison() -> String {
    let behaviours =
        table(&["code", "situation", "in", "what happens"], behaviour::all().map(behaviour_rows));
    let names = dialects::ALL.iter().map(|dialect| dialect.name());
    let heading: Vec<_> =
        ["name", "feature"].into_iter().chain(names).chain(["without it"]).collect();
    let features = table(&heading, feature::all().map(feature_row));
    format!(
        "\n## Behaviours\n\nThe same text, with different results. A dialect that a situation does not \
         name cannot get into it.\n\n{behaviours}\n## Features\n\n\"yes\": the original had it. \"ext\": \
         rebasic accepts it unless `--strict` is given.\n\n{features}"
    )
}

fn behaviour_rows(behaviour: &Behaviour) -> String {
    let id = behaviour.code.id;
    let mut first = Some([
        format!("[{id}](diagnostics.md#{id})"),
        behaviour.subject.trim_end_matches(',').to_owned(),
    ]);
    let rows = effects(behaviour).into_iter().map(|(effect, names)| {
        row(first
            .take()
            .unwrap_or_default()
            .into_iter()
            .chain([names.join(", "), effect.to_string()]))
    });
    rows.collect()
}

fn feature_row(feature: &Feature) -> String {
    let support = dialects::ALL.iter().map(|dialect| match dialect.support(feature) {
        Support::Native => "yes",
        Support::Extension => "ext",
        Support::Absent => "",
    });
    row([feature.id, feature.name.trim_end_matches(',')]
        .into_iter()
        .chain(support)
        .chain([feature.rewrite]))
}

fn diagnostics() -> String {
    let sections = dialects::codes().map(|code| {
        let remedy =
            behaviour_of(code).map(|behaviour| format!("{}.", capitalised(behaviour.advice)));
        let paragraphs: Vec<_> = code.paragraphs().chain(remedy).collect();
        format!("\n## {}\n\n{}\n", code.id, paragraphs.join("\n\n"))
    });
    sections.collect()
}
