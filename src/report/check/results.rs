//! The results of the rule's calculation.

use crate::analysis::rule::{Check, Line};
use crate::analysis::shrink_fit::FitCheck;
use crate::engine::{Factor, Place, Site};
use crate::fatigue::Notch;
use crate::report::{Table, capitalised, fixed, format, mm, mpa, ratio, rpm};
use crate::verdict::REQUIRED_Q;

/// Lists every step from load to Q, with a column for each of `lines`.
pub fn steps(check: &Check, title: &str, lines: &[&Line]) -> Table {
    let row = |what: &str, cell: &dyn Fn(&Line) -> String| -> Vec<String> {
        [what.to_owned()].into_iter().chain(lines.iter().map(|line| cell(line))).collect()
    };
    let throw = |line: &Line| &check.model.engine.throws[line.site.throw];
    let factors = |line: &Line| factors(check, line.site);
    let notch = |line: &Line| Notch::new(throw(line), line.site.place);
    let modulus = |line: &Line| match line.site.place {
        Place::JournalFront | Place::JournalRear => throw(line).journal_modulus(),
        _ => throw(line).pin_modulus(),
    };
    let at_surface = [
        row("front span (mm)", &|line| mm(throw(line).front_span)),
        row("rear span (mm)", &|line| mm(throw(line).rear_span)),
        row("load point (rpm)", &|line| rpm(line.speed)),
        row("alternating bending moment M_B (N m)", &|line| fixed(line.moment, 1)),
        row("alternating radial force F_R (N)", &|line| fixed(line.radial_force, 0)),
        row("alternating torque M_TN (N m)", &|_| fixed(check.alternating_torque, 0)),
        row("section modulus W_e (mm³)", &|line| fixed(modulus(line) * 1e9, 0)),
        row("nominal bending σ_BN (MPa)", &|line| mpa(line.nominal_bending)),
        row("nominal compression σ_QN (MPa)", &|line| mpa(line.nominal_compression)),
        row("nominal torsion τ_N (MPa)", &|line| mpa(line.nominal_torsion)),
        row("bending factor α_B, β_B or γ_B", &|line| ratio(factors(line).bending)),
        row("compression factor β_Q", &|line| factors(line).compression.map_or("–".into(), ratio)),
        row("torsion factor α_T, β_T or γ_T", &|line| ratio(factors(line).torsion)),
    ];
    let is_layered = lines.iter().any(|line| line.layers.len() > 1);
    let depth = is_layered.then(|| row("depth t of the lowest Q (mm)", &|line| mm(line.worst.depth)));
    let in_layer = [
        row("bending stress σ_a (MPa)", &|line| mpa(line.worst.sigma_a)),
        row("torsional stress τ_a (MPa)", &|line| mpa(line.worst.tau_a)),
        row("additional stress σ_add (MPa)", &|line| mpa(line.sigma_add)),
        row("equivalent stress σ_v (MPa)", &|line| mpa(line.worst.sigma_v)),
        row("radius X (mm)", &|line| mm(notch(line).radius.max(2e-3))),
        row("diameter Y (mm)", &|line| mm(notch(line).diameter)),
        row("process factor K", &|line| fixed(line.k, 2)),
        row("fatigue strength σ_DW (MPa)", &|line| mpa(line.worst.strength)),
        row("acceptability factor Q", &|line| ratio(line.q())),
    ];
    let rows: Vec<_> = at_surface.into_iter().chain(depth).chain(in_layer).collect();
    let mut flags = vec![None; rows.len() - 1];
    flags.push(shortfall(lines.iter().copied()));
    Table { title: title.into(), head: row("step", &heading), rows, flags }
}

fn shortfall<'a>(mut lines: impl Iterator<Item = &'a Line>) -> Option<&'static str> {
    lines.any(|line| line.q() < REQUIRED_Q).then_some("below 1.15")
}

fn heading(line: &Line) -> String {
    capitalised(&format::location_in(&line.location, line.worst.layer))
}

/// The stress concentration factors of one location.
struct SiteFactors {
    bending: f64,
    compression: Option<f64>,
    torsion: f64,
}

fn factors(check: &Check, site: Site) -> SiteFactors {
    let factors = &check.model.shaft.factors[site.throw];
    let [bending, torsion] = match site.place {
        Place::PinFront | Place::PinRear => [Factor::AlphaB, Factor::AlphaT],
        Place::JournalFront | Place::JournalRear => [Factor::BetaB, Factor::BetaT],
        Place::OilHole => [Factor::GammaB, Factor::GammaT],
    };
    let compression = (bending == Factor::BetaB).then(|| factors[Factor::BetaQ]);
    SiteFactors { bending: factors[bending], compression, torsion: factors[torsion] }
}

pub fn governing(check: &Check) -> Table {
    let lines: Vec<&Line> = [&check.pin_fillet, &check.journal_fillet, &check.oil_hole].into_iter().flatten().collect();
    steps(check, "From load to Q, at the worst location of each kind", &lines)
}

pub fn by_throw(check: &Check) -> Table {
    let column = |site: Site| (site.place as usize, site.seat);
    let mut columns: Vec<Site> = check.locations.iter().map(|line| Site { throw: 0, ..line.site }).collect();
    columns.sort_by_key(|&site| column(site));
    columns.dedup();
    let heading = |site: &Site| {
        let name = site.name();
        format::place(name.split_once('.').map_or(&name[..], |(_, place)| place))
    };
    let row = |throw: usize| {
        let q = |&site: &Site| {
            let line = check.locations.iter().find(|line| line.site == Site { throw, ..site });
            line.map_or("–".into(), |line| ratio(line.q()))
        };
        [(throw + 1).to_string()].into_iter().chain(columns.iter().map(q)).collect()
    };
    let throws = 0..check.model.engine.throws.len();
    let flag = |throw: usize| shortfall(check.locations.iter().filter(|line| line.site.throw == throw));
    Table {
        title: "Q at every location".into(),
        head: ["throw".into()].into_iter().chain(columns.iter().map(heading)).collect(),
        rows: throws.clone().map(row).collect(),
        flags: throws.map(flag).collect(),
    }
}

pub fn shrink_fit(check: &Check) -> Table {
    let rows = |fit: &FitCheck| {
        let [bore, oversize, gap, fillet] = fit.conditions().map(|met| if met { "yes" } else { "NO" }.to_owned());
        let widest = fit.journal_bore_max.map_or("no bore is permissible".into(), |most| format!("up to {}", mm(most)));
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
    let table =
        Table::new("Shrink fit", ["quantity", "value", "permissible", "met"], check.shrink_fit.iter().flat_map(rows));
    Table { flags: table.rows.iter().map(|row| (row[3] == "NO").then_some("not met")).collect(), ..table }
}
