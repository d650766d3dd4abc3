"""Writing a new plugin project."""

import keyword
import re
import shutil
import sys
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path
from string import Template

from sayspell import __version__
from sayspell._host.manager import name_key
from sayspell.errors import InputError

_LONGEST_NAME = 64
_NAME = re.compile("[A-Za-z][A-Za-z0-9]*([-_][A-Za-z0-9]+)*")
_TEMPLATES = Path(__file__).with_name("_template")
_FILES = {
    "pyproject.toml": "pyproject.toml.in",
    "README.md": "README.md.in",
    "src/$module/__init__.py": "plugin.py.in",
    "tests/test_$module.py": "test.py.in",
}


def write_project(name: str, plugins: Iterable[str]) -> list[Path]:
    """Make the folder `name`, whole or not at all, and give its files. `plugins` are installed."""
    if len(name) > _LONGEST_NAME or not _NAME.fullmatch(name):
        raise InputError(
            f"{name[:_LONGEST_NAME]!r} cannot name a plugin: use up to {_LONGEST_NAME} letters "
            "(a to z), digits and single - or _ between them, starting with a letter"
        )
    folder, module = Path(name), name_key(name)
    if folder.exists() or folder.is_symlink():
        raise InputError(f"{name}: it is there already; choose another name, or move it")
    if module in map(name_key, plugins):
        raise InputError(f"a plugin named {name!r} is installed already; choose another name")
    if keyword.iskeyword(module) or module in sys.stdlib_module_names or find_spec(module):
        raise InputError(f"{module!r} is a Python keyword or module already; choose another name")
    values = {"name": name, "module": module, "version": __version__}
    files = {
        folder / Template(path).substitute(values): (_TEMPLATES / template).read_text("utf-8")
        for path, template in _FILES.items()
    }
    try:
        folder.mkdir()
        try:
            for path, text in files.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(Template(text).substitute(values), "utf-8")
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
    except OSError as error:
        raise InputError(f"{name}: cannot write: {str(error.strerror).lower()}") from None
    return list(files)
