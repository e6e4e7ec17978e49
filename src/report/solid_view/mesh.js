// Turns the scene's parts into triangles. Points are [x, y, z] in the engine's frame.

const SIDES = 60;
const CIRCLE = Array.from({ length: SIDES }, (_, k) => [Math.cos((2 * Math.PI * k) / SIDES), Math.sin((2 * Math.PI * k) / SIDES)]);

/** For each point, `points` has three numbers and `owners` its part; `triangles` has three points, counter-clockwise from outside, and a part. */
function meshOf(parts) {
  const points = [];
  const owners = [];
  const triangles = [];
  parts.forEach(({ axis, outline, profile }, part) => {
    const corners = outline ?? CIRCLE;
    // A ring of no size closes each end.
    const rings = [[profile[0][0], 0], ...profile, [profile.at(-1)[0], 0]];
    const first = points.length / 3;
    const index = (ring, corner) => first + ring * corners.length + (corner % corners.length);
    rings.forEach(([x, scale], ring) => {
      corners.forEach(([y, z], k) => {
        points.push(x, axis[0] + scale * y, axis[1] + scale * z);
        owners.push(part);
        if (ring > 1) triangles.push(index(ring - 1, k), index(ring - 1, k + 1), index(ring, k + 1), part);
        if (ring > 0 && scale > 0) triangles.push(index(ring - 1, k), index(ring, k + 1), index(ring, k), part);
      });
    });
  });
  return { points: Float32Array.from(points), owners, triangles: Uint32Array.from(triangles) };
}

/** The middle and the size of the box round the points, along each of three axes. */
function boxOf(points, axes) {
  return axes.map(([x, y, z]) => {
    let [least, most] = [Infinity, -Infinity];
    for (let at = 0; at < points.length; at += 3) {
      const along = x * points[at] + y * points[at + 1] + z * points[at + 2];
      least = Math.min(least, along);
      most = Math.max(most, along);
    }
    return { middle: (least + most) / 2, size: most - least };
  });
}

