// The 3D view: its camera, its labels and its controls.

/** The number of canvas pixels to one page pixel. More than one smooths the edges. */
const FINE = 2;
/** The space for labels above and below the shaft, in the page's pixels. */
const MARGIN = 26;
/** The reader looks down on the shaft by this angle. */
const TILT = 0.2;

const figure = document.querySelector("figure.solid");
const canvas = figure.querySelector("canvas");
const overlay = figure.querySelector("svg");
const list = document.getElementById("location");
const scene = JSON.parse(figure.dataset.scene);
const mesh = scene.surface ? { points: Float32Array.from(scene.surface.points), triangles: Uint32Array.from(scene.surface.triangles) } : meshOf(scene.parts);
const projected = new Float32Array(mesh.points.length);
const colours = scene.parts.map(({ colour }) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)));
const partOf = (location) => scene.parts.find((part) => part.location === Number(location));

/** What is drawn. An animation replaces these. */
const shown = { points: mesh.points, mountings: true };
/** The shaft turns about the middle of its axis, and fits the canvas at any angle about that axis. */
const [{ middle }] = boxOf(mesh.points, [[1, 0, 0]]);
const [wide, high] = [0, 1].map((k) => {
  const boxes = [0, 1, 2, 3, 4, 5].map((roll) => boxOf(mesh.points, cameraAxes({ ...levelCamera(), roll }))[k]);
  const offset = cameraAxes(levelCamera())[k][0] * middle;
  return Math.max(...boxes.map((box) => box.size + 2 * Math.abs(box.middle - offset)));
});
let camera = levelCamera();
const openingCamera = scene.surface ? cameraOnPoint(scene.anchors[scene.worst.location]) : scene.worst ? cameraOnWorst() : camera;
camera = { ...openingCamera };
let raster;
let isDue = false;

/** Returns a level camera that looks at the face of the web with the worst fillet. */
function levelCamera() {
  const profile = scene.worst && !scene.surface && partOf(scene.worst.location).profile;
  const facesRear = profile && profile[0][1] > profile.at(-1)[1];
  return { yaw: facesRear ? -0.2 : 0.2, roll: 0, zoom: 1, shift: [0, 0] };
}

/** Turns the shaft until no web, counterweight or disc hides the worst location. It tries small, unseen drawings. */
function cameraOnWorst() {
  [canvas.width, canvas.height] = [640, Math.ceil((640 * high) / wide) + 2 * FINE * MARGIN];
  const trial = new Raster(canvas.width, canvas.height, mesh.triangles, colours);
  const worst = scene.parts.indexOf(partOf(scene.worst.location));
  const level = levelCamera();
  let best = { camera: level, area: 0 };
  for (const yaw of [level.yaw, level.yaw / 4]) {
    for (const eighths of [0, 1, -1, 2, -2, 3, -3, 4]) {
      camera = { ...level, yaw, roll: (eighths * Math.PI) / 4 };
      trial.trace(project(mesh.points, projected), () => true);
      const area = trial.areaOf(worst);
      // An earlier view is more natural, so a later one must be clearly better.
      if (area > (yaw === level.yaw ? 1.1 : 1.5) * best.area) best = { camera, area };
    }
  }
  return best.camera;
}

/** Turns a real shaft until a point of its surface is seen, with as much as possible of its surroundings. */
function cameraOnPoint(point) {
  [canvas.width, canvas.height] = [640, Math.ceil((640 * high) / wide) + 2 * FINE * MARGIN];
  const trial = new Raster(canvas.width, canvas.height, mesh.triangles, colours);
  const near = [];
  for (let at = 0; at < mesh.points.length; at += 3) {
    const own = mesh.points.subarray(at, at + 3);
    if (Math.hypot(own[0] - point[0], own[1] - point[1], own[2] - point[2]) < 0.06 * high) near.push(own);
  }
  let best = { camera, score: -1 };
  for (const yaw of [0.15, -0.15]) {
    for (let twelfths = 0; twelfths < 12; twelfths++) {
      camera = { ...camera, yaw, roll: (twelfths * Math.PI) / 6 };
      trial.trace(project(mesh.points, projected), () => true);
      const score = near.filter((own) => trial.shows(project(own, []))).length + near.length * trial.shows(project(point, []));
      if (score > best.score) best = { camera, score };
    }
  }
  return best.camera;
}

/** Returns the page's right, down and toward the reader, in the engine's frame. */
function cameraAxes({ yaw, roll }) {
  const mix = (a, b, angle) => a.map((part, k) => Math.cos(angle) * part + Math.sin(angle) * b[k]);
  const [along, up, side] = [[1, 0, 0], [0, Math.sin(roll), Math.cos(roll)], [0, -Math.cos(roll), Math.sin(roll)]];
  const level = mix(side, along, -yaw);
  return [mix(along, side, yaw), mix(up, level, -TILT).map((part) => -part), mix(level, up, TILT)];
}

/** Writes the canvas's coordinates of the engine's `points` into `result`. */
function project(points, result) {
  const scale = camera.zoom * Math.min((0.96 * canvas.width) / wide, (canvas.height - 2 * FINE * MARGIN) / high);
  const origin = [canvas.width / 2 + FINE * camera.shift[0], canvas.height / 2 + FINE * camera.shift[1], 0];
  cameraAxes(camera).forEach(([x, y, z], k) => {
    for (let at = 0; at < points.length; at += 3) {
      result[at + k] = origin[k] + scale * (x * (points[at] - middle) + y * points[at + 1] + z * points[at + 2]);
    }
  });
  return result;
}

const onPage = (point) => project(point, []).map((coordinate) => coordinate / FINE);

function draw() {
  isDue = false;
  const width = Math.max(100, figure.clientWidth);
  const height = Math.round(Math.min(Math.max((0.96 * width * high) / wide + 2 * MARGIN, 200), 480));
  if (raster?.width !== FINE * width) {
    [canvas.width, canvas.height] = [FINE * width, FINE * height];
    overlay.setAttribute("viewBox", `0 0 ${width} ${height}`);
    raster = new Raster(canvas.width, canvas.height, mesh.triangles, colours);
    raster.outlinesParts = !scene.surface;
  }
  const isShown = (part) => shown.mountings || part < scene.firstMounting;
  canvas.getContext("2d").putImageData(raster.draw(project(shown.points, projected), isShown), 0, 0);
  overlay.replaceChildren(...throwNumbers(height - 6), ...marks(width, height));
}

function redraw() {
  if (!isDue) requestAnimationFrame(draw);
  isDue = true;
}

function element(name, attributes, ...children) {
  const made = document.createElementNS(overlay.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

/** Numbers as many throws as there is room for. */
function throwNumbers(y) {
  let last = -Infinity;
  return scene.throws.flatMap((along, index) => {
    const [x] = onPage([along, 0, 0]);
    if (Math.abs(x - last) < (index === 1 ? 36 : 20)) return [];
    last = x;
    return element("text", { x, y }, index === 0 ? "throw 1" : index + 1);
  });
}

function marks(width, height) {
  if (!scene.worst) return [];
  const mark = (kind, location, label, y) => {
    const [cx, cy] = anchor(location);
    const isHidden = scene.surface ? !raster.shows(project(scene.anchors[location], [])) : partAt(cx, cy) !== partOf(location);
    const half = Math.min(3.7 * label.length, width / 2);
    const x = Math.min(Math.max(cx, half), width - half);
    const leader = element("line", { x1: cx, y1: y < cy ? y + 5 : y - 13, x2: cx, y2: y < cy ? cy - 7 : cy + 7 });
    return element("g", { class: isHidden ? `${kind} hidden` : kind }, leader, element("circle", { cx, cy, r: 7 }), element("text", { x, y }, label));
  };
  const worst = mark("worst", scene.worst.location, scene.worst.label, 15);
  if (Number(list.value) === scene.worst.location) return [worst];
  return [worst, mark("chosen", list.value, list.selectedOptions[0].text, height - MARGIN)];
}

/** Returns the page position of a location's fillet or ring: its nearest point to the reader that is visible. */
function anchor(location) {
  if (scene.surface) return onPage(scene.anchors[location]);
  const part = partOf(location);
  const { axis, profile } = part;
  const radius = Math.min(...profile.map((ring) => ring[1]));
  // A fillet begins at the last ring that has the cylinder's own radius.
  const plain = profile.filter((ring) => ring[1] === radius).map((ring) => ring[0]);
  const x = profile[0][1] > radius ? plain[0] : profile.at(-1)[1] > radius ? plain.at(-1) : (plain[0] + plain.at(-1)) / 2;
  const ring = CIRCLE.map(([y, z]) => onPage([x, axis[0] + radius * y, axis[1] + radius * z])).sort((a, b) => b[2] - a[2]);
  return ring.find(([right, down]) => partAt(right, down) === part) ?? ring[0];
}

function partAt(x, y) {
  return scene.parts[raster.partAt(FINE * x, FINE * y)];
}

/** Turns the shaft by a drag in pixels, or moves it. */
function drag([right, down], moves) {
  if (moves) camera.shift = [camera.shift[0] + right, camera.shift[1] + down];
  else Object.assign(camera, { yaw: camera.yaw + 0.006 * right, roll: camera.roll + 0.012 * down });
  redraw();
}

/** The point `fixed` of the canvas stays where it is. */
function zoom(factor, fixed) {
  const applied = Math.min(Math.max(camera.zoom * factor, 0.5), 60) / camera.zoom;
  const fromMiddle = [fixed[0] - canvas.width / FINE / 2, fixed[1] - canvas.height / FINE / 2];
  camera.shift = camera.shift.map((shift, k) => fromMiddle[k] + applied * (shift - fromMiddle[k]));
  camera.zoom *= applied;
  redraw();
}

let pointer;
canvas.addEventListener("pointerdown", (event) => {
  canvas.setPointerCapture(event.pointerId);
  pointer = { at: [event.clientX, event.clientY], travel: 0 };
});
canvas.addEventListener("pointermove", (event) => {
  if (!canvas.hasPointerCapture(event.pointerId)) return;
  const step = [event.clientX - pointer.at[0], event.clientY - pointer.at[1]];
  pointer = { at: [event.clientX, event.clientY], travel: pointer.travel + Math.hypot(...step) };
  drag(step, event.shiftKey);
});
canvas.addEventListener("click", (event) => {
  const location = partAt(event.offsetX, event.offsetY)?.location ?? null;
  if (location === null || pointer?.travel > 4) return;
  list.value = location;
  list.dispatchEvent(new Event("change", { bubbles: true }));
});
// The wheel alone scrolls the page. A pinch on a touchpad comes with Ctrl.
canvas.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoom(Math.exp(-0.01 * Math.min(Math.max(event.deltaY, -25), 25)), [event.offsetX, event.offsetY]);
}, { passive: false });
canvas.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
  if (!step) return;
  event.preventDefault();
  drag(step, event.shiftKey);
});
for (const button of figure.querySelectorAll("[data-zoom]")) {
  const subject = () => (scene.worst ? anchor(list.value) : [canvas.width / FINE / 2, canvas.height / FINE / 2]);
  button.addEventListener("click", () => zoom(Number(button.dataset.zoom), subject()));
}
figure.querySelector(".reset").addEventListener("click", () => {
  camera = { ...openingCamera };
  redraw();
});
list?.addEventListener("change", redraw);
addEventListener("resize", redraw);
figure.closest("details").addEventListener("toggle", redraw);
draw();
