// The form holds all settings. This reads them, and keeps its controls to those that mean something for the data.
/** @import {Contents, Model, Odf, Section} from "./contents.js" */
import { cssOf } from "./colors.js";
import { mapNamed } from "./contents.js";
import { create, element } from "./dom.js";
import { hasIntervals, hasVectors } from "./field-layer.js";
import { picturesOf } from "./map-layer.js";

/** @typedef {ReturnType<Panel["read"]>} Settings */

export const LAYERS = /** @type {const} */ (["fibers", "map", "vectors", "ellipsoids", "odf"]);

/** @typedef {typeof LAYERS[number]} LayerName */

const MOST_LISTED_BUNDLES = 200;

/** For the ends of sliders that mean more than a number. */
const SLIDER_WORDS = new Map(Object.entries({ "slice -1": "all", "threshold 0": "off" }));

export class Panel {
  #form = /** @type {HTMLFormElement} */ (element("panel"));

  /** @param {Contents} contents @param {() => void} onChange */
  constructor(contents, onChange) {
    this.contents = contents;
    element("notes").append(...contents.notes.map(note => create("li", {}, note)));
    this.#offerFiles("model", contents.models);
    this.#offerFiles("section", contents.sections);
    this.#offerFiles("odfFile", contents.odfs);
    this.#fitModel();
    this.#fitSection();
    this.#fitOdf();
    this.set({ scheme: contents.scheme, weight: contents.weight });
    this.#form.addEventListener("submit", event => event.preventDefault());
    this.#form.addEventListener("input", ({ target }) => {
      this.#follow(/** @type {HTMLInputElement} */ (target).name);
      onChange();
    });
  }

  /** @returns {Model | undefined} */
  get model() {
    return this.contents.models[this.#number("model")];
  }

  /** @returns {Section | undefined} */
  get section() {
    return this.contents.sections[this.#number("section")];
  }

  /** @returns {Odf | undefined} */
  get odf() {
    return this.contents.odfs[this.#number("odfFile")];
  }

  /** The layers that the data allow. */
  get layers() {
    const { model, section, odf } = this;
    const has = {
      fibers: model,
      map: section,
      vectors: section && hasVectors(section),
      ellipsoids: section && hasIntervals(section),
      odf,
    };
    return LAYERS.filter(layer => has[layer]);
  }

  read() {
    const map = this.section && mapNamed(this.section, this.#text("shown")),
      low = this.#number("low"),
      high = this.#number("high");
    const sectionBox = this.section?.box ?? this.contents.box;
    return {
      layers: this.layers.filter(layer => this.#isOn(layer)),
      scheme: this.#text("scheme"),
      weight: this.#text("weight"),
      sectionIndex: this.#number("section"),
      sectionBox,
      box: this.#isOn("box"),
      fiberColors: this.#text("fiberColors"),
      collisions: this.#text("collisions"),
      thickness: this.#number("thickness"),
      cut: this.#isOn("cut"),
      hiddenBundles: indicesOf("bundles", false),
      shown: this.#text("shown"),
      unit: map?.unit ?? "",
      /** None for an orientation map. */
      scale: map && (high > low ? { ...map.scale, low, high } : map.scale),
      brightness: this.#number("brightness"),
      vectorSpacing: this.#number("vectorSpacing"),
      ellipsoidSpacing: this.#number("ellipsoidSpacing"),
      widening: this.#number("widening"),
      level: this.#number("level"),
      followsZoom: this.#isOn("followsZoom"),
      overlays: indicesOf("overlays", true),
      threshold: this.#number("threshold"),
      slice: this.#number("slice"),
      glyphColors: this.#text("glyphColors"),
      fullness: this.#isOn("fullness"),
    };
  }

  /** @param {Record<string, string | number | boolean>} values By the controls' names. */
  set(values) {
    for (const [name, value] of Object.entries(values)) {
      if (typeof value === "boolean") this.#control(name).checked = value;
      else this.#control(name).value = String(value);
      if (name === "shown") this.#fitRange();
    }
  }

  /** Shows what was drawn. @param {Settings} settings @param {Partial<Record<LayerName, string>>} statuses */
  report(settings, statuses) {
    for (const layer of LAYERS) {
      element(layer).hidden = !this.layers.includes(layer);
      element(layer).classList.toggle("off", !settings.layers.includes(layer));
      element(`${layer}-status`).textContent = statuses[layer] ?? "";
    }
    for (const slider of this.#form.querySelectorAll("input[type=range]")) {
      const name = slider.getAttribute("name") ?? "",
        value = this.#number(name),
        output = slider.nextElementSibling;
      const number = name === "level" ? this.odf?.levels[value]?.index : value;
      if (output) output.textContent = SLIDER_WORDS.get(`${name} ${value}`) ?? String(number);
    }
  }

  /** @param {string} changed */
  #follow(changed) {
    if (changed === "model") this.#fitModel();
    if (changed === "section") this.#fitSection();
    if (changed === "shown") this.#fitRange();
    if (changed === "odfFile") this.#fitOdf();
    if (changed === "level") this.set({ followsZoom: false });
  }

  #fitModel() {
    const bundles = this.model?.bundles ?? [];
    element("bundles").replaceChildren(
      ...bundles.slice(0, MOST_LISTED_BUNDLES).map(({ name, color }) => {
        const box = create("input", { type: "checkbox", checked: true });
        box.style.accentColor = cssOf(color);
        return create("label", { className: "check" }, box, name);
      }),
    );
    this.set({ fiberColors: bundles.length > 1 ? "bundle" : "orientation" });
    this.#reveal("collisions", (this.model?.collisions ?? 0) > 0);
    if (!this.model?.collisions) this.set({ collisions: "marked" });
  }

  #fitSection() {
    const { section } = this,
      names = section?.maps.map(map => map.name) ?? [],
      shown = this.#text("shown");
    this.#offer(
      "shown",
      (section ? picturesOf(section) : []).map(name => [name, names.includes(name) ? name : name.replace(/fom$/, "orientation")]),
    );
    this.#offer("weight", [["", "none"], ...names.map(name => [name, name])]);
    this.#reveal("weight", section !== undefined && hasVectors(section));
    for (const name of ["box", "cut"]) this.#reveal(name, Boolean(section ?? this.contents.box));
    if (this.#text("shown") !== shown || shown === "") this.#fitRange();
  }

  #fitRange() {
    const scale = this.section && mapNamed(this.section, this.#text("shown"))?.scale;
    this.#reveal("low", scale !== undefined);
    // Three digits of the range, however far it lies from 0.
    const digits = scale ? Math.min(Math.max(2 - Math.floor(Math.log10(scale.high - scale.low)), 0), 100) : 0;
    if (scale) this.set({ low: Number(scale.low.toFixed(digits)), high: Number(scale.high.toFixed(digits)) });
  }

  #fitOdf() {
    const levels = this.odf?.levels ?? [],
      slices = levels[0]?.shape[0] ?? 1;
    this.#control("level").max = String(levels.length - 1);
    this.#control("slice").max = String(slices - 1);
    this.#reveal("slice", slices > 1);
    this.#reveal("glyphColors", Boolean(levels[0]?.correlations));
    if (!levels[0]?.correlations) this.set({ glyphColors: "orientation" });
    element("overlays").replaceChildren(
      ...levels.map(({ index }) =>
        create("label", { title: `Also draw level ${index}` }, create("input", { type: "checkbox" }), String(index)),
      ),
    );
  }

  /** @param {string} name @param {{name: string}[]} files */
  #offerFiles(name, files) {
    this.#offer(
      name,
      files.map((file, index) => [String(index), file.name]),
    );
    this.#reveal(name, files.length > 1);
  }

  /**
   * Keeps the choice, if it is still there.
   * @param {string} name @param {string[][]} choices Values and their words.
   */
  #offer(name, choices) {
    const chosen = this.#text(name);
    this.#control(name).replaceChildren(...choices.map(([value, words]) => new Option(words, value, false, value === chosen)));
  }

  /** @param {string} name @param {boolean} isShown */
  #reveal(name, isShown) {
    this.#control(name).closest("label")?.toggleAttribute("hidden", !isShown);
  }

  /** @param {string} name */
  #control(name) {
    return /** @type {HTMLInputElement} */ (this.#form.querySelector(`[name=${name}]`));
  }

  /** @param {string} name */
  #text(name) {
    return this.#control(name).value;
  }

  /** @param {string} name */
  #number(name) {
    return Number(this.#text(name));
  }

  /** @param {string} name */
  #isOn(name) {
    return this.#control(name).checked;
  }
}

/**
 * The places of the checkboxes in a list that are in this state.
 * @param {string} id @param {boolean} isChecked
 */
function indicesOf(id, isChecked) {
  return [...element(id).querySelectorAll("input")].flatMap((box, index) => (box.checked === isChecked ? [index] : []));
}
