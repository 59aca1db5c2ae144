"""Run it once at each release. It keeps what the installed package offers and stores in released/VERSION, for test_release.py."""

import inspect
import json
import pickle
from pathlib import Path

import numpy as np
from references import noise
from test_storage import MAKERS

import hpcmarkov

RELEASED = Path(__file__).parent / "released"

# The other classes are made only by the package.
CONSTRUCTED = {"Grid", "MarkovFunction", "Toeplitz"}


def parameters(function):
    """Empty for what is no function."""
    if not (inspect.isfunction(function) or inspect.ismethod(function)):
        return []
    return [[each.name, each.kind.name, repr(each.default)] for each in inspect.signature(function).parameters.values()]


def offered():
    """Each public name and each member that the package defines, with its parameters if it is a function or a constructor."""
    found = {}
    for name in hpcmarkov.__all__:
        public = getattr(hpcmarkov, name)
        found[name] = parameters(public)
        own_classes = [base for base in getattr(public, "__mro__", []) if base.__module__.startswith("hpcmarkov")]
        for key in {key for base in own_classes for key in [*vars(base), *inspect.get_annotations(base)]}:
            if not key.startswith("_") or (key == "__init__" and name in CONSTRUCTED):
                found[f"{name}.{key}"] = parameters(getattr(public, key, None))
    return found


def record(folder):
    """A folder that exists is a promise, and is never made again."""
    folder.mkdir(parents=True)
    lines = [f"{json.dumps(name)}: {json.dumps(found)}" for name, found in sorted(offered().items())]
    (folder / "offered.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    for kind, make in MAKERS.items():
        made = make()
        x = noise(made.shape[1])
        stem = folder / kind.replace(" ", "-")
        made.save(stem.with_suffix(".saved"))
        stem.with_suffix(".pickle").write_bytes(pickle.dumps(made))
        np.savez(stem.with_suffix(".npz"), x=x, y=made @ x)


if __name__ == "__main__":
    record(RELEASED / hpcmarkov.__version__)
