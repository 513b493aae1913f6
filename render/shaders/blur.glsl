// One direction of a binomial blur. With FROM_DEPTH, it blurs where the shadow map holds anything.

#include "screen.glsl"

#ifdef FRAGMENT
#ifdef FROM_DEPTH
uniform sampler2DShadow source;
#else
uniform sampler2D source;
#endif
uniform vec2 stride;

out vec4 colour;

float tap(float steps) {
#ifdef FROM_DEPTH
    return 1.0 - texture(source, vec3(uv + steps * stride, 0.9999));
#else
    return texture(source, uv + steps * stride).r;
#endif
}

void main() {
    float sum = 20.0 * tap(0.0) + 15.0 * (tap(-1.0) + tap(1.0)) + 6.0 * (tap(-2.0) + tap(2.0)) + tap(-3.0) + tap(3.0);
    colour = vec4(sum / 64.0);
}
#endif
