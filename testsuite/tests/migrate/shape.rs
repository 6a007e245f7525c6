//! How the code reads. Each snapshot has the source above the output.

use std::fmt::Write;

use rebasic_testsuite::{Workspace, case};

use crate::samples;

/// What the command said, and the program's module.
fn migrated(source: &str, options: &[&str]) -> (String, String) {
    let workspace = Workspace::with(&[("main.bas", source)]);
    let said =
        workspace.rebasic(&[&["migrate", "main.bas", "-o", "out"], options].concat()).success();
    (said, workspace.read("out/src/program.rs"))
}

#[test]
fn each_kind_of_structure() {
    for sample in samples() {
        let (_, code) = migrated(&sample.source, &["--dialect", &sample.dialect]);
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(format!("{}_{}", sample.dialect, sample.name), format!("{}\n-----\n\n{code}", sample.source));
        });
    }
}

#[test]
fn ieee_numbers_are_plain_doubles() {
    let (_, code) = migrated(
        "10 DEF FNA(X)=X*X/2+1\n20 PRINT FNA(.5)\n30 END\n",
        &["--dialect", "hp2000f", "--numbers", "ieee"],
    );
    assert!(code.contains("fn fna(x: f64) -> f64 {\n    x * x / 2.0 + 1.0\n}"), "{code}");
}

#[test]
fn programs_without_goto_need_no_dispatcher() {
    let is_nested = |source: &String| !source.to_uppercase().contains("GO");
    let cases = case::all().into_iter().filter(|case| {
        matches!(&case.dialect[..], "comal" | "pick")
            && case.name.starts_with("control")
            && !case.is_refused()
    });
    let sources: Vec<_> = cases
        .filter_map(|case| {
            Some((String::from_utf8(case.part("bas")?).ok().filter(is_nested)?, case.dialect))
        })
        .collect();
    assert!(sources.len() >= 10);
    for (source, dialect) in sources {
        assert!(
            migrated(&source, &["--dialect", &dialect]).0.contains("no dispatcher"),
            "{source}"
        );
    }
}

/// It has an arm that is empty, one that leaves, and two that are only an IF.
const PICK_CASE: &str = r#"N = 0
FOR I = 1 TO 7
  VERB = "ANLSQXZ"[I,1]
  BEGIN CASE
    CASE VERB = "A"
      N = N + 1
    CASE VERB = "N"
      NULL
    CASE VERB = "L"
      IF N > 0 THEN PRINT "SOME"
    CASE VERB = "X"
      STOP
    CASE VERB = "S"
      IF N > 1 THEN PRINT "MANY" ELSE PRINT "FEW"
    CASE 1
      PRINT "WHAT IS ":VERB
  END CASE
  PRINT N
NEXT I
END
"#;

#[test]
fn a_pick_case_is_one_flat_chain_in_the_authors_order() {
    let (_, code) = migrated(PICK_CASE, &["--dialect", "pick"]);
    let tests: Vec<_> = code.lines().filter(|line| line.contains("if verb")).collect();
    let mut expected = vec![r#"        if verb == "A" {"#.to_owned()];
    expected
        .extend(["N", "L", "X", "S"].map(|verb| format!("        }} else if verb == {verb:?} {{")));
    assert_eq!(tests, expected, "{code}");
}

#[test]
fn a_long_program_stays_flat() {
    let mut source = String::from("1 A=RND(1)\n");
    for line in (2..4000).step_by(2) {
        writeln!(source, "{line} IF A>.{line} THEN {}\n{} A=RND(1)", line + 2, line + 1).unwrap();
    }
    let (_, code) = migrated(&(source + "4000 END\n"), &["--dialect", "hp2000f"]);
    assert_eq!(code.matches("\n    if ").count(), 1999);
}
