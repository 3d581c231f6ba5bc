/** @import {LayerName} from "./panel.js" */
/** @import {Viewer} from "./viewer.js" */
import { create, element } from "./dom.js";
import { picturesOf } from "./map-layer.js";
import { LAYERS } from "./panel.js";

/** @type {Record<LayerName, string>} */
const TITLES = { fibers: "Fibers", map: "Map", vectors: "Vectors", ellipsoids: "Uncertainty", odf: "ODF" };

const OBLIQUE = { turn: 0.35, tilt: 0.9 },
  FROM_ABOVE = { turn: 0, tilt: 0 },
  UNDER_GLYPHS = ["retardation", "transmittance", "mean_intensity"];

/** The buttons above the scene: one that shows each layer at its best, and those for the camera. */
export class Toolbar {
  /** @type {LayerName | null} */
  #shown = null;

  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    element("presets").append(
      ...viewer.panel.layers.map(layer =>
        create("button", { id: `show-${layer}`, onclick: () => this.show(layer) }, TITLES[layer]),
      ),
    );
    /** @type {Record<string, () => void>} */
    const actions = {
      pan: () => this.#setDrag(false),
      rotate: () => this.#setDrag(true),
      top: () => {
        Object.assign(viewer.camera, FROM_ABOVE);
        viewer.redraw();
      },
      fit: () => viewer.fit(),
      save: () => viewer.save(),
      close: () => viewer.unpick(),
    };
    for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);
    /** @type {Record<string, (() => void) | undefined>} */
    const shortcuts = { t: actions.top, f: actions.fit, Escape: actions.close };
    document.addEventListener("keydown", ({ key, target, ctrlKey, metaKey }) => {
      if (!ctrlKey && !metaKey && !(target instanceof HTMLSelectElement)) shortcuts[key]?.();
    });
  }

  /**
   * Between the layers of a section the camera stays, so that they can be compared.
   * @param {LayerName} layer
   */
  show(layer) {
    const { panel, camera } = this.viewer,
      isModel = layer === "fibers",
      pictures = panel.section ? picturesOf(panel.section) : [];
    const shown = (layer === "map" ? undefined : UNDER_GLYPHS.find(name => pictures.includes(name))) ?? pictures[0] ?? "";
    panel.set(Object.fromEntries(LAYERS.map(other => [other, other === layer || (other === "map" && !isModel)])));
    panel.set({ shown, box: isModel, brightness: layer === "map" || isModel ? 1 : 0.25 });
    if (this.#shown === null || isModel !== (this.#shown === "fibers")) {
      Object.assign(camera, isModel ? OBLIQUE : FROM_ABOVE);
      this.#setDrag(isModel);
      this.viewer.fit();
    }
    this.#shown = layer;
    for (const button of element("presets").children) button.ariaPressed = String(button.id === `show-${layer}`);
    this.viewer.redraw();
  }

  /** @param {boolean} rotates */
  #setDrag(rotates) {
    this.viewer.rotates = rotates;
    element("rotate").ariaPressed = String(rotates);
    element("pan").ariaPressed = String(!rotates);
  }
}
