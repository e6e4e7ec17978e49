"""An instance of one of our own FMUs, through FMI 2.0's C functions."""

import _ctypes
import ctypes
import io
import platform
import shutil
import sys
import tempfile
import threading
import weakref
import zipfile
from collections.abc import Sequence
from ctypes import byref, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from ._command import Error, doubt

CO_SIMULATION = 1
WARNING = 1
Logger = ctypes.CFUNCTYPE(None, c_void_p, c_char_p, c_int, c_char_p, c_char_p)


class Callbacks(ctypes.Structure):
    _fields_ = [("logger", Logger), ("unused", c_void_p * 4)]


class Variable(NamedTuple):
    reference: int
    type: str
    causality: str


class Block:
    """A group of Real variables: an array of their values, and the arguments that get or set them in one call."""

    def __init__(self, component: c_void_p, references: Sequence[int]) -> None:
        values = (c_double * len(references))()
        self.values: NDArray[np.float64] = np.ctypeslib.as_array(values)
        self.arguments = component, (ctypes.c_uint * len(references))(*references), c_size_t(len(references)), values


class Instance:
    def __init__(self, fmu: bytes) -> None:
        folder = Path(tempfile.mkdtemp(prefix="crankfmu-")).resolve()
        self.component = c_void_p()
        self.log: list[tuple[int, str]] = []
        self._callbacks = _callbacks(self.log)
        self._busy = threading.Lock()
        try:
            description = _unpack(fmu, folder)
            self.library = ctypes.CDLL(str(folder / "binaries" / _binary()))
        except BaseException:
            shutil.rmtree(folder)
            raise
        self._free = weakref.finalize(self, _free, self.library, self.component, self._callbacks, folder)
        self.variables = {
            each.attrib["name"]: Variable(int(each.attrib["valueReference"]), each[0].tag, each.attrib["causality"])
            for each in description.iter("ScalarVariable")
        }

        self.library.fmi2Instantiate.restype = c_void_p
        guid = description.attrib["guid"].encode()
        resources = (folder / "resources").as_uri().encode()
        self.component.value = self.library.fmi2Instantiate(
            b"crank", CO_SIMULATION, guid, resources, byref(self._callbacks), 0, 0
        )
        self.report(int(not self.component))

    def call(self, function: str, *arguments: Any) -> None:
        self._claim()
        try:
            self.report(getattr(self.library, "fmi2" + function)(self.component, *arguments))
        finally:
            self._busy.release()

    def step(self, inputs: Block, time: float, size: float, outputs: Block | None) -> int:
        """Sets the inputs, takes a step and reads the outputs. Returns the status, for `report`."""
        self._claim()
        try:
            status: int = self.library.fmi2SetReal(*inputs.arguments)
            status = status or self.library.fmi2DoStep(self.component, c_double(time), c_double(size), 1)
            return status or (self.library.fmi2GetReal(*outputs.arguments) if outputs else 0)
        finally:
            self._busy.release()

    def free(self) -> None:
        """Frees the instance and keeps the lock, so that no call reaches the unloaded library."""
        self._claim()
        self._free()

    def _claim(self) -> None:
        if not self._busy.acquire(False):
            raise Error("another thread is using this Live, or has closed it: make one for each thread")

    def report(self, status: int) -> None:
        """Issues the FMU's logged warnings, and raises its error if the status is not OK."""
        lines = self.log.copy()
        self.log.clear()
        for level, text in lines:
            if level == WARNING:
                doubt(text)
        if status:
            raise Error("; ".join(text for level, text in lines if level != WARNING) or "the FMU refused the call")

    def block(self, names: Sequence[str]) -> Block:
        return Block(self.component, [self.variables[name].reference for name in names])

    def get(self, name: str) -> Any:
        reference, kind, _ = self.variables[name]
        value: Any = {"Real": c_double, "Integer": c_int, "String": c_char_p}[kind]()
        self.call("Get" + kind, byref(ctypes.c_uint(reference)), c_size_t(1), byref(value))
        return value.value.decode() if kind == "String" else value.value

    def set(self, name: str, number: float) -> None:
        reference, kind, _ = self.variables[name]
        value = c_int(number) if kind == "Integer" else c_double(number)  # type: ignore[arg-type]
        self.call("Set" + kind, byref(ctypes.c_uint(reference)), c_size_t(1), byref(value))

    def serialise(self) -> bytes:
        state = c_void_p()
        size = c_size_t()
        self.call("GetFMUstate", byref(state))
        self.call("SerializedFMUstateSize", state, byref(size))
        buffer = ctypes.create_string_buffer(size.value)
        self.call("SerializeFMUstate", state, buffer, size)
        self.call("FreeFMUstate", byref(state))
        return buffer.raw

    def deserialise(self, saved: bytes) -> None:
        state = c_void_p()
        self.call("DeSerializeFMUstate", bytes(saved), c_size_t(len(saved)), byref(state))
        self.call("SetFMUstate", state)
        self.call("FreeFMUstate", byref(state))


def _callbacks(log: list[tuple[int, str]]) -> Callbacks:
    def keep(_environment: int, _instance: bytes, level: int, _category: bytes, text: bytes) -> None:
        log.append((level, text.decode().replace("%%", "%").replace("##", "#")))

    return Callbacks(Logger(keep))


def _binary() -> str:
    systems = {"win32": ("win64", "windows", "dll"), "darwin": ("darwin64", "darwin", "dylib")}
    folder, system, extension = systems.get(sys.platform, ("linux64", "linux", "so"))
    is_arm = platform.machine().lower() in ("arm64", "aarch64") and "AMD64" not in sys.version
    return f"{'aarch64-' + system if is_arm else folder}/crankfmu.{extension}"


def _unpack(fmu: bytes, folder: Path) -> ElementTree.Element:
    try:
        with zipfile.ZipFile(io.BytesIO(fmu)) as archive:
            for name in ["resources/model.bin", "binaries/" + _binary()]:
                archive.extract(name, folder)
            return ElementTree.fromstring(archive.read("modelDescription.xml"))
    except (zipfile.BadZipFile, KeyError) as error:
        raise Error(f"this is not a crankfmu FMU for this system ({error}): build it again here") from None


def _free(library: ctypes.CDLL, component: c_void_p, _callbacks: Callbacks, folder: Path) -> None:
    if component:
        library.fmi2FreeInstance(component)
    # Windows cannot delete a library that is loaded.
    getattr(_ctypes, "FreeLibrary" if sys.platform == "win32" else "dlclose")(library._handle)
    shutil.rmtree(folder, ignore_errors=True)
