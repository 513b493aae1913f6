// Blurs along edges and leaves the rest, in the manner of FXAA (Lottes 2009).

#include "screen.glsl"

#ifdef FRAGMENT
uniform sampler2D picture;
uniform vec2 pixelSize;

out vec4 colour;

float brightness(vec3 rgb) {
    return dot(rgb, vec3(0.3, 0.55, 0.15));
}

float brightnessAt(int x, int y) {
    ivec2 pixel = clamp(ivec2(gl_FragCoord.xy) + ivec2(x, y), ivec2(0), textureSize(picture, 0) - 1);
    return brightness(texelFetch(picture, pixel, 0).rgb);
}

vec3 pair(vec2 arm) {
    return 0.5 * (texture(picture, uv + arm * pixelSize).rgb + texture(picture, uv - arm * pixelSize).rgb);
}

void main() {
    vec4 sides = vec4(brightnessAt(-1, 0), brightnessAt(1, 0), brightnessAt(0, -1), brightnessAt(0, 1));
    if (max(abs(sides.x - sides.y), abs(sides.z - sides.w)) < 0.07) discard;

    vec4 corners = vec4(brightnessAt(-1, -1), brightnessAt(1, -1), brightnessAt(-1, 1), brightnessAt(1, 1));
    vec2 slope = 2.0 * (sides.yw - sides.xz) + vec2(dot(corners, vec4(-1, 1, -1, 1)), dot(corners, vec4(-1, -1, 1, 1)));
    // An edge that is nearly level has long steps, and needs a long blur.
    vec2 along = vec2(-slope.y, slope.x) / (min(abs(slope.x), abs(slope.y)) + 0.3 * length(slope) + 1e-4);
    colour = vec4(0.6 * pair(0.3 * along) + 0.4 * pair(0.9 * along), 1.0);
}
#endif
