// What is drawn flat over the scene, and saved with it: colour keys, the scale bar, the axes and the chosen pixel.
/** @import {Camera} from "./camera.js" */
/** @import {ColorScale, Model, Odf, Vector} from "./contents.js" */
/** @import {Settings} from "./panel.js" */
import { collisionColor, RADIANS_IN_DEGREE, colorOfAxis, colorOfValue, cssOf } from "./colors.js";
import { format, penOf, roundNumberUpTo, ticksBetween } from "./dom.js";

const INK = "#e4e7ec",
  FAINT = "#9aa3b0",
  MARGIN = 12,
  CARD_WIDTH = 124,
  MOST_NAMES = 8;

/** @type {Map<string, HTMLCanvasElement>} */
const discs = new Map();

export class Keys {
  #top = 0;

  /** @param {HTMLCanvasElement} canvas @param {Camera} camera @param {string} lengthUnit */
  constructor(canvas, camera, lengthUnit) {
    this.lengthUnit = lengthUnit;
    this.pen = penOf(canvas);
    this.camera = camera;
  }

  /** @param {Settings} settings @param {{model?: Model, odf?: Odf}} data @param {Vector[]} marked The corners of a pixel. */
  draw(settings, { model, odf }, marked) {
    const { pen, camera } = this,
      { layers, scale } = settings;
    pen.reset();
    pen.scale(pen.canvas.width / camera.width, pen.canvas.height / camera.height);
    pen.font = "12px system-ui, sans-serif";
    pen.textBaseline = "middle";
    this.#mark(marked);
    this.#top = MARGIN;

    const byBundle = settings.fiberColors === "bundle",
      byCorrelation = settings.glyphColors === "correlation";
    const showsAxes = { fibers: !byBundle, map: !scale, vectors: true, ellipsoids: true, odf: !byCorrelation };
    if (layers.some(layer => showsAxes[layer])) this.#disc(settings.scheme);
    if (layers.includes("map") && scale) this.#bar(settings.shown, scale, settings.unit, settings.brightness);
    if (layers.includes("odf") && odf && byCorrelation) this.#bar("angular correlation", odf.correlationScale, "", 1);
    if (layers.includes("fibers") && model) {
      const bundles = byBundle
        ? model.bundles.filter((_, index) => !settings.hiddenBundles.includes(index)).slice(0, MOST_NAMES)
        : [];
      const isMarked = model.collisions > 0 && settings.collisions !== "unmarked";
      this.#names([...bundles, ...(isMarked ? [{ name: "collision", color: collisionColor(settings.fiberColors) }] : [])]);
    }
    this.#scaleBar();
    this.#axes();
  }

  /** Starts the next key, and returns its top. @param {number} height */
  #card(height) {
    const top = this.#top;
    this.#plate(MARGIN, top, CARD_WIDTH, height);
    this.#top += height + 8;
    return top;
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height */
  #plate(x, y, width, height) {
    this.pen.fillStyle = "#1b1f26e0";
    this.pen.beginPath();
    this.pen.roundRect(x, y, width, height, 8);
    this.pen.fill();
  }

  /** @param {string} text @param {number} x @param {number} y @param {CanvasTextAlign} align */
  #text(text, x, y, align = "left", color = INK, room = Infinity) {
    let letters = Math.min(text.length, 60);
    while (letters > 1 && this.pen.measureText(text.slice(0, letters)).width > room) letters--;
    Object.assign(this.pen, { textAlign: align, fillStyle: color });
    this.pen.fillText(letters < text.length ? `${text.slice(0, letters - 1)}…` : text, x, y);
  }

  /** The sphere of axes from above. @param {string} scheme */
  #disc(scheme) {
    const top = this.#card(130),
      radius = 34,
      x = MARGIN + CARD_WIDTH / 2,
      y = top + 24 + radius;
    this.pen.drawImage(discs.get(scheme) ?? paintDisc(scheme), x - radius, y - radius, 2 * radius, 2 * radius);
    this.#text("90°", x + 2, top + 14, "center");
    this.#text("0°", x + radius + 5, y);
    this.#text("rim: flat", x, y + radius + 12, "center", FAINT);
    this.#text("centre: steep", x, y + radius + 26, "center", FAINT);
  }

  /** @param {string} title @param {ColorScale} scale @param {string} unit @param {number} brightness */
  #bar(title, scale, unit, brightness) {
    const { pen } = this,
      { low, high } = scale,
      height = 128,
      hasUnitLine = unit !== "" && unit !== "°",
      left = MARGIN + 10;
    const top = this.#card(height + (hasUnitLine ? 62 : 48)),
      bottom = top + 34 + height;
    this.#text(title, left, top + 16, "left", INK, CARD_WIDTH - 14);
    for (let step = 0; step < height; step++) {
      pen.fillStyle = cssOf(
        colorOfValue(scale, low + ((step + 0.5) / height) * (high - low)).map(channel => channel * brightness),
      );
      pen.fillRect(left, bottom - step - 1.5, 16, 1.5);
    }
    pen.strokeStyle = FAINT;
    pen.strokeRect(left - 0.5, bottom - height - 0.5, 17, height + 1);
    for (const tick of ticksBetween(low, high)) {
      const y = bottom - ((tick - low) / (high - low)) * height;
      this.#text(format(tick, hasUnitLine ? "" : unit), left + 25, y);
      pen.fillRect(left + 17, y - 0.5, 4, 1);
    }
    if (hasUnitLine) this.#text(unit, left, bottom + 16, "left", FAINT, CARD_WIDTH - 14);
  }

  /** @param {{name: string, color: Vector}[]} entries */
  #names(entries) {
    if (entries.length === 0) return;
    const top = this.#card(18 * entries.length + 12);
    entries.forEach(({ name, color }, line) => {
      this.#text(name, MARGIN + 25, top + 15 + 18 * line, "left", INK, CARD_WIDTH - 28);
      this.pen.fillStyle = cssOf(color);
      this.pen.fillRect(MARGIN + 9, top + 10 + 18 * line, 10, 10);
    });
  }

  #scaleBar() {
    const length = roundNumberUpTo(160 / this.camera.scale),
      width = length * this.camera.scale,
      y = this.camera.height - MARGIN - 14;
    const label = length >= 1000 && this.lengthUnit === "µm" ? format(length / 1000, "mm") : format(length, this.lengthUnit);
    this.#plate(MARGIN, y - 14, width + this.pen.measureText(label).width + 28, 28);
    this.#text(label, MARGIN + width + 18, y);
    this.pen.fillRect(MARGIN + 10, y - 2, width, 4);
  }

  #axes() {
    const { pen, camera } = this,
      [right, up] = camera.axes,
      x = camera.width - MARGIN - 38,
      y = camera.height - MARGIN - 38;
    this.#plate(x - 38, y - 38, 76, 76);
    ["#ff7b72", "#7ee787", "#79b8ff"].forEach((color, axis) => {
      const length = Math.hypot(right[axis], up[axis]),
        toLabel = 21 + 8 / length;
      if (length < 0.1) return;
      Object.assign(pen, { strokeStyle: color, lineWidth: 1.5 });
      pen.stroke(new Path2D(`M${x} ${y}l${21 * right[axis]} ${-21 * up[axis]}`));
      this.#text("xyz"[axis], x + toLabel * right[axis], y - toLabel * up[axis], "center", color);
    });
  }

  /** Outlines a pixel, or rings it if it is small. @param {Vector[]} corners */
  #mark(corners) {
    if (corners.length === 0) return;
    const places = corners.map(corner => this.camera.project(corner)),
      [[x0, y0], , [x2, y2]] = places;
    const isSmall = Math.hypot(x2 - x0, y2 - y0) < 12,
      outline = new Path2D(isSmall ? "" : `M${places.join("L")}Z`);
    if (isSmall) outline.arc((x0 + x2) / 2, (y0 + y2) / 2, 7, 0, 2 * Math.PI);
    for (const style of [
      { strokeStyle: "#000", lineWidth: 4 },
      { strokeStyle: "#fff", lineWidth: 2 },
    ])
      Object.assign(this.pen, style).stroke(outline);
    this.pen.lineWidth = 1;
  }
}

/** @param {string} scheme */
function paintDisc(scheme) {
  const size = 136,
    picture = new ImageData(size, size),
    canvas = Object.assign(document.createElement("canvas"), { width: size, height: size });
  for (let pixel = 0; pixel < size * size; pixel++) {
    const x = (((pixel % size) + 0.5) * 2) / size - 1,
      y = 1 - ((Math.floor(pixel / size) + 0.5) * 2) / size,
      flat = Math.hypot(x, y);
    const color = colorOfAxis(scheme, Math.atan2(y, x) / RADIANS_IN_DEGREE, Math.acos(Math.min(flat, 1)) / RADIANS_IN_DEGREE);
    picture.data.set([...color, (255 * (1 - flat) * size) / 2], 4 * pixel);
  }
  penOf(canvas).putImageData(picture, 0, 0);
  discs.set(scheme, canvas);
  return canvas;
}
