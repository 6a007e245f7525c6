//! Pick's sentences, such as SELECT, on a small file.
//!
//! Each line of the input is a sentence, except that `=ID BODY` writes an item of the dictionary.

use std::cell::RefCell;

use runtime::pick::storage::{self, Database, FileName, Storage};
use runtime::pick::{ATTRIBUTE_MARK, VALUE_MARK, query};
use runtime::system;
use tempfile::TempDir;

const ITEMS: [(&str, &str); 4] =
    [("10", "WASHER^5^A1]B2^9000"), ("2", "BOLT^-1250^A1"), ("7", ""), ("X", "NUT^900^]C3^X")];
const DEFINITIONS: [(&str, &str); 4] = [
    ("NAME", "A^1^^^^^^^L^10"),
    ("PRICE", "A^2^^^^^MD2^^R^8"),
    ("BIN", "S^3^^^^^^G0A1^L^4"),
    ("DUE", "D^4^D2/^^8R"),
];

thread_local! {
    static ACCOUNT: RefCell<(Database, TempDir)> = {
        let folder = TempDir::new().expect("a temporary folder can be made");
        RefCell::new((Database::new(folder.path().into()), folder))
    };
}

/// Ends a transaction without keeping it, so that each input finds the account empty.
struct Undo;

impl From<storage::Error> for Undo {
    fn from(error: storage::Error) -> Self {
        panic!("no sentence makes the storage fail: {error:?}")
    }
}

/// Writes an item, with `^` and `]` for its marks.
fn write(database: &mut Database, level: &str, id: &[u8], body: &[u8]) -> storage::Result<()> {
    let file = database.create(&FileName::parse(level.as_bytes(), b"PARTS"))?;
    let mark = |&byte: &u8| match byte {
        b'^' => ATTRIBUTE_MARK,
        b']' => VALUE_MARK,
        _ => byte,
    };
    database.write(file, id, &Vec::from_iter(body.iter().map(mark)))
}

fn obey(database: &mut Database, input: &[u8]) -> storage::Result<()> {
    for (level, items) in [("", ITEMS), ("DICT", DEFINITIONS)] {
        for (id, body) in items {
            write(database, level, id.as_bytes(), body.as_bytes())?;
        }
    }
    let mut active = None;
    for line in input.split(|&byte| byte == b'\n') {
        if let Some(definition) = line.strip_prefix(b"=") {
            let mut parts = definition.splitn(2, |&byte| byte == b' ');
            let (id, body) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
            write(database, "DICT", id, body)?;
            continue;
        }
        let mut printed = Vec::new();
        // A conversion may end in a BASIC error.
        let reply = system::catch(|| query::execute(database, line, active.take(), &mut printed));
        let reply = reply.unwrap_or_else(|_| Ok(query::Reply::default()))?;
        assert_eq!(reply.messages.is_empty(), printed.is_empty(), "each message has a number");
        assert!(reply.list.as_ref().is_none_or(|ids| !ids.is_empty()), "no empty list is active");
        active = reply.list;
    }
    Ok(())
}

pub fn sentences(input: &[u8]) {
    ACCOUNT.with_borrow_mut(|(database, _)| {
        let _ = database.atomically(|database| {
            obey(database, input)?;
            Err::<(), _>(Undo)
        });
    });
}
