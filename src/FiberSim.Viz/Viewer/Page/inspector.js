// The card with a clicked pixel's values.
/** @import {Level, Measurement, Odf, Pixels, Section, Vector} from "./contents.js" */
import { directionsOf, mapNamed } from "./contents.js";
import { canvasNamed, create, element, format } from "./dom.js";
import { blockAt } from "./octree.js";
import { peaksOf, plotProfile } from "./polar-plot.js";
import { plotSignals } from "./signal-plot.js";
import { intensityAt, signalsOf } from "./sinusoid.js";

/** These lead the list. */
const MAIN_MAPS = [
  "transmittance",
  "retardation",
  "direction",
  "direction_ci",
  "inclination",
  "inclination_ci",
  "trel",
  "trel_ci",
  "direction_1",
  "direction_2",
  "direction_3",
  "fiber_arrangement",
  "peak_count",
];

/** The values of fiber_arrangement. */
const ARRANGEMENTS = ["unclear", "flat", "steep", "crossing"];

/**
 * Shows what lies at a point, or closes the card if nothing does.
 * @param {Vector | null} point @param {Section | undefined} section @param {{odf: Odf, level: Level} | undefined} blocks
 * @param {string} lengthUnit
 * @returns {Vector[]} The corners of the pixel that is shown.
 */
export function inspect(point, section, blocks, lengthUnit) {
  const place = point && section && pixelAt(section, point);
  const lines = [...(place ? valuesOfPixel(section, place.pixel) : []), ...(point && blocks ? valuesOfBlock(blocks, point) : [])];
  element("inspector").hidden = lines.length === 0;
  element("values").replaceChildren(...lines.flatMap(([name, value]) => [create("dt", {}, name), create("dd", {}, value)]));
  element("signal").hidden = !place || !section.measurement;
  if (!point) return [];
  if (!place) {
    element("place").textContent = `x ${format(point[0], lengthUnit)}, y ${format(point[1], lengthUnit)}`;
    return [];
  }

  const { size, step, firstColumn, firstRow } = section.pixels;
  const left = section.pixels.left + place.column * size,
    top = section.pixels.top - place.row * size,
    z = point[2];
  element("place").textContent =
    `Column ${firstColumn + place.column * step}, row ${firstRow + place.row * step}\n` +
    `x ${format(left + size / step / 2, lengthUnit)}, y ${format(top - size / step / 2, lengthUnit)}`;
  if (section.measurement?.isScattered) showProfile(section, section.measurement, place);
  else showSignals(section, place);
  return [
    [left, top, z],
    [left + size, top, z],
    [left + size, top - size, z],
    [left, top - size, z],
  ];
}

/**
 * Where the measurement has fewer pixels than the maps, the nearest that it has.
 * @param {Section} section @param {Vector} point
 */
function pixelAt({ pixels, measurement }, [x, y]) {
  const across = Math.floor((x - pixels.left) / pixels.size),
    down = Math.floor((pixels.top - y) / pixels.size);
  if (across < 0 || down < 0 || across >= pixels.columns || down >= pixels.rows) return null;
  /** @type {Pixels} */
  const kept = measurement?.pixels ?? pixels,
    stride = kept.step / pixels.step;
  const keptColumn = Math.min(Math.round(across / stride), kept.columns - 1),
    keptRow = Math.min(Math.round(down / stride), kept.rows - 1);
  const column = keptColumn * stride,
    row = keptRow * stride;
  return { column, row, pixel: row * pixels.columns + column, measured: keptRow * kept.columns + keptColumn };
}

/** @param {Section} section @param {number} pixel */
function valuesOfPixel({ maps, isSigned }, pixel) {
  const rank = (/** @type {string} */ name) => (MAIN_MAPS.includes(name) ? MAIN_MAPS.indexOf(name) : MAIN_MAPS.length);
  return [...maps]
    .sort((a, b) => rank(a.name) - rank(b.name))
    .map(({ name, values, unit }) => [
      name,
      name === "fiber_arrangement" && values[pixel] in ARRANGEMENTS
        ? ARRANGEMENTS[values[pixel]]
        : (name === "inclination" && !isSigned && values[pixel] > 0 ? "±" : "") + format(values[pixel], unit),
    ]);
}

/** @param {{odf: Odf, level: Level}} blocks @param {Vector} point */
function valuesOfBlock({ odf, level }, point) {
  const block = blockAt(odf, level, point);
  return block < 0
    ? []
    : [
        [`block at level ${level.index}`, format(level.counts[block], odf.countUnit)],
        ...(level.correlations ? [["angular correlation", format(level.correlations[block])]] : []),
      ];
}

/** @param {Section} section @param {Measurement} measurement @param {{pixel: number, measured: number}} place */
function showProfile(section, measurement, { pixel, measured }) {
  const profile = signalsOf(measurement, measured, null)[0]
    .measured.map((intensity, image) => ({ azimuth: ((measurement.rotations[image] % 360) + 360) % 360, intensity }))
    .filter(reading => Number.isFinite(reading.intensity))
    .sort((a, b) => a.azimuth - b.azimuth);
  element("signal").hidden = profile.length === 0;
  if (profile.length === 0) return;
  const peaks = peaksOf(profile, mapNamed(section, "peak_count")?.values[pixel] ?? NaN);
  const directions = section.fitsImages ? directionsOf(section).map(map => map[pixel]) : [];
  const range = plotProfile(canvasNamed("plot"), profile, peaks, directions.filter(Number.isFinite));
  const places = peaks.map(peak => peak.azimuth).sort((a, b) => a - b);
  element("caption").textContent =
    `Intensity against the light's azimuth, ${range}. Lines: fibers. ` +
    `Peaks near: ${places.map(azimuth => format(azimuth, "°")).join(", ") || "none"}`;
}

/** @param {Section} section @param {{pixel: number, measured: number}} place */
function showSignals(section, { pixel, measured }) {
  const { measurement } = section;
  if (!measurement) return;
  const [direction, inclination, trel] = ["direction", "inclination", "trel"].map(
    name => mapNamed(section, name)?.values[pixel] ?? NaN,
  );
  const fit =
    section.isSigned && section.fitsImages && Number.isFinite(direction + inclination + trel)
      ? { direction, inclination, trel }
      : null;
  const signals = signalsOf(measurement, measured, fit);
  plotSignals(canvasNamed("plot"), measurement.rotations, signals);

  const residuals = signals
    .flatMap(signal => signal.measured.map((value, index) => value - intensityAt(signal.fitted, measurement.rotations[index])))
    .filter(Number.isFinite);
  const residual = Math.sqrt(residuals.reduce((sum, value) => sum + value * value, 0) / residuals.length);
  element("caption").textContent =
    `Intensity against rotation. Dots: measured. Lines: ${fit ? "the tilt fit" : "each view's sinusoid"}. ` +
    `RMS residual: ${format(residual)}`;
}
