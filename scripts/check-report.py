#!/usr/bin/env python3
"""Checks simcirc's report page in headless Chromium.

The page must load without a console message or a request for anything but itself, every plot
must really be drawn with its axis titles clear of other text, and hostile names must stay text.
Then pages that are broken on purpose must fail the same checks.
Set CHROMIUM if the browser is not `chromium` on the PATH.
"""

import argparse
import csv
import itertools
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

Message = dict[str, Any]

DEADLINE_SECONDS = 300
HOSTILE = '</title></text><b id="hostile">&amp;'
PLOTS = [
    "gap",
    "overview",
    "time-by-size",
    "yes-share",
    "queries",
    "conflicts",
    "peak-nodes",
    "compile-solve",
    "bdd-nodes",
    "cactus",
    "fits",
    "work-fits",
]
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--remote-debugging-pipe",
]

# Runs in the page and returns its faults. A plot counts as drawn if, once painted on a canvas, it
# has coloured pixels above its legend: only data have colour there.
INSPECT = """(async () => {
  const faults = [];
  if (document.querySelector("#hostile, script, parsererror")) faults.push("markup: not ours");
  for (const svg of document.querySelectorAll("svg")) {
    const name = svg.querySelector("title")?.textContent;
    const box = svg.getBoundingClientRect();
    const image = new Image();
    const source = new XMLSerializer().serializeToString(svg);
    image.src = "data:image/svg+xml," + encodeURIComponent(source);
    await image.decode();
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas.drawImage(image, 0, 0);
    const frames = [...svg.querySelectorAll("rect")].slice(1).map(rect => rect.getBBox());
    const bottom = Math.max(1, ...frames.map(frame => frame.y + frame.height));
    const pixels = canvas.getImageData(0, 0, image.width, bottom).data;
    let coloured = 0;
    for (let i = 0; i < pixels.length; i += 4) {
      const [red, green, blue] = pixels.subarray(i, i + 3);
      coloured += Math.max(red, green, blue) - Math.min(red, green, blue) > 60;
    }
    if (box.width < 200 || coloured < 50) faults.push(`blank: ${name}`);
    for (const text of svg.querySelectorAll("text")) {
      const {left, right, top, bottom} = text.getBoundingClientRect();
      if (left < box.left || right > box.right || top < box.top || bottom > box.bottom)
        faults.push(`clipped: ${text.textContent} in ${name}`);
    }
    const boxes = kind => [...svg.querySelectorAll(kind)].map(it => it.getBoundingClientRect());
    const near = (a, b) =>
      a.left < b.right + 3 && b.left < a.right + 3 && a.top < b.bottom && b.top < a.bottom;
    const labels = boxes("text:not([transform])");
    if (boxes("text[transform]").some(title => labels.some(label => near(title, label))))
      faults.push(`touching: the title of an axis in ${name}`);
  }
  const plots = document.querySelectorAll("svg").length;
  return {faults, plots, text: document.documentElement.textContent};
})()"""

# What to replace in a sound page, and the kind of fault that must then be found.
BREAKAGES = [
    ("</html>", '<img src="missing.png"></html>', "request"),
    ("<meta", "<script>throw 1</script><meta", "console"),
    (' d="M', ' visibility="hidden" d="M', "blank"),
    ('<text x="', '<text x="99', "clipped"),
    ('transform="rotate', 'transform="translate(50 0) rotate', "touching"),
    ("&lt;b id=&quot;hostile&quot;&gt;", '<b id="hostile">', "markup"),
]


class Browser:
    """Speaks the DevTools protocol over Chromium's pipes."""

    def __init__(self, commands: IO[bytes], replies: IO[bytes]) -> None:
        self.commands, self.replies = commands, replies
        self.unread = b""
        self.sent = 0
        self.events: list[Message] = []

    def receive(self) -> Message:
        while b"\0" not in self.unread:
            chunk = os.read(self.replies.fileno(), 1 << 16)
            if not chunk:
                sys.exit("error: Chromium ended early")
            self.unread += chunk
        text, self.unread = self.unread.split(b"\0", 1)
        message: Message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method: str, session: str = "", **params: object) -> Message:
        self.sent += 1
        command: Message = {"id": self.sent, "method": method, "params": params}
        if session:
            command["sessionId"] = session
        self.commands.write(json.dumps(command).encode() + b"\0")
        self.commands.flush()
        while (reply := self.receive()).get("id") != self.sent:
            pass
        if "error" in reply or "exceptionDetails" in reply["result"]:
            sys.exit(f"error: {method} failed: {reply}")
        result: Message = reply["result"]
        return result

    def faults(self, file: Path, plots: int, text: str) -> list[str]:
        """What is wrong with a file that should show so many plots and this text."""
        url = file.as_uri()
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        tab = self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
        for domain in ["Page", "Runtime", "Log", "Network"]:
            self.call(f"{domain}.enable", tab)
        self.events.clear()
        self.call("Page.navigate", tab, url=url)
        while not any(event["method"] == "Page.loadEventFired" for event in self.events):
            self.receive()
        reply = self.call(
            "Runtime.evaluate", tab, expression=INSPECT, awaitPromise=True, returnByValue=True
        )
        seen = reply["result"]["value"]
        faults: list[str] = seen["faults"]
        if seen["plots"] != plots:
            faults.append(f"blank: {seen['plots']} plots instead of {plots}")
        if text not in seen["text"]:
            faults.append(f"markup: the text {text} is missing")
        for event in self.events:
            method, params = event["method"], event["params"]
            if method == "Network.requestWillBeSent":
                wanted = params["request"]["url"]
                if wanted != url and not wanted.startswith("data:"):
                    faults.append(f"request: {wanted}")
            elif method in [
                "Log.entryAdded",
                "Runtime.consoleAPICalled",
                "Runtime.exceptionThrown",
            ]:
                faults.append(f"console: {params}")
        self.call("Target.closeTarget", targetId=target)
        return faults


@contextmanager
def chromium(profile: Path) -> Iterator[Browser]:
    program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if program is None:
        sys.exit("error: install chromium, or set CHROMIUM to the browser")
    flags = [*FLAGS, f"--user-data-dir={profile}"]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    # Chromium wants its commands on descriptor 3 and replies on 4.
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdin is not None and process.stdout is not None
        try:
            yield Browser(process.stdin, process.stdout)
        finally:
            process.terminate()


def made_up_runs() -> Iterator[dict[str, object]]:
    """Runs that call for every plot, end in every way, and have a hostile text in every name."""
    for engine, base in [("bdd", 1.1), ("quantum", 1.3), (HOSTILE, 1.6)]:
        for n in range(4, 36, 6):
            for ratio, form in itertools.product(range(2, 9), ["circuit", "bdd"]):
                time = 1e-4 * ratio * base**n
                failure = {2: "wrong", 3: "error", 4: "memout", 5: "skipped"}.get(ratio, "timeout")
                yield {
                    "family": HOSTILE,
                    "n": n,
                    "params": f"<i>={ratio} <u>=1 given={form}",
                    "seed": 0,
                    "instance": HOSTILE,
                    "reduced": "false",
                    "gates": 9 * n,
                    "engine": engine,
                    "status": "solved" if time < 10 else failure,
                    "dimension": int(ratio > 4),
                    "build_seconds": time / 2,
                    "solve_seconds": time / 2 if n > 4 else 0,
                    "bdd_nodes": n * ratio,
                    "sat_conflicts": round(100 * base**n),
                    "queries": n,
                    "timeout_seconds": 10,
                    "detail": HOSTILE,
                }


def write_report(binary: Path, folder: Path) -> None:
    runs = list(made_up_runs())
    results = folder / "made-up.csv"
    with results.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(runs[0]))
        writer.writeheader()
        writer.writerows(runs)
    provenance = {"title": HOSTILE, "description": HOSTILE}
    results.with_suffix(".provenance.json").write_text(json.dumps(provenance), encoding="utf-8")
    subprocess.run([binary.resolve(), "report", results], check=True, stdout=subprocess.DEVNULL)


def check(browser: Browser, folder: Path) -> list[str]:
    page = folder / "report.html"
    faults = browser.faults(page, len(PLOTS), HOSTILE)
    for plot in PLOTS:
        faults += browser.faults(
            folder / f"{plot}.svg", 1, "</title>" if plot == "overview" else ""
        )
    for old, new, kind in BREAKAGES:
        broken = folder / f"{kind}.html"
        broken.write_text(page.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
        if not any(fault.startswith(kind) for fault in browser.faults(broken, len(PLOTS), HOSTILE)):
            faults.append(f"the check for `{kind}` passes a page that is broken on purpose")
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the simcirc program")
    parser.add_argument("pages", type=Path, nargs="*", help="more report.html files to check")
    arguments = parser.parse_args()
    signal.signal(signal.SIGALRM, lambda *_: sys.exit("error: Chromium does not answer"))
    signal.alarm(DEADLINE_SECONDS)
    # Chromium's helper processes may still write to the profile while it is removed.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        write_report(arguments.binary, folder)
        with chromium(folder / "profile") as browser:
            faults = check(browser, folder)
            for page in arguments.pages:
                plots = max(1, page.read_text(encoding="utf-8").count("<figure>"))
                faults += [
                    f"{page}: {fault}" for fault in browser.faults(page.resolve(), plots, "")
                ]
    if faults:
        sys.exit("\n".join(f"error: {fault}" for fault in faults))
    print(f"The page and its {len(PLOTS)} plots pass, and {len(BREAKAGES)} broken pages fail.")


if __name__ == "__main__":
    main()
