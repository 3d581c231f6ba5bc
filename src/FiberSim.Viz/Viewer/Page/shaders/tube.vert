// One rectangle around each segment, in which the fragment shader finds the surface.
layout(location = 0) in vec4 start;
layout(location = 1) in vec4 next;
layout(location = 2) in float link;

// With an alpha of 0, the colour is that of the axis.
uniform vec4 tint;
uniform vec3 collisionColor;
uniform bool marksCollisions;
uniform bool hidesOthers;
uniform float thickness;
uniform bool isCut;
uniform vec3 cutLow;
uniform vec3 cutHigh;

out vec2 offset;
flat out vec3 along;
flat out vec2 radii;
flat out float startZ;
flat out vec3 baseColor;

const float NO_SEGMENT = 0.0, THINNEST = 0.9;

// The part of the centre line, from 0 to 1, that lies in the box.
vec2 insideCut(vec3 from, vec3 run) {
  vec3 safeRun = mix(run, vec3(1e-12), lessThan(abs(run), vec3(1e-12)));
  vec3 atLow = (cutLow - from) / safeRun, atHigh = (cutHigh - from) / safeRun;
  vec3 enters = min(atLow, atHigh), leaves = max(atLow, atHigh);
  return vec2(max(max(enters.x, enters.y), max(enters.z, 0.0)), min(min(leaves.x, leaves.y), min(leaves.z, 1.0)));
}

void main() {
  bool collides = link == 2.0;
  vec4 run = next - start;
  vec2 part = isCut ? insideCut(start.xyz, run.xyz) : vec2(0, 1);
  if (link == NO_SEGMENT || part.x > part.y || (hidesOthers && !collides)) {
    gl_Position = vec4(2, 2, 2, 1);
    return;
  }
  vec4 first = start + part.x * run, last = start + part.y * run;
  vec3 origin = toView(first.xyz);
  along = viewScale * (viewRotation * (last.xyz - first.xyz));
  radii = max(vec2(first.w, last.w) * thickness * viewScale + 0.5, THINNEST + 0.3);
  startZ = origin.z;
  baseColor = collides && marksCollisions ? collisionColor : tint.a > 0.0 ? tint.rgb : colorOfAxis(normalize(run.xyz + 1e-12));

  float span = length(along.xy), reach = max(radii.x, radii.y);
  vec2 forward = span > 1e-3 ? along.xy / span : vec2(1, 0), corner = cornerOf(gl_VertexID);
  offset = forward * (corner.x > 0.0 ? span + reach : -reach) + vec2(-forward.y, forward.x) * corner.y * reach;
  gl_Position = vec4((origin.xy + offset) / viewReach.xy, 0, 1);
}
