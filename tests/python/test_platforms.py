"""The binaries of scripts/build-binaries, and the FMU under Valgrind."""

import os
import re

import numpy as np
import pytest
from fmpy import extract, read_model_description
from support import ROOT, run, slow

pytestmark = slow
WINDOWS, OLD_LINUX = ROOT / "target/binaries/win64/crankfmu.dll", ROOT / "target/binaries/linux64/crankfmu.so"
ENGINE = ROOT / "tests/frozen/engine-1.toml"
KINDS = ["--inputs=speed", "--model=torsion"]


@pytest.fixture(scope="module")
def hosts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hosts")
    run("cc", ROOT / "tests/host/host.c", "-o", folder / "host", "-ldl")
    run("x86_64-w64-mingw32-gcc", ROOT / "tests/host/host.c", "-o", folder / "host.exe")
    return folder


def stepped(fmu, *host, windows=False, **options):
    """Every Real output after 2000 steps, and each one's unit."""
    description, folder = read_model_description(fmu), fmu.with_suffix("")
    extract(fmu, folder)
    outputs = [v for v in description.modelVariables if v.causality == "output" and v.type == "Real"]
    library = "binaries/win64/crankfmu.dll" if windows else "binaries/linux64/crankfmu.so"
    location = (folder / "resources").as_uri().replace("file://", "file:///Z:" if windows else "file://")
    arguments = [library, location, description.guid, 2000, 7e-5, *(v.valueReference for v in outputs)]
    return np.array(run(*host, *arguments, cwd=folder, **options).stdout.split(), float), np.array(
        [v.unit or v.name for v in outputs]
    )


@pytest.mark.parametrize("kind", KINDS)
def test_windows_and_old_linux_give_this_systems_results(build, hosts, kind):
    expected, units = stepped(build(ENGINE, kind), hosts / "host")
    scale = np.array([np.abs(expected[units == unit]).max() for unit in units])
    fmu = build(ENGINE, kind, "--binary", WINDOWS, "--binary", OLD_LINUX, name="both.fmu")
    wine = os.environ | {"WINEPREFIX": str(hosts / "wine"), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8"}
    for found, _ in [stepped(fmu, "wine", hosts / "host.exe", windows=True, env=wine), stepped(fmu, hosts / "host")]:
        assert np.all(np.abs(found - expected) <= 1e-9 * scale)
    assert (fmu.with_suffix("") / "binaries/linux64/crankfmu.so").read_bytes() == OLD_LINUX.read_bytes()


def test_the_dll_exports_all_34_functions_and_imports_system_libraries_only():
    import pefile

    dll = pefile.PE(WINDOWS)
    imports = {entry.dll.decode().lower() for entry in dll.DIRECTORY_ENTRY_IMPORT}
    system = {"kernel32.dll", "msvcrt.dll", "ntdll.dll", "userenv.dll", "ws2_32.dll"}
    assert imports and {name for name in imports if not name.startswith("api-ms-win-")} <= system
    assert sum(symbol.name.startswith(b"fmi2") for symbol in dll.DIRECTORY_ENTRY_EXPORT.symbols) == 34


def test_the_old_linux_binary_needs_nothing_newer_than_glibc_2_17():
    headers = run("objdump", "-p", OLD_LINUX).stdout
    assert max(int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", headers)) <= 17
    assert set(re.findall(r"NEEDED\s+(\S+?)\.so", headers)) <= {
        "libc",
        "libm",
        "libdl",
        "libpthread",
        "ld-linux-x86-64",
    }


@pytest.mark.parametrize("kind", KINDS)
def test_valgrind_finds_no_leak_or_bad_access(build, hosts, kind):
    valgrind = ["valgrind", "--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=all"]
    valgrind.append(f"--suppressions={ROOT}/tests/host/valgrind.supp")
    assert np.isfinite(stepped(build(ENGINE, kind), *valgrind, hosts / "host")[0]).all()
