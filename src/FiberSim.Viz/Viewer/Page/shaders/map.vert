uniform vec4 area;
uniform float height;
out vec2 place;

void main() {
  place = 0.5 + 0.5 * cornerOf(gl_VertexID);
  gl_Position = vec4(toView(vec3(mix(area.xy, area.zw, place), height)).xy / viewReach.xy, 0, 1);
}
