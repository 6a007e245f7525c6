//! Why a command did not succeed, and the exit status that says so.

use std::env;
use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

use crate::terminal;

pub type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// A program has errors, which have been shown. Status 1.
    Program,
    /// A file's contents are at fault. Status 1.
    Contents(String),
    /// The call is wrong, or a file or tool is missing. Status 2.
    Call(String),
}

impl Failure {
    pub fn call(message: impl Into<String>) -> Self {
        Self::Call(message.into())
    }

    /// For `map_err`: "cannot ACTION PATH: REASON".
    pub fn cannot<E: Display>(action: &str, path: &Path) -> impl FnOnce(E) -> Self {
        move |reason| Self::Call(format!("cannot {action} {}: {reason}", path.display()))
    }

    /// For `map_err`: "cannot ACTION TEMPORARY-FOLDER: REASON".
    pub fn temporary<E: Display>(action: &str) -> impl FnOnce(E) -> Self {
        move |reason| Self::cannot(action, &env::temp_dir())(reason)
    }

    /// For `map_err`: a fault of the compiler itself.
    pub fn internal(error: impl Display) -> Self {
        Self::Call(format!("internal error: {error}"))
    }

    pub fn report(self) -> ExitCode {
        if let Self::Contents(message) | Self::Call(message) = &self {
            terminal::tell(&format!("error: {message}\n"));
        }
        ExitCode::from(if matches!(self, Self::Call(_)) { 2 } else { 1 })
    }
}
