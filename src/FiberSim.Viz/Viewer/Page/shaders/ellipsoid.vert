// Schmitz et al. 2022, 2.5: the long axis is the fiber's, and the others are the credible intervals over 180°.
layout(location = 0) in vec4 sphere;
// Direction, inclination and their intervals, in degrees.
layout(location = 1) in vec4 angles;
uniform float widening;

out vec2 offset;
flat out mat3 toUnitSphere;
flat out float centerZ;
flat out float roundness;
flat out vec3 baseColor;

void main() {
  vec2 sines = sin(radians(angles.xy)), cosines = cos(radians(angles.xy));
  vec3 axis = vec3(cosines.y * cosines.x, cosines.y * sines.x, sines.y), sideways = vec3(-sines.x, cosines.x, 0);
  float radius = sphere.w * viewScale;
  vec3 semiAxes = max(radius * vec3(1, min(widening * angles.zw / 180.0, 1.0)), 1.1);
  mat3 frame = viewRotation * mat3(axis, sideways, cross(axis, sideways));
  toUnitSphere = transpose(mat3(frame[0] / semiAxes.x, frame[1] / semiAxes.y, frame[2] / semiAxes.z));

  vec3 center = toView(sphere.xyz);
  offset = (radius + 1.0) * cornerOf(gl_VertexID);
  centerZ = center.z;
  roundness = smoothstep(0.5, 3.0, min(semiAxes.y, semiAxes.z));
  baseColor = colorOfAxis(axis);
  gl_Position = vec4((center.xy + offset) / viewReach.xy, 0, 1);
}
