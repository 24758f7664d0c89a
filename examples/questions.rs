//! Asks each kind of question about one small function.

use std::error::Error;

use simcirc::analysis::{self, Kind, Options};
use simcirc::formats::parse_expression;

fn main() -> Result<(), Box<dyn Error>> {
    let f = parse_expression("u = a & (b ^ c); v = b ^ c ^ d")?.function;
    let options = Options::new();
    println!("periods: {}", analysis::periods(&f, &options));
    println!("linear structures: {}", analysis::linear_structures(&f, &options));

    let each = analysis::per_output(&f, Kind::Periods, &options);
    for (name, space) in f.names().outputs.iter().zip(&each.outputs) {
        println!("periods of {name}: {space}");
    }

    let g = parse_expression("u = !a & (b ^ c); v = b ^ c ^ d")?.function;
    println!("shifts to g: {}", analysis::shifts(&f, &g, &options)?);

    let suspect = f.names().parse_shift("b,c")?;
    println!("flipping b and c: {}", analysis::check(&f, Kind::Periods, &suspect, &options)?);
    Ok(())
}
