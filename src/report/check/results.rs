//! What came out of the rule's calculation.

use crate::Choice;
use crate::analysis::rule::{Check, Line};
use crate::analysis::shrink_fit::FitCheck;
use crate::engine::{Factor, Place, Site};
use crate::fatigue::Zone;
use crate::report::{Table, fixed, mm, mpa, ratio, rpm};

/// Every step from load to Q, with a column for each of `lines`.
pub fn steps(check: &Check, title: &str, lines: &[&Line]) -> Table {
    let row = |what: &str, cell: &dyn Fn(&Line) -> String| -> Vec<String> {
        [what.to_owned()].into_iter().chain(lines.iter().map(|line| cell(line))).collect()
    };
    let throw = |line: &Line| &check.model.engine.throws[line.site.throw];
    let factors = |line: &Line| factors(check, line.site);
    let at_surface = [
        row("front span (mm)", &|line| mm(throw(line).front_span)),
        row("rear span (mm)", &|line| mm(throw(line).rear_span)),
        row("load point (rpm)", &|line| rpm(line.speed)),
        row("alternating moment (N m)", &|line| fixed(line.moment, 1)),
        row("alternating radial force (N)", &|line| fixed(line.radial_force, 0)),
        row("nominal bending σ_BN (MPa)", &|line| mpa(line.nominal_bending)),
        row("nominal compression σ_QN (MPa)", &|line| mpa(line.nominal_compression)),
        row("nominal torsion τ_N (MPa)", &|line| mpa(line.nominal_torsion)),
        row("bending factor α_B, β_B or γ_B", &|line| ratio(factors(line).0)),
        row("compression factor β_Q", &|line| factors(line).1.map_or("–".into(), ratio)),
        row("torsion factor α_T, β_T or γ_T", &|line| ratio(factors(line).2)),
    ];
    let is_layered = lines.iter().any(|line| line.layers.len() > 1);
    let depth = is_layered.then(|| row("depth t of the lowest Q (mm)", &|line| mm(line.worst.depth)));
    let in_layer = [
        row("bending stress σ_a (MPa)", &|line| mpa(line.worst.sigma_a)),
        row("torsional stress τ_a (MPa)", &|line| mpa(line.worst.tau_a)),
        row("added stress σ_add (MPa)", &|line| mpa(line.sigma_add)),
        row("equivalent stress σ_v (MPa)", &|line| mpa(line.worst.sigma_v)),
        row("K", &|line| fixed(line.k, 2)),
        row("fatigue strength σ_DW (MPa)", &|line| mpa(line.worst.strength)),
        row("Q = σ_DW / σ_v", &|line| ratio(line.q())),
    ];
    let rows = at_surface.into_iter().chain(depth).chain(in_layer).collect();
    Table { title: title.into(), head: row("step", &heading), rows }
}

fn heading(line: &Line) -> String {
    let layer =
        if line.worst.layer == Zone::Surface { String::new() } else { format!(", {}", line.worst.layer.name()) };
    format!("{}, throw {}{layer}", line.site.place.kind(), line.site.throw + 1).replace('_', " ")
}

/// For bending, the radial force and torsion.
fn factors(check: &Check, site: Site) -> (f64, Option<f64>, f64) {
    let factors = &check.model.shaft.factors[site.throw];
    match site.place {
        Place::PinFront | Place::PinRear => (factors[Factor::AlphaB], None, factors[Factor::AlphaT]),
        Place::JournalFront | Place::JournalRear => {
            (factors[Factor::BetaB], Some(factors[Factor::BetaQ]), factors[Factor::BetaT])
        }
        Place::OilHole => (factors[Factor::GammaB], None, factors[Factor::GammaT]),
    }
}

pub fn governing(check: &Check) -> Table {
    let lines: Vec<&Line> = [&check.pin_fillet, &check.journal_fillet, &check.oil_hole].into_iter().flatten().collect();
    steps(check, "5. From load to Q, at the worst location of each kind", &lines)
}

pub fn by_throw(check: &Check) -> Table {
    let column = |site: Site| (site.place as usize, site.seat);
    let mut columns: Vec<Site> = check.locations.iter().map(|line| Site { throw: 0, ..line.site }).collect();
    columns.sort_by_key(|&site| column(site));
    columns.dedup();
    let heading = |site: &Site| {
        let name = site.name();
        name.split_once('.').map_or(&name[..], |(_, place)| place).replace("_fillet", "").replace('_', " ")
    };
    let row = |throw: usize| {
        let q = |&site: &Site| {
            let line = check.locations.iter().find(|line| line.site == Site { throw, ..site });
            line.map_or("–".into(), |line| ratio(line.q()))
        };
        [(throw + 1).to_string()].into_iter().chain(columns.iter().map(q)).collect()
    };
    Table {
        title: "6. Q at every location".into(),
        head: ["throw".into()].into_iter().chain(columns.iter().map(heading)).collect(),
        rows: (0..check.model.engine.throws.len()).map(row).collect(),
    }
}

pub fn shrink_fit(check: &Check) -> Table {
    let rows = |fit: &FitCheck| {
        let [bore, oversize, gap, fillet] = fit.conditions().map(|met| if met { "yes" } else { "NO" }.to_owned());
        let widest = fit.journal_bore_max.map_or("none will do".into(), |most| format!("up to {}", mm(most)));
        let oversizes = format!("{} to {}", mm(fit.oversize_min), mm(fit.oversize_max));
        let at_least = |length: f64| format!("at least {}", mm(length));
        [
            ["largest torque M_max (N m)".into(), fixed(fit.max_torque, 0), String::new(), String::new()],
            ["journal bore (mm)".into(), mm(fit.journal_bore), widest, bore],
            ["oversize Z (mm)".into(), mm(fit.oversize), oversizes, oversize],
            ["gap from pin to seat (mm)".into(), mm(fit.gap), at_least(fit.gap_min), gap],
            ["journal fillet R_G (mm)".into(), mm(fit.fillet_radius), at_least(fit.fillet_radius_min), fillet],
        ]
    };
    Table::new("7. Shrink fit", ["quantity", "value", "allowed", "met"], check.shrink_fit.iter().flat_map(rows))
}
