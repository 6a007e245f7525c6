//! The command line, and the conventions of a compiled program.

use std::fs;
use std::process::Stdio;

use rebasic_testsuite::{Outcome, Workspace, compiler, root};

const HP: &[&str] = &["--dialect", "hp2000f"];
const HELLO: &str = "10 PRINT \"HELLO\"\n20 END\n";
const ASKING: &str = "10 INPUT X\n20 PRINT X*2\n30 END\n";

fn build(workspace: &Workspace, arguments: &[&str]) -> Outcome {
    workspace.rebasic(&[&["build"], HP, arguments].concat())
}

#[test]
fn each_form_is_named_after_the_source() {
    let workspace = Workspace::with(&[("hello.bas", HELLO)]);
    for form in ["exe", "obj", "asm", "llvm-ir", "ir"] {
        build(&workspace, &["hello.bas", "--emit", form]).success();
    }
    assert_eq!(
        workspace.listing(),
        ["hello", "hello.bas", "hello.ir", "hello.ll", "hello.o", "hello.s"]
    );
    assert_eq!(workspace.run("hello", "").success(), "HELLO\n");
}

#[test]
fn a_source_is_never_overwritten() {
    let workspace = Workspace::with(&[
        ("MAIN", "10 CHAIN \"NEXT\"\n20 END\n"),
        ("NEXT.bas", HELLO),
        ("other.bas", HELLO),
    ]);
    std::os::unix::fs::symlink("MAIN", workspace.path("link")).unwrap();
    for output in ["MAIN", "./MAIN", "link", "NEXT.bas", "other.bas"] {
        assert_eq!(build(&workspace, &["MAIN", "-o", output]).status, Some(2), "{output}");
    }
    build(&workspace, &["MAIN"]).success();
    assert!(workspace.read("MAIN").starts_with("10 CHAIN"));
    assert_eq!(workspace.read("NEXT.bas"), HELLO);
}

#[test]
fn a_failed_build_leaves_nothing_and_keeps_the_old_output() {
    let workspace =
        Workspace::with(&[("bad.bas", "10 GOTO 5\n20 END\n"), ("good.bas", HELLO), ("out", "old")]);
    assert_eq!(build(&workspace, &["bad.bas", "-o", "out"]).status, Some(1));
    let mut command = workspace.command(compiler());
    command.args(["build", "--dialect", "hp2000f", "good.bas", "-o", "out"]);
    let unlinked = Workspace::finish(
        command.env("REBASIC_CC", "absent").env("TMPDIR", workspace.path("")),
        b"",
    );
    assert_eq!(unlinked.status, Some(2));
    assert!(unlinked.text().contains("apt install gcc"), "{}", unlinked.text());
    assert_eq!(workspace.listing(), ["bad.bas", "good.bas", "out"]);
    assert_eq!(fs::read(workspace.path("out")).unwrap(), b"old");
}

#[test]
fn an_output_in_a_missing_folder_is_named_as_such() {
    let outcome = build(&Workspace::with(&[("a.bas", HELLO)]), &["a.bas", "-o", "absent/a"]);
    assert_eq!(outcome.text(), "error: cannot write absent/a: its folder does not exist\n");
    assert_eq!(outcome.status, Some(2));
}

#[test]
fn paths_may_have_spaces_and_leading_dashes() {
    let workspace = Workspace::with(&[("my games/say hello.bas", HELLO), ("-x.bas", HELLO)]);
    build(&workspace, &["my games/say hello.bas", "-o", "-say hello"]).success();
    build(&workspace, &["--", "-x.bas"]).success();
    for name in ["-say hello", "-x"] {
        assert_eq!(workspace.run(name, "").success(), "HELLO\n");
    }
    assert_eq!(
        workspace.rebasic(&["run", "--dialect", "hp2000f", "./-x.bas"]).success(),
        "HELLO\n"
    );
    assert_eq!(
        workspace.rebasic(&["run", "--dialect", "hp2000f", "--", "-x.bas"]).success(),
        "HELLO\n"
    );
}

#[test]
fn a_static_executable_names_no_loader() {
    let workspace = Workspace::with(&[("main.bas", "10 PRINT \"HELLO\"\n20 PRINT X\n30 END\n")]);
    build(&workspace, &["main.bas", "--static"]).success();
    let headers =
        Workspace::finish(workspace.command("readelf").args(["--program-headers", "main"]), b"")
            .success();
    assert!(!headers.contains("INTERP"), "{headers}");
    assert_eq!(workspace.run("main", "").text(), "HELLO\n\nUNDEFINED VALUE ACCESSED IN LINE 20\n");
}

#[test]
fn run_passes_on_the_status() {
    let workspace = Workspace::with(&[("ask.bas", ASKING), ("fail.bas", "10 RETURN\n20 END\n")]);
    let status = |name, typed| {
        workspace.rebasic_typing(&["run", "--dialect", "hp2000f", name], typed).status
    };
    assert_eq!(status("ask.bas", "1\n"), Some(0));
    assert_eq!(status("fail.bas", ""), Some(1));
    assert_eq!(status("absent.bas", ""), Some(2));
    assert_eq!(status("ask.bas", ""), Some(3));
}

#[test]
fn typed_lines_are_echoed_unless_that_is_turned_off() {
    let workspace = Workspace::built(ASKING, HP);
    assert_eq!(workspace.run("main", "21\r\n").success(), "?21\n 42   \n");
    let quiet = Workspace::finish(
        workspace.command(workspace.path("main")).env("REBASIC_ECHO", "0"),
        b"21\n",
    );
    assert!(!quiet.success().contains("21"));
}

#[test]
fn enter_gives_up_after_its_time() {
    let workspace = Workspace::built("10 ENTER 1,R,X\n20 PRINT R\n30 END\n", HP);
    let mut child = workspace
        .command(workspace.path("main"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let _silent_keyboard = child.stdin.take();
    assert_eq!(String::from_utf8_lossy(&child.wait_with_output().unwrap().stdout).trim(), "-256");
}

#[test]
fn a_closed_pipe_ends_a_program_quietly() {
    let workspace = Workspace::built("10 PRINT \"AGAIN\"\n20 GOTO 10\n30 END\n", HP);
    let ended = Workspace::finish(workspace.command("sh").args(["-c", "./main | head -1"]), b"");
    assert_eq!(ended.success(), "AGAIN\n");
}

#[test]
fn the_readme_shows_its_example_as_it_is() {
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    let example = root().join("examples/primes.bas");
    assert!(readme.contains(&fs::read_to_string(&example).unwrap()));
    let printed = Workspace::default().rebasic(&["run", example.to_str().unwrap()]).success();
    assert!(
        readme.contains(&printed.split_inclusive('\n').take(3).collect::<String>()),
        "{printed}"
    );
}
