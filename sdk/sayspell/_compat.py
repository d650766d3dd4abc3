"""Import paths of release 0.1.0, as lazy aliases of the modules' present paths."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

ALIASES = {
    "sayspell.alignment": "sayspell.training.alignment",
    "sayspell.batch": "sayspell.executor.batch",
    "sayspell.dictionaries": "sayspell.io.dictionaries",
    "sayspell.diskcache": "sayspell.models.diskcache",
    "sayspell.english": "sayspell.text.english",
    "sayspell.files": "sayspell.io.files",
    "sayspell.heldout": "sayspell.training.heldout",
    "sayspell.languages": "sayspell.text.languages",
    "sayspell.manifest": "sayspell.io.manifest",
    "sayspell.modelcache": "sayspell.models.modelcache",
    "sayspell.modelfile": "sayspell.models.modelfile",
    "sayspell.names": "sayspell.text.names",
    "sayspell.normalization": "sayspell.text.normalization",
    "sayspell.phones": "sayspell.text.phones",
    "sayspell.sorting": "sayspell.decoding.sorting",
    "sayspell.spoken": "sayspell.text.spoken",
    "sayspell.stress": "sayspell.text.stress",
    "sayspell.textfiles": "sayspell.io.textfiles",
}


class AliasImporter:
    """A finder and loader for `sys.meta_path`. Both paths give the same module object."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        # Inheriting from importlib.abc.Loader would slow `import sayspell`.
        return ModuleSpec(name, self) if name in ALIASES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        # An import gives whatever is in sys.modules once the loader has run.
        sys.modules[placeholder.__name__] = import_module(ALIASES[placeholder.__name__])


def install_aliases() -> None:
    """Go first, so that a file left behind by an older installation is never found instead."""
    sys.meta_path.insert(0, AliasImporter())
