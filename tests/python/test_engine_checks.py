"""The checks of an engine file reach every command, the FMU and the Python API."""

import crankfmu as package
import pytest
from fmpy import simulate_fmu
from support import codes, crankfmu, doubts, engine_file

TRUCK = engine_file("truck-six")
SHEET = "Readings in 1/100 mm\nOpening is positive\ncyl,B1,port,top,starboard,B2\n" + "".join(
    f"{throw},0,0,0,0,0\n" for throw in range(1, 7)
)
THROWS = ", ".join(f"{{ throw = {n}, inertia = '0.056 kg m2', stiffness = '1.7 MN m/rad' }}" for n in range(1, 7))
STATIONS = f"torsion.stations=[{THROWS}, {{ name = 'flywheel', inertia = '1.6 kg m2' }}]"
CYCLE = "peak_pressure = '90 bar', mean_pressure = '9 bar', compression_ratio = 16, charge_pressure = '1.2 bar'"
POINTS = f"operation.load_points=[{{ speed = '600 rpm', {CYCLE} }}, {{ speed = '900 rpm', {CYCLE} }}]"

# One mistake for each group of checks, and one in a file that the engine file names.
MISTAKES = {
    "factor_below_one": ["throws.alpha_B=0.5"],
    "piston_too_light": ["engine.reciprocating_mass=3.458 g"],
    "lower_strength_unused": ["material.bending_fatigue_limit=150 MPa"],
    "surface_too_strong": ["surface.treatment=nitrided", "surface.depth=2 mm", "surface.hardness_hv=650"],
    "clearance_unusual": ["bearings.width=35 mm", "bearings.clearance=20 um", "oil.viscosity=8 mPa s"],
    "damping_too_high": [STATIONS, "torsion.damping_ratio=0.2"],
    "vibration_table_unused": ["vibration.damping_ratio=0.02"],
    "speed_outside_range": ["operation.speed_range=['800 rpm', '1200 rpm']"],
    "beyond_load_points": ["operation.pressure_trace=", POINTS, "operation.speed_range=['600 rpm', '1500 rpm']"],
    "trace_peak_unusual": ["operation.pressure_trace={ file = 'truck-six-pressure.csv', unit = 'psi' }"],
}


@pytest.mark.parametrize("code", MISTAKES)
def test_a_doubt_about_the_engine_appears_everywhere(tmp_path, truck_solids, capfd, code):
    engine = [TRUCK, *(f"--set={change}" for change in MISTAKES[code])]
    (tmp_path / "sheet.csv").write_text(SHEET)
    for command in [
        ["run", "-o", tmp_path / "out"],
        ["sweep", "--from=1500 rpm", "--to=1500 rpm", "--by=1 rpm"],
        ["check", "--alternating-torque=2 kN m"],
        ["align", tmp_path / "sheet.csv", "--seated"],
    ]:
        summary = crankfmu(command[0], *engine, *command[1:], status=None)
        assert doubts(summary).count(code) == 1 and summary["verdict"] != "holds", command[0]

    fmu = tmp_path / "shaft.fmu"
    assert code in codes(crankfmu("build", *engine, "-o", fmu, "--inputs=speed"))
    simulate_fmu(fmu, stop_time=1e-3)
    assert f"] {code}: " in capfd.readouterr().out


def test_the_python_api_has_the_commands_warnings():
    checked = package.check(TRUCK, set={"engine.reciprocating_mass": "3.458 g"})
    assert "piston_too_light" in doubts(checked)
