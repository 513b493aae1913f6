// A line around the part of a picture that has no alpha.

#include "screen.glsl"

#ifdef FRAGMENT
uniform sampler2D picture;
uniform vec2 width;
uniform vec3 tint;

out vec4 colour;

float pair(vec2 arm) {
    return 2.0 - texture(picture, uv + arm * width).a - texture(picture, uv - arm * width).a;
}

void main() {
    float outside = texelFetch(picture, ivec2(gl_FragCoord.xy), 0).a;
    if (outside == 0.0) discard;
    float chosen = pair(vec2(0.97, 0.26)) + pair(vec2(0.26, 0.97)) + pair(vec2(-0.71, 0.71));
    colour = vec4(tint, min(0.5 * chosen, 1.0) * outside);
}
#endif
