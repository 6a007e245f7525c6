//! The limits in docs/limits.md: just inside each a program works, and past it the answer is short.

use rebasic_testsuite::{Outcome, Workspace, compiler};

const NUMBERED: [&str; 4] = ["comal", "hp2000f", "hp3000", "os78"];
const NESTING: usize = 500;
const LINE_BYTES: usize = 16 << 10;
const SOURCE_BYTES: usize = 4 << 20;

/// Runs the compiler on `main.bas` with 4 GB of address space.
fn capped(workspace: &Workspace, command: &str, dialect: &str) -> Outcome {
    let script = format!("ulimit -v 4000000; exec \"$0\" {command} --dialect {dialect} main.bas");
    Workspace::finish(workspace.command("sh").args(["-c", &script]).arg(compiler()), b"")
}

fn attempt(command: &str, dialect: &str, source: &str) -> Outcome {
    capped(&Workspace::with(&[("main.bas", source)]), command, dialect)
}

/// A program of the dialect, from statements on lines of their own.
fn program(dialect: &str, statements: &str) -> String {
    let line = |(text, number): (&str, u32)| match dialect {
        "pick" => format!("{text}\n"),
        _ => format!("{number} {text}\n"),
    };
    statements.lines().chain(["END"]).zip(1..).map(line).collect()
}

fn every_dialect() -> impl Iterator<Item = &'static str> {
    NUMBERED.into_iter().chain(["pick"])
}

#[track_caller]
fn assert_prints(dialect: &str, statements: &str, expected: &str) {
    let printed = attempt("run", dialect, &program(dialect, statements)).success();
    assert_eq!(printed.trim(), expected, "{dialect}");
}

#[track_caller]
fn assert_ends_briefly(outcome: &Outcome, words: &str) {
    let text = outcome.text();
    assert_eq!(outcome.status, Some(1), "{text:.1000}");
    assert!(text.contains(words) && text.len() < 1500, "{text:.2000}");
}

#[track_caller]
fn assert_refused(dialect: &str, statements: &str) {
    let outcome = attempt("build", dialect, &program(dialect, statements));
    assert_ends_briefly(&outcome, "error[limit-exceeded]");
}

#[track_caller]
fn assert_run_fails(dialect: &str, statements: &str, message: &str) {
    assert_ends_briefly(&attempt("run", dialect, &program(dialect, statements)), message);
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inside + &close.repeat(depth)
}

fn remark(length: usize) -> String {
    format!("REM {}\n", "X".repeat(length))
}

#[test]
fn size_of_a_source() {
    let lines = SOURCE_BYTES / LINE_BYTES;
    assert_prints("hp2000f", &(remark(LINE_BYTES - 16).repeat(lines) + "PRINT 7"), "7");
    for dialect in ["hp2000f", "pick"] {
        assert_refused(dialect, &remark(LINE_BYTES - 16).repeat(lines + 1));
    }
}

#[test]
fn length_of_a_line() {
    every_dialect().for_each(|dialect| assert_refused(dialect, &remark(LINE_BYTES)));
}

#[test]
fn count_of_statements() {
    let statements = |count: usize| program("os78", &"REM\n".repeat(count - 1));
    attempt("check", "os78", &statements(50_000)).success();
    assert_ends_briefly(&attempt("check", "os78", &statements(50_001)), "50000 statements");
}

#[test]
fn depth_of_an_expression() {
    for dialect in every_dialect() {
        let stacks_signs = !["comal", "hp2000f"].contains(&dialect);
        let shapes = [("(", ")"), ("", "*Y"), if stacks_signs { ("- ", "") } else { ("", "^Y") }];
        let print = |(open, close), depth| format!("PRINT {}\n", nested(open, "Y", close, depth));
        let inside = shapes.map(|shape| print(shape, NESTING - 4)).concat();
        let printed = attempt("run", dialect, &program(dialect, &format!("Y=1\n{inside}")));
        assert_eq!(printed.success().split_whitespace().collect::<Vec<_>>(), ["1"; 3], "{dialect}");
        shapes.into_iter().for_each(|shape| assert_refused(dialect, &print(shape, NESTING + 1)));
    }
}

#[test]
fn depth_of_blocks() {
    for (dialect, open, close) in [
        ("comal", "CASE 1 OF\nWHEN 1\n", "ENDCASE\n"),
        ("hp3000", "IF 1=1 THEN DO\n", "DOEND\n"),
        ("hp3000", "IF 1=2 THEN STOP\nELSE DO\n", "DOEND\n"),
        ("pick", "IF 1 THEN\n", "END\n"),
    ] {
        assert_prints(dialect, &nested(open, "PRINT 7\n", close, NESTING - 4), "7");
        assert_refused(dialect, &nested(open, "", close, NESTING + 1));
    }
    for dialect in every_dialect() {
        assert_refused(dialect, &nested("FOR I=1 TO 2\n", "", "NEXT I\n", NESTING + 1));
    }
}

#[test]
fn count_of_loop_variables() {
    let loops = |count| (0..count).map(|at| format!("FOR V{at}=1 TO 2\nNEXT V{at}\n"));
    attempt("check", "comal", &program("comal", &loops(500).collect::<String>())).success();
    assert_refused("comal", &loops(501).collect::<String>());
}

#[test]
fn a_chain_of_formulas_is_not_multiplied_out() {
    let formula = |(name, next)| format!("DEF FN{name}(X)=FN{next}(X)+FN{next}(X)+FN{next}(X)\n");
    let formulas: String = ('A'..='Z').zip('B'..='Z').map(formula).collect();
    let source = program("hp3000", &(formulas + "DEF FNZ(X)=X\nINPUT Y\nPRINT FNA(Y)"));
    attempt("build --emit ir -o main.ir", "hp3000", &source).success();
}

#[test]
fn size_of_an_array() {
    for dialect in ["hp2000f", "os78"] {
        assert_prints(dialect, "DIM A(4095,4095)\nA(4095,4095)=7\nPRINT A(4095,4095)", "7");
    }
    for dialect in ["hp2000f", "hp3000", "os78", "pick"] {
        assert_refused(dialect, "DIM A(4097,4097)");
    }
    assert_run_fails("comal", "DIM A(4097,4097)", "NO ROOM");
    assert_run_fails("pick", "N=4097\nDIM A(N,N)", "NOT ENOUGH WORK SPACE");
}

#[test]
fn size_of_a_string() {
    assert_prints("hp3000", "DIM A$[32767]\nA$=\"X\"\nPRINT A$", "X");
    for dialect in ["hp2000f", "hp3000", "os78"] {
        assert_refused(dialect, "DIM A$(32768)");
    }
    assert_run_fails("comal", "DIM A$(99999999)", "NO ROOM");
    assert_run_fails("pick", "PRINT SPACE(268435457)", "NOT ENOUGH WORK SPACE");
}

#[test]
fn all_of_a_programs_data() {
    // Zeroed doubles take address space, but no memory until they are used.
    let arrays: String =
        ('A'..='Z').map(|name| format!("DIM {name}(4000,4000),{name}1(4000,4000)\n")).collect();
    assert_ends_briefly(
        &attempt("run --numbers ieee", "comal", &program("comal", &arrays)),
        "NO ROOM",
    );
}

#[test]
fn depth_of_includes() {
    let workspace = Workspace::with(&[("ITEM33", "PRINT 7\n"), ("RING", "INCLUDE RING\n")]);
    (1..33).for_each(|at| workspace.write(format!("ITEM{at}"), format!("INCLUDE ITEM{}", at + 1)));
    let including = |item| {
        workspace.write("main.bas", format!("INCLUDE {item}\n"));
        capped(&workspace, "check", "pick")
    };
    including("ITEM2").success();
    for item in ["ITEM1", "RING"] {
        assert_ends_briefly(&including(item), "more than 32 deep");
    }
}

#[test]
fn endless_recursion_is_the_dialects_own_error() {
    for (dialect, statements, message) in [
        ("comal", "PROC A\nEXEC A\nENDPROC\nEXEC A", "DEPTH"),
        ("comal", "DEF FNA(X)=FNA(X)+1\nPRINT FNA(1)", "NO ROOM"),
        ("hp2000f", "GOSUB 1", "GOSUBS NESTED TEN DEEP"),
        ("hp2000f", "DEF FNA(X)=FNA(X)+1\nPRINT FNA(1)", "OUT OF STORAGE"),
        ("hp3000", "DEF FNA(X)=FNA(X)+1\nPRINT FNA(1)", "OUT OF STORAGE"),
        ("hp3000", "INVOKE \"MAIN\"", "WAITING IN AN INVOKE"),
        ("os78", "GOSUB 1", "GS AT LINE"),
        ("pick", "1 GOSUB 1", "STACK OVERFLOW"),
        ("pick", "EXECUTE \"MAIN\"", "STACK OVERFLOW"),
    ] {
        assert_run_fails(dialect, statements, message);
    }
}

#[test]
fn depth_of_calls() {
    let workspace = Workspace::with(&[
        ("main.bas", "CALL DOWN(100000)\nPRINT 'BACK'\nCALL DOWN(-1)\n"),
        ("DOWN", "SUBROUTINE DOWN(N)\nIF N THEN CALL DOWN(N-1)\nRETURN\n"),
    ]);
    assert_ends_briefly(&capped(&workspace, "run", "pick"), "BACK\n[B31] LINE 2 STACK OVERFLOW");
}

#[test]
fn a_ring_of_chains_takes_no_stack() {
    let statements =
        "COMMON N\nIF NOT(ASSIGNED(N)) THEN N=0\nN=N+1\nIF N<20000 THEN ENTER MAIN\nPRINT N";
    assert_prints("pick", statements, "20000");
}

#[test]
fn diagnostics_are_capped_and_counted() {
    for dialect in every_dialect() {
        let outcome = attempt("build", dialect, &program(dialect, &"X=(\n".repeat(1000)));
        let text = outcome.text();
        assert_eq!((outcome.status, text.matches("error[").count()), (Some(1), 100), "{dialect}");
        assert!(text.contains("and 900 more"), "{dialect}");
    }
}
