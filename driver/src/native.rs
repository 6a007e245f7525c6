//! `rebasic build` and `rebasic run`.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use codegen::llvm::{self, Level, Output};
use ir::passes::{self, Goal};

use crate::cli::{Build, Cpu, Emit, Native, Programs, Run};
use crate::failure::{Failure, Result};
use crate::link::link;
use crate::output;
use crate::pipeline::{self, Lowered};
use crate::scratch::Scratch;

pub fn build(build: &Build) -> Result {
    let Lowered { module, sources, .. } = prepare(&build.programs, &build.native)?;
    let contents = match build.emit {
        Emit::Exe => executable(&module, &build.native)?.read()?,
        Emit::Obj => generate(&module, &build.native, Output::Object)?.read()?,
        Emit::Asm => generate(&module, &build.native, Output::Assembly)?.read()?,
        Emit::LlvmIr => generate(&module, &build.native, Output::LlvmIr)?.read()?,
        Emit::Ir => module.to_string().into_bytes(),
    };
    let path = build
        .output
        .clone()
        .unwrap_or_else(|| output::default_path(&build.programs.main, build.emit));
    output::write(&path, &contents, build.emit, &sources)
}

/// The program takes over this process, and with it the terminal, the signals and the status.
pub fn run(run: Run) -> Result {
    let (programs, native, arguments) = run.into_parts();
    let program = executable(&prepare(&programs, &native)?.module, &native)?;
    let error = Command::new(program.path()).arg0(&programs.main).args(arguments).exec();
    Err(Failure::temporary("run a program from")(error))
}

fn level(native: &Native) -> Level {
    match native.level.unwrap_or(if native.debug { 0 } else { 2 }) {
        0 => Level::O0,
        1 => Level::O1,
        2 => Level::O2,
        _ => Level::O3,
    }
}

fn prepare(programs: &Programs, native: &Native) -> Result<Lowered> {
    let optimises = level(native) > Level::O0;
    let options = dialects::Options {
        general_forms: !optimises && !native.debug,
        ..programs.language.options()
    };
    let mut lowered = pipeline::lower(programs, options)?;
    // The passes move values out of the variables that a debugger looks at.
    if optimises && !native.debug {
        passes::optimise(&mut lowered.module, Goal::Speed).map_err(Failure::internal)?;
    }
    Ok(lowered)
}

fn generate(module: &ir::Module, native: &Native, output: Output) -> Result<Scratch> {
    let options = llvm::Options {
        level: level(native),
        debug_info: native.debug,
        host_cpu: native.cpu == Some(Cpu::Native),
    };
    let file = Scratch::new()?;
    llvm::compile(module, &options, output, &file.path())
        .map_err(|error| Failure::call(error.to_string()))?;
    Ok(file)
}

/// A file that can be run by its path.
pub fn executable(module: &ir::Module, native: &Native) -> Result<Scratch> {
    let linked = link(&generate(module, native, Output::Object)?, module, native)?;
    fs::set_permissions(linked.path(), Permissions::from_mode(0o700))
        .map_err(Failure::cannot("mark", &linked.path()))?;
    linked.seal()
}
