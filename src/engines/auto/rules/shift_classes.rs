//! Periods that the gates show, because parts of the circuit are shifted copies of each other.
//!
//! This is the one-pass algorithm of the engine `bdd`, on gates in place of a diagram's nodes. A
//! class is a function R with a space of known periods, and a gate is R(x + shift) for the R of its
//! class. Two gates are in one class if their fan-ins are, and are shifted against each other by the
//! same d. If both fan-ins are in one class, adding d swaps them, and so d is a period of the gate.
//! That is the period of P(x) + P(x + k), on which Kuwakado and Morii's attack on the Even–Mansour
//! cipher rests. Unlike a diagram, a circuit is not canonical, so other periods may stay unseen.
//!
//! The linear part of each signal is kept beside its class. So sums are equal however they are
//! bracketed, and a shift that only negates a signal is known as such.

use hashbrown::HashMap;

use crate::circuit::{Gate, Lit};
use crate::engines::one_pass::bases::{Bases, Space};
use crate::gf2::words::{add, lane_of};
use crate::gf2::{Subspace, Vector};

/// A packed vector over the inputs.
type Words = Vec<u64>;

/// The class of the constant false, whose periods are all shifts.
const ZERO: usize = 0;

/// R(x + `shift`) for the R of `class`, negated or not. The shift lies in the class's support.
#[derive(Clone)]
struct Member {
    class: usize,
    is_negated: bool,
    shift: Words,
}

/// The sum of a linear form and a member of a class.
#[derive(Clone)]
struct Signal {
    form: Words,
    rest: Member,
}

/// The known periods of R: the span of `basis` and of the inputs outside `support`.
struct Class {
    support: Words,
    basis: u32,
    /// A shift that negates R, if one is known.
    negator: Option<Words>,
}

impl Class {
    fn space(&self) -> Space<'_> {
        Space { support: &self.support, basis: self.basis }
    }
}

/// How a class's R is made from earlier ones.
#[derive(PartialEq, Eq, Hash)]
enum Definition {
    /// `form`·x + A(x).
    WithForm { class: usize, form: Words },
    /// A(x) and B(x + `d`), each negated or not, joined by an and or an xor.
    Joined { is_xor: bool, operands: [(usize, bool); 2], d: Words },
}

/// The classes of a graph's nodes, which are added in order.
pub(crate) struct ShiftClasses {
    inputs: usize,
    signals: Vec<Signal>,
    classes: Vec<Class>,
    defined: HashMap<Definition, usize>,
    bases: Bases,
    /// The periods that the outputs so far share.
    shared: Class,
}

impl ShiftClasses {
    pub(crate) fn new(inputs: usize) -> Self {
        let zero = vec![0; inputs.div_ceil(64)];
        let rest = Member { class: ZERO, is_negated: false, shift: zero.clone() };
        let forms = [zero.clone()].into_iter().chain((0..inputs).map(|at| unit(at, zero.len())));
        let all_shifts = || Class { support: zero.clone(), basis: Bases::EMPTY, negator: None };
        Self {
            inputs,
            signals: forms.map(|form| Signal { form, rest: rest.clone() }).collect(),
            classes: vec![all_shifts()],
            defined: HashMap::new(),
            bases: Bases::new(zero.len()),
            shared: all_shifts(),
        }
    }

    /// About the memory in use. A signal holds two vectors, and a class up to three.
    pub(crate) fn bytes(&self) -> u64 {
        let vector = size_of::<Words>() + size_of_val(self.shared.support.as_slice());
        (vector * (2 * self.signals.len() + 3 * self.classes.len())) as u64 + self.bases.bytes()
    }

    /// Classifies the next node.
    pub(crate) fn add_gate(&mut self, gate: Gate) {
        let signal = if gate.is_xor() {
            let [Signal { mut form, rest: a }, b] = gate.fanins().map(|fanin| self.signal(fanin));
            add(&mut form, &b.form);
            Signal { form, rest: self.xor(a, b.rest) }
        } else {
            let [a, b] = gate.fanins().map(|fanin| self.member(fanin));
            Signal { form: vec![0; a.shift.len()], rest: self.join(false, a, b) }
        };
        self.signals.push(signal);
    }

    pub(crate) fn add_output(&mut self, output: Lit) {
        let class = self.member(output).class;
        let class = &self.classes[class];
        self.shared.basis = self.bases.intersection(self.shared.space(), class.space());
        self.shared.support = zipped(&self.shared.support, &class.support, |a, b| a | b);
    }

    /// Periods of all the outputs that were added.
    pub(crate) fn periods(&self) -> Subspace {
        let unread = (0..self.inputs).filter(|&input| !lane_of(&self.shared.support, input));
        let basis = self.bases.rows(self.shared.basis).map(Vector::from_words);
        Subspace::span(unread.map(Vector::unit).chain(basis))
    }

    fn signal(&self, lit: Lit) -> Signal {
        let mut signal = self.signals[lit.node()].clone();
        signal.rest.is_negated ^= lit.is_negated();
        signal
    }

    /// `lit` with its linear part taken into the class, and as a shift if that can negate it.
    fn member(&mut self, lit: Lit) -> Member {
        let Signal { form, rest: mut member } = self.signal(lit);
        if form.iter().all(|&word| word == 0) {
            return member;
        }
        member.is_negated ^= dot(&form, &member.shift);
        let definition = Definition::WithForm { class: member.class, form: form.clone() };
        member.class = *self.defined.entry(definition).or_insert_with(|| {
            self.classes.push(with_form(&self.classes[member.class], &form, &mut self.bases));
            self.classes.len() - 1
        });
        if let Some(negator) = &self.classes[member.class].negator
            && std::mem::take(&mut member.is_negated)
        {
            add(&mut member.shift, negator);
        }
        member
    }

    fn xor(&mut self, mut a: Member, mut b: Member) -> Member {
        let is_negated = std::mem::take(&mut a.is_negated) ^ std::mem::take(&mut b.is_negated);
        let sum = match (a.class, b.class) {
            (ZERO, _) => b,
            (_, ZERO) => a,
            _ => self.join(true, a, b),
        };
        Member { is_negated, ..sum }
    }

    fn join(&mut self, is_xor: bool, a: Member, b: Member) -> Member {
        let operand = |member: &Member| (member.class, member.is_negated);
        let (a, b) = if operand(&a) <= operand(&b) { (a, b) } else { (b, a) };
        let (first, second) = (self.classes[a.class].space(), self.classes[b.class].space());
        let common = zipped(first.support, second.support, |ours, theirs| ours & theirs);
        let mut d = zipped(&zipped(&a.shift, &b.shift, |a, b| a ^ b), &common, |d, on| d & on);
        let mut shift = zipped(&b.shift, first.support, |shift, support| shift & !support);
        add(&mut shift, &a.shift);
        let mut basis = self.bases.reconcile(first, second, &mut d, &mut shift);
        let support = zipped(first.support, second.support, |ours, theirs| ours | theirs);

        let is_swapped_by_d = operand(&a) == operand(&b);
        if is_swapped_by_d && d.iter().all(|&word| word == 0) {
            return if is_xor { Member { class: ZERO, is_negated: false, shift: d } } else { a };
        }
        let swap = is_swapped_by_d.then(|| d.clone());
        let definition = Definition::Joined { is_xor, operands: [operand(&a), operand(&b)], d };
        let class = *self.defined.entry(definition).or_insert_with(|| {
            if let Some(swap) = swap {
                let rows = self.bases.rows(basis).map(<[_]>::to_vec).chain([swap]).collect();
                basis = self.bases.span(rows);
            }
            self.classes.push(Class { support, basis, negator: None });
            self.classes.len() - 1
        });
        Member { class, is_negated: false, shift }
    }
}

/// The class of `form`·x + R(x). A period of R keeps it or negates it, as the form says.
fn with_form(class: &Class, form: &[u64], bases: &mut Bases) -> Class {
    let new_inputs = Vector::from_words(&zipped(form, &class.support, |form, old| form & !old));
    let new_inputs = new_inputs.ones().map(|input| unit(input, form.len()));
    let periods = bases.rows(class.basis).map(<[_]>::to_vec).chain(new_inputs);
    let (mut negating, mut keeping): (Vec<_>, Vec<_>) = periods.partition(|row| dot(row, form));
    let negator = negating.pop();
    if let Some(negator) = &negator {
        keeping.extend(negating.iter().map(|row| zipped(row, negator, |a, b| a ^ b)));
    }
    let support = zipped(form, &class.support, |form, old| form | old);
    Class { support, basis: bases.span(keeping), negator }
}

fn unit(input: usize, words: usize) -> Words {
    (0..words).map(|word| u64::from(word == input / 64) << (input % 64)).collect()
}

fn zipped(a: &[u64], b: &[u64], join: impl Fn(u64, u64) -> u64) -> Words {
    a.iter().zip(b).map(|(&a, &b)| join(a, b)).collect()
}

fn dot(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ (a & b)).count_ones() % 2 == 1
}
