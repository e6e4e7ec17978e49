// Shows the values of the curve that is nearest to the pointer or the finger.

/** The read-out snaps to a calculated point within this many pixels of the drawing. Elsewhere it interpolates. */
const SNAP = 14;

function addReadout(figure) {
  const svg = figure.querySelector("svg");
  const box = Object.assign(document.createElement("output"), { className: "readout", hidden: true });
  const ring = Object.assign(document.createElement("span"), { className: "readout-ring", hidden: true });
  figure.append(ring, box);
  let plot;

  function show(event) {
    plot ??= JSON.parse(figure.querySelector("script").textContent);
    const toScreen = svg.getScreenCTM();
    const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(toScreen.inverse());
    const found = nearest(plot, [pointer.x, pointer.y]);
    if (!found) return;
    hideReadouts();
    const values = found.values.map((value, axis) => describe(plot.axes[axis], value));
    box.textContent = [found.name, ...values].filter(Boolean).join("\n");
    box.hidden = ring.hidden = false;

    const bounds = figure.getBoundingClientRect();
    const point = new DOMPoint(...found.pixel).matrixTransform(toScreen);
    const [x, y] = [point.x - bounds.left, point.y - bounds.top];
    Object.assign(ring.style, { left: `${x}px`, top: `${y}px` });
    // The box stands above the point, where a finger does not cover it.
    const left = Math.max(0, Math.min(x - box.offsetWidth / 2, bounds.width - box.offsetWidth));
    Object.assign(box.style, { left: `${left}px`, top: `${y - box.offsetHeight - 14}px` });
  }

  svg.addEventListener("pointermove", show);
  svg.addEventListener("pointerdown", show);
  svg.addEventListener("pointerleave", (event) => event.pointerType === "touch" || hideReadouts());
}

function hideReadouts() {
  for (const element of document.querySelectorAll(".readout, .readout-ring")) element.hidden = true;
}

/** Turns "Speed (rpm)" and 1500 into "Speed: 1500 rpm". */
function describe(axis, value) {
  const [, name, unit] = axis.match(/^(.*?)(?: \((.*)\))?$/);
  return `${name}: ${Number(value.toPrecision(4))}${unit && unit !== "–" ? ` ${unit}` : ""}`;
}

/** Finds the nearest point on any series that is shown. Of two equally near, the one drawn last is taken. */
function nearest({ edges: [left, right, bottom, top], ranges: [x0, x1, y0, y1], series }, pointer) {
  const toPixel = ([x, y]) => [left + ((x - x0) / (x1 - x0)) * (right - left), bottom + ((y - y0) / (y1 - y0)) * (top - bottom)];
  const distanceTo = ([x, y]) => Math.hypot(x - pointer[0], y - pointer[1]);
  const selected = Number(document.getElementById("location")?.value);
  let best;
  const consider = (name, values, advantage) => {
    const pixel = toPixel(values);
    const distance = distanceTo(pixel) - advantage;
    const isInFrame = pixel[0] > left - 2 && pixel[0] < right + 2 && pixel[1] > top - 2 && pixel[1] < bottom + 2;
    if (isInFrame && !(distance > best?.distance)) best = { name, values, pixel, distance };
  };
  for (const [name, location, isJoined, numbers] of series) {
    if (location !== null && location !== selected) continue;
    for (let at = 0; at < numbers.length; at += 2) {
      const point = numbers.slice(at, at + 2);
      consider(name, point, isJoined ? SNAP : 1.5 * SNAP);
      if (!isJoined || at === 0) continue;
      const previous = numbers.slice(at - 2, at);
      const [[ax, ay], [bx, by]] = [toPixel(previous), toPixel(point)];
      const share = ((pointer[0] - ax) * (bx - ax) + (pointer[1] - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
      if (share > 0 && share < 1) consider(name, previous.map((value, k) => value + share * (point[k] - value)), 0);
    }
  }
  return best;
}

document.querySelectorAll("figure.plot").forEach(addReadout);
document.addEventListener("pointerdown", (event) => event.target.closest(".plot svg") || hideReadouts());
document.addEventListener("change", hideReadouts);
addEventListener("resize", hideReadouts);
