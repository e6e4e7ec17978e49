"""Leaving out an optional key gives the same results as typing its documented default, in every command.

The keys and their fixed defaults come from the schema, so a new key is tested as soon as it is declared.
"""

import copy
import math
import re

import pytest
import tomllib
from crankfmu import _toml
from support import crankfmu, engine_file

# Defaults that depend on other keys, as `docs/engine-file.md` describes them. Each is given the table and the engine.
DERIVED = {
    "name": lambda table, engine: "engine",
    "throws.pin_mass": lambda t, _: f"{7850 * math.pi / 4 * mm(t['pin_diameter']) ** 2 * mm(t['pin_length']) / 1e9} kg",
    "throws.web_overhang": lambda throws, _: f"{mm(throws['pin_diameter']) / 7} mm",
    "throws.front_web_unbalance": lambda _, engine: None if is_coupled(engine) else "0 kg m",
    "throws.rear_web_unbalance": lambda _, engine: None if is_coupled(engine) else "0 kg m",
    "surface.places": lambda *_: ["pin_fillet", "journal_fillet"],
    "method.structure": lambda _, engine: "finite_element" if is_coupled(engine) else "continuous_beam",
    "method.bearings": lambda _, engine: "oil_film" if "oil" in engine else "spring",
    "method.vibration": lambda _, engine: "torsional" if "torsion" in engine else "none",
    "operation.speed_range": lambda operation, _: usual_range(operation),
    "torsion.rated_speed": lambda _, engine: engine["operation"]["speed"],
    "torsion.stations.speed_ratio": lambda *_: 1,
    "torsion.stations.loss_factor": lambda *_: 0,
    "torsion.stations.load_share": lambda station, engine: 1 if station is engine["torsion"]["stations"][-1] else None,
    "vibration.modes": lambda *_: 3 * 6 + 10,
    "pulley.tilt_inertia": lambda disc, _: half(disc.get("inertia")),
    "flywheel.tilt_inertia": lambda disc, _: half(disc.get("inertia")),
}
# Without these keys a feature is off, another key is needed, or the value is read from a file or calculated.
NO_VALUE_TO_TYPE = re.compile(
    r"asked for|needed|give |see |not judged|none|no |by |from |what a|mass ×|all fire|in-line|far away|deeper than"
    r"|one pressure|each change|the next station|a viscous link|the largest calculated|a partial|the trace|the one with"
)
EXTRA_TABLES = """
[surface]
treatment = "nitrided"
depth = "0.4 mm"
hardness_hv = 650
[studs]
count = 2
diameter = "16 mm"
preload_stress = "600 MPa"
load_factor = 0.2
tensile_strength = "1 GPa"
fatigue_limit = "55 MPa"
[outboard_bearing]
distance = "400 mm"
shaft_diameter = "90 mm"
[host]
"""


def mm(text):
    return float(text.removesuffix("mm"))


def rpm(text):
    return float(text.removesuffix("rpm"))


def half(inertia):
    return inertia and f"{float(inertia.split()[0]) / 2} kg m2"


def is_coupled(engine):
    return engine.get("method", {}).get("vibration") == "coupled"


def usual_range(operation):
    speeds = [rpm(point["speed"]) for point in operation.get("load_points", [])] or [0.4 * rpm(operation["speed"])]
    return [f"{end([*speeds, rpm(operation['speed'])])} rpm" for end in (min, max)]


def tables_of(schema, prefix=""):
    """Each table's name with its keys' schemas."""
    yield prefix, schema["properties"]
    for name, key in schema["properties"].items():
        inner = key.get("items", key)
        if "properties" in inner:
            yield from tables_of(inner, f"{prefix}{name}.")


def type_defaults(table, schema, engine, prefix=""):
    for name, key in schema["properties"].items():
        inner = key.get("items", key)
        if "properties" in inner:
            own = table.setdefault(name, {}) if name == "method" else table.get(name, [])
            for item in own if isinstance(own, list) else [own]:
                type_defaults(item, inner, engine, f"{prefix}{name}.")
        elif name not in table and is_in_use(name, table):
            derive = DERIVED.get(prefix + name, lambda *_, key=key: key.get("default"))
            table[name] = derive(table, engine)


def is_in_use(name, table):
    """Whether the table has what this key describes."""
    needs = {"rod_spacing": "bank_angle", "groove_width": "width", "oil_hole_shape": "oil_hole_diameter"}
    if name == "density" and "grade" in table:
        return False
    return name not in needs or table.get(needs[name]) is not None


def results(folder, engine):
    folder.mkdir()
    (folder / "engine.toml").write_text(_toml.document(engine))
    speeds = [rpm(engine["operation"]["speed"]) * share for share in (0.9, 1)]
    commands = [
        ["run", "-o", folder / "out"],
        ["sweep", f"--from={speeds[0]} rpm", f"--to={speeds[1]} rpm", "--by=1e3 rpm"],
        ["check"],
        ["scf"],
    ]
    found = [crankfmu(name, folder / "engine.toml", *flags, status=None) for name, *flags in commands]
    for summary in found:
        summary["warnings"] = [line for line in summary["warnings"] if not line.startswith("speed_range_assumed")]
    return found


def assert_same(omitted, typed, place=""):
    if isinstance(omitted, dict):
        assert omitted.keys() == typed.keys(), place
        for key in omitted:
            assert_same(omitted[key], typed[key], f"{place}.{key}")
    elif isinstance(omitted, list):
        for index, (one, other) in enumerate(zip(omitted, typed, strict=True)):
            assert_same(one, other, f"{place}[{index}]")
    elif isinstance(omitted, float):
        assert typed == pytest.approx(omitted, rel=1e-6, abs=1e-6), place
    else:
        assert typed == omitted, place


@pytest.mark.parametrize(
    "name", ["truck-six", "truck-films-beam", "truck-vibrating", "generating-set-beam", "ship", "marine-seven"]
)
def test_typing_every_default_changes_nothing(tmp_path, truck_solids, name):
    text = engine_file(name).read_text() + (EXTRA_TABLES if name == "truck-six" else "")
    omitted = tomllib.loads(
        text.replace('pressure_trace = "', f'pressure_trace = "{engine_file(name).parent.as_posix()}/')
    )
    omitted.pop("name")
    omitted["operation"].pop("speed_range", None)
    typed = copy.deepcopy(omitted)
    type_defaults(typed, crankfmu("schema"), typed)
    assert len(_toml.document(typed).splitlines()) > len(_toml.document(omitted).splitlines()) + 20
    assert_same(results(tmp_path / "omitted", omitted), results(tmp_path / "typed", typed))


def test_every_optional_key_has_a_default_to_type_or_none_at_all():
    for prefix, keys in tables_of(crankfmu("schema")):
        for name, key in keys.items():
            without = re.search(r"\(without it: (.*)\)$", key.get("description", ""))
            assert not without or prefix + name in DERIVED or NO_VALUE_TO_TYPE.match(without[1]), prefix + name
