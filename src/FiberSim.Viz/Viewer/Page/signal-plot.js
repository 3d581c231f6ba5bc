/** @import {Signal} from "./sinusoid.js" */
import { format, penOf, ticksBetween } from "./dom.js";
import { intensityAt } from "./sinusoid.js";

const WIDTH = 300,
  LEFT = 46,
  RIGHT = 288,
  TOP = 8,
  BOTTOM = 160,
  LEGEND_TOP = 194,
  LEGEND_COLUMNS = 3;
const COLORS = ["#ffffff", "#56b4e9", "#e69f00", "#2bc598", "#e08fbd", "#f0e442"],
  FAINT = "#9aa3b0";

/**
 * Plots measured intensities as dots and fitted ones as lines.
 * @param {HTMLCanvasElement} canvas @param {number[]} rotations @param {Signal[]} signals
 */
export function plotSignals(canvas, rotations, signals) {
  const pen = penOf(canvas),
    density = Math.max(devicePixelRatio, 2);
  canvas.width = density * WIDTH;
  canvas.height = density * (LEGEND_TOP - 4 + 15 * Math.ceil(signals.length / LEGEND_COLUMNS));
  pen.scale(density, density);
  Object.assign(pen, { font: "11px system-ui, sans-serif", textBaseline: "middle" });

  const first = Math.min(0, ...rotations),
    last = Math.max(180, ...rotations);
  const angles = Array.from({ length: 121 }, (_, step) => first + (step / 120) * (last - first));
  const curves = signals.map(({ fitted }) => angles.map(angle => intensityAt(fitted, angle)));
  const all = [...signals.flatMap(signal => signal.measured), ...curves.flat()].filter(Number.isFinite);
  const margin = 0.05 * (Math.max(...all) - Math.min(...all)) || 1,
    low = Math.min(...all) - margin,
    high = Math.max(...all) + margin;
  const xOf = (/** @type {number} */ angle) => LEFT + ((angle - first) / (last - first)) * (RIGHT - LEFT);
  const yOf = (/** @type {number} */ value) => BOTTOM - ((value - low) / (high - low)) * (BOTTOM - TOP);
  drawGrid(
    pen,
    ticksBetween(first, last).map(tick => [tick, xOf(tick)]),
    ticksBetween(low, high).map(tick => [tick, yOf(tick)]),
  );

  // The planar view comes first, and is drawn on top.
  for (const [
    index,
    {
      view: [tilt, azimuth],
      measured,
    },
  ] of [...signals.entries()].reverse()) {
    pen.fillStyle = pen.strokeStyle = COLORS[index % COLORS.length];
    pen.beginPath();
    angles.forEach((angle, step) => pen.lineTo(xOf(angle), yOf(curves[index][step])));
    pen.stroke();
    measured.forEach((value, rotation) => dot(pen, xOf(rotations[rotation]), yOf(value), 2));
    const x = 6 + ((index % LEGEND_COLUMNS) * WIDTH) / LEGEND_COLUMNS,
      y = LEGEND_TOP + 15 * Math.floor(index / LEGEND_COLUMNS);
    dot(pen, x, y, 3);
    pen.textAlign = "left";
    pen.fillText(tilt === 0 ? "planar" : `${format(tilt, "°")} to ${format(azimuth, "°")}`, x + 8, y);
  }
}

/** @param {CanvasRenderingContext2D} pen @param {number[][]} across Each tick's value and place. @param {number[][]} up */
function drawGrid(pen, across, up) {
  Object.assign(pen, { strokeStyle: "#333a46", fillStyle: FAINT, textAlign: "center" });
  for (const [angle, x] of across) {
    pen.stroke(new Path2D(`M${x} ${TOP}V${BOTTOM}`));
    pen.fillText(format(angle, "°"), x, BOTTOM + 12);
  }
  pen.textAlign = "right";
  for (const [value, y] of up) {
    pen.stroke(new Path2D(`M${LEFT} ${y}H${RIGHT}`));
    pen.fillText(format(value), LEFT - 6, y);
  }
}

/** @param {CanvasRenderingContext2D} pen @param {number} x @param {number} y @param {number} radius */
function dot(pen, x, y, radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}
