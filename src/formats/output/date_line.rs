//! Lines of longitude and latitude that cross the edge of a map.

/// A longitude within ±180 degrees, given one within ±540.
pub(super) fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() > 180.0 { longitude - 360f64.copysign(longitude) } else { longitude }
}

/// Splits a line where it crosses longitude 180, which a map would draw the long way round.
pub(super) fn cut(positions: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
    let (mut lines, mut line) = (Vec::new(), Vec::<[f64; 2]>::new());
    for &[lon, lat] in positions {
        if let Some(&[last_lon, last_lat]) = line.last()
            && (lon - last_lon).abs() > 180.0
        {
            let edge = 180f64.copysign(last_lon);
            let (before, after) = (180.0 - last_lon.abs(), 180.0 - lon.abs());
            let share = if before > 0.0 { before / (before + after) } else { 0.0 };
            let crossing = last_lat + share * (lat - last_lat);
            line.push([edge, crossing]);
            lines.push(std::mem::replace(&mut line, vec![[-edge, crossing]]));
        }
        line.push([lon, lat]);
    }
    lines.push(line);
    lines
}
