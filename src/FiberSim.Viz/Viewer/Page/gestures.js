/** @import {Camera} from "./camera.js" */

/**
 * @typedef {object} GestureTarget
 * @property {Camera} camera
 * @property {boolean} rotates Whether a plain drag rotates, and does not pan.
 * @property {() => void} redraw
 * @property {(x: number, y: number) => void} pick
 */

/** A pointer that moves less than this, in pixels, has clicked. */
const CLICK_TRAVEL = 4;

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] };

/** @type {Record<string, number>} */
const ZOOM_KEYS = { "+": 1.25, "=": 1.25, "-": 0.8 };

/** Moves the camera by mouse, touch and keys. @param {HTMLElement} surface @param {GestureTarget} target */
export function followGestures(surface, target) {
  followPointers(surface, target);
  surface.addEventListener("contextmenu", event => event.preventDefault());
  surface.addEventListener(
    "wheel",
    event => {
      event.preventDefault();
      // A touchpad's pinch arrives as a slow wheel with the control key.
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30) * (event.ctrlKey ? 5 : 1);
      target.camera.zoom(Math.exp(-0.002 * Math.min(Math.max(pixels, -400), 400)), event.offsetX, event.offsetY);
      target.redraw();
    },
    { passive: false },
  );
  surface.addEventListener("keydown", event => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) target.camera[event.shiftKey ? "rotate" : "pan"](...ARROWS[event.key]);
    else if (event.key in ZOOM_KEYS) target.camera.zoom(ZOOM_KEYS[event.key]);
    else return;
    event.preventDefault();
    target.redraw();
  });
}

/** @param {HTMLElement} surface @param {GestureTarget} target */
function followPointers(surface, target) {
  /** @type {Map<number, [number, number]>} */
  const pressed = new Map();
  let travel = 0;

  surface.addEventListener("pointerdown", event => {
    surface.setPointerCapture(event.pointerId);
    travel = pressed.size === 0 && event.button === 0 ? 0 : Infinity;
    pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
  });
  surface.addEventListener("pointermove", event => {
    const before = pressed.get(event.pointerId),
      { offsetX: x, offsetY: y } = event;
    if (!before) return;
    const across = x - before[0],
      down = y - before[1];
    travel += Math.hypot(across, down);
    if (travel < CLICK_TRAVEL) return;
    pressed.set(event.pointerId, [x, y]);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const factor = Math.hypot(x - other[0], y - other[1]) / Math.max(Math.hypot(before[0] - other[0], before[1] - other[1]), 1);
      target.camera.pan(across / 2, down / 2);
      target.camera.zoom(factor, (x + other[0]) / 2, (y + other[1]) / 2);
    } else {
      target.camera[target.rotates !== (event.shiftKey || event.buttons > 1) ? "rotate" : "pan"](across, down);
    }
    surface.classList.add("dragged");
    target.redraw();
  });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    surface.addEventListener(type, event => {
      if (pressed.delete(event.pointerId) && type === "pointerup" && travel < CLICK_TRAVEL)
        target.pick(event.offsetX, event.offsetY);
      surface.classList.remove("dragged");
    });
  }
}
