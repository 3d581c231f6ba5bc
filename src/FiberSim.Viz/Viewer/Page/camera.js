/** @import {Box, Vector} from "./contents.js" */
import { cornersOf, middleOf } from "./contents.js";

/** @param {Vector} a @param {Vector} b */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @param {Vector} point @param {number} distance @param {Vector} direction @returns {Vector} */
const moved = (point, distance, [x, y, z]) => [point[0] + distance * x, point[1] + distance * y, point[2] + distance * z];

/** A parallel projection, so that one scale bar holds everywhere. Screen places are CSS pixels from the top left. */
export class Camera {
  /** @type {Vector} */ center = [0, 0, 0];
  /** Screen pixels in a µm. */ scale = 1;
  /** The angle about z, in radians. */ turn = 0;
  /** The angle from looking straight down, in radians. */ tilt = 0;
  width = 1;
  height = 1;

  /** @param {Box} world All that may be drawn. */
  constructor(world) {
    this.diameter = Math.hypot(...moved(world.high, -1, world.low));
    this.subject = world;
  }

  /** The directions to the right, upwards and towards the eye. @returns {[Vector, Vector, Vector]} */
  get axes() {
    const sinTurn = Math.sin(this.turn),
      cosTurn = Math.cos(this.turn),
      sinTilt = Math.sin(this.tilt),
      cosTilt = Math.cos(this.tilt);
    return [
      [cosTurn, sinTurn, 0],
      [-sinTurn * cosTilt, cosTurn * cosTilt, sinTilt],
      [sinTurn * sinTilt, -cosTurn * sinTilt, cosTilt],
    ];
  }

  /** @param {Vector} point @returns {[number, number]} */
  project(point, [right, up] = this.axes) {
    const offset = moved(point, -1, this.center);
    return [this.width / 2 + this.scale * dot(offset, right), this.height / 2 - this.scale * dot(offset, up)];
  }

  /**
   * Where the ray through a screen place meets a level plane, unless that is seen edge-on.
   * @param {number} x @param {number} y @param {number} z
   */
  pierce(x, y, z) {
    const [right, up, eye] = this.axes;
    const point = moved(moved(this.center, (x - this.width / 2) / this.scale, right), (this.height / 2 - y) / this.scale, up);
    return Math.abs(eye[2]) < 0.05 ? null : moved(point, (z - point[2]) / eye[2], eye);
  }

  /** @param {Box} box */
  fit(box) {
    this.subject = box;
    this.center = middleOf(box);
    this.scale = 1;
    const places = cornersOf(box).map(corner => this.project(corner));
    const reach = Math.max(...places.map(([x, y]) => Math.max(Math.abs(x / this.width - 0.5), Math.abs(y / this.height - 0.5))));
    this.scale = 0.46 / Math.max(reach, 1e-12);
  }

  /** @param {number} across @param {number} down */
  pan(across, down) {
    const [right, up, eye] = this.axes;
    this.center = moved(moved(this.center, -across / this.scale, right), down / this.scale, up);
    // Sliding along the line of sight changes no picture, and keeps the pivot of the next rotation in the subject.
    const middle = middleOf(this.subject);
    const slide = Math.abs(eye[2]) > 0.3 ? (middle[2] - this.center[2]) / eye[2] : dot(moved(middle, -1, this.center), eye);
    this.center = moved(this.center, slide, eye);
  }

  /** @param {number} across @param {number} down */
  rotate(across, down) {
    const radiansInPixel = 0.006;
    this.turn -= radiansInPixel * across;
    this.tilt = Math.min(Math.max(this.tilt - radiansInPixel * down, 0), Math.PI);
  }

  /** Keeps the given screen place where it is. @param {number} factor */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.scale = Math.min(Math.max(this.scale * factor, 40 / this.diameter), 1e7 / this.diameter);
    this.pan(x - this.width / 2, y - this.height / 2);
  }
}
