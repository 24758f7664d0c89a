//! Small partial functions as tables, and their best completion by trying every one.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use simcirc::circuit::{Circuit, CircuitBuilder, Lit};
use simcirc::gf2::{Subspace, Vector};
use simcirc::{Function, Names};

pub struct Seeded(ChaCha8Rng);

impl Seeded {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    pub fn vector(&mut self, width: usize) -> Vector {
        (0..width).filter(|_| self.below(2) == 1).collect()
    }
}

pub fn point(bits: usize) -> Vector {
    (0..usize::BITS as usize).filter(|bit| bits >> bit & 1 == 1).collect()
}

/// For each output, its value at each point, or `None` for a don't-care.
#[derive(Clone, Debug)]
pub struct Partial {
    pub inputs: usize,
    pub outputs: Vec<Vec<Option<bool>>>,
}

impl Partial {
    /// A function with up to `open` don't-cares in all. It has up to two periods before they are
    /// drawn, so that the best space is often not zero.
    pub fn random(random: &mut Seeded, inputs: usize, outputs: usize, open: usize) -> Self {
        let size = 1 << inputs;
        let [s, t] = [(); 2].map(|()| random.below(size) * random.below(2));
        let mut column = || {
            let rarity = 2 + random.below(4);
            let values: Vec<bool> = (0..size).map(|_| random.below(rarity) == 0).collect();
            (0..size).map(|x| Some(values[x.min(x ^ s).min(x ^ t).min(x ^ s ^ t)])).collect()
        };
        let mut columns: Vec<Vec<Option<bool>>> = (0..outputs).map(|_| column()).collect();
        for _ in 0..open {
            columns[random.below(outputs)][random.below(size)] = None;
        }
        Self { inputs, outputs: columns }
    }

    /// One output with up to `cares` care points, which have random values.
    pub fn sparse(random: &mut Seeded, inputs: usize, cares: usize) -> Self {
        let mut column = vec![None; 1 << inputs];
        for _ in 0..cares {
            column[random.below(1 << inputs)] = Some(random.below(2) == 1);
        }
        Self { inputs, outputs: vec![column] }
    }

    pub fn only(&self, output: usize) -> Self {
        Self { inputs: self.inputs, outputs: vec![self.outputs[output].clone()] }
    }

    /// The function and its don't-cares. The function is 1 on half of those, which must not matter.
    pub fn circuits(&self) -> (Function, Circuit) {
        self.circuits_over(self.inputs, |builder| (builder.inputs(), Lit::FALSE))
    }

    /// The same over `width` inputs. `wire` gives the signals that the table reads, and one that
    /// marks further don't-cares.
    pub fn circuits_over(
        &self,
        width: usize,
        wire: impl Fn(&mut CircuitBuilder) -> (Vec<Lit>, Lit),
    ) -> (Function, Circuit) {
        let circuit = |holds: fn(usize, Option<bool>) -> bool| {
            let mut builder = CircuitBuilder::new(width);
            let (signals, is_open) = wire(&mut builder);
            let output = |column: &Vec<Option<bool>>| {
                let leaf = |(x, &value)| if holds(x, value) { Lit::TRUE } else { Lit::FALSE };
                let mut layer: Vec<Lit> = column.iter().enumerate().map(leaf).collect();
                for &signal in &signals {
                    layer = layer.chunks(2).map(|it| builder.mux(signal, it[1], it[0])).collect();
                }
                builder.or(layer[0], is_open)
            };
            let outputs: Vec<Lit> = self.outputs.iter().map(output).collect();
            builder.finish(&outputs, Names::default())
        };
        (
            circuit(|x, value| value.unwrap_or(x % 2 == 1)).into(),
            circuit(|_, value| value.is_none()),
        )
    }

    /// The highest dimension, over all completions, of the periods that flip only bits of `mask`.
    pub fn best_of_all_completions(&self, mask: usize) -> usize {
        let size = 1 << self.inputs;
        let open = self.outputs.iter().flatten().filter(|value| value.is_none()).count();
        let dimension = |mut choices: u32| {
            let mut table = vec![0; size];
            for (output, column) in self.outputs.iter().enumerate() {
                for (x, value) in column.iter().enumerate() {
                    table[x] |= u32::from(value.unwrap_or(choices & 1 == 1)) << output;
                    choices >>= u32::from(value.is_none());
                }
            }
            let is_period = |&s: &usize| (0..size).all(|x| table[x] == table[x ^ s]);
            (0..size).filter(|s| s & !mask == 0).filter(is_period).count().ilog2() as usize
        };
        (0..1 << open).map(dimension).max().unwrap()
    }

    /// The same for too many don't-cares to try: the largest space that joins no 0 to a 1.
    pub fn best_of_all_spaces(&self) -> usize {
        fn extend(allowed: &[usize], is_allowed: &[bool]) -> usize {
            let with = |(at, &s): (usize, &usize)| {
                let both: Vec<bool> =
                    (0..is_allowed.len()).map(|t| is_allowed[t] && is_allowed[t ^ s]).collect();
                let later = allowed[at + 1..].iter().copied().filter(|&t| both[t] && t < t ^ s);
                1 + extend(&Vec::from_iter(later), &both)
            };
            allowed.iter().enumerate().map(with).max().unwrap_or(0)
        }
        let mut is_allowed = vec![true; 1 << self.inputs];
        for column in &self.outputs {
            let points = |value| (0..column.len()).filter(move |&x| column[x] == Some(value));
            points(true).for_each(|x| points(false).for_each(|y| is_allowed[x ^ y] = false));
        }
        extend(&Vec::from_iter((1..is_allowed.len()).filter(|&s| is_allowed[s])), &is_allowed)
    }

    /// Checks that `completion` keeps every care point, and has the periods in `space`.
    pub fn assert_completed_by(&self, completion: &Function, space: &Subspace) {
        for x in 0..1 << self.inputs {
            let values = completion.evaluate(&point(x));
            for (output, column) in self.outputs.iter().enumerate() {
                assert!(column[x].is_none_or(|it| it == values.get(output)), "{x} of {self:?}");
            }
            for period in space.basis() {
                assert_eq!(completion.evaluate(&(&point(x) ^ period)), values, "{self:?}");
            }
        }
    }
}
