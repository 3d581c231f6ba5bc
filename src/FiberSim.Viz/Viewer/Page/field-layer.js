/** @import {Camera} from "./camera.js" */
/** @import {Section, Vector} from "./contents.js" */
/** @import {Graphics} from "./graphics.js" */
/** @import {Settings} from "./panel.js" */
import { axisOf } from "./colors.js";
import { directionsOf, mapNamed, middleOf } from "./contents.js";
import { weightsOf } from "./map-layer.js";
import { Tubes } from "./tubes.js";

/** @typedef {{pixel: number, center: Vector, radius: number, weight: number, direction: number, inclination: number}} Mark */

const MOST_MARKS = 40000,
  LEAST_WEIGHT = 0.2;

/** @param {Section} section */
export const hasVectors = section => directionsOf(section).length > 0;

/** @param {Section} section */
export const hasIntervals = section => ["direction", "direction_ci", "inclination_ci"].every(name => mapNamed(section, name));

/** The axes of single pixels as lines or as ellipsoids. Zooming in shows more of them, up to one for each pixel. */
export class FieldLayer {
  /** @param {Graphics} graphics @param {Camera} camera */
  constructor(graphics, camera) {
    this.graphics = graphics;
    this.camera = camera;
    this.lines = new Tubes(graphics);
    this.ellipsoids = graphics.gl.createBuffer();
  }

  /** @param {Settings} settings @param {Section} section */
  drawVectors(settings, section) {
    const { marks, status } = this.#sample(section, settings.weight, settings.vectorSpacing);
    /** @type {number[]} */
    const ends = [];
    for (const { center, radius, weight, direction, inclination } of marks) {
      const [x, y, z] = center;
      const [alongX, alongY, alongZ] = axisOf(direction, inclination).map(component => weight * radius * component);
      const width = radius / 10;
      ends.push(x - alongX, y - alongY, z - alongZ, width, x + alongX, y + alongY, z + alongZ, width);
    }
    this.lines.loadSegments(ends);
    this.lines.draw();
    return status;
  }

  /** @param {Settings} settings @param {Section} section */
  drawEllipsoids(settings, section) {
    const { marks, status } = this.#sample(section, settings.weight, settings.ellipsoidSpacing);
    const [ofDirection, ofInclination] = ["direction_ci", "inclination_ci"].map(name => mapNamed(section, name)?.values ?? []);
    const values = marks
      .filter(({ pixel }) => ofDirection[pixel] >= 0 && ofInclination[pixel] >= 0)
      .flatMap(mark => [
        ...mark.center,
        mark.radius,
        mark.direction,
        mark.inclination,
        ofDirection[mark.pixel],
        ofInclination[mark.pixel],
      ]);
    const buffer = this.graphics.upload(new Float32Array(values), this.ellipsoids);
    this.graphics.use("ellipsoid", { widening: settings.widening });
    this.graphics.bindInstances([
      { buffer, size: 4, stride: 32 },
      { buffer, size: 4, stride: 32, offset: 16 },
    ]);
    this.graphics.drawImpostors(values.length / 8);
    return status;
  }

  /**
   * Pixels in view that lie about so far apart on the screen. An inclination without a sign gives both of its axes.
   * @param {Section} section @param {string} weight @param {number} spacing
   */
  #sample(section, weight, spacing) {
    const { pixels } = section,
      z = middleOf(section.box)[2],
      weightAt = weightsOf(section, weight);
    const directions = directionsOf(section),
      inclinations = mapNamed(section, "inclination")?.values;
    const [columns, rows] = this.#rangesInView(section, z, spacing);
    const step = Math.max(
      1,
      Math.round(spacing / (pixels.size * this.camera.scale)),
      Math.ceil(Math.sqrt(((columns.end - columns.first) * (rows.end - rows.first)) / MOST_MARKS)),
    );
    const startAt = (/** @type {number} */ first, /** @type {number} */ all) =>
      first - (first % step) + (Math.min(step, all) >> 1);
    /** @type {Mark[]} */
    const marks = [];
    for (let row = startAt(rows.first, pixels.rows); row < rows.end; row += step) {
      for (let column = startAt(columns.first, pixels.columns); column < columns.end; column += step) {
        const pixel = row * pixels.columns + column,
          inclination = inclinations?.[pixel] ?? 0;
        if (!Number.isFinite(inclination) || weightAt(pixel) < LEAST_WEIGHT) continue;
        /** @type {Vector} */
        const center = [pixels.left + (column + 0.5) * pixels.size, pixels.top - (row + 0.5) * pixels.size, z];
        for (const direction of directions.map(map => map[pixel]).filter(Number.isFinite)) {
          marks.push({ pixel, center, radius: 0.48 * step * pixels.size, weight: weightAt(pixel), direction, inclination });
        }
      }
    }
    const mirrored = section.isSigned ? [] : marks.map(mark => ({ ...mark, inclination: -mark.inclination }));
    return {
      marks: marks.concat(mirrored),
      status: `${marks.length}, ${step * pixels.step === 1 ? "every pixel" : `1 in ${step * pixels.step} across`}`,
    };
  }

  /**
   * The columns and the rows on the screen or within a margin of it.
   * @param {Section} section @param {number} z @param {number} margin
   */
  #rangesInView({ pixels }, z, margin) {
    const { camera } = this;
    const corners = [-margin, camera.width + margin].flatMap(x =>
      [-margin, camera.height + margin].map(y => camera.pierce(x, y, z)),
    );
    /** @param {(corner: Vector) => number} indexOf @param {number} count */
    const range = (indexOf, count) => {
      const indices = corners
        .flatMap(corner => (corner ? indexOf(corner) : [0, count]))
        .map(index => Math.min(Math.max(index, 0), count));
      return { first: Math.floor(Math.min(...indices)), end: Math.ceil(Math.max(...indices)) };
    };
    return [
      range(([x]) => (x - pixels.left) / pixels.size, pixels.columns),
      range(([, y]) => (pixels.top - y) / pixels.size, pixels.rows),
    ];
  }
}
