/** @import {Measurement} from "./contents.js" */
import { RADIANS_IN_DEGREE, axisOf } from "./colors.js";

/**
 * @typedef {{direction: number, inclination: number, trel: number}} TiltFit
 * @typedef {{mean: number, sine: number, cosine: number}} Sinusoid The intensity is mean + sine · sin 2ρ + cosine · cos 2ρ.
 * @typedef {{view: [number, number], measured: number[], fitted: Sinusoid}} Signal
 */

const NO_VALUE = 255;

/**
 * A pixel's intensities in each view.
 * @param {Measurement} measurement @param {number} pixel @param {TiltFit | null} fit @returns {Signal[]}
 */
export function signalsOf({ pixels, views, rotations, least, step, levels }, pixel, fit) {
  return views.map((view, index) => {
    const measured = rotations
      .map((_, rotation) => levels[(index * rotations.length + rotation) * pixels.rows * pixels.columns + pixel])
      .map(level => (level === NO_VALUE ? NaN : least[pixel] + level * step[pixel]));
    const own = leastSquares(rotations, measured);
    return { view, measured, fitted: fit ? tiltModel(fit, view, own.mean) : own };
  });
}

/** @param {Sinusoid} sinusoid @param {number} rotation */
export function intensityAt({ mean, sine, cosine }, rotation) {
  return mean + sine * Math.sin(2 * rotation * RADIANS_IN_DEGREE) + cosine * Math.cos(2 * rotation * RADIANS_IN_DEGREE);
}

/**
 * mean · (1 + sin δ′ · sin 2(ρ − φ′)) for the axis that the stage has turned (Schmitz et al. 2018).
 * @param {TiltFit} fit @param {[number, number]} view @param {number} mean @returns {Sinusoid}
 */
function tiltModel({ direction, inclination, trel }, [tilt, azimuth], mean) {
  const [along, across, z] = axisOf(direction - azimuth, inclination),
    angle = tilt * RADIANS_IN_DEGREE;
  const turned = Math.cos(angle) * along + Math.sin(angle) * z;
  const amplitude = mean * Math.sin(((Math.PI / 2) * trel * (turned ** 2 + across ** 2)) / Math.cos(angle));
  const phase = 2 * (Math.atan2(across, turned) + azimuth * RADIANS_IN_DEGREE);
  return { mean, sine: amplitude * Math.cos(phase), cosine: -amplitude * Math.sin(phase) };
}

/** For any angles, even or not. @param {number[]} rotations @param {number[]} measured @returns {Sinusoid} */
function leastSquares(rotations, measured) {
  const rows = rotations
    .map(rotation => 2 * rotation * RADIANS_IN_DEGREE)
    .map((angle, index) => [Math.sin(angle), Math.cos(angle), measured[index]])
    .filter(row => Number.isFinite(row[2]));
  const means = [0, 1, 2].map(column => rows.reduce((sum, row) => sum + row[column], 0) / rows.length);
  /** @param {number} a @param {number} b */
  const moment = (a, b) => rows.reduce((sum, row) => sum + (row[a] - means[a]) * (row[b] - means[b]), 0);
  const determinant = moment(0, 0) * moment(1, 1) - moment(0, 1) ** 2;
  const sine = (moment(0, 2) * moment(1, 1) - moment(1, 2) * moment(0, 1)) / determinant;
  const cosine = (moment(1, 2) * moment(0, 0) - moment(0, 2) * moment(0, 1)) / determinant;
  return { mean: means[2] - sine * means[0] - cosine * means[1], sine, cosine };
}
