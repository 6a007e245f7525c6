//! What a program owns is freed however it is left. Each run here makes more than the 2 GB that it
//! may have at one time.

use rebasic_testsuite::Workspace;

/// Runs a program that goes round once for each `1` that is typed, and prints `DONE` after a `0`.
#[track_caller]
fn assert_goes_round(dialect: &str, times: usize, files: &[(&str, &str)]) {
    let (workspace, typed) = (Workspace::with(files), "1\n".repeat(times) + "0\n");
    for level in ["-O0", "-O2"] {
        let arguments = ["run", "--dialect", dialect, level, "main.bas"];
        let printed = workspace.rebasic_typing(&arguments, &typed).success();
        assert!(printed.trim_end().ends_with("DONE"), "{level}: {printed:.300}");
    }
}

#[test]
fn a_chain_frees_the_arrays_of_the_program_that_it_leaves() {
    let source =
        "10 DIM A(4000,4000)\n20 INPUT N\n30 IF N=1 THEN CHAIN \"MAIN\"\n40 PRINT \"DONE\"\n";
    assert_goes_round("comal", 20, &[("main.bas", source)]);
}

#[test]
fn a_chain_frees_the_strings_of_every_caller() {
    let main = "INPUT N\nIF N THEN A=SPACE(100000000); CALL LEAVE(A)\nPRINT 'DONE'\nEND\n";
    let leave = "SUBROUTINE LEAVE(A)\nB=A\nCHAIN 'MAIN'\nEND\n";
    assert_goes_round("pick", 25, &[("main.bas", main), ("LEAVE.bas", leave)]);
}

#[test]
fn a_stop_frees_the_strings_of_an_executed_program() {
    let main = "LOOP\nINPUT N\nWHILE N DO\nEXECUTE 'WORK'\nREPEAT\nPRINT 'DONE'\nEND\n";
    let work = "A=SPACE(100000000)\nSTOP\nEND\n";
    assert_goes_round("pick", 25, &[("main.bas", main), ("WORK.bas", work)]);
}
