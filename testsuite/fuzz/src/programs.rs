//! A front end, through to verified and optimised IR.

use dialects::{Dialect, Library, Numbers, Options, Scope};
use frontend::Source;
use ir::passes::{self, Goal};

/// Every program and included item is the input again.
struct Mirror<'a>(&'a [u8]);

impl Library for Mirror<'_> {
    fn find(&self, _: Option<&str>, name: &str) -> Option<Source> {
        (name.len() % 2 == 1).then(|| Source::decode(name, self.0))
    }
}

/// The input's length picks the options, so that any program is a seed as it stands.
pub fn compile(dialect: &dyn Dialect, source: &[u8]) {
    let one_in = |count: usize| source.len().is_multiple_of(count);
    let numbers = if one_in(2) { Numbers::Ieee } else { Numbers::Original };
    let options = Options { numbers, strict: one_in(7), general_forms: one_in(5) };
    let goal = if one_in(3) { Goal::Readability } else { Goal::Speed };

    let main = Source::decode("main.bas", source);
    let compilation = dialect.compile(vec![main], Scope::Build, &Mirror(source), options);
    for span in compilation.diagnostics.iter().map(|found| found.span) {
        let text = compilation.sources[span.file].text.get(span.range());
        assert!(text.is_some(), "{span:?} is no part of its file");
    }
    assert_eq!(compilation.module.is_none(), compilation.has_errors());
    if let Some(mut module) = compilation.module {
        ir::verify(&module).expect("lowering gives sound IR");
        passes::optimise(&mut module, goal).expect("the passes keep it sound");
    }
}
