#include "screen.glsl"

#ifdef FRAGMENT
#include "dither.glsl"

out vec4 colour;

void main() {
    const vec3 top = vec3(0.135, 0.15, 0.185);
    const vec3 bottom = vec3(0.27, 0.29, 0.335);
    vec2 fromCentre = uv - 0.5;
    float vignette = 1.0 - 0.4 * dot(fromCentre, fromCentre);
    colour = vec4(mix(bottom, top, uv.y * uv.y) * vignette + dither(), 1.0);
}
#endif
