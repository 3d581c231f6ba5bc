// Every shader starts with this. View space is in device pixels from the canvas's middle, with z towards the eye.
precision highp float;
precision highp int;

uniform mat3 viewRotation;
uniform vec3 viewCenter;
uniform float viewScale;
uniform vec3 viewReach;
uniform bool usesHsv;

const float PI = 3.14159265;

vec3 toView(vec3 point) {
  return viewScale * (viewRotation * (point - viewCenter));
}

// From 0 at the eye to 1 at the far end.
float depthOf(float z) {
  return clamp(0.5 - 0.5 * z / viewReach.z, 0.0, 0.9999);
}

vec4 toClip(vec3 view) {
  return vec4(view.xy / viewReach.xy, 2.0 * depthOf(view.z) - 1.0, 1.0);
}

// The corners of a strip of two triangles, from −1 to 1.
vec2 cornerOf(int vertex) {
  return vec2(vertex & 1, vertex >> 1) * 2.0 - 1.0;
}

vec3 colorOfAxis(vec3 axis) {
  if (!usesHsv) return abs(axis);
  float hue = fract(atan(axis.y, axis.x + 1e-12) / PI);
  vec3 pure = clamp(abs(mod(6.0 * hue + vec3(0, 4, 2), 6.0) - 3.0) - 1.0, 0.0, 1.0);
  return pure * (1.0 - asin(min(abs(axis.z), 1.0)) / (PI / 2.0));
}

// Shading needs room both ways, so pure colours are made paler, and most of all blue, which is dim on a dark ground.
vec3 lit(vec3 color, vec3 normal) {
  float facing = max(dot(normal, vec3(-0.35, 0.45, 0.82)), 0.0);
  vec3 paler = 0.88 * color + 0.1 + vec3(0.12, 0.24, 0) * max(color.b - max(color.r, color.g), 0.0);
  return paler * (0.3 + 0.22 * abs(normal.z) + 0.58 * facing) + 0.2 * pow(facing, 28.0);
}
