"""A stand-in for a package that annotations name, but that is too slow to import at start-up."""

from importlib import import_module
from types import ModuleType


class LazyPackage:
    """Imports a package's module on first use, as when `typing.get_type_hints` reads a name."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, module: str) -> ModuleType:
        if module.startswith("_"):  # Tools such as doctest probe every object for special names.
            raise AttributeError(module)
        return import_module(f"{self._name}.{module}")
