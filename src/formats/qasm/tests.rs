//! The oracles, by classical simulation.

use super::oracle::{Gate, Oracle};
use super::write::{best_oracle, quantum_cost, write};
use super::{by_gates, by_monomials};
use crate::circuit::{Circuit, CircuitBuilder, Graph, Lit};
use crate::formats::writing::WriteOptions;
use crate::gf2::Vector;
use crate::support::random::Random;
use crate::testing::{point, random_graph};
use crate::{Function, Limits, Names};

fn simulate(gates: &[Gate], mut state: Vector) -> Vector {
    for gate in gates {
        let (controls, target) = match *gate {
            Gate::X(target) => (vec![], target),
            Gate::Cx(a, target) => (vec![a], target),
            Gate::Ccx(a, b, target) => (vec![a, b], target),
        };
        assert!(!controls.contains(&target) && controls.windows(2).all(|it| it[0] != it[1]));
        if controls.iter().all(|&control| state.get(control as usize)) {
            state.flip(target as usize);
        }
    }
    state
}

/// Checks that |x⟩|y⟩|0⟩ becomes |x⟩|y + f(x)⟩|0⟩ for random y, and all x or else random ones.
fn assert_computes(gates: &[Gate], graph: &Graph) {
    let (inputs, outputs) = (graph.input_count(), graph.outputs().len());
    let mut random = Random::new(0);
    let output_qubits: Vec<usize> = (inputs..inputs + outputs).collect();
    for index in 0..if inputs <= 6 { 1 << inputs } else { 20 } {
        let x = if inputs <= 6 { point(index) } else { random.vector(inputs) };
        let before = &x ^ &random.vector(outputs).spread(&output_qubits);
        let expected = &before ^ &graph.evaluate(&x).spread(&output_qubits);
        assert_eq!(simulate(gates, before), expected, "{graph:?}");
    }
}

fn oracle_of(graph: &Graph) -> Oracle {
    let function = Circuit::new(graph.clone(), Names::default()).into();
    let oracle = best_oracle(&function, &Limits::default()).unwrap();
    assert_computes(&oracle.gates, graph);
    oracle
}

#[test]
fn both_oracles_add_the_function_and_clear_their_work_qubits() {
    for seed in 0..120 {
        let random = &mut Random::new(seed);
        let graph = random_graph(random, seed as usize % 10, 1 + seed as usize % 4);
        assert_computes(&by_gates::oracle(&graph, &Limits::default()).unwrap().gates, &graph);
        let flat = by_monomials::oracle(&graph, &Limits::default()).unwrap().unwrap();
        assert_computes(&flat.gates, &graph);
        assert!(flat.work_qubits() <= 1);
    }
}

#[test]
fn many_controls_borrow_qubits_in_any_state() {
    for (controls, idle) in (3..7).flat_map(|controls| (1..5).map(move |idle| (controls, idle))) {
        let mut oracle = Oracle::new(controls, 1 + idle);
        oracle.controlled_not(&Vec::from_iter(0..controls), controls);
        assert_eq!(oracle.work_qubits(), 0);
        for state in 0..1 << oracle.qubits {
            let flip = usize::from(usize::trailing_ones(state) as usize >= controls) << controls;
            assert_eq!(simulate(&oracle.gates, point(state)), point(state ^ flip));
        }
    }
}

#[test]
fn a_linear_function_needs_no_work_qubit_however_it_is_given() {
    let mut builder = CircuitBuilder::new(100);
    let mut sums = vec![Lit::TRUE];
    for input in builder.inputs() {
        let sum = sums[sums.len() - 1];
        let halves = [builder.and(sum, !input), builder.and(!sum, input)];
        sums.push(builder.or_all(&halves));
    }
    let circuit = Function::from(builder.finish(&sums[97..], Names::default()));
    let diagram = circuit.to_bdd(&Limits::default()).unwrap().into_owned().into();
    let minterms = "(a & !b & !c) | (!a & b & !c) | (!a & !b & c) | (a & b & c)";
    let minterms = crate::formats::parse_expression(minterms).unwrap().function;
    for function in [circuit, diagram, minterms] {
        let oracle = oracle_of(function.to_circuit().graph());
        assert_eq!((oracle.work_qubits(), oracle.toffoli_gates()), (0, 0));
    }
}

#[test]
fn outputs_take_turns_on_the_work_qubits() {
    let mut builder = CircuitBuilder::new(200);
    let inputs = builder.inputs();
    let mut sum_of_products = |inputs: &[Lit]| {
        let products: Vec<Lit> = inputs.chunks(5).map(|it| builder.and_all(it)).collect();
        builder.or_all(&products)
    };
    let outputs: Vec<Lit> = inputs.chunks(20).map(&mut sum_of_products).collect();
    assert_eq!(oracle_of(&builder.into_graph(&outputs)).work_qubits(), 4);
}

/// Each round reads the two before it, and the outputs alternate between two such chains. Computing
/// operands anew for each reader would be exponential, and anew for each output quadratic.
#[test]
fn deep_circuits_give_oracles_of_linear_size() {
    let gates = |rounds: usize| {
        let mut builder = CircuitBuilder::new(40);
        let inputs = builder.inputs();
        let mut signals = inputs[..4].to_vec();
        for round in 0..2 * rounds {
            let product = builder.and(signals[round + 2], !inputs[round % 40]);
            let sum = builder.xor(signals[round], inputs[(round + 7) % 40]);
            signals.push(builder.xor(sum, product));
        }
        let outputs: Vec<Lit> = signals.iter().map(|&it| builder.and(it, inputs[39])).collect();
        oracle_of(&builder.into_graph(&outputs)).toffoli_gates()
    };
    assert!(gates(60) < 3 * gates(30));
}

#[test]
fn the_file_has_the_oracle_between_hadamard_gates_and_names_only_in_comments() {
    let graph = random_graph(&mut Random::new(5), 5, 2);
    let names = Names { inputs: vec!["a\nx q[0];\r".to_owned()], outputs: Vec::new() };
    let function = Circuit::new(graph.clone(), names).into();
    let options = WriteOptions { comment: "one\nx q[1];".to_owned(), ..WriteOptions::default() };
    let mut file = Vec::new();
    write(&function, &mut file, &options).unwrap();
    let text = String::from_utf8(file).unwrap();

    let code: Vec<&str> = text.lines().filter(|line| !line.starts_with("//")).collect();
    let cost = quantum_cost(&function, &Limits::default()).unwrap();
    let hadamards = (0..5).map(|input| format!("h q[{input}];"));
    let registers = [format!("qreg q[{}];", cost.qubits), "creg c[5];".to_owned()];
    let measurements = (0..5).map(|input| format!("measure q[{input}] -> c[{input}];"));
    let (head, rest) = code.split_at(9);
    let (oracle, tail) = rest.split_at(rest.len() - 10);
    assert_eq!(head[2..], Vec::from_iter(registers.into_iter().chain(hadamards.clone())));
    assert_eq!(tail, Vec::from_iter(hadamards.chain(measurements)));

    let gate = |line: &&str| {
        let qubits: Vec<u32> = line.split(['[', ']']).filter_map(|it| it.parse().ok()).collect();
        match (line.split(' ').next().unwrap(), &qubits[..]) {
            ("x", &[target]) => Gate::X(target),
            ("cx", &[a, target]) => Gate::Cx(a, target),
            ("ccx", &[a, b, target]) => Gate::Ccx(a, b, target),
            _ => panic!("{line}"),
        }
    };
    assert_computes(&Vec::from_iter(oracle.iter().map(gate)), &graph);
    let toffoli_gates = oracle.iter().filter(|line| line.starts_with("ccx")).count();
    assert!(toffoli_gates > 0 && toffoli_gates == cost.toffoli_gates);
    assert!(text.contains(&cost.to_string()));
}
