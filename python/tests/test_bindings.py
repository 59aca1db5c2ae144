"""Holds the loader, the engine's exports, the Fortran module and the ctypes declarations to hpcmarkov.h.

Each is reduced to what the machine sees: the types of the parameters and fields, in order. The C compiler itself holds the
loader's types to the header, but would not miss a function.
"""

import ctypes
import re
import subprocess
from pathlib import Path

import pytest
from pycparser import CParser, c_ast

from hpcmarkov import _errors, _library

SOURCE = Path(__file__).parents[2] / "native/HpcMarkov.CInterface"
RELEASED_HEADERS = Path(__file__).parents[2] / "tests/HpcMarkov.Usage.Tests/Release"
SCALARS = {"int": "int32", "long": "int64", "int64_t": "int64", "double": "double", "char": "byte", "int8_t": "byte"}


def output(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=True, **options).stdout


class Declarations:
    """The functions, callbacks, structs and constants of some C text, each under its name less the prefix."""

    def __init__(self, text):
        self.functions, self.callbacks, self.structs, self.constants = {}, {}, {}, {}
        text = re.sub(r"^#include.*", "", text, flags=re.MULTILINE)
        text = "typedef long int64_t, size_t; typedef char int8_t;" + output("gcc", "-E", "-P", "-", input=text)
        for node in CParser().parse(text).ext:
            self.add((node.name or "").removeprefix("hpcmarkov_"), node.type)

    def add(self, name, node):
        if isinstance(node, c_ast.FuncDecl):
            self.functions[name] = self.signature(node)
        elif isinstance(node, c_ast.Enum):
            self.constants |= {item.name.removeprefix("HPCMARKOV_"): int(item.value.value) for item in node.values.enumerators}
        elif isinstance(node.type, c_ast.FuncDecl):
            self.callbacks[name] = self.signature(node.type)
        elif isinstance(node.type, c_ast.Struct) and node.type.decls:
            self.structs[name] = [(field.name, self.kind(field.type)) for field in node.type.decls]

    def signature(self, function):
        parameters = [parameter for parameter in function.args or [] if parameter.name]
        return [("result", self.kind(function.type))] + [(parameter.name, self.kind(parameter.type)) for parameter in parameters]

    def kind(self, node):
        if isinstance(node, c_ast.ArrayDecl):
            return f"{self.kind(node.type)}[{node.dim.value}]"
        if isinstance(node, c_ast.PtrDecl) or node.type.names[0].removeprefix("hpcmarkov_") in self.callbacks:
            return "pointer"
        return SCALARS[node.type.names[0].replace("size_t", "long")]


def kinds(fields):
    return [kind for _, kind in fields]


@pytest.fixture(scope="module")
def header():
    return Declarations((SOURCE / "hpcmarkov.h").read_text())


@pytest.mark.parametrize("path", sorted(RELEASED_HEADERS.glob("*/hpcmarkov.h")), ids=lambda path: path.parent.name)
def test_the_header_only_adds_to_a_released_one(header, path):
    released = Declarations(path.read_text())
    assert released.constants.items() <= header.constants.items()
    for name, signature in (released.functions | released.callbacks).items():
        assert kinds((header.functions | header.callbacks)[name]) == kinds(signature), name
    for name, fields in released.structs.items():
        may_grow = fields[0][0] == "size"
        assert (header.structs[name][:len(fields)] if may_grow else header.structs[name]) == fields, name


def test_the_loader_exports_the_header_and_nothing_else(header):
    symbols = output("nm", "--dynamic", "--defined-only", "--format=just-symbols", _library._dll._name).split()
    assert sorted(symbols) == sorted("hpcmarkov_" + name for name in header.functions)


def csharp_kind(declared):
    if "*" in declared or declared == "nint":
        return "pointer"
    return {"Status": "int32", "Errno": "int32", "FunctionKind": "int64"}.get(declared) or SCALARS[declared]


def test_the_engine_exports_the_header(header):
    code = "".join(path.read_text() for path in SOURCE.glob("*/*.cs"))
    exports = {
        name: [csharp_kind(result)] + [csharp_kind(parameter.split()[0]) for parameter in parameters.split(",") if parameter]
        for name, result, parameters in re.findall(r'"engine_(\w+)"\)\]\s+private static (\S+) \w+\((.*?)\)', code, re.DOTALL)
    }
    forwarded = header.functions.keys() - {"cancel_if_readable"}
    assert exports == {name: kinds(header.functions[name]) for name in forwarded}


def test_the_engine_has_the_headers_structs(header):
    for name, fields in header.structs.items():
        code = (SOURCE / f"Calls/Native{name.title().replace('_', '')}.cs").read_text()
        lengths = dict(re.findall(r"(\w+Length) = (\d+)", code))
        found = [
            (field.lower(), f"byte[{lengths[length]}]" if length else csharp_kind(declared))
            for declared, field, length in re.findall(r"^    public (?!const)([^(\n]+) (\w+)(?:\[(\w+)\])?;$", code, re.MULTILINE)
        ]
        assert found == [(field.replace("_", ""), kind) for field, kind in fields]


def test_the_fortran_module_is_the_header(header, tmp_path):
    module = Declarations(output("gfortran", "-fc-prototypes", "-fsyntax-only", SOURCE / "hpcmarkov.f90", cwd=tmp_path))
    assert module.structs == header.structs
    # gfortran prints the abstract interfaces of the callbacks as functions.
    for name, signature in (header.functions | header.callbacks).items():
        assert module.functions.pop(name) == signature
    assert not module.functions

    code = (SOURCE / "hpcmarkov.f90").read_text()
    assert {name: int(value) for name, value in re.findall(r"HPCMARKOV_(\w+) = (\d+)", code)} == header.constants
    sizes = [int(size) for size in re.findall(r":: size = (\d+)", code)]
    assert sizes == [ctypes.sizeof(ctypes_struct(name)) for name, fields in header.structs.items() if fields[0][0] == "size"]


def ctypes_struct(name):
    return getattr(_library, name.title().replace("_", ""))


def ctypes_kind(declared):
    if issubclass(declared, ctypes.Array):
        return f"{ctypes_kind(declared._type_)}[{declared._length_}]"
    return {ctypes.c_int: "int32", ctypes.c_int64: "int64", ctypes.c_double: "double", ctypes.c_char: "byte"}.get(declared, "pointer")


def test_ctypes_declares_the_header(header):
    for name, parameters in _library.PARAMETERS.items():
        assert ["int32", *map(ctypes_kind, parameters)] == kinds(header.functions[name]), name
    assert header.functions.keys() - _library.PARAMETERS.keys() == {
        "last_error", "last_errno", "multiply", "solve", "log_determinant", "build_power", "build_log", "build_markov", "apply",
        "operator_report", "operator_save", "cancel_if_readable",
    }
    for name, fields in header.structs.items():
        assert [(field, ctypes_kind(declared)) for field, declared in ctypes_struct(name)._fields_] == fields
    for name, signature in header.callbacks.items():
        prototype = getattr(_library, name.title())
        assert list(map(ctypes_kind, [prototype._restype_, *prototype._argtypes_])) == kinds(signature)
    known = vars(_library) | vars(_errors)
    assert {name: known[name] for name in header.constants if name in known}.items() <= header.constants.items()
