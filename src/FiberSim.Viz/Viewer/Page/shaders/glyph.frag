in vec3 normal;
in vec3 baseColor;
uniform bool isGlass;
out vec4 color;

void main() {
  vec3 unit = normalize(normal + vec3(0, 0, 1e-6));
  // Glass shows mostly at its outline, and leaves the finer glyphs inside it clear.
  color = isGlass ? vec4(0.25 + 0.75 * baseColor, mix(0.6, 0.1, sqrt(abs(unit.z)))) : vec4(lit(baseColor, unit), 1);
}
