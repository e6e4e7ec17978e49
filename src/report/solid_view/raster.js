// Fills triangles into pixels, the nearest hiding the rest, and outlines what it drew.
// Points are [right, down, toward the reader], in pixels.

const LIGHT = [-0.15, -0.5, 0.85];
const AMBIENT = 0.68;
/** Two faces meet in an edge if the cosine between them is less. */
const CREASE = 0.85;
/** The triangles of a real fillet meet at larger angles. */
const SURFACE_CREASE = 0.5;

class Raster {
  constructor(width, height, triangles, colours) {
    Object.assign(this, { width, height, triangles, colours });
    this.image = new ImageData(width, height);
    this.pixels = new Uint32Array(this.image.data.buffer);
    this.depths = new Float32Array(width * height);
    // The triangle seen at each pixel, or −1; and each triangle's normal and shaded colour.
    this.seen = new Int32Array(width * height);
    this.normals = new Float32Array((3 * triangles.length) / 4);
    this.shades = new Uint32Array(triangles.length / 4);
  }

  draw(points, isShown) {
    this.trace(points, isShown);
    this.paint();
    return this.image;
  }

  /** Finds the triangle that is seen at each pixel. */
  trace(points, isShown) {
    this.depths.fill(-Infinity);
    this.seen.fill(-1);
    for (let triangle = 0; triangle < this.shades.length; triangle++) {
      if (isShown(this.partOf(triangle)) && this.shade(triangle, points)) this.fill(triangle, points);
    }
  }

  /** Counts the pixels at which a part is seen. */
  areaOf(part) {
    let area = 0;
    for (const triangle of this.seen) if (triangle >= 0 && this.partOf(triangle) === part) area++;
    return area;
  }

  partOf(triangle) {
    return this.triangles[4 * triangle + 3];
  }

  /** Returns the part seen at a pixel, if any. */
  partAt(x, y) {
    const triangle = x >= 0 && x < this.width ? this.seen[Math.floor(y) * this.width + Math.floor(x)] : -1;
    return triangle >= 0 ? this.partOf(triangle) : undefined;
  }

  /** Returns whether nothing hides a point of the surface. */
  shows([x, y, depth]) {
    return this.depths[Math.round(y) * this.width + Math.round(x)] < depth + 0.004 * this.width;
  }

  /** Returns whether the triangle faces the reader. */
  shade(triangle, p) {
    const a = 3 * this.triangles[4 * triangle], b = 3 * this.triangles[4 * triangle + 1], c = 3 * this.triangles[4 * triangle + 2];
    const ux = p[c] - p[a], uy = p[c + 1] - p[a + 1], uz = p[c + 2] - p[a + 2];
    const vx = p[b] - p[a], vy = p[b + 1] - p[a + 1], vz = p[b + 2] - p[a + 2];
    const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx;
    if (!(nz > 1e-3)) return false;
    const size = Math.sqrt(nx * nx + ny * ny + nz * nz);
    this.normals[3 * triangle] = nx / size;
    this.normals[3 * triangle + 1] = ny / size;
    this.normals[3 * triangle + 2] = nz / size;
    const light = AMBIENT + ((1 - AMBIENT) * Math.max(0, nx * LIGHT[0] + ny * LIGHT[1] + nz * LIGHT[2])) / size;
    const [red, green, blue] = this.colours[this.partOf(triangle)];
    this.shades[triangle] = 0xff000000 | ((light * blue) << 16) | ((light * green) << 8) | (light * red);
    return true;
  }

  /** Takes each pixel whose centre the triangle covers, unless something nearer has it. */
  fill(triangle, p) {
    const { width, height, depths, seen, normals } = this;
    let a = 3 * this.triangles[4 * triangle], b = 3 * this.triangles[4 * triangle + 1], c = 3 * this.triangles[4 * triangle + 2];
    if (p[a + 1] > p[b + 1]) [a, b] = [b, a];
    if (p[b + 1] > p[c + 1]) [b, c] = [c, b];
    if (p[a + 1] > p[b + 1]) [a, b] = [b, a];
    const slopeX = -normals[3 * triangle] / normals[3 * triangle + 2];
    const slopeY = -normals[3 * triangle + 1] / normals[3 * triangle + 2];
    for (let y = Math.max(0, Math.ceil(p[a + 1])); y < Math.min(height, p[c + 1]); y++) {
      const one = crossing(p, a, c, y);
      const other = y < p[b + 1] ? crossing(p, a, b, y) : crossing(p, b, c, y);
      const left = Math.max(0, Math.ceil(Math.min(one, other)));
      const end = y * width + Math.min(width, Math.ceil(Math.max(one, other)));
      let depth = p[a + 2] + slopeX * (left - p[a]) + slopeY * (y - p[a + 1]);
      for (let pixel = y * width + left; pixel < end; pixel++, depth += slopeX) {
        if (depth > depths[pixel]) {
          depths[pixel] = depth;
          seen[pixel] = triangle;
        }
      }
    }
  }

  paint() {
    const { width, seen, pixels, shades } = this;
    for (let pixel = width; pixel < pixels.length; pixel++) {
      const here = seen[pixel], left = seen[pixel - 1], above = seen[pixel - width];
      const isEdge = (here !== left && this.meetInEdge(here, left)) || (here !== above && this.meetInEdge(here, above));
      pixels[pixel] = isEdge ? 0xff4a3f38 : here < 0 ? 0 : shades[here];
    }
  }

  meetInEdge(one, other) {
    if (one < 0 || other < 0 || (this.outlinesParts && this.partOf(one) !== this.partOf(other))) return true;
    const n = this.normals, a = 3 * one, b = 3 * other;
    return n[a] * n[b] + n[a + 1] * n[b + 1] + n[a + 2] * n[b + 2] < (this.outlinesParts ? CREASE : SURFACE_CREASE);
  }
}

/** Returns the x at which the edge between two points crosses a row. */
function crossing(p, from, to, y) {
  return p[from] + ((p[to] - p[from]) * (y - p[from + 1])) / (p[to + 1] - p[from + 1]);
}

