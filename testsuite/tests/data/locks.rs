//! Pick programs that share files.

use std::time::Duration;
use std::{fs, thread};

use rebasic_testsuite::{Running, Workspace};

use crate::{data, start};

/// Obeys a command a line, and answers each with a line.
const CLERK: &str = r#"PROMPT ""
OPEN "F" TO F ELSE STOP 201,"F"
10 INPUT LINE
VERB=FIELD(LINE," ",1); KEY=FIELD(LINE," ",2); X="DONE"
BEGIN CASE
CASE VERB="READ"; READ X FROM F,KEY ELSE X="NONE"
CASE VERB="READU"; READU X FROM F,KEY ELSE X="NONE"
CASE VERB="WRITE"; WRITE FIELD(LINE," ",3) ON F,KEY
CASE VERB="LOCK"; LOCK KEY
CASE VERB="TRY"; LOCK KEY ELSE X="BUSY"
CASE VERB="ADD"
  FOR I=1 TO 500
    READU N FROM F,KEY ELSE N=0
    WRITE N+1 ON F,KEY
  NEXT I
END CASE
PRINT X
GOTO 10
END
"#;

fn office() -> Workspace {
    let workspace = Workspace::built(CLERK, &["--dialect", "pick", "-O0"]);
    data(&workspace, "create --dialect pick F").success();
    workspace
}

/// A clerk that has obeyed its first command.
fn clerk(workspace: &Workspace, command: &str, answer: &str) -> Running {
    let mut clerk = start(workspace, command);
    assert_eq!(clerk.line(), answer);
    clerk
}

/// Sends a command, and returns once the kernel lists the clerk as asleep on a lock.
fn send_to_sleep(clerk: &mut Running, command: &str) {
    clerk.send(command);
    let id = format!(" {} ", clerk.child.id());
    let is_asleep = || {
        let locks = fs::read_to_string("/proc/locks").expect("the kernel lists locks");
        locks.lines().any(|line| line.contains("->") && line.contains(&id))
    };
    let slept = (0..6000).any(|_| {
        thread::sleep(Duration::from_millis(5));
        is_asleep()
    });
    assert!(slept, "{command} did not wait");
}

#[test]
fn four_processes_lose_no_update() {
    let workspace = office();
    let clerks = [(); 4].map(|()| start(&workspace, "ADD N"));
    clerks.into_iter().for_each(|mut clerk| assert_eq!(clerk.line(), "DONE"));
    clerk(&workspace, "READ N", "2000");
}

#[test]
fn a_write_waits_for_the_holder_of_the_item() {
    let workspace = office();
    let mut holder = clerk(&workspace, "READU K", "NONE");
    let mut other = clerk(&workspace, "READU J", "NONE");
    send_to_sleep(&mut other, "WRITE K SECOND");
    holder.send("WRITE K FIRST");
    assert_eq!([holder.line(), other.line()], ["DONE", "DONE"]);
    clerk(&workspace, "READ K", "SECOND");
}

#[test]
fn locks_end_with_their_process() {
    let workspace = office();
    for (command, answer) in [("READU K", "NONE"), ("LOCK 7", "DONE")] {
        let holder = clerk(&workspace, command, answer);
        let mut other =
            clerk(&workspace, "TRY 7", if command == "LOCK 7" { "BUSY" } else { "DONE" });
        send_to_sleep(&mut other, command);
        drop(holder);
        assert_eq!(other.line(), answer);
    }
}

#[test]
fn a_deadlock_ends_one_program() {
    let workspace = office();
    let mut first = clerk(&workspace, "READU A", "NONE");
    let mut second = clerk(&workspace, "READU B", "NONE");
    send_to_sleep(&mut first, "READU B");
    second.send("READU A");
    assert_eq!(second.status(), Some(1));
    assert_eq!(first.line(), "NONE");
}

#[test]
fn a_write_that_returned_outlives_its_process() {
    let workspace = office();
    for round in 0..10 {
        clerk(&workspace, &format!("WRITE K {round}"), "DONE");
        clerk(&workspace, "READ K", &round.to_string());
    }
}
