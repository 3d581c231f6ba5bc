/** @import {Level} from "./contents.js" */
/** @import {Graphics} from "./graphics.js" */
import { harmonicsAt } from "./harmonics.js";

/** @typedef {{level: Level, block: number, radius: number, tint: number[]}} Glyph */

const ATLAS_WIDTH = 4096,
  ATLAS_HEIGHT = 1024,
  INSTANCE_FLOATS = 10;

/** Draws glyphs as spheres of so many rings. Each shape is sampled once, into an atlas, so that a frame costs no harmonics. */
export class GlyphMesh {
  /** @type {Map<string, number>} */
  #slots = new Map();

  /** @param {Graphics} graphics @param {number} degree @param {number} rings A multiple of 2. */
  constructor(graphics, degree, rings) {
    const { gl } = graphics,
      spokes = 2 * rings;
    this.graphics = graphics;
    this.rings = rings;
    this.harmonics = Array.from({ length: (rings / 2 + 1) * spokes }, (_, point) =>
      harmonicsAt(degree, (Math.floor(point / spokes) * Math.PI) / rings, ((point % spokes) * Math.PI) / rings),
    );
    this.slotsInRow = Math.floor(ATLAS_WIDTH / this.harmonics.length);
    this.instances = gl.createBuffer();

    this.atlas = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, this.atlas);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.R16F, ATLAS_WIDTH, ATLAS_HEIGHT);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);

    const corners = Array.from({ length: rings * spokes }, (_, point) => {
      const beside = point - (point % spokes) + ((point + 1) % spokes);
      return [point, point + spokes, beside, beside, point + spokes, beside + spokes];
    }).flat();
    this.cornerCount = corners.length;
    this.triangles = gl.createBuffer();
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.triangles);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint16Array(corners), gl.STATIC_DRAW);
  }

  /** The most glyphs of this many rings that one frame may have. @param {number} rings */
  static capacityFor(rings) {
    return Math.floor(ATLAS_WIDTH / ((rings / 2 + 1) * 2 * rings)) * ATLAS_HEIGHT;
  }

  /** @param {Glyph[]} glyphs At most the capacity. @param {boolean} isGlass */
  draw(glyphs, isGlass) {
    const { graphics } = this,
      { gl } = graphics,
      values = new Float32Array(INSTANCE_FLOATS * glyphs.length);
    gl.bindTexture(gl.TEXTURE_2D, this.atlas);
    const missing = glyphs.filter(glyph => !this.#slots.has(keyOf(glyph))).length;
    if (this.#slots.size + missing > GlyphMesh.capacityFor(this.rings)) this.#slots.clear();
    glyphs.forEach((glyph, index) => {
      const center = glyph.level.spheres.subarray(4 * glyph.block, 4 * glyph.block + 3);
      values.set([...center, glyph.radius, ...glyph.tint, ...this.#placeOf(glyph)], INSTANCE_FLOATS * index);
    });

    const buffer = graphics.upload(values, this.instances),
      stride = 4 * INSTANCE_FLOATS;
    graphics.use("glyph", { rings: this.rings, isGlass });
    graphics.bindInstances([
      { buffer, size: 4, stride },
      { buffer, size: 4, stride, offset: 16 },
      { buffer, size: 2, stride, offset: 32 },
    ]);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.triangles);
    gl.drawElementsInstanced(gl.TRIANGLES, this.cornerCount, gl.UNSIGNED_SHORT, 0, glyphs.length);
  }

  dispose() {
    const { gl } = this.graphics;
    gl.deleteTexture(this.atlas);
    gl.deleteBuffer(this.triangles);
    gl.deleteBuffer(this.instances);
  }

  /** Where a glyph's shape is in the atlas, which takes it in if it is new. @param {Glyph} glyph */
  #placeOf(glyph) {
    const { gl } = this.graphics,
      known = this.#slots.get(keyOf(glyph)),
      slot = known ?? this.#slots.size;
    const x = (slot % this.slotsInRow) * this.harmonics.length,
      y = Math.floor(slot / this.slotsInRow);
    if (known === undefined) {
      this.#slots.set(keyOf(glyph), slot);
      gl.texSubImage2D(gl.TEXTURE_2D, 0, x, y, this.harmonics.length, 1, gl.RED, gl.FLOAT, this.#shapeOf(glyph));
    }
    return [x, y];
  }

  /** The density at each point, over its maximum. Negative ringing is cut off. @param {Glyph} glyph */
  #shapeOf({ level, block }) {
    const terms = this.harmonics[0].length,
      coefficients = level.coefficients.subarray(block * terms, (block + 1) * terms);
    const shape = new Float32Array(this.harmonics.length);
    let highest = Number.MIN_VALUE;
    for (let point = 0; point < shape.length; point++) {
      const harmonics = this.harmonics[point];
      let density = 0;
      for (let term = 0; term < terms; term++) density += coefficients[term] * harmonics[term];
      shape[point] = Math.max(density, 0);
      highest = Math.max(highest, density);
    }
    return shape.map(density => density / highest);
  }
}

/** @param {Glyph} glyph */
function keyOf({ level, block }) {
  return `${level.index} ${block}`;
}
