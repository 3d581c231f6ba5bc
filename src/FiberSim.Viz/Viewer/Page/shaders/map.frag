uniform sampler2D picture;
uniform float brightness;
in vec2 place;
out vec4 color;

void main() {
  color = vec4(brightness * texture(picture, place).rgb, 1);
}
