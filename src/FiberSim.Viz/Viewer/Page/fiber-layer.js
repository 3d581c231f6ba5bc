/** @import {Box, Model} from "./contents.js" */
/** @import {Graphics} from "./graphics.js" */
/** @import {Settings} from "./panel.js" */
import { collisionColor } from "./colors.js";
import { cornersOf } from "./contents.js";
import { Tubes } from "./tubes.js";

/** A model's fibers, and the outline of the section. */
export class FiberLayer {
  /** @type {Model | null} */
  #loaded = null;

  /** @param {Graphics} graphics */
  constructor(graphics) {
    this.fibers = new Tubes(graphics);
    this.edges = new Tubes(graphics);
  }

  /** @param {Settings} settings @param {Model} model */
  draw(settings, model) {
    if (model !== this.#loaded) this.fibers.load(model.points, model.links);
    this.#loaded = model;
    const { low, high } = settings.sectionBox ?? model.bounds;
    const style = {
      collisionColor: collisionColor(settings.fiberColors).map(channel => channel / 255),
      marksCollisions: settings.collisions !== "unmarked",
      hidesOthers: settings.collisions === "alone",
      thickness: settings.thickness,
      haze: 0.9 / Math.hypot(...model.bounds.high.map((end, axis) => end - model.bounds.low[axis])),
      isCut: settings.cut,
      cutLow: low,
      cutHigh: high,
    };
    model.bundles.forEach(({ color, first, count }, index) => {
      const tint = [...color.map(channel => channel / 255), settings.fiberColors === "bundle" ? 1 : 0];
      if (!settings.hiddenBundles.includes(index)) this.fibers.draw({ ...style, tint }, first, count);
    });
    return `${model.fibers}, ${model.collisions === 0 ? "no collisions" : `${model.collisions} colliding`}`;
  }

  /** @param {Box} box */
  drawOutline(box) {
    const corners = cornersOf(box);
    this.edges.loadSegments(
      corners.flatMap((corner, index) =>
        [1, 2, 4].filter(bit => !(index & bit)).flatMap(bit => [...corner, 0, ...corners[index | bit], 0]),
      ),
    );
    this.edges.draw({ tint: [0.85, 0.88, 0.92, 1] });
  }
}
