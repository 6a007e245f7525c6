//! Writes the man pages and shell completions under a `share` folder, for a package.

use std::error::Error;
use std::fs::{self, File};
use std::path::PathBuf;

use clap_complete::Shell;

const COMPLETIONS: [(Shell, &str, &str); 3] = [
    (Shell::Bash, "bash-completion/completions", "rebasic"),
    (Shell::Fish, "fish/vendor_completions.d", "rebasic.fish"),
    (Shell::Zsh, "zsh/vendor-completions", "_rebasic"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let share = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: manuals FOLDER")?);
    let folder = |name: &str| fs::create_dir_all(share.join(name)).map(|()| share.join(name));
    clap_mangen::generate_to(rebasic::command(), folder("man/man1")?)?;
    for (shell, place, name) in COMPLETIONS {
        let mut file = File::create(folder(place)?.join(name))?;
        clap_complete::generate(shell, &mut rebasic::command(), "rebasic", &mut file);
    }
    Ok(())
}
