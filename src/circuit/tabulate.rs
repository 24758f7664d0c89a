//! The value of each output at every point.

use super::{Graph, Program, Simulator};
use crate::{LimitReached, Limits};

impl Graph {
    /// For each output its values, 64 a word. Input i is bit i of the position, and with fewer than
    /// six inputs the values repeat to fill their word.
    pub(crate) fn tables(&self, limits: &Limits) -> Result<Vec<Vec<u64>>, LimitReached> {
        match self.input_count() {
            ..=6 => self.tables_in_blocks::<1>(limits),
            7..=10 => self.tables_in_blocks::<8>(limits),
            _ => self.tables_in_blocks::<32>(limits),
        }
    }

    fn tables_in_blocks<const WORDS: usize>(
        &self,
        limits: &Limits,
    ) -> Result<Vec<Vec<u64>>, LimitReached> {
        let length = 1 << self.input_count().saturating_sub(6);
        let mut tables: Vec<_> =
            self.outputs().iter().map(|_| Vec::with_capacity(length)).collect();
        let program = Program::new(self);
        let mut simulator = Simulator::<WORDS>::new(&program);
        for block in 0..length.div_ceil(WORDS) {
            if block % 64 == 0 {
                limits.check_time()?;
            }
            simulator.load_table_block(block);
            simulator.run();
            for (output, table) in tables.iter_mut().enumerate() {
                table.extend(&simulator.output(output)[..length.min(WORDS)]);
            }
        }
        Ok(tables)
    }
}
