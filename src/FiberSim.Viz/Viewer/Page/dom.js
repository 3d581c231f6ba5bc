// Names come from users' files, so they enter the page as text nodes only.

/** @param {string} id */
export function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/** @param {string} id */
export function canvasNamed(id) {
  return /** @type {HTMLCanvasElement} */ (element(id));
}

/** @param {HTMLCanvasElement} canvas */
export function penOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function create(tag, properties, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

/** Four digits, or all before the point. @param {number} value @param {string} unit */
export function format(value, unit = "") {
  if (Number.isNaN(value)) return "no value";
  const digits = Math.abs(value) >= 1000 && Math.abs(value) < 1e12 ? Math.round(value) : Number(value.toPrecision(4));
  return `${digits}${unit === "" || unit === "°" ? "" : " "}${unit}`.replace(/^-/, "−");
}

/** The largest of 1, 2, 5, 10, 20, … that does not pass the limit. @param {number} limit */
export function roundNumberUpTo(limit) {
  const decade = 10 ** Math.floor(Math.log10(limit));
  return decade * (limit >= 5 * decade ? 5 : limit >= 2 * decade ? 2 : 1);
}

/** A few round numbers between two limits. @param {number} low @param {number} high */
export function ticksBetween(low, high) {
  if (!(high > low)) return [];
  const step = [90, 180].includes(high - low) ? 30 : roundNumberUpTo((high - low) / 2.5);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: 8 }, (_, i) => (first + i) * step).filter(tick => tick <= high + 1e-9 * step);
}
