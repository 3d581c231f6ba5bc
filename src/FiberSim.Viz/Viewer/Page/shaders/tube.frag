// A segment is all the spheres along it, with the radius interpolated. The one whose surface is nearest shows.
in vec2 offset;
flat in vec3 along;
flat in vec2 radii;
flat in float startZ;
flat in vec3 baseColor;
uniform float haze;
out vec4 color;

void main() {
  float growth = radii.y - radii.x, spanSquared = dot(along.xy, along.xy);
  float t = spanSquared > 1e-4 ? clamp(dot(offset, along.xy) / spanSquared, 0.0, 1.0) : float(growth > 0.0);
  vec2 aside = offset - t * along.xy;
  float radius = radii.x + t * growth, coverage = radius - length(aside);

  // At t + s, the squared height of the sphere over this pixel is c + 2bs − as². Its root plus s · along.z has one maximum.
  float a = spanSquared - growth * growth, b = dot(aside, along.xy) + radius * growth, c = radius * radius - dot(aside, aside);
  t = a > 1e-4
    ? clamp(t + b / a + along.z * sqrt(max(c + b * b / a, 0.0) / (a * (a + along.z * along.z))), 0.0, 1.0)
    : float(along.z + growth > 0.0);
  aside = offset - t * along.xy;
  radius = radii.x + t * growth;
  if (coverage <= 0.0) discard;

  float rise = sqrt(max(radius * radius - dot(aside, aside), 0.0)), z = startZ + t * along.z + rise;
  // A line too thin to show its roundness would only look dark.
  vec3 normal = normalize(mix(vec3(0, 0, 1), vec3(aside, rise) / radius, smoothstep(1.0, 2.5, radius)));
  gl_FragDepth = depthOf(z);
  color = vec4(lit(baseColor, normal) * clamp(1.0 + haze * z / viewScale, 0.55, 1.08), min(coverage, 1.0));
}
