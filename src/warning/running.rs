//! Warnings that an FMU raises about its interface, its inputs and its run.

catalogue! {
    // The interface and the saved state.
    surface_from_sections() Note:
        "The section loads lack the speed and the loads across the crank plane. Those loads follow from the torques, and \
         the webs' own centrifugal forces are left out of the mean stress.";
    oil_hole_loads_approximate() NotAssessed [1.5]:
        "Section loads are given at each pin's centre, but its oil holes lie under the rods, where it bends more."
        => "Check the holes with --inputs forces as well.";
    loss_factor_as_viscous() Note:
        "In time steps, a loss factor acts as the viscous damping that damps each mode equally. The torques may \
         differ from those of `sweep` by a few per cent.";
    blade_phase_fixed() Note:
        "In time steps, the propeller's blades act at one phase to the engine. `sweep` and `check` take the worst phase.";
    past_stop_time(time: f64, stop: f64) Note:
        "A step to {time} s goes past the stop time of {stop} s that was given to fmi2SetupExperiment.";
    state_of_other_design(differences: &str) Note:
        "The saved state comes from an FMU that differs in {differences}. Its history and its parameters replace this FMU's.";

    // The steps.
    step_too_coarse(angle: f64) TooCoarse:
        "A step of {angle:.1} deg of crank angle is too coarse for the firing peak, so utilisation and damage may be too low."
        => "Use steps of 1 deg or less, and check the unit of crank_angle.";
    step_misses_vibration(angle: f64) TooCoarse:
        "A step of {angle:.1} deg of crank angle misses the peaks of the vibration." => "Use steps of 2 deg or less.";
    angle_aliased() TooCoarse:
        "crank_angle changes by over half a turn in each step, so the cycles cannot be counted."
        => "Use steps of 1 deg or less, and check the unit of crank_angle.";
    speed_jump(from: f64, to: f64) TooCoarse:
        "The speed jumped from {from:.1} to {to:.1} rad/s in one step, and skipped any critical speed between them."
        => "Take steps in which the speed changes by less than 1 %.";
    run_too_short() TooShort:
        "The loads cover less than one working cycle after the settling cycles, so the utilisation may be too low."
        => "Give at least one whole cycle, in steps of 1 deg or less.";
    vibration_not_started() TooShort:
        "The first working cycle only starts the vibration, and no whole cycle followed it." => "Give at least two cycles.";
    near_whirling(speed: f64) OutsideRange:
        "The shaft whirls at {speed:.0} rpm, and its model is not valid above 80 % of that speed."
        => "Check the speed, the discs' masses and the bearings' stiffness.";
    stud_joint_opens(bearing: usize) OutsideRange:
        "The joint of bearing {bearing}'s cap would open. Its studs then carry more than is shown." => "Raise the preload.";

    // The loads.
    speed_not_connected() ImplausibleLoads:
        "The shaft turned a whole cycle with `speed` at zero, so no inertia or centrifugal force was added."
        => "Connect `speed`.";
    angle_and_speed_disagree(by_angle: f64, by_speed: f64, likely_cause: &str) ImplausibleLoads:
        "crank_angle advanced by {by_angle:.0} deg, but the speed and the time give {by_speed:.0} deg.{likely_cause}"
        => "Check the units and signs of all three, and that both inputs are connected.";
    loads_constant(parts: &str) ImplausibleLoads:
        "The loads of {parts} did not change in a whole cycle." => "Connect every input.";
    force_across_rod(percent: f64, cylinders: &str, likely_cause: &str) ImplausibleLoads:
        "{percent:.0} % of the force of {cylinders} lies across the rod. {likely_cause}"
        => "`crankfmu connect` finds the wiring from a cycle of the joints' forces.";
    angle_offset(cylinders: &str, angle: f64) ImplausibleLoads:
        "The force of {cylinders} fits a crank angle that differs by about {angle:+.0} deg."
        => "Check host.tdc_angle, which `crankfmu connect` finds, and that the angle and the forces belong to one instant.";
    pressure_negative(cylinders: &str, pressure: f64) ImplausibleLoads:
        "In {cylinders}, the pressure falls to {pressure:.1} bar absolute." => "Check its sign and its zero.";
    implied_pressure_negative(cylinders: &str, pressure: f64) ImplausibleLoads:
        "In {cylinders}, the pressure that the forces imply falls to {pressure:.1} bar absolute."
        => "Check that the force is the one on the pin, or that host.force_on says otherwise. Then check its unit and \
            the reciprocating mass.";
    peak_pressure_unusual(cylinders: &str, quantity: &str, pressure: f64) ImplausibleLoads:
        "In {cylinders}, {quantity} peaks at {pressure:.4} bar, which is implausible."
        => "Check the unit. To leave out a spike at the start, use settle_cycles.";
    peak_angle_unusual(cylinders: &str, quantity: &str, angle: f64) ImplausibleLoads:
        "In {cylinders}, {quantity} peaks {angle:.0} deg after the firing top dead centre."
        => "Check the zero of crank_angle, the firing order, and which input belongs to which cylinder.";
    work_negative(cylinders: &str, pressure: f64) ImplausibleLoads:
        "The work of {cylinders} is negative, at a mean pressure of {pressure:.1} bar. Motoring does not explain that."
        => "Check the signs of the loads, and the zero and direction of crank_angle.";
    torque_not_connected(journals: &str) ImplausibleLoads:
        "The torque of {journals} was zero for a whole cycle." => "Connect every torque.";
    torque_too_small(percent: f64) ImplausibleLoads:
        "The journals' torques are only {percent:.1} % of those that the rods put into a rigid shaft." => "Check their unit.";
    sections_unbalanced(throws: &str) ImplausibleLoads:
        "In {throws}, the webs' moments and forces do not balance the pin's moment."
        => "Check their units and signs, and where the sections are cut.";

    // The oil films.
    journal_contact_at_start(housing: &str) Note:
        "The journal of {housing} lies on its shell, as journals do at rest and just after it. Dry friction is not modelled. \
         The films are judged at the speeds in service.";
    film_collapses(housing: &str, speed: f64) OutsideRange:
        "The oil film of {housing} collapses at {speed:.0} rpm, and the journal touches the shell. The film's pressure \
         and friction are then unreliable."
        => "Check the viscosity, the shell and the loads. A wider shell, no groove or cooler oil would help.";
    film_overheats(housing: &str, temperature: f64) OutsideRange:
        "Too little oil flows out of the film of {housing} to keep it below {temperature:.0} °C."
        => "Check its clearance. Cooling by feed pressure is not modelled; for that, give a fixed oil.viscosity.";
    films_not_solved() TooCoarse:
        "In some steps the oil films could not be solved, and their journals were left where they were."
        => "Use steps of 1 deg or less, and check the loads.";
    first_cycle_governs() Note:
        "The journals start centred. The first working cycle, in which they reach their orbits, is worse than the second."
        => "Set settle_cycles = 1 to leave it out of utilisation_max, utilisation_overall and damage.";
    films_not_settled() TooShort:
        "The journals need one working cycle at a speed in service to reach their orbits. No whole cycle followed it, so \
         the films may be too thick."
        => "Give at least two cycles within operation.speed_range.";
    oil_still_warming() TooShort:
        "The oil is still warming from its supply temperature, so the films are too thick."
        => "Give at least four working cycles.";
    orbits_not_periodic() TooShort:
        "The journals' orbits do not repeat from cycle to cycle, as in a lightly loaded bearing that whirls."
        => "Look at the orbits in the report of `run`, and follow them for longer with --settle-cycles.";
}
