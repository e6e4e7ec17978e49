//! Warnings about the engine file. [`checks`](crate::checks) raises them for every command and FMU.

catalogue! {
    // The layout and the dimensions.
    split_pin(throws: &str, angle: f64) NotAssessed:
        "The pin of throw {throws} is split by {angle:.1} deg. No method here covers the step between its two parts, \
         and the fillets have the factors of a plain pin."
        => "Assess the step by finite elements or by test, from the section loads.";
    flat_vee() ImplausibleInput:
        "Opposite cylinders share a pin, as in a flat vee. In a boxer, each cylinder has its own throw."
        => "Describe a boxer by engine.cylinders, with a `throw`, an `axis` and a `firing_angle` for each.";
    rod_spacing_missing() MissingInput:
        "All rods on a pin act at its centre. This underestimates the webs' stress if the rods lie side by side."
        => "Give engine.rod_spacing, or each cylinder's `position`. Use 0 mm for forked or master rods.";
    span_too_short(throw: usize, key: &str, room: f64) ImplausibleInput:
        "At throw {throw}, {key} leaves {room:.1} mm from the web to the bearing's centre. That is too little for a \
         bearing, and a short span lowers every bending moment."
        => "Measure each span from the bearing's centre to the pin's centre.";
    piston_too_light(mass: f64, bore: f64) ImplausibleInput:
        "A reciprocating mass of {mass:.3} kg is too light for a bore of {bore:.0} mm, so the inertia forces are too low."
        => "Check engine.reciprocating_mass and its unit.";
    stroke_ratio_unusual(ratio: f64) ImplausibleInput:
        "The stroke is {ratio:.3} times the bore, which no engine has." => "Check engine.bore, engine.stroke and their units.";
    crosshead_missing() MissingInput:
        "A two-stroke with so long a stroke has a crosshead, for which M53 adds 30 MPa instead of 10 MPa."
        => "Set engine.crosshead = true.";
    shrink_seat_too_long(seat: f64, web: f64) ImplausibleInput:
        "The shrink seat of {seat:.0} mm is longer than the web's thickness of {web:.0} mm. This overestimates its grip."
        => "Check shrink_fit.length and throws.web_thickness.";
    shrink_web_too_wide() Note:
        "shrink_fit.web_outer_diameter is more than the web's width."
        => "Give the diameter of the largest circle about the journal's axis that lies within the web.";
    semi_built_journals() Note:
        "M53's formulas for the journal fillet do not apply to a semi-built shaft." => "Judge its journals by the shrink fit.";
    speed_outside_range() ImplausibleInput:
        "operation.speed lies outside operation.speed_range, so it does not count as a speed in service."
        => "Correct one of them.";
    speed_range_assumed(range: &str) Note:
        "The speeds in service are taken as {range}, and resonances outside them are not judged."
        => "Give operation.speed_range.";
    beyond_load_points(known: &str, used: &str) OutsideRange:
        "The load points cover only {known}. The pressure of the nearest one is used at {used}."
        => "Add load points, or narrow the range of speed.";

    // The stress concentration factors.
    ratio_outside_range(symbol: &str, meaning: &str, value: f64, source: &str, range: &str) OutsideRange:
        "{symbol} ({meaning}) is {value:.4}, outside {source}'s range of {range}."
        => "Set concentration = \"finite_element\", or give measured factors.";
    overlap_limited(ratio: f64) Note:
        "s (overlap / D) is {ratio:.3}. M53 takes it as -0.5 in the other factors, and so it is in beta_Q too.";
    hole_torsion_factor() OutsideRange [1.43]:
        "Ōno gives no torsion factor. gamma_T is M53's for the circle around the oil hole, and may be 30 % too low."
        => "Set concentration = \"finite_element\" to solve the real shape.";
    oil_hole_missing(key: &str) UnusedInput:
        "{key} refers to an oil hole, but none is described, so none is assessed."
        => "Give oil_hole_diameter and oil_hole_angle.";
    factor_below_one(name: &str, value: f64) ImplausibleInput:
        "Your {name} of {value} is below 1, as if the notch lowered the stress."
        => "Check that it refers to M53's nominal stress, which `scf` shows.";
    factor_below_formula(name: &str, value: f64, formula: f64) ImplausibleInput [formula / value]:
        "Your {name} of {value} is far below M53's {formula:.2}."
        => "Check that it refers to M53's nominal stress, which `scf` shows.";

    // The material and its surface.
    key_unused(key: &str, reason: &str) Note: "{key} is not used with {reason}.";
    lower_strength_unused(key: &str, chosen: &str, percent: f64, method: &str) UnusedInput:
        "material.{key} is not used with strength = \"{chosen}\", but it would lower the fatigue strength by {percent:.0} %."
        => "Set method.strength = \"{method}\", or remove the key.";
    torsion_limit_unused(criterion: &str, implied: f64) UnusedInput:
        "material.torsion_fatigue_limit is not used with criterion = \"{criterion}\", which implies {implied:.0} MPa."
        => "Set method.criterion = \"gough\".";
    mean_stress_unused() UnusedInput:
        "method.mean_stress is not used with criterion = \"m53\", so no mean stress lowers the strength."
        => "Choose another criterion, or remove the key.";
    material_too_strong(key: &str, finding: &str) ImplausibleInput:
        "material.{key} is {finding}."
        => "Check the value and its unit, and that it belongs to the core and not to a treated surface.";
    strength_is_for_steel(places: &str) OutsideRange:
        "The modulus or the density is that of cast iron, but the strength of {places} comes from a formula for steel."
        => "Give tested strengths with method.strength = \"tested\". With rolled fillets, prove the other places by test.";
    surface_too_strong(key: &str, finding: &str) ImplausibleInput:
        "{key} is {finding}." => "Check the value, its unit and the treatment.";
    layer_end_missing() MissingInput [1.25]:
        "A fillet that is not hardened is taken to be far from the hardened layer. Beside the layer's end it is up to \
         20 % weaker."
        => "Give surface.end_distance and surface.depth_max.";
    oil_hole_not_hardened() MissingInput [1.25]:
        "The oil hole is taken to be in unhardened steel. Where it passes through a hardened layer it is up to 20 % weaker."
        => "If the pin's running surface is hardened, add \"oil_hole\" to surface.places.";
    core_too_weak() OutsideRange:
        "M53's deduction of 20 % for the tension under a hardened layer is for alloy steel, and is too small for this core."
        => "Test hardened throws, and give their strengths instead of [surface].";

    // The bearings and their oil.
    beam_by_default() Note:
        "The file names no structure, so the shaft is a straight beam. Against two solid models, its fillet stresses were \
         15 to 127 % too high, and its bearing forces up to 33 % too low."
        => "Set method.structure = \"finite_element\" for the real throws, or \"continuous_beam\" to keep the beam.";
    bearings_too_stiff() MissingInput [2.0]:
        "The bearings are rigid, or stiffer than the shaft, which underestimates the stress. On real bearings the \
         utilisation can be up to twice as high."
        => "Give bearings.stiffness and check its unit, or set structure = \"single_throw\" as the rule check does.";
    bearing_clearance_missing() OutsideRange [1.283]:
        "Without clearance in the bearings, neighbouring throws relieve each other too much. This model was 11 to \
         22 % low on one measured engine."
        => "Use oil films: give the bearings' width and clearance and [oil], and do not set method.bearings = \"spring\".";
    bearing_offsets_unused() UnusedInput:
        "Bearing offsets and rotational stiffness have no effect with structure = \"single_throw\"."
        => "Choose \"continuous_beam\", or remove them.";
    outboard_loads_unused() UnusedInput:
        "With structure = \"single_throw\", the loads between the last main bearing and the outboard bearing do not \
         bend the last throw."
        => "Choose \"continuous_beam\".";
    oil_missing() UnusedInput:
        "The bearings' widths and clearances have no effect without oil." => "Add [oil], or set method.bearings = \"spring\".";
    clearance_unusual(housing: &str, percent: f64) ImplausibleInput:
        "The clearance of {housing} is {percent:.3} % of its diameter. About 0.1 % is usual."
        => "Check its unit, and that it is measured on the diameter.";
    oil_too_thick() ImplausibleInput:
        "oil.viscosity is that of cool oil, and overestimates the film thickness of a warm engine."
        => "Give the viscosity at the films' temperature, or give a grade.";
    oil_too_cool() ImplausibleInput:
        "The oil is supplied cooler than in any warm engine. This overestimates the film thickness."
        => "Check oil.supply_temperature.";
    viscosity_index_too_high() ImplausibleInput:
        "No engine oil loses so little viscosity from 40 to 100 °C." => "Check both viscosities against the data sheet.";

    // The mass-elastic system of `[torsion]`.
    damping_too_high(source: &str, ratio: f64) ImplausibleInput:
        "The crankshaft's own damping ratio in [{source}] is {ratio:.3}. The usual range is 0.01 to 0.04."
        => "Check `damping_ratio` and the throws' damping, and give a damper its own station in [torsion].";
    loss_factor_too_high(station: &str, value: f64) ImplausibleInput:
        "`{station}` has a loss factor of {value}, which is more than rubber has."
        => "If that is the maker's relative damping ψ, divide it by 2π.";
    propeller_damping_too_high(factor: f64) ImplausibleInput:
        "A propeller's damping factor is {factor}. The usual range is 25 to 35." => "Check it.";
    propeller_damped_twice(station: &str) ImplausibleInput:
        "`{station}` is damped twice, by its absolute_damping and by its propeller's factor." => "Give only one of them.";
    shaft_loss_too_high(station: &str, value: f64) ImplausibleInput:
        "The steel shaft at `{station}` has a loss factor of {value}. Steel has about 0.01."
        => "Give a coupling its own station.";
    shaft_too_long(station: &str, length: f64) ImplausibleInput:
        "By its diameter and stiffness, the shaft at `{station}` is {length:.0} m long."
        => "Check both, and give a coupling its own station.";
    coupling_unloaded(station: &str) ImplausibleInput:
        "The coupling at `{station}` carries no mean torque."
        => "Give the station that it drives a `load_share`, or leave out its `nominal_torque`.";
    flywheel_missing() MissingInput:
        "The torsional system has no flywheel, so its resonances are too high and its rear journal's torque is too low."
        => "Add the flywheel, and all that it drives, as stations.";
    throw_inertia_unusual(throw: usize, given: f64, least: f64) ImplausibleInput:
        "Throw {throw} has an inertia of {given:.3e} kg m². Its pin, rods and pistons alone have {least:.3e} kg m²."
        => "Check the value and its unit.";
    link_too_soft(station: &str, given: f64) ImplausibleInput:
        "The stiffness behind `{station}` is {given:.3e} N m/rad, which is too low for this engine. It isolates the parts \
         behind it from the vibration."
        => "Check the value and its unit.";
    station_too_heavy(station: &str, ratio: f64) ImplausibleInput:
        "`{station}` has {ratio:.0} times the inertia of a throw, so it hardly vibrates." => "Check the value and its unit.";
    inertia_without_counterweights() Note:
        "A throw's inertia comes from its dimensions, and [throws] describes no counterweights. Any that it has would \
         lower every critical speed."
        => "Give the webs' unbalance or the counterweights' mass, or else the station's `inertia`.";
    throw_stiffness_unusual(station: &str, given: f64, estimate: f64) ImplausibleInput:
        "The stiffness behind `{station}` is {given:.3e} N m/rad. The throws' dimensions suggest {estimate:.1e} N m/rad."
        => "Check the value and its unit.";
    station_between_throws(ahead: usize, behind: usize) Note:
        "A station lies between throws {ahead} and {behind}. The torque of journal {behind} is that of the spring behind it.";
    torsion_switched_off() Note:
        "With vibration = \"none\", the FMU and `run` do not use [torsion], though a resonance can govern. `sweep` and \
         `check` use it.";

    // Coupled vibration.
    vibration_table_unused() UnusedInput:
        "[vibration] is not used." => "Set method.vibration = \"coupled\", or name another method to confirm this.";
    too_few_modes(given: usize, usual: usize) TooCoarse:
        "Only {given} modes are dynamic, instead of the usual {usual}. The others cannot resonate." => "Remove vibration.modes.";
    disc_inertia_too_low(disc: &str) ImplausibleInput:
        "{disc}.inertia is less than a disc of that mass can have." => "Check the value and its unit.";
    sound_speed_unusual(speed: f64) ImplausibleInput:
        "The speed of sound in this material is {speed:.0} m/s. In steel it is about 5100 m/s."
        => "Check material.density and material.youngs_modulus, which set every natural frequency.";
    pin_mass_differs() Note:
        "throws.pin_mass sets the pin's centrifugal force, but the pin vibrates with the mass of its shape.";
    counterweight_radius_missing() MissingInput:
        "The webs' unbalance implies counterweights. They were placed at the crank radius, but their inertia moves \
         every critical speed."
        => "Give throws.counterweight_radius.";
    rotor_is_point_mass() Note:
        "The outboard rotor vibrates as a point mass. Its inertia counts only as a station of [torsion].";
    axial_excitation_missing() NotAssessed:
        "The calculated axial vibration replaces M53's allowance, but lacks the shaft line's mass and the propeller's \
         alternating thrust."
        => "Remove vibration.axial_allowance, or calculate those effects separately.";
    films_add_damping() Note:
        "The oil films add to vibration.damping_ratio, by an amount that no measurement has checked."
        => "Near a critical speed, compare with method.bearings = \"spring\".";
    damping_ratios_differ(coupled: f64, torsional: f64) Note:
        "The coupled shaft's modes have vibration.damping_ratio, {coupled}, instead of torsion.damping_ratio, {torsional}.";
    disc_station_missing(disc: &str, stations: &str) Note:
        "No station stands for [{disc}], so {stations} is attached to that disc as a further inertia."
        => "If they are one part, name the station \"{disc}\".";
    stations_differ_from_solid(differences: &str) UnusedInput:
        "The solid shaft replaces the crankshaft of [torsion], which differs from it in {differences}."
        => "Correct the stations, or the webs' outline, counterweights and discs, until the two agree.";
}
