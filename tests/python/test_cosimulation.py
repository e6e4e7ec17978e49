"""The examples that join the stress FMU to a torsional model, against the sweep."""

import re

import pytest
from support import SHARED, changes, crankfmu, engine_file, example_script, shared, slow

pytestmark = slow


def published_trace():
    computed = ["peak_pressure", "mean_pressure", "compression_ratio", "charge_pressure"]
    trace = f"{{ file = '{SHARED}/traces/opentorsion_pressure_data.csv', unit = 'MPa' }}"
    return {f"operation.{key}": "" for key in computed} | {"operation.pressure_trace": trace}


@pytest.mark.parametrize("pressure", [dict, pytest.param(published_trace, marks=shared)])
@pytest.mark.parametrize("rpm", [1800, 2170])
def test_every_pairing_reaches_the_sweeps_utilisation(build, pressure, rpm):
    flags = changes(pressure() | {"operation.speed": f"{rpm} rpm"})
    speeds = [f"--{flag}={rpm} rpm" for flag in ["from", "to", "by"]]
    expected = crankfmu("sweep", engine_file("torsion-six"), *speeds, *flags)["points"][0]["utilisation"]
    ssp, fmu = (
        build("torsion-six", *flags, name="../six.ssp"),
        build("torsion-six", "--inputs=speed", "--torque-input", *flags),
    )

    for script, *arguments in [("ssp_fmpy.py", ssp), ("ssp_libcosim.py", ssp), ("with_opentorsion.py", fmu, rpm)]:
        found = float(re.search(r"utilisation ([\d.]+)", example_script(script, *arguments))[1])
        assert found == pytest.approx(expected, rel=0.02), script


def test_the_design_study_gives_the_same_on_its_own_cluster_and_on_a_given_one(build, tmp_path):
    from dask.distributed import LocalCluster

    fmu = build("truck-six", "--inputs", "speed")
    printed = example_script("design_study.py", fmu)
    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster:
        assert example_script("design_study.py", fmu, "--scheduler", cluster.scheduler_address) == printed

    results = {(radius, offset): float(result) for radius, offset, result in map(str.split, printed.splitlines()[1:])}
    design = {"throws.pin_fillet_radius": "4 mm", "throws.journal_fillet_radius": "4 mm"}
    design["bearings.offset_z"] = ["0 mm"] * 3 + ["0.05 mm"] + ["0 mm"] * 3
    expected = crankfmu("run", engine_file("truck-six"), "-o", tmp_path, *changes(design))["utilisation"]
    assert len(results) == 9 and results["4.0", "0.05"] == pytest.approx(expected, abs=1e-4)
