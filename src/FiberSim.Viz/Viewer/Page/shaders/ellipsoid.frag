in vec2 offset;
flat in mat3 toUnitSphere;
flat in float centerZ;
flat in float roundness;
flat in vec3 baseColor;
out vec4 color;

void main() {
  vec3 origin = toUnitSphere * vec3(offset, 0), ray = toUnitSphere[2];
  float nearest = -dot(origin, ray) / dot(ray, ray);
  vec3 passing = origin + nearest * ray;
  float miss = length(passing);
  vec3 outwards = passing * toUnitSphere / max(miss, 1e-6);
  float coverage = (1.0 - miss) / max(length(outwards.xy), 1e-6) + 0.5;
  if (coverage <= 0.0) discard;

  float z = nearest + sqrt(max(1.0 - miss * miss, 0.0) / dot(ray, ray));
  gl_FragDepth = depthOf(centerZ + z);
  vec3 normal = normalize((origin + z * ray) * toUnitSphere + vec3(0, 0, 1e-9));
  color = vec4(lit(baseColor, normalize(mix(vec3(0, 0, 1), normal, roundness))), min(coverage, 1.0));
}
