//! `rebasic data create`, `list`, `import` and `export`.

use std::fs;

use rebasic_testsuite::{Workspace, compiler};

use crate::{assert_fails, data};

/// Items that a line for each attribute, or a name for each id, cannot hold as they are.
const AWKWARD_ITEMS: &str = r#"{"id":"","attributes":[""]}
{"id":"..","attributes":["",""]}
{"id":"50%2F","attributes":["TWO\nLINES","CR\r"]}
{"id":"A/B","attributes":["Ærø",["1",["x","y"]]]}
{"id":"OLD","attributes":["Ærø"],"encoding":"latin1"}
"#;

#[test]
fn every_dialect_creates_a_file_once() {
    for dialect in ["hp2000f", "hp3000", "os78", "os8", "comal", "pick"] {
        let workspace = Workspace::default();
        let create = format!("create --dialect {dialect} STOCK --records 3");
        data(&workspace, &create).success();
        assert!(
            data(&workspace, &format!("list --dialect {dialect}")).success().contains("\tSTOCK\t")
        );
        assert_fails(&data(&workspace, &create), 2, "exists");
    }
}

#[test]
fn files_stay_in_the_data_folder() {
    let workspace = Workspace::default();
    for dialect in ["comal", "pick"] {
        let mut command = workspace.command(compiler());
        command.env("REBASIC_DATA", "store").args(["data", "create", "--dialect", dialect, "../F"]);
        Workspace::finish(&mut command, b"").success();
    }
    assert_eq!(workspace.listing(), ["store"]);
}

#[test]
fn an_account_of_directory_files_is_imported_with_its_dictionaries() {
    let workspace = Workspace::with(&[
        ("old/A/1", "ONE\r\nUNO\r\n"),
        ("old/A]D/NAME", "A\n1\n"),
        ("old/B/2", "TWO"),
        ("old/D_B/NAME", "A\n1\n"),
    ]);
    let told = data(&workspace, "import old/A old/A]D old/B/ old/D_B").success();
    assert!(told.starts_with("A: 1 item imported\nDICT A: 1 item imported\n"), "{told}");
    let files = "pick\tDICT A\t1 item\npick\tA\t1 item\npick\tDICT B\t1 item\npick\tB\t1 item\n";
    assert_eq!(data(&workspace, "list").success(), files);
    assert_eq!(data(&workspace, "list B").success(), "2\n");
    let item = "{\"id\":\"1\",\"attributes\":[\"ONE\",\"UNO\"]}\n";
    assert_eq!(data(&workspace, "export A").success(), item);
}

#[test]
fn pick_items_come_back_through_a_directory_file() {
    let workspace = Workspace::with(&[("F.jsonl", AWKWARD_ITEMS)]);
    data(&workspace, "import F.jsonl").success();
    data(&workspace, "export F -o out").success();
    assert_eq!(fs::read(workspace.path("out/F/OLD")).unwrap(), b"\xC6r\xF8\n");
    data(&workspace, "import out/F --as G").success();
    assert_eq!(data(&workspace, "export G").success(), AWKWARD_ITEMS);
}

#[test]
fn a_tape_dump_is_imported_only_if_it_is_whole() {
    let dump = b"K1\xFEA\xFDB\xFEC\xFE\xFBK2\xFED\xFE\xFB\xFFX\xFB\xFB";
    let workspace = Workspace::default();
    workspace.write("F.tap", &dump[..12]);
    assert_fails(&data(&workspace, "import F.tap"), 1, "cut short in item 2");
    assert_eq!(data(&workspace, "list").success(), "");
    workspace.write("F.tap", dump);
    data(&workspace, "import F.tap").success();
    assert_eq!(data(&workspace, "list F").success(), "K1\nK2\n");
}

#[test]
fn nothing_is_replaced_unless_that_is_asked_for() {
    let workspace = Workspace::with(&[("1/F/B", "OLD"), ("2/F/A", "ADDED"), ("2/F/B", "NEW")]);
    data(&workspace, "import 1/F").success();
    assert_fails(&data(&workspace, "import 2/F"), 2, "already has an item b");
    assert_eq!(data(&workspace, "list F").success(), "B\n");
    data(&workspace, "import 2/F --overwrite").success();
    assert_fails(&data(&workspace, "export F -o 1"), 2, "--overwrite");
    assert_eq!(fs::read(workspace.path("1/F/B")).unwrap(), b"OLD");
    data(&workspace, "export F -o 1 --overwrite").success();
    assert_eq!(fs::read(workspace.path("1/F/B")).unwrap(), b"NEW\n");
    assert_eq!(fs::read_dir(workspace.path("1")).unwrap().count(), 2);
}

#[test]
fn a_long_import_shows_progress() {
    let items = (0..20_001).map(|id| format!("{{\"id\":{id},\"attributes\":[]}}\n"));
    let workspace = Workspace::with(&[("F.jsonl", &items.collect::<String>())]);
    let told = data(&workspace, "import F.jsonl").success();
    assert_eq!(told, "F: 20000 items so far\nF: 20001 items imported\n");
}

fn text_form(dialect: &str, body: &str) -> String {
    format!("rebasic data text 1\ndialect {dialect}\nname \"F\"\n{body}end of data\n")
}

#[test]
fn a_text_form_comes_back_as_it_was_written() {
    for (dialect, body) in [
        ("hp2000f", "records 4\nrecord-length 256\n1: 19.95, \"A\\\"\\x07\"\n2:\n3: 0.1#, END\n"),
        ("hp3000", "records 2\nrecord-length 106\n1: INTEGER(7), COMPLEX(1 -2.5), 1E+60, END\n"),
        ("os78", "1: 0.1, -7, 1E+600\n"),
        ("comal", "records 3\nrecord-length 12\n1: \"TAPE\", 0.1\n3: 1E-600\n"),
        ("comal", "1: \"\", 5, \"X\"\n"),
    ] {
        let text = text_form(dialect, body);
        let workspace = Workspace::with(&[("f.txt", &text)]);
        data(&workspace, "import f.txt").success();
        assert_eq!(data(&workspace, "export F").success(), text);
        assert_fails(&data(&workspace, "import f.txt"), 2, "--overwrite");
    }
}

#[test]
fn a_faulty_text_form_imports_nothing() {
    for (dialect, body, reason) in [
        ("os78", "1: \"A\"\n", "only numbers"),
        ("comal", "records 1\nrecord-length 4\n1: 1, 2\n", "record 1 is longer"),
        ("comal", "records 4000000000\nrecord-length 4000000000\n", "a random file holds"),
        ("hp2000f", "records 1\n2: 5\n", "no record 2"),
        ("hp2000f", "records 1\n1: 1E99\n", "line 5"),
    ] {
        let workspace = Workspace::with(&[("f.txt", &text_form(dialect, body))]);
        assert_fails(&data(&workspace, "import f.txt"), 1, reason);
        assert_eq!(workspace.listing(), ["f.txt"]);
    }
}

#[test]
fn plain_text_is_its_own_text_form() {
    let workspace = Workspace::with(&[("in/notes.da", "1,2\nTHREE\n")]);
    assert_fails(&data(&workspace, "import in/notes.da"), 1, "needs --dialect");
    data(&workspace, "import --dialect os8 in/notes.da").success();
    assert_eq!(data(&workspace, "export --dialect os8 NOTES.DA").success(), "1,2\nTHREE\n");
}
