// What the command wrote into the page. Lengths are in µm and angles in degrees.
import { element } from "./dom.js";

/**
 * @typedef {[number, number, number]} Vector
 * @typedef {{low: Vector, high: Vector}} Box
 *
 * @typedef {object} Bundle
 * @property {string} name
 * @property {Vector} color From 0 to 255.
 * @property {number} first Its first point.
 * @property {number} count Its points.
 *
 * @typedef {object} Model
 * @property {string} name
 * @property {Box} bounds
 * @property {Float32Array} points x, y, z and radius.
 * @property {Uint8Array} links For each point: 0 if a fiber ends there, 1 if a segment starts, 2 if that one collides.
 * @property {Bundle[]} bundles
 * @property {number} fibers
 * @property {number} collisions The colliding segments.
 *
 * @typedef {object} Pixels Every step-th pixel of a region of a section.
 * @property {number} rows
 * @property {number} columns
 * @property {number} size
 * @property {number} left
 * @property {number} top
 * @property {number} firstRow
 * @property {number} firstColumn
 * @property {number} step
 *
 * @typedef {object} ColorScale
 * @property {number} low
 * @property {number} high
 * @property {Uint8Array} colors Red, green and blue for 256 steps, and then for NaN.
 *
 * @typedef {{name: string, unit: string, scale: ColorScale, values: Float32Array}} ValueMap
 *
 * @typedef {object} Measurement
 * @property {Pixels} pixels
 * @property {boolean} isScattered Whether the rotations are the azimuths of scattered light imaging.
 * @property {[number, number][]} views Tilt and azimuth.
 * @property {number[]} rotations
 * @property {Float32Array} least Each pixel's lowest intensity.
 * @property {Float32Array} step The intensity of one of its levels.
 * @property {Uint8Array} levels [view, rotation, row, column]; 255 is NaN.
 *
 * @typedef {object} Section
 * @property {string} name
 * @property {Box} box The whole section.
 * @property {Pixels} pixels
 * @property {boolean} isSigned
 * @property {boolean} fitsImages Whether the maps come from the measurement as it is, without corrections.
 * @property {ValueMap[]} maps
 * @property {Measurement | null} measurement
 *
 * @typedef {object} Level Its arrays start with [slice, row, column].
 * @property {number} index Its number in the file.
 * @property {Vector} shape Slices, rows and columns.
 * @property {Vector} edges Those of a whole block.
 * @property {Float32Array} spheres Each glyph's x, y, z and radius.
 * @property {Float32Array} fullness 0 for an empty block.
 * @property {Float32Array} counts
 * @property {Float32Array} distances The least threshold at which a block stands for all below it.
 * @property {Float32Array} coefficients
 * @property {Float32Array | null} correlations
 *
 * @typedef {object} Odf
 * @property {string} name
 * @property {Box} bounds
 * @property {number} degree
 * @property {string} countUnit
 * @property {ColorScale} correlationScale
 * @property {Level[]} levels From the finest to that of one block.
 *
 * @typedef {object} Contents
 * @property {string} scheme
 * @property {string} weight
 * @property {"µm" | "pixels"} lengthUnit Pixels, where their size is unknown.
 * @property {string[]} notes
 * @property {Box | null} box The user's own.
 * @property {Model[]} models
 * @property {Section[]} sections
 * @property {Odf[]} odfs
 */

/** @returns {Promise<Contents>} */
export async function loadContents() {
  const bytes = await inflate(element("arrays").textContent ?? "");
  return JSON.parse(element("contents").textContent ?? "", (_, value) =>
    value?.arrayAt === undefined
      ? value
      : value.planes === 0
        ? bytes.subarray(value.arrayAt, value.arrayAt + value.length)
        : joinPlanes(bytes.subarray(value.arrayAt), value.length, value.planes),
  );
}

/** @param {Section} section @param {string} name */
export function mapNamed(section, name) {
  return section.maps.find(map => map.name === name);
}

/**
 * The one map of directions from 3D-PLI, or the three from scattered light.
 * @param {Section} section @param {string} group Such as "truth/".
 */
export function directionsOf(section, group = "") {
  const several = [1, 2, 3].flatMap(rank => mapNamed(section, `${group}direction_${rank}`) ?? []);
  return (several.length > 0 ? several : [mapNamed(section, `${group}direction`) ?? []].flat()).map(map => map.values);
}

/** The part of a section that the page holds. @param {Section} section @returns {Box} */
export function shownBox({ pixels, box }) {
  return {
    low: [pixels.left, pixels.top - pixels.rows * pixels.size, box.low[2]],
    high: [pixels.left + pixels.columns * pixels.size, pixels.top, box.high[2]],
  };
}

/** @param {Box} box @returns {Vector} */
export function middleOf({ low, high }) {
  return [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2];
}

/**
 * The eight corners; bit n of the index chooses the high end of axis n.
 * @param {Box} box @returns {Vector[]}
 */
export function cornersOf({ low, high }) {
  return Array.from({ length: 8 }, (_, index) => [
    (index & 1 ? high : low)[0],
    (index & 2 ? high : low)[1],
    (index & 4 ? high : low)[2],
  ]);
}

/** @param {string} base64 */
async function inflate(base64) {
  const text = atob(base64),
    packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * Floats come as planes of their highest bytes, which pack better.
 * @param {Uint8Array} bytes @param {number} length @param {number} planes
 */
function joinPlanes(bytes, length, planes) {
  const bits = new Uint32Array(length);
  for (let plane = 0; plane < planes; plane++) {
    for (let i = 0; i < length; i++) bits[i] |= bytes[plane * length + i] << (24 - 8 * plane);
  }
  return new Float32Array(bits.buffer);
}
