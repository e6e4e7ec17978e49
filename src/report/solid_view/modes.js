// Moves the shaft in the chosen mode.

/** The largest motion is drawn as this share of the shaft's height, and its period is given in milliseconds. */
const REACH = 0.07;
const PERIOD = 1600;

const { stations, stretches } = scene.motion;
const chooser = document.getElementById("mode");
const moving = document.getElementById("moving");
let displacements;

/** The displacement of a point that is fixed to a station. */
function carried(point, station, [u, v, w, a, b, c]) {
  const [x, y, z] = point.map((part, k) => part - station[k]);
  return [u + b * z - c * y, v + c * x - a * z, w + a * y - b * x];
}

/** Returns two stations and the share of the second. A disc moves as one body, and a bearing not at all. */
function blendAt(point, part) {
  if (scene.parts[part].isBearing) return null;
  const { from, to, along } = stretches.find(({ until }) => point[0] <= until);
  if (part >= scene.firstMounting) return [0, stations.length - 1, point[0] > stations[2][0] ? 1 : 0];
  const share = along.reduce((sum, factor, k) => sum + factor * (point[k] - stations[from][k]), 0);
  return [from, to, Math.min(Math.max(share, 0), 1)];
}

function chooseMode() {
  const [group, index] = chooser.value.split(" ");
  const motions = scene.motion[group][index];
  shown.mountings = group === "mounted";
  displacements = new Float32Array(mesh.points.length);
  let largest = Number.MIN_VALUE;
  mesh.owners.forEach((part, at) => {
    const point = [...mesh.points.subarray(3 * at, 3 * at + 3)];
    const blend = blendAt(point, part);
    if (!blend || (!shown.mountings && part >= scene.firstMounting)) return;
    const [one, other] = [blend[0], blend[1]].map((station) => carried(point, stations[station], motions[station]));
    const displacement = one.map((part, k) => part + blend[2] * (other[k] - part));
    displacements.set(displacement, 3 * at);
    largest = Math.max(largest, Math.hypot(...displacement));
  });
  displacements = displacements.map((part) => (part * REACH * high) / largest);
  swing(1);
}

function swing(share) {
  shown.points = mesh.points.map((part, at) => part + share * displacements[at]);
  draw();
}

function animate(time) {
  if (moving.checked) swing(Math.cos((2 * Math.PI * time) / PERIOD));
  requestAnimationFrame(animate);
}

if (matchMedia("(prefers-reduced-motion: reduce)").matches) moving.checked = false;
chooser.addEventListener("change", chooseMode);
moving.addEventListener("change", () => swing(1));
chooseMode();
requestAnimationFrame(animate);
