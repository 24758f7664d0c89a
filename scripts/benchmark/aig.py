"""And-inverter graphs in plain Python, so that the peers' questions owe nothing to our engines."""

from __future__ import annotations

import random
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Aig:
    """Literals are as in AIGER: 0 is false, input i is 2i + 2, and the gates follow."""

    inputs: int
    gates: list[tuple[int, int]] = field(default_factory=list)
    outputs: list[int] = field(default_factory=list)

    @staticmethod
    def read_ascii(path: Path) -> Aig:
        """Reads an ASCII AIGER file as simcirc writes it: no latches, and gates in order."""
        lines = path.read_text().splitlines()
        _, inputs, _, outputs, gates = map(int, lines[0].split()[1:6])
        first_gate = 1 + inputs + outputs
        fanins = (line.split()[1:] for line in lines[first_gate : first_gate + gates])
        roots = [int(line) for line in lines[1 + inputs : first_gate]]
        return Aig(inputs, [(int(a), int(b)) for a, b in fanins], roots)

    @staticmethod
    def read_binary(path: Path) -> Aig:
        """Reads a binary AIGER file without latches."""
        header, rest = path.read_bytes().split(b"\n", 1)
        _, inputs, _, outputs, gates = map(int, header.split()[1:6])
        *roots, rest = rest.split(b"\n", outputs)
        aig, data = Aig(inputs, [], [int(root) for root in roots]), iter(rest)

        def delta() -> int:
            byte = next(data)
            return byte if byte < 0x80 else byte & 0x7F | delta() << 7

        for node in range(inputs + 1, inputs + 1 + gates):
            larger = 2 * node - delta()
            aig.gates.append((larger, larger - delta()))
        return aig

    def write_binary(self, path: Path) -> None:
        header = f"aig {self.inputs + len(self.gates)} {self.inputs} 0 {len(self.outputs)}"
        lines = [f"{header} {len(self.gates)}", *map(str, self.outputs), ""]
        data = bytearray("\n".join(lines).encode())
        for node, gate in enumerate(self.gates, self.inputs + 1):
            for delta in (2 * node - max(gate), max(gate) - min(gate)):
                while delta >= 0x80:
                    data.append(delta & 0x7F | 0x80)
                    delta >>= 7
                data.append(delta)
        path.write_bytes(data)

    def input_literals(self) -> list[int]:
        return list(range(2, 2 * self.inputs + 2, 2))

    def conjoin(self, a: int, b: int) -> int:
        if min(a, b) == 0 or a == b ^ 1:
            return 0
        if min(a, b) == 1 or a == b:
            return max(a, b)
        self.gates.append((a, b))
        return 2 * (self.inputs + len(self.gates))

    def conjoin_all(self, terms: list[int]) -> int:
        while len(terms) > 1:
            pairs = zip(terms[::2], [*terms[1::2], 1], strict=False)
            terms = [self.conjoin(a, b) for a, b in pairs]
        return terms[0] if terms else 1

    def xor(self, a: int, b: int) -> int:
        return self.conjoin(self.conjoin(a, b) ^ 1, self.conjoin(a ^ 1, b ^ 1) ^ 1)

    def embed(self, other: Aig, inputs: list[int]) -> list[int]:
        images = [0, *inputs]
        for a, b in other.gates:
            images.append(self.conjoin(images[a >> 1] ^ a & 1, images[b >> 1] ^ b & 1))
        return [images[output >> 1] ^ output & 1 for output in other.outputs]

    def question(self) -> Aig:
        """s ≠ 0 ∧ f(x) = f(x + s), over the inputs s and then x."""
        both = Aig(2 * self.inputs)
        s, x = both.input_literals()[: self.inputs], both.input_literals()[self.inputs :]
        here = both.embed(self, x)
        there = both.embed(self, [both.xor(a, b) for a, b in zip(x, s, strict=True)])
        equal = [both.xor(a, b) ^ 1 for a, b in zip(here, there, strict=True)]
        is_zero = both.conjoin_all([bit ^ 1 for bit in s])
        both.outputs = [both.conjoin(is_zero ^ 1, both.conjoin_all(equal))]
        return both

    def shifted(self, ones: list[int]) -> Aig:
        """The same function with the inputs at the positions `ones` negated."""
        copy = Aig(self.inputs)
        inputs = [literal ^ (at in ones) for at, literal in enumerate(copy.input_literals())]
        copy.outputs = copy.embed(self, inputs)
        return copy

    def scrambled(self, seed: int) -> Aig:
        """The same function with its inputs shuffled and half of them negated."""
        generator = random.Random(seed)
        copy = Aig(self.inputs)
        inputs = [literal ^ generator.getrandbits(1) for literal in copy.input_literals()]
        generator.shuffle(inputs)
        copy.outputs = copy.embed(self, inputs)
        return copy
