//! What Pick programs do with the world outside one run: other processes, the terminal, the printer,
//! the tape and the command line.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::process::Stdio;
use std::ptr::{null, null_mut};

use rebasic_testsuite::{Workspace, root};

/// A folder in which the program is the executable `main`.
fn built(program: &str) -> Workspace {
    let workspace = Workspace::with(&[("MAIN", program)]);
    workspace.rebasic(&["build", "--dialect", "pick", "MAIN", "-o", "main"]).success();
    workspace
}

fn contents(workspace: &Workspace, name: &str) -> String {
    fs::read_to_string(workspace.path(name)).expect("the program wrote it")
}

#[test]
fn the_example_keeps_a_stock_book() {
    let workspace = Workspace::default();
    let example = |part| root().join("examples/pick").join(part).display().to_string();
    workspace.rebasic(&["data", "import", &example("STOCK")]).success();
    workspace
        .rebasic(&["build", "--dialect", "pick", "--strict", &example("BP/MENU"), "-o", "menu"])
        .success();
    assert!(workspace.run("menu", "2\nH3\n4\n0\n").success().contains("NOW 40 ON HAND"));
    let report = workspace.run("menu", "3\n0\n").success();
    assert!(report.contains("H3    DOOR HINGE                    40      500.00\n"), "{report}");
    assert!(
        report.contains("$1,058.75\n") && report.contains("\nVALUED AT LAST COST\n"),
        "{report}"
    );
}

#[test]
fn inputnull_replaces_the_underscore_and_inputerr_shows_its_message() {
    let workspace = built(
        "INPUTNULL '/'; INPUTERR 'TRY AGAIN'
        FOR I=1 TO 2
          X='OLD'; INPUT @(5,I):X; PRINT '<':X:'>'
        NEXT I",
    );
    let shown = workspace.run("main", "/\n_\n").success();
    assert!(["TRY AGAIN", "<>\n", "<_>\n"].iter().all(|part| shown.contains(part)), "{shown:?}");
}

#[test]
fn four_processes_that_count_under_readu_lose_nothing() {
    let workspace = built(
        "OPEN 'TALLY' ELSE STOP 201,'TALLY'
        PROCREAD TIMES ELSE READ N FROM 'N' THEN PRINT N; STOP
        FOR I=1 TO TIMES
          READU N FROM 'N' ELSE N=0
          WRITE N+1 ON 'N'
        NEXT I",
    );
    workspace.rebasic(&["data", "create", "--dialect", "pick", "TALLY"]).success();
    let start = |()| workspace.command(workspace.path("main")).arg("500").spawn().unwrap();
    for mut counter in [(); 4].map(start) {
        assert!(counter.wait().unwrap().success());
    }
    assert_eq!(workspace.run("main", "").success(), "2000\n");
}

#[test]
fn print_files_are_spooled_in_pages() {
    let workspace = built(
        "PRINTER ON
        HEADING \"PAGE 'PN1'\"; FOOTING \"END 'P2'\"
        FOR I=1 TO 60; PRINT I; NEXT I
        PRINT ON 7 'ASIDE'
        PRINTER CLOSE
        PRINT ON 7 'LATER'",
    );
    assert_eq!(workspace.run("main", "").success(), "");
    let rows: String = (1..=58).map(|row| format!("{row}\n")).collect();
    let report = format!("PAGE 1\n{rows}END  1\n\x0cPAGE 2\n59\n60\n{}END  2\n", "\n".repeat(56));
    let spooled =
        ["0001", "0002", "0003"].map(|job| contents(&workspace, &format!("spool/{job}.txt")));
    assert_eq!(spooled, [&report, "ASIDE\n", "LATER\n"]);
}

#[test]
fn a_tape_is_a_host_file_whose_damage_is_reported() {
    let workspace = built(
        "PROCREAD MODE THEN
          WRITET 'ONE' ELSE STOP
          WEOF ELSE STOP
          WRITET 'FOUR' ELSE STOP
        END
        REWIND ELSE PRINT 'NO TAPE'; STOP
        FOR I=1 TO 4; READT R THEN PRINT R ELSE PRINT 'MARK'
        NEXT I",
    );
    let run = |arguments: &[&str]| {
        let mut command = workspace.command(workspace.path("main"));
        Workspace::finish(command.env("REBASIC_TAPE", "reel.tap").args(arguments), b"")
    };
    assert_eq!(workspace.run("main", "").success(), "NO TAPE\n");
    assert_eq!(run(&["WRITE"]).success(), "ONE\nMARK\nFOUR\nMARK\n");
    let tape = contents(&workspace, "reel.tap");
    assert_eq!(tape, "\x03\0\0\0ONE\0\x03\0\0\0\0\0\0\0\x04\0\0\0FOUR\x04\0\0\0");
    workspace.write("reel.tap", &tape[..22]);
    let damaged = run(&[]);
    assert!(damaged.status == Some(1) && damaged.text().ends_with("DAMAGED OR CUT SHORT\n"));
}

/// The two ends of a new terminal: the person's and the program's.
#[allow(unsafe_code, reason = "the standard library has no pseudo-terminals")]
fn terminal() -> (File, File) {
    let (mut person, mut program) = (0, 0);
    // SAFETY: the call fills in two new descriptors, which the files then own.
    unsafe {
        assert_eq!(libc::openpty(&mut person, &mut program, null_mut(), null(), null()), 0);
        (File::from_raw_fd(person), File::from_raw_fd(program))
    }
}

#[test]
fn on_a_terminal_keys_are_counted_hidden_and_edited() {
    let workspace = built(
        "PROMPT '>'
        INPUT A,3
        ECHO OFF; INPUT B; ECHO ON
        INPUT C:
        PRINT '/':A:'/':B:'/':C",
    );
    let (mut person, program) = terminal();
    let stream = || Stdio::from(program.try_clone().unwrap());
    let mut child =
        workspace.command(workspace.path("main")).stdin(stream()).stdout(stream()).spawn().unwrap();
    let mut screen = String::new();
    for (keys, until) in [("", '>'), ("XYZ", '>'), ("SECRET\r", '>'), ("NO\x7fEW\r", '\n')] {
        person.write_all(keys.as_bytes()).unwrap();
        let mut byte = [0];
        while char::from(byte[0]) != until {
            person.read_exact(&mut byte).unwrap();
            screen.push(byte[0].into());
        }
    }
    assert!(child.wait().unwrap().success());
    assert_eq!(screen, ">XYZ\r\n>\r\n>NO\x08 \x08EW/XYZ/SECRET/NEW\r\n");
    let settings = workspace.command("stty").arg("-a").stdin(stream()).output().unwrap();
    assert!(String::from_utf8_lossy(&settings.stdout).contains(" icanon iexten echo "));
}
