/** @import {Camera} from "./camera.js" */
/** @import {Level, Odf, Vector} from "./contents.js" */

/** @typedef {{level: Level, block: number}} Block */

/** The least width on the screen, in pixels, of the blocks of a level that follows the zoom. */
const CLEAR_WIDTH = 26;

/** @param {Odf} odf @param {Camera} camera */
export function levelForZoom({ levels }, camera) {
  const found = levels.findIndex(({ edges }) => Math.min(edges[0], edges[1]) * camera.scale >= CLEAR_WIDTH);
  return found < 0 ? levels.length - 1 : found;
}

/**
 * The filled blocks in view: those of one level, but for branches that stay within the threshold of their root, which
 * stands for them (Hänel et al. 2017, 4.2).
 * @param {Odf} odf @param {Camera} camera
 * @param {{finest: number, threshold: number, slice: number, most: number}} wanted A slice of −1 is all.
 * @returns {Block[] | null} Null if there are more than the most.
 */
export function blocksInView({ levels }, camera, { finest, threshold, slice, most }) {
  const axes = camera.axes;
  /** @type {Block[]} */
  const blocks = [];

  /** @param {number} depth @param {number} z @param {number} row @param {number} column */
  function visit(depth, z, row, column) {
    const level = levels[depth],
      [slices, rows, columns] = level.shape,
      block = (z * rows + row) * columns + column;
    if (z >= slices || row >= rows || column >= columns || blocks.length > most) return;
    if (!(level.fullness[block] > 0) || (slice >= 0 && z !== slice >> depth)) return;
    const { spheres } = level,
      reach = (camera.scale * Math.hypot(...level.edges)) / 2;
    const [x, y] = camera.project([spheres[4 * block], spheres[4 * block + 1], spheres[4 * block + 2]], axes);
    if (x < -reach || y < -reach || x > camera.width + reach || y > camera.height + reach) return;
    if (depth === finest || level.distances[block] < threshold) blocks.push({ level, block });
    else
      for (let child = 0; child < 8; child++)
        visit(depth - 1, 2 * z + (child >> 2), 2 * row + ((child >> 1) & 1), 2 * column + (child & 1));
  }

  visit(levels.length - 1, 0, 0, 0);
  return blocks.length > most ? null : blocks;
}

/**
 * The block of a level that holds a point, or −1.
 * @param {Odf} odf @param {Level} level @param {Vector} point
 */
export function blockAt({ bounds: { low, high } }, { shape: [slices, rows, columns], edges }, [x, y, z]) {
  if (x < low[0] || x >= high[0] || y <= low[1] || y > high[1]) return -1;
  const slice = Math.min(Math.max(Math.floor((z - low[2]) / edges[2]), 0), slices - 1);
  return (slice * rows + Math.floor((high[1] - y) / edges[1])) * columns + Math.floor((x - low[0]) / edges[0]);
}
