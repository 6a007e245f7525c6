//! Stored data: `rebasic data`, sharing between processes, and what survives a mishap.

mod command;
mod locks;
mod survival;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use rebasic_testsuite::{Outcome, Workspace};

/// Runs `rebasic data` with arguments that hold no blanks.
fn data(workspace: &Workspace, arguments: &str) -> Outcome {
    workspace.rebasic(&Vec::from_iter(["data"].into_iter().chain(arguments.split(' '))))
}

#[track_caller]
fn assert_fails(outcome: &Outcome, status: i32, reason: &str) {
    let text = outcome.text();
    assert_eq!(outcome.status, Some(status), "{text}");
    assert!(text.to_lowercase().contains(reason), "{text}");
}

/// A run of `main` that a test talks to. Dropping it is `kill -9`.
struct Running {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Running {
    fn start(workspace: &Workspace, typed: &str) -> Self {
        let mut command = workspace.command(workspace.path("main"));
        command.env("REBASIC_ECHO", "0").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().expect("the program starts");
        let output = BufReader::new(child.stdout.take().expect("the output is a pipe"));
        let mut running = Self { child, output };
        running.send(typed);
        running
    }

    fn send(&mut self, line: &str) {
        let input = self.child.stdin.as_mut().expect("the input is a pipe");
        writeln!(input, "{line}").expect("the program reads");
    }

    /// The next line of output, or nothing at its end.
    fn line(&mut self) -> String {
        let mut line = String::new();
        self.output.read_line(&mut line).expect("the output is text");
        line.trim().into()
    }

    fn status(&mut self) -> Option<i32> {
        self.child.wait().expect("the program ends").code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
