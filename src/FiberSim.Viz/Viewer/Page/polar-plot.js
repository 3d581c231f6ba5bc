// A pixel's scattered light against the azimuth that the light comes from.
import { RADIANS_IN_DEGREE, colorOfAxis, cssOf } from "./colors.js";
import { format, penOf } from "./dom.js";

/** @typedef {{azimuth: number, intensity: number}} Reading */

const WIDTH = 300,
  HEIGHT = 250,
  RADIUS = 104;

/** As in the analysis: the share of the profile's range that a peak's prominence must pass. */
const LEAST_PROMINENCE = 0.08;

/**
 * The profile's peaks, the most prominent first.
 * @param {Reading[]} profile In the order of the azimuths.
 * @param {number} count As many as the analysis found; NaN without maps.
 */
export function peaksOf(profile, count) {
  const values = profile.map(reading => reading.intensity);
  const at = (/** @type {number} */ index) => values[(index + values.length) % values.length];
  /** The lowest value on the way to higher ground. @param {number} peak @param {number} side */
  const valley = (peak, side) => {
    let lowest = at(peak);
    for (let step = 1; step < values.length && at(peak + side * step) <= at(peak); step++) {
      lowest = Math.min(lowest, at(peak + side * step));
    }
    return lowest;
  };
  const candidates = profile
    .map((reading, index) => ({ ...reading, prominence: at(index) - Math.max(valley(index, -1), valley(index, 1)) }))
    .filter((peak, index) => at(index) > at(index - 1) && peak.prominence > 0)
    .sort((a, b) => b.prominence - a.prominence);
  const least = LEAST_PROMINENCE * (Math.max(...values) - Math.min(...values));
  return count >= 0 ? candidates.slice(0, count) : candidates.filter(peak => peak.prominence > least);
}

/**
 * Plots the profile with a ring round each peak, and a line along each fiber direction.
 * @param {HTMLCanvasElement} canvas @param {Reading[]} profile @param {Reading[]} peaks @param {number[]} directions
 * @returns {string} The intensities at the centre and at the rim.
 */
export function plotProfile(canvas, profile, peaks, directions) {
  const pen = penOf(canvas),
    density = Math.max(devicePixelRatio, 2);
  canvas.width = density * WIDTH;
  canvas.height = density * HEIGHT;
  pen.setTransform(density, 0, 0, density, (density * WIDTH) / 2, (density * HEIGHT) / 2);
  Object.assign(pen, { font: "11px system-ui, sans-serif", textBaseline: "middle", textAlign: "center" });

  // Stray light can be most of the intensity, and would leave a plot from zero nearly round.
  const values = profile.map(reading => reading.intensity),
    high = Math.max(...values),
    low = Math.max(Math.min(0, ...values), Math.min(...values) - (high - Math.min(...values) || 1) / 4);
  /** @param {number} azimuth @param {number} radius @returns {[number, number]} */
  const pointAt = (azimuth, radius) => [
    radius * Math.cos(azimuth * RADIANS_IN_DEGREE),
    -radius * Math.sin(azimuth * RADIANS_IN_DEGREE),
  ];
  const placeOf = (/** @type {Reading} */ { azimuth, intensity }) =>
    pointAt(azimuth, (RADIUS * (intensity - low)) / (high - low));
  const across = (/** @type {number} */ angle) => new Path2D(`M${pointAt(angle, RADIUS)}L${pointAt(angle, -RADIUS)}`);

  Object.assign(pen, { strokeStyle: "#333a46", fillStyle: "#9aa3b0" });
  for (const radius of [RADIUS / 2, RADIUS]) pen.stroke(circle([0, 0], radius));
  for (const angle of [0, 45, 90, 135]) pen.stroke(across(angle));
  for (const angle of [0, 90, 180, 270]) pen.fillText(format(angle, "°"), ...pointAt(angle, RADIUS + (angle % 180 ? 12 : 18)));
  pen.lineWidth = 2;
  for (const direction of directions) {
    pen.strokeStyle = cssOf(colorOfAxis("hsv-black", direction, 0));
    pen.stroke(across(direction));
  }
  Object.assign(pen, { strokeStyle: "#ffffff", fillStyle: "#ffffff", lineWidth: 1 });
  pen.stroke(new Path2D(`M${profile.map(placeOf).join("L")}Z`));
  for (const reading of profile) pen.fill(circle(placeOf(reading), 2));
  Object.assign(pen, { strokeStyle: "#e69f00", lineWidth: 2 });
  for (const peak of peaks) pen.stroke(circle(placeOf(peak), 6));
  return `from ${format(low)} at the centre to ${format(high)}`;
}

/** @param {[number, number]} center @param {number} radius */
function circle([x, y], radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}
