"""Pins today's public surface: `python -m tests.compatibility.pin`. Run it before a release."""

import json
import sys
from pathlib import Path

from tests.compatibility.outputs import output_facts
from tests.compatibility.surface import (
    breaks,
    command_facts,
    documented_names,
    package_facts,
    python_facts,
)

PIN = Path(__file__).with_name("pinned.json")
PARTS = {
    "python": lambda: python_facts({*pinned("python"), *documented_names()}),
    "package": package_facts,
    "commands": command_facts,
    "outputs": output_facts,
}


def pinned(part):
    return json.loads(PIN.read_text("utf-8")).get(part, {}) if PIN.exists() else {}


def current(part):
    """A module whose extra is not installed here is taken to be as it was pinned."""
    facts = PARTS[part]()
    unread = tuple(f"{name}." for name, fact in facts.items() if fact == "unread")
    kept = {name: fact for name, fact in pinned(part).items() if f"{name}.".startswith(unread)}
    if unread:
        print("not read, for want of an extra:", *unread, file=sys.stderr)
    return {name: fact for name, fact in facts.items() if fact != "unread"} | kept


def main():
    parts = []
    for part in PARTS:
        facts = current(part)
        for line in breaks(pinned(part), facts):
            print("no longer kept:", line)
        lines = [f"  {json.dumps(name)}: {json.dumps(facts[name])}" for name in sorted(facts)]
        parts.append(f'"{part}": {{\n' + ",\n".join(lines) + "\n}")
    PIN.write_text("{\n" + ",\n".join(parts) + "\n}\n", "utf-8")


if __name__ == "__main__":
    main()
