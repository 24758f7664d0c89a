#!/usr/bin/env python3
"""Checks simcirc's reading of Verilog, and of the BLIF that Yosys writes. Needs `yosys`.

Each design stands beside formulas for the same function, with the inputs and outputs in the order
that the manual promises. Both must give the same truth tables.
"""

import argparse
import gzip
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Design:
    verilog: str
    formulas: str
    #: A word of each note, in order.
    notes: tuple[str, ...] = ()


GATES = Design(
    "// café\nmodule m(q, p, f);\n  input p, q;\n  output f;\n  assign f = q & ~p;\nendmodule\n",
    "inputs q p; q & !p",
)
COUNTER = Design(
    """module m(input clk, rst, en, output reg [1:0] n);
         always @(posedge clk) if (rst) n <= 2; else if (en) n <= n + 1;
       endmodule""",
    "inputs clk rst en n0 n1; a = n0; b = n1; c = !rst & (n0 ^ en); d = rst | n1 ^ n0 & en",
    ("2 latches",),
)
DESIGNS = {
    "gates": GATES,
    "counter": COUNTER,
    "buses": Design(
        """module m(output [2:1] y, input [5:4] down, input [0:1] up);
             assign y = down & ~up;
           endmodule""",
        "inputs d4 d5 u1 u0; y1 = d4 & !u1; y2 = d5 & !u0",
    ),
    "hierarchy": Design(
        """module inner #(parameter W = 1) (input [W-1:0] x, output y); assign y = &x; endmodule
           module outer(input a, b, c, output y); inner #(2) i({a, ~c}, y); endmodule""",
        "inputs a b c; a & !c",
    ),
    "two tops": Design(
        """module first(input a, output y); assign y = a; endmodule
           (* top *) module second(input a, output y); assign y = ~a; endmodule""",
        "!a",
        ("`second`",),
    ),
    "SystemVerilog": Design(
        """module m(input logic a, b, output logic y);
             always_comb begin y = a ^ b; assert (a || !a); end
           endmodule""",
        "a ^ b",
    ),
    "words that SystemVerilog reserves": Design(
        "module m(input bit, logic, output y); assign y = bit & ~logic; endmodule", "a & !b"
    ),
    "a full case": Design(
        """module m(input [2:0] x, output reg y);
             always @* case (x) 0: y = 0; 1: y = 1; 2: y = 1; 3: y = 0;
                                4: y = 0; 5: y = 0; 6: y = 0; 7: y = 0; endcase
           endmodule""",
        "(a ^ b) & !c",
    ),
    "included files": Design(
        """`include "width.vh"
           module m(input [`WIDTH-1:0] x, output y);
             reg table_of [0:3];
             initial $readmemb("table.mem", table_of);
             assign y = table_of[x];
           endmodule""",
        "a & !b",
    ),
    "a memory": Design(
        """module m(input clk, at, d, output y);
             reg cells [0:1];
             always @(posedge clk) cells[at] <= d;
             assign y = cells[at];
           endmodule""",
        "inputs clk at d c0 c1; y = at(c1, c0); n0 = at(c0, d); n1 = at(d, c1)",
        ("2 latches",),
    ),
    "an asynchronous reset": Design(
        """module m(input clk, rst, d, output reg q);
             always @(posedge clk or negedge rst) if (!rst) q <= 1; else q <= d;
           endmodule""",
        "inputs clk rst d q; y = q; n = !rst | d",
        ("next state only", "1 latch"),
    ),
    "a level-sensitive latch": Design(
        "module m(input e, d, output reg q); always @* if (e) q = d; endmodule",
        "inputs e d q; y = q; n = e(d, q)",
        ("next state only", "1 latch"),
    ),
    "undefined values": Design(
        "module m(input a, b, output y, z); assign y = a ? 1'bx : b; endmodule",
        "y = !a & b; z = 0",
        ("count as 0",),
    ),
}
INCLUDED = {"width.vh": "`define WIDTH 2\n", "table.mem": "0\n1\n0\n0\n"}
#: The third line of a module, and the line and a word of its refusal.
FAULTS = [
    ("assign y = a &;", 3, "syntax error"),
    ("always_comb y = a &;", 3, "unexpected ';'"),
    ("missing part(a, y);", 3, "missing"),
    ("assign y = a; assign y = b;", 2, "more than one driver"),
    ("assign y = a; assign b = ~a;", 2, "`b`"),
    ("assign y = a & y;", 2, "cycle"),
    ('`include "absent.vh"', 3, "absent.vh"),
]
AWKWARD_NAMES = ["a b.v", "x; write_blif made.v", "-h.v", 'q"uote #1*.SV', "!touch made.v"]


@dataclass(frozen=True)
class Checker:
    simcirc: Path
    folder: Path

    def convert(self, name: str, content: bytes) -> subprocess.CompletedProcess[bytes]:
        """Runs from another folder than that of the file. `-` is standard input."""
        if name != "-":
            (self.folder / name).write_bytes(content)
        source = name if name == "-" else str(self.folder / name)
        command = [str(self.simcirc), "convert", source, "--to", "truth", "-o", "-"]
        return subprocess.run(command, input=content, capture_output=True, timeout=300, check=False)

    def differences(self, design: Design, name: str, content: bytes) -> Iterator[str]:
        found = self.convert(name, content)
        expected = self.convert("same.formula", design.formulas.encode())
        notes = found.stderr.decode().splitlines()
        if expected.returncode != 0 or found.stdout != expected.stdout:
            yield f"read {found.stdout!r}, not {expected.stdout!r}: {notes}"
        elif len(notes) != len(design.notes) or not all(map(str.__contains__, notes, design.notes)):
            yield f"the notes are {notes}"

    def synthesised(self, design: Design, flags: str) -> bytes:
        (self.folder / "plain.v").write_text(design.verilog)
        script = f"read_verilog plain.v; synth -noabc; write_blif {flags}"
        return subprocess.check_output(["yosys", "-q", "-p", script], cwd=self.folder)

    def readings(self) -> Iterator[tuple[str, Design, str, bytes]]:
        for title, design in DESIGNS.items():
            yield title, design, "design.v", design.verilog.encode()
        plain = GATES.verilog.encode()
        for name in ["-", "design.txt", *AWKWARD_NAMES]:
            yield name, GATES, name, plain
        yield "gzip", GATES, "design.v.gz", gzip.compress(plain)
        yield "UTF-16", GATES, "design.v", GATES.verilog.encode("utf-16")
        yield "Latin-1 and CR", GATES, "design.v", GATES.verilog.replace("\n", "\r").encode("l1")
        for flags in ["", "-impltf", "-icells", "-gates -conn"]:
            yield f"write_blif {flags}", COUNTER, "design.blif", self.synthesised(COUNTER, flags)

    def faults(self) -> Iterator[str]:
        for name, text in INCLUDED.items():
            (self.folder / name).write_text(text)
        for title, design, name, content in self.readings():
            yield from (f"{title}: {it}" for it in self.differences(design, name, content))
        if not any(self.differences(COUNTER, "design.v", GATES.verilog.encode())):
            yield "a wrong design passed"
        if (self.folder / "made.v").exists():
            yield "a file's name was run as a command"
        for body, line, word in FAULTS:
            source = f"// broken\nmodule m(input a, b, output y);\n{body}\nendmodule\n"
            refusal = self.convert("broken.v", source.encode())
            message = refusal.stderr.decode()
            if refusal.returncode != 1 or word not in message.partition(f"broken.v:{line}: ")[2]:
                yield f"{body}: exit status {refusal.returncode}: {message}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("simcirc", type=Path, help="the binary")
    simcirc = parser.parse_args().simcirc.resolve()
    with tempfile.TemporaryDirectory(prefix="a folder; ") as folder:
        faults = list(Checker(simcirc, Path(folder)).faults())
    print(*faults, f"{len(DESIGNS)} designs checked, {len(faults)} faults", sep="\n")
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
