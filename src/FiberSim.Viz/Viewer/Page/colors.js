/** @import {ColorScale, Vector} from "./contents.js" */

export const RADIANS_IN_DEGREE = Math.PI / 180;

/** No bundle is red, and no orientation is white. @param {string} fiberColors @returns {Vector} */
export function collisionColor(fiberColors) {
  return fiberColors === "bundle" ? [255, 30, 40] : [255, 255, 255];
}

/** @param {number} direction @param {number} inclination @returns {Vector} */
export function axisOf(direction, inclination) {
  const flat = Math.cos(inclination * RADIANS_IN_DEGREE);
  return [
    flat * Math.cos(direction * RADIANS_IN_DEGREE),
    flat * Math.sin(direction * RADIANS_IN_DEGREE),
    Math.sin(inclination * RADIANS_IN_DEGREE),
  ];
}

/**
 * The colours of a fiber orientation map (Axer et al. 2011).
 * @param {string} scheme @param {number} direction @param {number} inclination
 */
export function colorOfAxis(scheme, direction, inclination) {
  if (scheme === "rgb") return axisOf(direction, inclination).map(component => 255 * Math.abs(component));
  const sextant = ((direction % 180) + 180) / 30,
    value = 255 * (1 - Math.abs(inclination) / 90);
  return [0, 4, 2].map(shift => value * Math.min(Math.max(Math.abs(((sextant + shift) % 6) - 3) - 1, 0), 1));
}

/** @param {ColorScale} scale @param {number} value */
export function colorOfValue({ low, high, colors }, value) {
  const step = Number.isNaN(value) ? 256 : Math.min(Math.max(Math.floor((256 * (value - low)) / (high - low)), 0), 255);
  return [colors[3 * step], colors[3 * step + 1], colors[3 * step + 2]];
}

/** @param {number[]} color */
export function cssOf(color) {
  return `rgb(${color.join(" ")})`;
}
