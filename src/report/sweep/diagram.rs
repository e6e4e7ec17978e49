//! The mass-elastic diagram: a disc for each station, with each branch on a line of its own.

use maud::{Markup, html};

use crate::engine::Torsion;
use crate::input::number::significant;
use crate::torsion::System;

/// The distances between stations and between lines, in pixels.
const STATION_PITCH: f64 = 64.0;
const LINE_PITCH: f64 = 132.0;
const SMALLEST_RADIUS: f64 = 9.0;
const LARGEST_RADIUS: f64 = 42.0;
const DISC_WIDTH: f64 = 12.0;
const THROW: &str = "#0072b2";
const OTHER: &str = "#8d96a3";
const INK: &str = "#282c34";

pub fn mass_elastic(system: &System) -> Markup {
    let torsion = &system.torsion;
    let places = places(torsion);
    let (width, height) = places.iter().fold((0.0, 0.0), |(w, h), &(x, y)| (x.max(w), y.max(h)));
    let (width, height) = (width + STATION_PITCH / 2.0, height + LINE_PITCH / 2.0);
    let referred: Vec<f64> = torsion.stations.iter().map(|s| s.inertia * s.speed_ratio.powi(2)).collect();
    let largest = referred.iter().copied().fold(0.0, f64::max);
    let radius = |station: usize| SMALLEST_RADIUS.max(LARGEST_RADIUS * (referred[station] / largest).powf(0.25));
    html! {
        figure {
            figcaption { "Mass-elastic diagram" }
            svg viewBox={ "0 0 " (width) " " (height) } style={ "max-width:" (width) "px" } role="img"
                aria-label="Mass-elastic diagram" font-size="19" text-anchor="middle" {
                @for station in 0..places.len() {
                    @if let Some(to) = torsion.leads_to(station) { (link(torsion, station, places[station], places[to])) }
                }
                @for (station, &place) in places.iter().enumerate() { (disc(torsion, station, place, radius(station))) }
            }
            p.legend {
                span { i.dot style={ "color:" (THROW) } {} "throws" }
                span { i.dot style={ "color:" (OTHER) } {} "other stations" }
                span { "zigzag: spring" } span { "box: damper" } span { "bar: rigid" } span { "×: speed ratio" }
            }
        }
    }
}

/// Places each station by the number of links between it and the end of the main line, which is on the right.
fn places(torsion: &Torsion) -> Vec<(f64, f64)> {
    let count = torsion.stations.len();
    let depth = |station: usize| torsion.path(station).count();
    let deepest = (0..count).map(depth).max().unwrap_or(0);
    // The first line runs from the foremost station to the end of the main line. Each further line ends where it
    // meets an earlier one.
    let first_throw = torsion.crankshaft_links().start;
    let mut tips: Vec<usize> = (0..count).collect();
    tips.sort_by_key(|&station| (!torsion.is_upstream(station, first_throw), deepest - depth(station)));
    let mut lines = vec![None; count];
    let mut next = 0.0;
    for tip in tips {
        let free: Vec<usize> = torsion.path(tip).take_while(|&station| lines[station].is_none()).collect();
        free.iter().for_each(|&station| lines[station] = Some(next));
        next += f64::from(!free.is_empty());
    }
    let place = |station: usize| {
        (((deepest - depth(station)) as f64 + 0.5) * STATION_PITCH, (lines[station].unwrap_or(0.0) + 0.5) * LINE_PITCH)
    };
    (0..count).map(place).collect()
}

fn disc(torsion: &Torsion, index: usize, (x, y): (f64, f64), radius: f64) -> Markup {
    let station = &torsion.stations[index];
    let changes_speed = |other: usize| torsion.stations[other].speed_ratio != station.speed_ratio;
    let is_geared = (0..torsion.stations.len()).any(|other| {
        changes_speed(other) && (torsion.leads_to(other) == Some(index) || torsion.leads_to(index) == Some(other))
    });
    html! {
        rect x=(x - DISC_WIDTH / 2.0) y=(format!("{:.1}", y - radius)) width=(DISC_WIDTH) height=(format!("{:.1}", 2.0 * radius))
            rx="2" fill=(if station.throw.is_some() { THROW } else { OTHER }) { title { (station.name) } }
        text x=(x - 2.0) y=(y + LARGEST_RADIUS + 19.0) fill=(INK) { (index + 1) }
        @if is_geared && station.speed_ratio != 1.0 {
            text x=(x) y=(y - LARGEST_RADIUS - 6.0) fill=(INK) font-size="16" { "×" (significant(station.speed_ratio, 3)) }
        }
    }
}

/// Draws a link. A branch turns up or down just before its station, so that it does not cover the station's number.
fn link(torsion: &Torsion, index: usize, (x, y): (f64, f64), (_, end): (f64, f64)) -> Markup {
    let station = &torsion.stations[index];
    let is_spring = !station.is_rigid() && !torsion.is_viscous(index);
    let start = x + 14.0;
    let middle = if is_spring { "l3.5 -7 l7 14 l7 -14 l7 14 l3.5 -7" } else { "h28" };
    let rest = if end == y { "h22".into() } else { format!("h4 V{} h18", end + 6.0_f64.copysign(y - end)) };
    html! {
        path d={ "M" (x) " " (y) " H" (start) " " (middle) " " (rest) } fill="none" stroke=(INK)
            stroke-width=(if station.is_rigid() { 5.0 } else { 1.6 }) {}
        @if station.damps() {
            rect x=(start + 5.0) y=(y - if is_spring { 22.0 } else { 5.5 }) width="18" height="11" fill="#fff" stroke=(INK) stroke-width="1.6" {}
        }
    }
}
