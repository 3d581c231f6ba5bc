/** @import {Box, Contents, Vector} from "./contents.js" */
/** @import {LayerName, Settings} from "./panel.js" */
import { Camera } from "./camera.js";
import { middleOf, shownBox } from "./contents.js";
import { canvasNamed, create, element, penOf } from "./dom.js";
import { FiberLayer } from "./fiber-layer.js";
import { FieldLayer } from "./field-layer.js";
import { Graphics } from "./graphics.js";
import { inspect } from "./inspector.js";
import { Keys } from "./keys.js";
import { MapLayer } from "./map-layer.js";
import { OdfLayer } from "./odf-layer.js";
import { Panel } from "./panel.js";

/** With its margins, in pixels. The card moves aside for a click that it would cover. */
const INSPECTOR_WIDTH = 350;

/** Draws the layers that the panel asks for, whenever something has changed. */
export class Viewer {
  /** Whether a plain drag rotates, and does not pan. */
  rotates = false;
  /** The point that was clicked. @type {Vector | null} */
  #picked = null;
  #isDue = false;

  /** @param {Contents} contents @param {WebGL2RenderingContext} gl */
  constructor(contents, gl) {
    const { models, sections, odfs } = contents;
    this.camera = new Camera(around([...[...models, ...odfs].map(file => file.bounds), ...sections.map(section => section.box)]));
    this.panel = new Panel(contents, () => this.redraw());
    this.keys = new Keys(canvasNamed("overlay"), this.camera, contents.lengthUnit);
    this.gl = gl;
    this.layers = this.createLayers();
  }

  /** All that lives in the WebGL context, which a browser may take away and give back empty. */
  createLayers() {
    const graphics = new Graphics(this.gl),
      { camera } = this;
    return {
      graphics,
      map: new MapLayer(graphics),
      fibers: new FiberLayer(graphics),
      field: new FieldLayer(graphics, camera),
      odf: new OdfLayer(graphics, camera),
    };
  }

  redraw() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      if (!this.gl.isContextLost()) this.draw();
    });
  }

  /** Frames the layers that are on. */
  fit() {
    const { model, section, odf } = this.panel,
      { layers, box, cut, sectionBox } = this.panel.read();
    const boxes = layers.map(layer =>
      layer === "fibers" ? (cut && sectionBox) || model?.bounds : layer === "odf" ? odf?.bounds : section && shownBox(section),
    );
    const outlined = section ? shownBox(section) : sectionBox;
    const shown = [...boxes, box && outlined].flatMap(found => (found ? [found] : []));
    this.#measure();
    this.camera.fit(shown.length > 0 ? around(shown) : this.camera.subject);
    this.redraw();
  }

  /** @param {number} x @param {number} y */
  pick(x, y) {
    const { section, odf } = this.panel,
      { slice } = this.panel.read();
    const sliceZ = odf && slice >= 0 ? odf.bounds.low[2] + (slice + 0.5) * odf.levels[0].edges[2] : undefined;
    element("inspector").classList.toggle("left", x > this.camera.width - INSPECTOR_WIDTH);
    this.#picked = this.camera.pierce(x, y, section ? middleOf(section.box)[2] : (sliceZ ?? middleOf(this.camera.subject)[2]));
    this.redraw();
  }

  unpick() {
    this.#picked = null;
    this.redraw();
  }

  /** Offers the scene with its keys as a download. */
  save() {
    // The context keeps its picture only until the browser has shown it.
    this.draw();
    const scene = canvasNamed("scene"),
      picture = create("canvas", { width: scene.width, height: scene.height });
    for (const layer of [scene, canvasNamed("overlay")]) penOf(picture).drawImage(layer, 0, 0);
    picture.toBlob(png => {
      if (!png) return;
      const link = create("a", {
        href: URL.createObjectURL(png),
        download: `${document.title.replace(/[^\p{L}\p{N}]+/gu, "-")}.png`,
      });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    });
  }

  draw() {
    const settings = this.panel.read(),
      { model, section, odf } = this.panel;
    this.#measure();
    const statuses = this.#drawLayers(settings),
      blocks = odf && statuses.odf ? { odf, level: odf.levels[this.layers.odf.finest] } : undefined;
    if (blocks && settings.followsZoom) this.panel.set({ level: this.layers.odf.finest });
    this.panel.report(settings, statuses);
    this.keys.draw(settings, { model, odf }, inspect(this.#picked, section, blocks, this.keys.lengthUnit));
  }

  /** Glass comes last. @param {Settings} settings */
  #drawLayers(settings) {
    const { model, section, odf } = this.panel,
      { layers } = this,
      isOn = (/** @type {LayerName} */ layer) => settings.layers.includes(layer);
    /** @type {Partial<Record<LayerName, string>>} */
    const statuses = {};
    layers.graphics.beginFrame(this.camera, settings.scheme);
    if (section && isOn("map")) statuses.map = layers.map.draw(settings, section);
    if (model && isOn("fibers")) statuses.fibers = layers.fibers.draw(settings, model);
    if (settings.sectionBox && settings.box) layers.fibers.drawOutline(settings.sectionBox);
    if (section && isOn("vectors")) statuses.vectors = layers.field.drawVectors(settings, section);
    if (section && isOn("ellipsoids")) statuses.ellipsoids = layers.field.drawEllipsoids(settings, section);
    if (odf && isOn("odf")) statuses.odf = layers.odf.draw(settings, odf);
    return statuses;
  }

  #measure() {
    const scene = canvasNamed("scene"),
      { camera } = this;
    camera.width = Math.max(scene.clientWidth, 1);
    camera.height = Math.max(scene.clientHeight, 1);
    const width = Math.ceil(camera.width * devicePixelRatio),
      height = Math.ceil(camera.height * devicePixelRatio);
    if (scene.width === width && scene.height === height) return;
    for (const canvas of [scene, canvasNamed("overlay")]) Object.assign(canvas, { width, height });
  }
}

/** @param {Box[]} boxes @returns {Box} */
function around(boxes) {
  /** @param {"low" | "high"} end @param {(...values: number[]) => number} extreme */
  const corner = (end, extreme) => /** @type {Vector} */ ([0, 1, 2].map(axis => extreme(...boxes.map(box => box[end][axis]))));
  return { low: corner("low", Math.min), high: corner("high", Math.max) };
}
