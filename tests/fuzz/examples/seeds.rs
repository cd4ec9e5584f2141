//! Writes a target's seeds into a folder. Usage: seeds TARGET FOLDER

use std::{env, fs, io};

fn main() -> io::Result<()> {
    let [target, folder] = [1, 2].map(|place| env::args().nth(place).unwrap_or_default());
    fs::create_dir_all(&folder)?;
    (0..)
        .zip(tailproof_fuzz::seeds(&target))
        .try_for_each(|(number, seed)| fs::write(format!("{folder}/seed-{number}"), seed))
}
