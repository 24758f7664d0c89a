//! Cancels a hopeless search from another thread, and prints what it had proven.

use std::collections::BTreeMap;
use std::error::Error;
use std::thread;
use std::time::Duration;

use simcirc::Canceller;
use simcirc::analysis::{self, Options};
use simcirc::families::Family;

fn main() -> Result<(), Box<dyn Error>> {
    let pigeons = Family::named("pigeonhole")?.generate(20, 0, &BTreeMap::new())?;
    let f = pigeons.reduced()?.function;

    let canceller = Canceller::new();
    let options = Options::new().threads(2).canceller(&canceller);
    thread::spawn(move || {
        thread::sleep(Duration::from_millis(200));
        canceller.cancel();
    });
    println!("{}", analysis::periods(&f, &options));
    Ok(())
}
