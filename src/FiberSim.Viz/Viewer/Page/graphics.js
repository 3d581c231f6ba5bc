/** @import {Camera} from "./camera.js" */
import { element } from "./dom.js";

/** @typedef {Record<string, number | boolean | number[]>} Uniforms */

/** @typedef {{buffer: WebGLBuffer, size: number, stride?: number, offset?: number, isByte?: boolean}} Attribute In bytes. */

const MOST_ATTRIBUTES = 3;

/** The WebGL context, with the page's shaders and the camera of the current frame. */
export class Graphics {
  /** @type {Map<string, {program: WebGLProgram, uniforms: WebGLActiveInfo[]}>} */
  #programs = new Map();
  /** @type {Record<string, string>} */
  #sources = JSON.parse(element("shaders").textContent ?? "");
  /** @type {Uniforms} */
  #view = {};

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.gl = gl;
  }

  /** @param {Camera} camera @param {string} scheme */
  beginFrame(camera, scheme) {
    const { gl } = this,
      width = gl.drawingBufferWidth,
      height = gl.drawingBufferHeight;
    const scale = (camera.scale * width) / camera.width,
      axes = camera.axes;
    this.#view = {
      viewRotation: [0, 1, 2].flatMap(column => axes.map(axis => axis[column])),
      viewCenter: camera.center,
      viewScale: scale,
      viewReach: [width / 2, height / 2, 2 * camera.diameter * scale],
      usesHsv: scheme !== "rgb",
    };
    gl.viewport(0, 0, width, height);
    gl.clearColor(0x10 / 255, 0x12 / 255, 0x16 / 255, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
  }

  /** Chooses a pair of shaders, and sets its uniforms. @param {string} name @param {Uniforms} values */
  use(name, values) {
    const { gl } = this,
      { program, uniforms } = this.#programs.get(name) ?? this.#link(name);
    gl.useProgram(program);
    for (const uniform of uniforms) {
      const value = values[uniform.name] ?? this.#view[uniform.name] ?? 0,
        place = gl.getUniformLocation(program, uniform.name);
      if (uniform.type === gl.FLOAT) gl.uniform1f(place, Number(value));
      else if (!Array.isArray(value)) gl.uniform1i(place, Number(value));
      else if (uniform.type === gl.FLOAT_MAT3) gl.uniformMatrix3fv(place, false, value);
      else gl[value.length === 3 ? "uniform3fv" : "uniform4fv"](place, value);
    }
  }

  /** @param {Float32Array | Uint8Array} values @param {WebGLBuffer} buffer */
  upload(values, buffer = this.gl.createBuffer()) {
    this.gl.bindBuffer(this.gl.ARRAY_BUFFER, buffer);
    this.gl.bufferData(this.gl.ARRAY_BUFFER, values, this.gl.DYNAMIC_DRAW);
    return buffer;
  }

  /**
   * Sets what each instance reads, in the order of the shader's locations.
   * @param {Attribute[]} attributes
   */
  bindInstances(attributes) {
    const { gl } = this;
    for (let location = attributes.length; location < MOST_ATTRIBUTES; location++) gl.disableVertexAttribArray(location);
    attributes.forEach(({ buffer, size, stride = 0, offset = 0, isByte }, location) => {
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, size, isByte ? gl.UNSIGNED_BYTE : gl.FLOAT, false, stride, offset);
      gl.vertexAttribDivisor(location, 1);
    });
  }

  /**
   * Draws rectangles whose shader finds a surface, and gives its share of each pixel as alpha.
   * @param {number} count
   */
  drawImpostors(count) {
    const { gl } = this;
    gl.enable(gl.SAMPLE_ALPHA_TO_COVERAGE);
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, count);
    gl.disable(gl.SAMPLE_ALPHA_TO_COVERAGE);
  }

  /** @param {string} name */
  #link(name) {
    const { gl } = this,
      program = gl.createProgram();
    let log = "";
    for (const [extension, type] of Object.entries({ vert: gl.VERTEX_SHADER, frag: gl.FRAGMENT_SHADER })) {
      const shader = /** @type {WebGLShader} */ (gl.createShader(type));
      gl.shaderSource(shader, `#version 300 es\n${this.#sources["common.glsl"]}\n${this.#sources[`${name}.${extension}`]}`);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      log += gl.getShaderInfoLog(shader);
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS))
      throw new Error(`Shader ${name}: ${log}${gl.getProgramInfoLog(program)}`);
    const uniforms = Array.from(
      { length: gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) },
      (_, index) => /** @type {WebGLActiveInfo} */ (gl.getActiveUniform(program, index)),
    );
    this.#programs.set(name, { program, uniforms });
    return { program, uniforms };
  }
}
