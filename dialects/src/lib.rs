//! The front end of each dialect: from source text to diagnostics and IR.

mod build;

mod comal;
mod dialect;
mod hp2000f;
mod hp3000;
mod numbered;
mod os78;
mod pick;

pub use build::{Compilation, Library, NoLibrary, Numbers, Options, Scope};
pub use dialect::{Dialect, Support};

/// Every dialect. A new one is a folder beside the others, and an entry here.
pub static ALL: &[&dyn Dialect] =
    &[&comal::COMAL, &hp2000f::HP2000F, &hp3000::HP3000, &os78::OS78, &os78::OS8, &pick::PICK];

pub fn by_name(name: &str) -> Option<&'static dyn Dialect> {
    ALL.iter().copied().find(|dialect| dialect.name().eq_ignore_ascii_case(name))
}
