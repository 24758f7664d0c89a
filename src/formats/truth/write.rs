//! Writing truth tables in binary, which unlike hexadecimal reads back in one way only.

use std::io::Write;

use crate::bdd::Bdd;
use crate::formats::text::bounds;
use crate::formats::writing::{WriteFault, WriteOptions, Written};
use crate::gf2::Vector;
use crate::{Function, LimitReached, Limits};

/// ABC reads no comment in such a file, so there is none.
pub(in crate::formats) fn write(
    function: &Function,
    out: &mut dyn Write,
    options: &WriteOptions,
) -> Written {
    let (inputs, outputs) = (function.input_count(), function.output_count());
    let fits = inputs <= bounds::ENTRIES.most.ilog2() as usize
        && (1..=bounds::TABLE_BITS.most >> inputs).contains(&(outputs as u64));
    if !fits {
        return Err(WriteFault::TableSize { inputs, outputs });
    }
    let points = 1usize << inputs;
    let rows = match function {
        Function::Circuit(circuit) => circuit.graph().tables(&options.limits)?,
        Function::Bdd(bdd) => evaluated(bdd, points, &options.limits)?,
    };
    for row in rows {
        let digit = |point: usize| b'0' + (row[point / 64] >> (point % 64) & 1) as u8;
        out.write_all(&(0..points).rev().map(digit).chain(*b"\n").collect::<Vec<u8>>())?;
    }
    Ok(())
}

/// A large diagram is much faster to walk at each point than to simulate as a circuit.
fn evaluated(bdd: &Bdd, points: usize, limits: &Limits) -> Result<Vec<Vec<u64>>, LimitReached> {
    let mut rows = vec![vec![0; points.div_ceil(64)]; bdd.roots().len()];
    for point in 0..points {
        if point % 64 == 0 {
            limits.check_time()?;
        }
        let inputs: Vector =
            (0..bdd.order().len()).filter(|input| point >> input & 1 == 1).collect();
        bdd.evaluate(&inputs)
            .ones()
            .for_each(|output| rows[output][point / 64] |= 1 << (point % 64));
    }
    Ok(rows)
}
