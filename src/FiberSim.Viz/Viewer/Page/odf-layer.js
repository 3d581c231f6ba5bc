/** @import {Camera} from "./camera.js" */
/** @import {Odf} from "./contents.js" */
/** @import {Glyph} from "./glyph-mesh.js" */
/** @import {Graphics} from "./graphics.js" */
/** @import {Block} from "./octree.js" */
/** @import {Settings} from "./panel.js" */
import { colorOfValue } from "./colors.js";
import { GlyphMesh } from "./glyph-mesh.js";
import { blocksInView, levelForZoom } from "./octree.js";

/** The meshes, finest first: their rings, and the least radius on the screen, at degree 8, that is worth them. */
const MESHES = [
  { rings: 60, radius: 28 },
  { rings: 30, radius: 6 },
  { rings: 14, radius: 0 },
];

const MOST_GLYPHS = GlyphMesh.capacityFor(MESHES[2].rings),
  NO_CORRELATION = [110, 114, 122];

/** The glyphs of one level or its clusters, and those of further levels over them like glass. */
export class OdfLayer {
  /** @type {Map<number, GlyphMesh>} */
  #meshes = new Map();
  /** @type {Odf | null} */
  #loaded = null;
  /** The place among the odf's levels of the finest one that was drawn last. */
  finest = 0;

  /** @param {Graphics} graphics @param {Camera} camera */
  constructor(graphics, camera) {
    this.graphics = graphics;
    this.camera = camera;
  }

  /** @param {Settings} settings @param {Odf} odf */
  draw(settings, odf) {
    if (odf !== this.#loaded) {
      this.#meshes.forEach(mesh => mesh.dispose());
      this.#meshes.clear();
      this.#loaded = odf;
    }
    const { gl } = this.graphics,
      wanted = settings.followsZoom ? levelForZoom(odf, this.camera) : settings.level;
    const blocksOf = (/** @type {number} */ finest, /** @type {number} */ threshold) =>
      blocksInView(odf, this.camera, { finest, threshold, slice: settings.slice, most: MOST_GLYPHS });
    let solid;
    for (this.finest = wanted; !(solid = blocksOf(this.finest, settings.threshold));) this.finest++;
    const overlays = settings.overlays
      .filter(level => level !== this.finest || settings.threshold > 0)
      .map(level => blocksOf(level, 0));

    let count = this.#drawBlocks(solid, settings, odf, false);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.depthMask(false);
    for (const blocks of overlays) count += this.#drawBlocks(blocks ?? [], settings, odf, true);
    gl.depthMask(true);
    gl.disable(gl.BLEND);
    const isLimited = this.finest > wanted || overlays.includes(null);
    const advice = isLimited ? "; zoom in for more" : "";
    return `${count} ${count === 1 ? "glyph" : "glyphs"}, level ${odf.levels[this.finest].index}${advice}`;
  }

  /** @param {Block[]} blocks @param {Settings} settings @param {Odf} odf @param {boolean} isGlass */
  #drawBlocks(blocks, settings, odf, isGlass) {
    /** @type {Glyph[]} */
    const glyphs = blocks
      .map(({ level, block }) => {
        const correlation = level.correlations?.[block] ?? NaN;
        const color = Number.isNaN(correlation) ? NO_CORRELATION : colorOfValue(odf.correlationScale, correlation);
        const tint = [...color.map(channel => channel / 255), settings.glyphColors === "correlation" ? 1 : 0];
        return { level, block, tint, radius: level.spheres[4 * block + 3] * (settings.fullness ? level.fullness[block] : 1) };
      })
      .sort((a, b) => b.radius - a.radius);

    for (const { rings, radius } of MESHES) {
      const worthy = glyphs.filter(glyph => (glyph.radius * this.camera.scale * Math.max(odf.degree, 8)) / 8 >= radius).length;
      if (worthy === 0) continue;
      const mesh = this.#meshes.get(rings) ?? new GlyphMesh(this.graphics, odf.degree, rings);
      this.#meshes.set(rings, mesh);
      mesh.draw(glyphs.splice(0, Math.min(worthy, GlyphMesh.capacityFor(rings))), isGlass);
    }
    return blocks.length;
  }
}
