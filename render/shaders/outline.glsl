// A line around the edge of a mask.

#include "screen.glsl"

#ifdef FRAGMENT
uniform sampler2D mask;
uniform vec2 width;
uniform vec3 tint;

out vec4 colour;

float cross4(vec2 arm) {
    vec2 along = arm * width;
    vec2 across = vec2(-arm.y, arm.x) * width;
    return texture(mask, uv + along).r + texture(mask, uv - along).r + texture(mask, uv + across).r +
           texture(mask, uv - across).r;
}

void main() {
    float near = cross4(vec2(0.92, 0.38)) + cross4(vec2(0.38, 0.92));
    colour = vec4(tint, min(near / 3.0, 1.0) * (1.0 - texture(mask, uv).r));
}
#endif
