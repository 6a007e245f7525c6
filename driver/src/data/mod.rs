//! `rebasic data`.

use clap::Args;

use crate::failure::{Failure, Result};

#[derive(Args)]
pub struct Arguments {}

pub fn run(_: &Arguments) -> Result {
    Err(Failure::call("no dialect has data files"))
}
