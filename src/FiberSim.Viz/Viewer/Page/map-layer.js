/** @import {Section} from "./contents.js" */
/** @import {Graphics} from "./graphics.js" */
/** @import {Settings} from "./panel.js" */
import { colorOfAxis, colorOfValue } from "./colors.js";
import { directionsOf, mapNamed, middleOf, shownBox } from "./contents.js";

/** The fiber orientation maps, one for each direction map, and then all maps. @param {Section} section */
export function picturesOf(section) {
  const names = section.maps.map(map => map.name);
  const directions = names.filter(name => /(^|\/)direction(_1)?$/.test(name)).sort((a, b) => a.length - b.length);
  return [...new Set(directions.map(name => name.replace(/direction(_1)?$/, "fom"))), ...names];
}

/**
 * From 0 to 1 for each pixel. The root keeps weak tissue visible.
 * @param {Section} section @param {string} name
 */
export function weightsOf(section, name) {
  const map = mapNamed(section, name);
  return (/** @type {number} */ pixel) =>
    !map ? 1 : map.values[pixel] > 0 ? Math.sqrt(Math.min(map.values[pixel] / map.scale.high, 1)) : 0;
}

/** One map in the section's middle plane. It lies behind all other layers, so that it never hides half of a glyph. */
export class MapLayer {
  #painted = "";

  /** @param {Graphics} graphics */
  constructor(graphics) {
    this.graphics = graphics;
    this.texture = graphics.gl.createTexture();
  }

  /** @param {Settings} settings @param {Section} section */
  draw(settings, section) {
    const { gl } = this.graphics,
      { rows, columns } = section.pixels,
      box = shownBox(section);
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    const wanted = JSON.stringify([
      settings.sectionIndex,
      settings.shown,
      settings.scale?.low,
      settings.scale?.high,
      settings.scheme,
      settings.weight,
    ]);
    if (wanted !== this.#painted) {
      this.#painted = wanted;
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, columns, rows, 0, gl.RGBA, gl.UNSIGNED_BYTE, paint(settings, section));
      gl.generateMipmap(gl.TEXTURE_2D);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
      for (const side of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, side, gl.CLAMP_TO_EDGE);
    }
    this.graphics.use("map", {
      area: [box.low[0], box.high[1], box.high[0], box.low[1]],
      height: middleOf(box)[2],
      brightness: settings.brightness,
    });
    this.graphics.bindInstances([]);
    gl.disable(gl.DEPTH_TEST);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
    gl.enable(gl.DEPTH_TEST);
    return `${columns} × ${rows}`;
  }
}

/**
 * Neighbours take turns at showing a crossing's directions.
 * @param {Float32Array[]} directions @param {number} columns
 */
function chequered(directions, columns) {
  if (directions.length < 2) return directions[0] ?? [];
  return directions[0].map((_, pixel) => {
    let count = 1;
    while (count < directions.length && Number.isFinite(directions[count][pixel])) count++;
    return directions[(Math.floor(pixel / columns) + (pixel % columns)) % count][pixel];
  });
}

/** @param {Settings} settings @param {Section} section */
function paint({ shown, scale, scheme, weight }, section) {
  const group = shown.replace(/fom$/, ""),
    directions = directionsOf(section, group),
    values = mapNamed(section, shown)?.values ?? chequered(directions, section.pixels.columns);
  const inclinations = directions.length > 1 ? undefined : mapNamed(section, `${group}inclination`)?.values,
    weightAt = weightsOf(section, scale ? "" : weight);
  const picture = new Uint8ClampedArray(4 * values.length);
  for (let pixel = 0; pixel < values.length; pixel++) {
    const color = scale ? colorOfValue(scale, values[pixel]) : colorOfAxis(scheme, values[pixel], inclinations?.[pixel] ?? 0);
    const brightness = !scale && Number.isNaN(values[pixel]) ? 0 : weightAt(pixel);
    for (let channel = 0; channel < 3; channel++) picture[4 * pixel + channel] = brightness * color[channel];
  }
  return picture;
}
