"""Finite elements from the engine file on: the SR55 report's model 6, meshed and solved afresh."""

import math
import os

import pytest
from support import ROOT, crankfmu, slow

WEB_MODULUS, PIN_MODULUS = 0.036 * 0.0155**2 / 6, math.pi * 0.028**3 / 32


def factors(cache, **environment):
    flags = [ROOT / "tests/data/sr55-model.toml", "--set=method.concentration=finite_element"]
    return crankfmu("scf", *flags, env=os.environ | {"CRANKFMU_CACHE": cache} | environment)["throws"][0]


@slow
def test_a_fresh_solution_meets_calculix_and_the_kept_one_and_is_cached_with_its_field(tmp_path):
    import meshio

    fresh, kept = factors(tmp_path), factors(ROOT / "tests/data/sr55-solids", CRANKFMU_GMSH="none")
    principal = [fresh["alpha_B_principal"], fresh["beta_B_principal"]]
    assert [factor * PIN_MODULUS / WEB_MODULUS for factor in principal] == pytest.approx([4.47, 4.54], rel=0.04)
    for name in ["alpha_B", "alpha_T", "beta_B", "beta_T", "torsional_stiffness"]:
        assert fresh[name] == pytest.approx(kept[name], rel=0.02)
    assert factors(tmp_path, CRANKFMU_GMSH="none") == fresh

    field = meshio.read(fresh["field"])
    assert field.cells[0].type == "tetra10"
    assert field.point_data["bending_principal"].max() == pytest.approx(max(principal) / WEB_MODULUS, rel=1e-3)
