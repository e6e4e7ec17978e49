//! Warnings about the files that a command reads and writes.

catalogue! {
    // Any table of numbers.
    rows_skipped(count: usize, line: usize) UnusedInput:
        "{count} row(s) that hold numbers, or should, were skipped, the first at line {line}." => "Correct them, or remove them.";
    rows_uneven(count: usize, line: usize) ImplausibleLoads:
        "{count} row(s) have more or fewer numbers than the others, the first at line {line}. Their columns may have shifted."
        => "Give every row a number for each column.";
    text_rows_skipped(count: usize, line: usize) Note:
        "{count} row(s) of text among the numbers were skipped, the first at line {line}.";
    file_cut_off(line: usize) TooShort:
        "The file seems to be cut off in the middle of line {line}." => "Write or copy it again in full.";
    headings_shifted(line: usize, heading: &str) ImplausibleLoads:
        "The headings in line {line} do not match the rows' cells at \"{heading}\", so they may have shifted."
        => "Put quotes around any heading that contains the delimiter, and remove the headings of empty columns.";
    remark_not_applied(line: usize, text: &str) UnusedInput:
        "Line {line} seems to be about signs, numbering or a factor, and is not applied: \"{text}\"."
        => "Make sure that the numbers are read as it says. Then remove the line.";
    unit_overridden(column: &str, stated: &str, used: &str) Note: "Column {column} says {stated}, but was read in {used}, as asked.";

    // Pressure traces.
    trace_peak_unusual(pressure: f64) ImplausibleLoads:
        "A peak pressure of {pressure:.4} bar is implausible."
        => "Check the unit. If the engine does not fire, give --motored, or `motored = true` in the engine file.";
    trace_peak_angle_unusual(angle: f64) ImplausibleLoads:
        "A peak {angle:.1} deg after top dead centre is implausible." => "Check --tdc.";
    trace_negative(pressure: f64, factor: f64) ImplausibleLoads [factor]:
        "The absolute pressure falls to {pressure:.2} bar." => "If it is gauge pressure, say so, as in --unit barg.";
    trace_too_flat() ImplausibleLoads:
        "The pressure never falls below a quarter of its peak." => "Check that this is the cylinder's column.";
    trace_mirrored() ImplausibleLoads:
        "The pressure is higher in compression than in expansion, as if the trace were mirrored."
        => "If its angle counts before top dead centre, give --angle-unit \"deg BTDC\".";
    trace_not_motored(pressure: f64) ImplausibleLoads:
        "The trace is marked as motored, but it does work, at a mean pressure of {pressure:.2} bar."
        => "Remove that mark, and check the unit and --tdc.";
    trace_too_coarse(spacing: f64) TooCoarse:
        "The points near the peak are {spacing:.0} deg apart, so the true peak may be higher."
        => "Give a point for every degree there.";
    trace_spike(angle: f64) ImplausibleLoads: "The peak at {angle:.1} deg is a lone spike." => "Check for a faulty sample.";
    trace_column_unused(column: &str) UnusedInput:
        "Column {column} looks like another cylinder or cycle, but is not used."
        => "Give it a unit like the others, or choose one column with --column.";
    trace_unit_in_remark(line: usize, text: &str, unit: &str) UnusedInput:
        "The pressure is read in {unit}, but line {line} seems to name another unit: \"{text}\"."
        => "Give the right unit with --unit, or with `unit` in the engine file.";
    trace_gaps_bridged(line: usize) Note: "Empty pressure cells were bridged by straight lines, the first at line {line}.";
    trace_gap_at_peak(width: f64, line: usize, factor: f64) TooCoarse [factor]:
        "Empty pressure cells near the peak were bridged over {width:.1} deg, from line {line}." => "Fill them in.";
    trace_cycles_averaged(count: usize, mean: f64, highest: f64, factor: f64) UnusedInput [factor]:
        "The mean of {count} cycle(s) is used. It peaks at {mean:.1} bar, and the highest cycle at {highest:.1} bar."
        => "Give the highest cycle alone.";
    trace_strokes_assumed(span: f64, strokes: u8) Note:
        "The {span:.0} deg of this trace do not show its cycle, so it is read as that of a {strokes}-stroke."
        => "If that is wrong, give --strokes.";
    trace_end_unused(span: f64) Note: "The last {span:.0} deg are less than a cycle, and are left out.";
    trace_start_assumed(angle: &str) MissingInput:
        "The time is taken to start at a dead centre, so that the shaft has turned {angle} when the cylinder fires."
        => "Confirm or correct that angle with --tdc, or with `tdc` in the engine file.";

    // Load histories.
    histories_differ_in_time(own: &str, common: &str) TooShort:
        "The file covers {own} s, but only {common} s are in every file, and are used."
        => "Give the files of one run, and check the unit of each one's time.";
    history_too_coarse(spacing: f64) TooCoarse:
        "The rows are up to {spacing:.1} deg of crank angle apart, and may miss the peak of the load."
        => "Write a row for every degree or two.";
    column_used_twice(column: &str, first: &str, second: &str) ImplausibleLoads:
        "Column {column} is used for both {first} and {second}." => "Give each its own column in --map, where * is the index.";
    torque_columns_unused() UnusedInput: "The journal torques are not used." => "Add --torque-input to use them.";
    columns_unused(columns: &str) UnusedInput:
        "These columns look like inputs, but are not used: {columns}."
        => "Choose other --inputs, assign them with --map, or remove them if they do not matter.";
    column_of_other_engine(column: &str, name: &str) UnusedInput:
        "Column {column} would be {name}, which this engine does not have."
        => "Check that the loads and the engine file belong to one engine.";
    force_columns_unused(lacking: &str, inputs: &str) UnusedInput:
        "The cylinder pressures are used, and not the forces beside them{lacking}."
        => "Choose with --inputs {inputs} or --inputs pressure.";
    unit_assumed(column: &str, units: &str) Note:
        "Column {column} states no unit, so it and any like it are read in {units} units."
        => "To change that, put a unit in brackets in --map.";
    unit_in_remark(column: &str, line: usize, text: &str) UnusedInput:
        "Column {column} states no unit, and is not read in the unit that line {line} names: \"{text}\"."
        => "Give the column's unit in brackets, in its heading or in --map.";
    unit_and_factor(column: &str, unit: &str, factor: f64) Note:
        "Column {column} is read in {unit}, and multiplied by {factor} as well.";
    columns_exchanged(given: usize, found: usize) Note:
        "The columns given for cylinder {given} belong to cylinder {found}."
        => "Change the wiring or --map, or check the firing order.";
    host_table_unused(inputs: &str) Note:
        "[host] is for --inputs joints. With --inputs {inputs}, the angle and the loads are in the engine's frame and in SI.";

    // Sheets of web deflections.
    sheet_counts_from_flywheel() Note:
        "Only the sheet counts from the flywheel. --gap, --hold, the limits and the results count from the free end.";
    sheet_remark_unclear(subject: &str) UnusedInput:
        "This line seems to say {subject}, but it is not understood. Another line of the sheet was followed."
        => "Check that the two agree, and remove this one.";
    sheet_readings_unused(heading: &str) UnusedInput:
        "The numbers headed \"{heading}\" are not used, and do not follow from the readings."
        => "If they are readings, head them with the crankpin's position. If not, remove them.";
    sheet_readings_unnumbered() UnusedInput:
        "These readings have no throw number, and are not used." => "Give them their number, or remove them.";
    sheet_contradicts_flag(flag: &str) ImplausibleInput:
        "{flag} is used, but the sheet itself says otherwise." => "Correct the one that is wrong.";

    // Finite-element results, and results.csv.
    mesh_not_converged(percent: f64, factor: f64) TooCoarse [factor]:
        "A finite-element factor changed by {percent:.1} % between the coarse and the fine mesh."
        => "Compare it with the formulas in `scf`.";
    cad_mesh_not_converged(residual: f64, usual: f64) TooCoarse:
        "The mesh has not converged, so the stresses may be too low. At the peak of a fillet, the elements leave a traction \
         of {residual:.0} % of the stress on the free surface. A sound mesh leaves less than {usual:.0} %."
        => "Raise shaft.refinement.";
    end_journal_has_sharp_corner(end: &str) NotAssessed:
        "The {end} journal meets the shoulder at its outer end in a sharp corner in the CAD file, so the stress there is not known."
        => "Draw that fillet.";
    split_pin_has_sharp_step(throw: usize) NotAssessed:
        "The step in the split pin of throw {throw} has a sharp corner in the CAD file, so its stress is not known."
        => "Draw its fillets.";
    cache_of_earlier_release(folder: &str) Note:
        "{folder} holds finite-element results of an earlier release, in which your own Gmsh options could change \
         the mesh. They show no sign of that."
        => "Remove them to solve again.";
    cache_replaced(file: &str, fault: &str) Note: "{file} {fault}, so its shape was solved again.";
    cache_too_coarse(file: &str, cause: &str, remedy: &str) TooCoarse:
        "{file} comes from too coarse a mesh, so its factors may be far too low. It could not be solved again: {cause}."
        => "To solve it, {remedy}.";
    factors_not_compared(reason: &str) Note: "The finite-element factors are not shown: {reason}.";
    cache_not_written(folder: &str) Note:
        "The finite-element results could not be kept in {folder}." => "Name another folder in CRANKFMU_CACHE.";
    results_thinned(every: usize) Note:
        "results.csv thins out to every {every}th step as it grows. The summary covers every step."
        => "To write all steps, give --every 1.";
}
