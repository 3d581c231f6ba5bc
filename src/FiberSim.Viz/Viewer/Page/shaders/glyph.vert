// A sphere of rings, each point as far out as the density along it. The atlas holds the upper half of every shape.
layout(location = 0) in vec4 sphere;
// With an alpha of 0, each point has the colour of its axis.
layout(location = 1) in vec4 tint;
layout(location = 2) in vec2 atlasPlace;
uniform highp sampler2D atlas;
uniform int rings;

out vec3 normal;
out vec3 baseColor;

float densityAt(int ring, int spoke) {
  if (ring < 0 || ring > rings) {
    ring = ring < 0 ? 1 : rings - 1;
    spoke += rings;
  }
  if (2 * ring > rings) {
    ring = rings - ring;
    spoke += rings;
  }
  return texelFetch(atlas, ivec2(atlasPlace) + ivec2(2 * rings * ring + (spoke + 2 * rings) % (2 * rings), 0), 0).r;
}

void main() {
  int ring = gl_VertexID / (2 * rings), spoke = gl_VertexID % (2 * rings);
  float spacing = PI / float(rings), density = densityAt(ring, spoke);
  vec2 angles = spacing * vec2(ring, spoke), sines = sin(angles), cosines = cos(angles);
  vec3 axis = vec3(sines.x * cosines.y, sines.x * sines.y, cosines.x), east = vec3(-sines.y, cosines.y, 0);

  float southward = densityAt(ring + 1, spoke) - densityAt(ring - 1, spoke);
  float eastward = ring == 0 || ring == rings
    ? densityAt(ring == 0 ? 1 : rings - 1, spoke + rings / 2) - densityAt(ring == 0 ? 1 : rings - 1, spoke - rings / 2)
    : (densityAt(ring, spoke + 1) - densityAt(ring, spoke - 1)) / sines.x;
  normal = viewRotation * normalize((2.0 * spacing * density + 1e-5) * axis - southward * cross(east, axis) - eastward * east);
  baseColor = tint.a > 0.0 ? tint.rgb : colorOfAxis(axis);
  gl_Position = toClip(toView(sphere.xyz + sphere.w * density * axis));
}
