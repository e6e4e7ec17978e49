"""A design study over the FMU's parameters, on Dask: fillet radius against the middle bearing's offset.

crankfmu build examples/truck-six.toml -o truck.fmu --inputs speed
python examples/design_study.py truck.fmu [--scheduler tcp://host:8786]

The FMU travels to the workers as bytes, so they need FMPy but no shared disk.
"""

import argparse
import itertools
import tempfile
from pathlib import Path

from dask.distributed import Client
from fmpy import read_model_description, simulate_fmu

RADII_MM = [4.0, 5.0, 6.0]
OFFSETS_MM = [-0.05, 0.0, 0.05]


def utilisation(fmu: bytes, radius_mm: float, offset_mm: float) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "engine.fmu")
        path.write_bytes(fmu)
        description = read_model_description(path)
        names = [variable.name for variable in description.modelVariables]
        offsets = [name for name in names if name.endswith(".offset_z")]
        parameters = {name: radius_mm / 1e3 for name in names if name.endswith("_fillet_radius")}
        parameters[offsets[len(offsets) // 2]] = offset_mm / 1e3
        step = float(description.defaultExperiment.stepSize)
        result = simulate_fmu(path, start_values=parameters, output=["utilisation"], output_interval=step)
    return float(result["utilisation"][-1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("fmu", type=Path, help="built with --inputs speed")
    parser.add_argument("--scheduler", help="the address of a Dask scheduler (default: a cluster on this machine)")
    arguments = parser.parse_args()

    designs = list(itertools.product(RADII_MM, OFFSETS_MM))
    with Client(arguments.scheduler) if arguments.scheduler else Client(dashboard_address=None) as client:
        fmu = client.scatter(arguments.fmu.read_bytes())
        results = client.gather([client.submit(utilisation, fmu, *design) for design in designs])

    print("radius (mm)  offset (mm)  utilisation")
    for (radius, offset), result in zip(designs, results, strict=True):
        print(f"{radius:11.1f}  {offset:11.2f}  {result:11.4f}")


if __name__ == "__main__":
    main()
