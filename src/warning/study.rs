//! Warnings that belong to one kind of study.

catalogue! {
    // `run` and `sweep`.
    last_cycle_governs() Note:
        "The incomplete cycle at the end is worse than every complete one. It is in this summary, but not in the FMU's \
         `utilisation`.";
    rigid_torques_given() UnusedInput:
        "The given torques are those of a rigid shaft, and they replace the vibration of [torsion]."
        => "Leave out --torque-input and the torques' columns.";
    resonant_bending_missing(factor: f64) NotAssessed [factor]:
        "At a torsional resonance the shaft also bends, which is not modelled here. That can triple a web's moment, and \
         raise the utilisation at the resonance by 40 %."
        => "Set method.vibration = \"coupled\".";
    depends_on_film_damping(utilisation: f64, speed: f64) NotAssessed:
        "Without the films' damping, which no measurement has checked, the utilisation is {utilisation:.2} at {speed:.0} rpm."
        => "Sweep with method.bearings = \"spring\" to see every speed that is over the limit. Avoid those, or measure the nose's twist there.";
    high_stress_elsewhere(place: &str, utilisation: f64, bound: f64) TooCoarse [bound]:
        "{place}, the utilisation is {utilisation:.2}. That is outside the fillets and the oil outlets, where the mesh is \
         coarse."
        => "Look at that place in the report, and give a sharp corner there a radius.";
    no_mounted_modes(key: &str, remedy: &str) Note: "Only the free modes are given, because {key} is missing." => "For the mounted modes, {remedy}.";
    shrink_torque_too_low(given: f64, calculated: f64) ImplausibleInput:
        "shrink_fit.max_torque is {given:.0} N m. The calculated {calculated:.0} N m is higher, and is used instead."
        => "Give the peak torque including its mean, or remove the key.";
    sweep_too_narrow(swept: &str, service: &str) TooShort:
        "The sweep covers {swept}, but the engine runs at {service}." => "Widen --from and --to.";
    resonances_between_points(count: usize, step: &str, width: &str, speed: f64) Note:
        "{count} resonance(s) are narrower than the speed step of {step} rpm. The narrowest is {width} rpm wide, at \
         {speed:.0} rpm. The points may miss their peaks, but the verdict does not.";
    crankshaft_fails_with_misfire(utilisation: f64, range: &str) Note:
        "With a cylinder misfiring, the crankshaft is above its fatigue limit at {range}, with a utilisation of {utilisation:.3}."
        => "During a misfire, avoid those speeds or lower the load.";
    margin_not_barred() Note:
        "Some speeds that are not barred have a utilisation above 0.870, the most that M53 accepts."
        => "To bar them too, give --limit 0.87.";
    modes_of_stations() Note: "The damped modes are those of the stations of [torsion], and not of the coupled shaft.";
    dampers_on_simpler_shaft() Note:
        "The suggested dampers were tried on a shaft that lies on springs and vibrates only in torsion."
        => "Add one to the engine file, and sweep again.";

    // The driveline's parts.
    parts_judged_on_stations(load: &str, share: f64) NotAssessed:
        "The driveline's parts are judged on the stations of [torsion], whose resonances can lie 10 % from those of \
         the coupled shaft. Within that, {load} reaches {share:.2} times its limit."
        => "Allow that part a margin of 25 % there.";
    keyway_with_barred_range(part: &str) OutsideRange:
        "There is a keyway in {part}. M68 in general does not allow that together with a barred range."
        => "Use a flange or a shrink fit, or move the resonance.";
    barred_range_too_narrow(range: &str, part: &str) OutsideRange:
        "M68 asks to bar {range} for {part}, which is more than the file bars." => "Widen the range in torsion.barred_ranges.";
    barred_range_possible() Note:
        "A part may exceed its continuous limit at speeds that the engine only passes through."
        => "List those speeds in torsion.barred_ranges, or leave them out of operation.speed_range.";
    barred_with_misfire(ranges: &str) Note: "Barred speed range with a cylinder misfiring: {ranges}.";
    propeller_power_too_high() ImplausibleInput:
        "At the rated speed, the propellers take more power than the cylinders give. This overestimates their damping."
        => "Check `power`, `rated_speed` and the pressures.";
    mean_torque_too_high(speed: &str) MissingInput:
        "At {speed}, the cylinders give far more mean torque than the propeller takes. This hides gear hammering."
        => "Give operation.load_points along the propeller's curve.";

    // `check`.
    torsional_vibration_missing() MissingInput:
        "The rule asks for the torque of torsional vibration, which can be many times that of this rigid shaft."
        => "Add a [torsion] table, or give --alternating-torque.";
    given_torque_too_low(given: f64, calculated: f64, source: &str) ImplausibleInput [calculated / given]:
        "The given alternating torque, {given:.0} N m, is less than the {calculated:.0} N m calculated from the engine \
         file ({source})."
        => "Check the value and its unit, or correct the file's model.";
    journal_thinner_than_pin() NotAssessed:
        "The journals are thinner than the pins. M53 then asks for separate proof of the journals' oil bores."
        => "Prove their fatigue strength by finite elements or by test, and accept this doubt with that reference.";
    rule_uses_own_methods() Note: "The rule check uses M53's own factors, strength and criterion, and not those of [method].";
    rule_spans_bearings() Note: "M53 has a bearing on each side of each throw. Here its method spans the bearings that exist.";
    beyond_the_rule(effects: &str, percent: f64, factor: f64) NotAssessed [factor]:
        "With what the rule ignores ({effects}), the utilisation is {percent:.0} % higher." => "Judge that with `run` or `sweep`.";
    coupled_resonance(utilisation: f64, speed: f64, factor: f64) NotAssessed [factor]:
        "With coupled vibration, the utilisation is {utilisation:.3} at {speed:.0} rpm." => "Judge that with `sweep`.";
    fails_at_end_of_range(speed: f64, q: f64) NotAssessed:
        "With the bending at {speed:.0} rpm, an end of the speed range, Q is {q:.3}."
        => "Give a load point with the pressure at that speed.";
    torsion_coefficient_decides(q: f64) OutsideRange:
        "One reprint of the rule has −0.85 instead of our −0.857 in the torsion factors. With that, Q is {q:.3}."
        => "Give alpha_T and beta_T by your society's text.";

    // `align`.
    readings_do_not_close(throws: &str) ImplausibleInput:
        "The readings of {throws} do not close. Top plus bottom should equal the sum of the sides, and the two bottom \
         readings should be equal."
        => "Read again, with the gauge firm in its marks and the turning gear eased back.";
    deflections_unexplained(miss: &str) ImplausibleInput:
        "No bearing offsets explain these deflections. The best offsets miss them by up to {miss} mm."
        => "Check their sign, their numbering and the sides. Describe [flywheel], [pulley] and any [outboard_bearing].";
    bearing_may_be_unloaded(bearings: &str) MissingInput:
        "The shaft may hang clear of {bearings}. No deflection shows the gap, but firing presses the shaft down into it."
        => "Try a feeler gauge under each journal, and give each gap with --gap. --seated says that the others have none.";
    bearing_contact_unknown(bearings: &str) TooCoarse:
        "The readings are too coarse to show whether the shaft lies on {bearings}."
        => "Try a feeler gauge under each journal, and give each gap with --gap. --seated says that the others have none.";
    journal_held_down(bearings: &str) ImplausibleInput:
        "These deflections need the shaft to be held down or aside at {bearings}."
        => "Check the readings' sign. If it is right, give bearings.clearance, and look for a journal that touches its cap.";
    gap_under_loaded_journal(bearings: &str) ImplausibleInput:
        "There is a gap at {bearings}, but the deflections show a load there."
        => "Check the gap, the readings' sign and their numbering.";
    gap_exceeds_clearance(bearings: &str) ImplausibleInput:
        "The gap at {bearings} is more than the whole clearance." => "Check both, and look for a wiped shell.";
    offsets_uncertain(utilisation: f64) TooCoarse:
        "Within the offsets' uncertainty, the utilisation may be as high as {utilisation:.3}."
        => "Read the deflections with a finer gauge.";
    offsets_replaced() Note: "The offsets that were found replace those of the engine file.";
    side_loads_at_rest() Note: "The side loads are taken to act at rest too. That is true of a belt, and not of a gear.";

    // `staircase`.
    staircase_lead_in(stresses: &str, without: &str) OutsideRange:
        "The results at {stresses} MPa look like a lead-in, which distorts the mean and the scatter. The others {without}."
        => "Leave out the results that came before the first change between failure and run-out.";
    staircase_too_few_levels() OutsideRange:
        "The results lie on too few levels to show their scatter, which is taken as 0.53 steps."
        => "Test again with a smaller step.";
    staircase_step_too_large() OutsideRange:
        "The step is over 1.5 standard deviations, so the scatter is uncertain." => "Test again with a smaller step.";
    staircase_step_too_small() OutsideRange:
        "The step is under half a standard deviation, so the scatter is uncertain." => "Test again with a larger step.";
}
