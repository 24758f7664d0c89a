//! V(f) by a plain double loop that shares no code with any engine, and ways to make functions.

use simcirc::bdd::{BddBuilder, NodeId};
use simcirc::circuit::{CircuitBuilder, Lit};
use simcirc::engines::{Answer, Engine, Options, Status};
use simcirc::families::{Family, Instance};
use simcirc::gf2::{Subspace, Vector};
use simcirc::{Function, Limits, Names};

pub fn point(bits: usize) -> Vector {
    (0..usize::BITS as usize).filter(|input| bits >> input & 1 == 1).collect()
}

pub fn number(vector: &Vector) -> usize {
    vector.ones().map(|one| 1 << one).sum()
}

pub fn table_of(function: &Function) -> Vec<Vector> {
    (0..1 << function.input_count()).map(|x| function.evaluate(&point(x))).collect()
}

pub fn shifts_by_definition<T: PartialEq>(f: &[T], g: &[T]) -> Vec<usize> {
    (0..f.len()).filter(|s| (0..f.len()).all(|x| f[x] == g[x ^ s])).collect()
}

/// Every member of `offset + space` as a number, ascending.
pub fn members(offset: &Vector, space: &Subspace) -> Vec<usize> {
    let mut members = vec![number(offset)];
    for vector in space.basis() {
        members.extend(members.clone().iter().map(|member| member ^ number(vector)));
    }
    members.sort_unstable();
    members
}

pub fn solve(engine: &str, function: &Function) -> Answer {
    let answer = Engine::named(engine).unwrap().solve(function, &Options::default());
    assert_eq!(answer.status, Status::Solved, "{engine}");
    answer
}

pub fn engine_names() -> Vec<&'static str> {
    Engine::all().iter().map(Engine::name).collect()
}

pub fn assert_engines_match_the_definition(engines: &[&str], function: &Function) {
    let table = table_of(function);
    let expected = shifts_by_definition(&table, &table);
    for engine in engines {
        let answer = solve(engine, function);
        assert_eq!(members(&Vector::zero(), &answer.periods), expected, "{engine} on {function:?}");
        assert_eq!(answer.dimension(), Some(expected.len().ilog2() as usize));
    }
}

pub fn generate(family: &str, n: usize, seed: u64, parameters: &[(&str, &str)]) -> Instance {
    let parameters = parameters.iter().map(|&(key, value)| (key.into(), value.into())).collect();
    Family::named(family).unwrap().generate(n, seed, &parameters).unwrap()
}

/// A small circuit and its diagram.
pub fn both_forms(seed: u64) -> [Function; 2] {
    let parameters = [("outputs", "3"), ("gates", "2n")];
    let circuit = generate("random-circuit", 2 + seed as usize % 6, seed, &parameters).function;
    let diagram = circuit.to_bdd(&Limits::default()).unwrap().into_owned().into();
    [circuit, diagram]
}

/// The function whose value at x is bit x of `table`, as a sum of minterms.
pub fn circuit_of_table(inputs: usize, table: u64) -> Function {
    let mut builder = CircuitBuilder::new(inputs);
    let signals = builder.inputs();
    let mut minterm = |x: usize| {
        let literal = |(at, &lit): (usize, &Lit)| if x >> at & 1 == 1 { lit } else { !lit };
        builder.and_all(&signals.iter().enumerate().map(literal).collect::<Vec<_>>())
    };
    let minterms: Vec<Lit> =
        (0..1 << inputs).filter(|x| table >> x & 1 == 1).map(&mut minterm).collect();
    let output = builder.or_all(&minterms);
    builder.finish(&[output], Names::default()).into()
}

/// A full decision tree for each table, so with duplicate nodes and redundant tests. Level i tests
/// input `order[i]`.
pub fn trees_of_tables(order: &[usize], tables: &[u64]) -> Function {
    let mut builder = BddBuilder::new(order.to_vec()).unwrap();
    let mut tree = |table: &u64| {
        let leaf = |x: usize| if table >> x & 1 == 1 { NodeId::TRUE } else { NodeId::FALSE };
        let mut nodes: Vec<NodeId> = (0..1 << order.len()).map(leaf).collect();
        for level in (0..order.len()).rev() {
            nodes = nodes
                .chunks(2)
                .map(|pair| builder.node(level, pair[0], pair[1]).unwrap())
                .collect();
        }
        nodes[0]
    };
    let roots: Vec<NodeId> = tables.iter().map(&mut tree).collect();
    builder.finish(&roots, Names::default()).into()
}
