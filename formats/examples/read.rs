//! Opens a file of any format, and goes through its positions and its games.
//!
//! `cargo run -p formats --example read formats/samples/games.vf`

use formats::{Error, Reader};

fn main() -> Result<(), Error> {
    let path = std::env::args().nth(1).expect("give a file to read");

    for entry in Reader::open(&path)?.entries().take(3) {
        let entry = entry?;
        println!("{} scores {:?}", entry.position, entry.score);
    }

    let mut games = Reader::open(&path)?.games();
    for game in &mut games {
        let game = game?;
        println!("{} plies, {:?}, ending in {}", game.entries().len(), game.result(), game.position());
    }
    for warning in games.warnings() {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
