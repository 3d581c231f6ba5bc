/** @import {Graphics, Uniforms} from "./graphics.js" */

const POINT_BYTES = 16;

/** @type {Uniforms} */
const PLAIN = { tint: [0, 0, 0, 0], collisionColor: [0, 0, 0], thickness: 1, cutLow: [0, 0, 0], cutHigh: [0, 0, 0] };

/** Chains of points with radii, drawn as round tubes that are never thinner than a line. */
export class Tubes {
  /** @param {Graphics} graphics */
  constructor(graphics) {
    this.graphics = graphics;
    this.points = graphics.gl.createBuffer();
    this.links = graphics.gl.createBuffer();
    this.count = 0;
  }

  /** @param {Float32Array} points x, y, z and radius. @param {Uint8Array} links Not 0 where a segment leads to the next point. */
  load(points, links) {
    this.graphics.upload(points, this.points);
    this.graphics.upload(links, this.links);
    this.count = links.length;
  }

  /** @param {number[]} ends x, y, z and radius for both ends of each segment. */
  loadSegments(ends) {
    this.load(
      new Float32Array(ends),
      new Uint8Array(ends.length / 4).map((_, point) => 1 - (point % 2)),
    );
  }

  /** @param {Uniforms} style See tube.vert. */
  draw(style = {}, first = 0, count = this.count) {
    if (count < 2) return;
    this.graphics.use("tube", { ...PLAIN, ...style });
    this.graphics.bindInstances([
      { buffer: this.points, size: 4, offset: first * POINT_BYTES },
      { buffer: this.points, size: 4, offset: (first + 1) * POINT_BYTES },
      { buffer: this.links, size: 1, offset: first, isByte: true },
    ]);
    this.graphics.drawImpostors(count - 1);
  }
}
