"""Runs the connected torsion and stress FMUs under libcosim, at the step size that the SSP gives.

crankfmu build examples/torsion-six.toml -o six.ssp --set "operation.speed=2170 rpm"
python examples/ssp_libcosim.py six.ssp
"""

import sys

from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimObserver import CosimObserver

execution = CosimExecution.from_ssp_file(sys.argv[1])
observer = CosimObserver.create_last_value()
execution.add_observer(observer)
execution.simulate_until(0.25e9)  # ns

stress = execution.slave_index_from_instance_name("stress")
reference = {variable.name.decode(): variable.reference for variable in execution.slave_variables(stress)}
utilisation, damage = observer.last_real_values(stress, [reference["utilisation"], reference["damage"]])
print(f"utilisation {utilisation:.4f}, damage {damage:.3g}")
