import { loadContents } from "./contents.js";
import { canvasNamed, element } from "./dom.js";
import { followGestures } from "./gestures.js";
import { Toolbar } from "./toolbar.js";
import { Viewer } from "./viewer.js";

/** @param {string | null} reason Why only the static picture can be shown, or null for the interactive view. */
function fallBack(reason) {
  element("reason").textContent = reason;
  element("fallback").hidden = reason === null;
  element("viewer").hidden = reason !== null;
  document.body.dataset.state = reason === null ? "interactive" : "static";
}

/** @param {WebGL2RenderingContext} gl */
async function start(gl) {
  const viewer = new Viewer(await loadContents(), gl),
    { layers } = viewer.panel;
  fallBack(null);
  new Toolbar(viewer).show(layers.includes("map") ? "map" : layers.includes("odf") ? "odf" : "fibers");
  viewer.draw();
  followGestures(element("overlay"), viewer);
  new ResizeObserver(() => viewer.redraw()).observe(element("scene"));
  gl.canvas.addEventListener("webglcontextlost", event => {
    event.preventDefault();
    fallBack("The browser has stopped WebGL on this page. Reload it, or write a smaller page with --budget or --region.");
  });
  gl.canvas.addEventListener("webglcontextrestored", () => {
    viewer.layers = viewer.createLayers();
    fallBack(null);
    viewer.redraw();
  });
}

const context = canvasNamed("scene").getContext("webgl2", { alpha: false });
if (context) {
  start(context).catch(error => {
    fallBack(`The interactive view could not start (${error}), so here is the static picture.`);
    console.error(error);
  });
} else {
  fallBack("This browser offers no WebGL 2, so here is the static picture. Another browser, or hardware acceleration, may help.");
}
