"""Runs the connected torsion and stress FMUs under FMPy's master.

crankfmu build examples/torsion-six.toml -o six.ssp --set "operation.speed=2170 rpm"
python examples/ssp_fmpy.py six.ssp
"""

import sys

from fmpy.ssp.simulation import simulate_ssp

result = simulate_ssp(sys.argv[1], stop_time=0.25, step_size=4e-5)
print(f"utilisation {result['stress.utilisation'][-1]:.4f}, damage {result['stress.damage'][-1]:.3g}")
