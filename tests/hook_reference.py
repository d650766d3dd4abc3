"""Writes docs/reference/hooks.md from the docstrings: `python -m tests.hook_reference`."""

import ast
import inspect
import re
from pathlib import Path

import sayspell
from sayspell import hookspecs

PAGE = Path(__file__).parents[1] / "docs/reference/hooks.md"


def reference():
    source = inspect.getsource(hookspecs)
    hooks = [node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef)]
    plugins = sayspell.Frontend().plugins
    parts = [
        "# Hooks",
        "<!-- Made from the docstrings by `python -m tests.hook_reference`. Change those. -->",
        inspect.getdoc(hookspecs).partition("\n\n")[2],
        "See also [Plugins](../extending/plugins.md) and the [tutorial](../extending/tutorial.md).",
    ]
    for hook in hooks:
        # The signature is the source's own lines, so the formatter leaves it alone.
        lines = source.splitlines()[hook.lineno - 1 : hook.body[0].lineno - 1]
        built_in = ", ".join(f"`{plugin.name}`" for plugin in plugins if hook.name in plugin.hooks)
        parts += [
            f"## `{hook.name}`",
            "\n".join(["```python", *lines[:-1], lines[-1] + " ...", "```"]),
        ]
        parts += [ast.get_docstring(hook), f"Built in: {built_in or 'none'}."]
    parts.append("## What the hooks take and give")
    for name in sorted(_classes_in(" ".join(map(ast.unparse, hooks)))):
        kind = getattr(sayspell, name)
        parts += [f"### `{name}({', '.join(kind.__dataclass_fields__)})`", inspect.getdoc(kind)]
    return "\n\n".join(parts) + "\n"


def _classes_in(text):
    """The public records that a text names, and those inside them."""
    found = set()
    for name in set(re.findall(r"\w+", text)) & set(sayspell.__all__):
        if fields := getattr(vars(sayspell).get(name), "__dataclass_fields__", None):
            found |= {name, *_classes_in(" ".join(str(field.type) for field in fields.values()))}
    return found


if __name__ == "__main__":
    PAGE.write_text(reference(), "utf-8")
