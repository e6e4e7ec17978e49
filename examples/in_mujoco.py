"""Steps the FMU inside MuJoCo: the truck engine, held at 1500 rpm by a dynamometer.

python examples/in_mujoco.py --export loads.csv
crankfmu connect examples/truck-films.toml --loads loads.csv

The shaft lies along y, with z up, and is drawn with its first throw level. The last command finds
the HOST that is set below.
"""

import math
from pathlib import Path

import crankfmu
import mujoco
from multibody import INPUTS, ROD_CENTRE, RPM, Engine, command_line, report

ENGINE_FILE = Path(__file__).with_name("truck-films.toml")
HOST = {"host.spin_axis": "+y", "host.tdc_angle": "-90 deg", "host.force_on": "rod"}

# From that file.
ENGINE = Engine(
    bore=0.110,
    crank_radius=0.070,
    rod_length=0.260,
    reciprocating_mass=3.458,
    rod_rotating_mass=2.349,
    firing_degrees=(0, 240, 480, 120, 600, 360),
    pressure_trace="truck-six-pressure.csv",
)
SPEED = 1500 * RPM
DRAWN_AT = math.radians(90)  # after cylinder 1's firing top dead centre
STEP = math.radians(0.25) / SPEED
DURATION = 0.25  # s: three cycles and a little
PITCH = 0.14  # m, between cylinders


def assemble() -> tuple[mujoco.MjModel, mujoco.MjData]:
    """Each rod hangs on the crank by a hinge, and a constraint ties it to its piston."""
    rods, pistons, small_ends, velocities = [], [], [], {"crank": SPEED}
    for j, firing_angle in enumerate(ENGINE.firing_angles):
        pose = ENGINE.pose(DRAWN_AT - firing_angle, SPEED)
        velocities |= {f"big_end{j}": pose.tilt_rate - SPEED, f"slide{j}": pose.piston_velocity}
        rods.append(f"""
            <body name="rod{j}" pos="{pose.pin.imag} {j * PITCH} {pose.pin.real}" euler="0 {pose.tilt} 0">
              <joint name="big_end{j}" axis="0 1 0"/>
              <inertial pos="0 0 {ROD_CENTRE * ENGINE.rod_length}" mass="{ENGINE.rod_mass}"
                        diaginertia="{ENGINE.rod_inertia} {ENGINE.rod_inertia} 0.002"/>
            </body>""")
        pistons.append(f"""
            <body name="piston{j}" pos="0 {j * PITCH} {pose.piston}">
              <joint name="slide{j}" type="slide" axis="0 0 1"/>
              <inertial pos="0 0 0" mass="{ENGINE.piston_mass}" diaginertia="0.004 0.004 0.004"/>
            </body>""")
        small_ends.append(f'<connect body1="piston{j}" body2="rod{j}" anchor="0 0 0"/>')

    model = mujoco.MjModel.from_xml_string(f"""
        <mujoco>
          <compiler angle="radian"/>
          <option timestep="{STEP}"/>
          <default><equality solref="{4 * STEP} 1" solimp="0.9999 0.9999 0.001"/></default>
          <worldbody>
            <body name="crank">
              <joint name="crank" axis="0 1 0"/>
              <inertial pos="0 0 0" mass="150" diaginertia="12 3 12"/>
              {"".join(rods)}
            </body>
            {"".join(pistons)}
          </worldbody>
          <equality>{"".join(small_ends)}</equality>
          <actuator>
            <velocity joint="crank" kv="2000"/>
            {"".join(f'<motor joint="slide{j}" gear="-1"/>' for j in range(6))}
          </actuator>
        </mujoco>""")
    data = mujoco.MjData(model)
    for joint, velocity in velocities.items():
        data.joint(joint).qvel = velocity
    return model, data


def hold_speed() -> crankfmu.Live:
    model, data = assemble()
    crank, rods = data.joint("crank"), [model.body(f"rod{j}").id for j in range(6)]
    # The journals need the first cycle to reach their orbits.
    with crankfmu.Live(ENGINE_FILE, inputs="joints", set=HOST, parameters={"settle_cycles": 1}, record=INPUTS) as shaft:
        while data.time < DURATION:
            data.ctrl = [SPEED, *ENGINE.gas_forces(DRAWN_AT + crank.qpos[0])]
            # This and mj_Euler make up mj_step. Between them, the angle and the forces are of one instant.
            mujoco.mj_forward(model, data)

            # The glue begins.
            mujoco.mj_rnePostConstraint(model, data)
            shaft.step(STEP, crank.qpos[0], crank.qvel[0], data.cfrc_int[rods, 3:])
            # The glue ends.

            mujoco.mj_Euler(model, data)
    return shaft


if __name__ == "__main__":
    arguments = command_line(__doc__).parse_args()
    report(hold_speed(), arguments.export)
