//! Linking an object with the embedded runtime, through the system's C compiler.

use std::io::ErrorKind;
use std::process::Command;

use crate::cli::Native;
use crate::failure::{Failure, Result};
use crate::scratch::Scratch;

struct Archive {
    /// The dialects' modules of the runtime that it holds.
    modules: &'static [&'static str],
    bytes: &'static [u8],
}

static ARCHIVES: &[Archive] = include!(concat!(env!("OUT_DIR"), "/archives.rs"));

pub fn link(object: &Scratch, module: &ir::Module, options: &Native) -> Result<Scratch> {
    let archive = ARCHIVES.iter().find(|archive| archive.modules.contains(&module.start.module));
    let archive = Scratch::holding(
        archive.ok_or_else(|| Failure::internal("no runtime for this dialect"))?.bytes,
    )?;
    let executable = Scratch::new()?;
    let linker = std::env::var_os("REBASIC_CC").unwrap_or_else(|| "cc".into());
    let mut command = Command::new(&linker);
    command.args([object.path(), archive.path()]).arg("-o").arg(executable.path());
    // The unwinder is linked in, so that the executable needs only the C library.
    command.args([
        "-static-libgcc",
        "-pthread",
        "-Wl,--gc-sections,--as-needed,--eh-frame-hdr",
        "-lm",
        "-ldl",
    ]);
    command.args(options.is_static.then_some("-static")).args((!options.debug).then_some("-s"));
    let advice = "on Debian and Ubuntu, `apt install gcc libc6-dev` provides it";
    match command.output() {
        Ok(done) if done.status.success() => Ok(executable),
        Ok(done) => {
            let said = String::from_utf8_lossy(&done.stderr);
            let said: Vec<_> = said.lines().take(10).collect();
            Err(Failure::call(format!(
                "linking failed:\n{}\nIf a part of the C library is missing, {advice}",
                said.join("\n")
            )))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {
            Err(Failure::call(format!("the linker `{}` was not found: {advice}", linker.display())))
        }
        Err(error) => Err(Failure::cannot("run", linker.as_ref())(error)),
    }
}
