// A plane as a disc that fades at its rim, with a grid and the soft shadow of all that is above it.

#ifdef VERTEX
uniform mat4 toStage;  // From the unit disc in x and y.
uniform mat4 toScreen;
uniform mat4 toShadow;

out vec2 disc;
out vec2 inShadow;

void main() {
    disc = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0;
    vec4 staged = toStage * vec4(disc, 0.0, 1.0);
    inShadow = (toShadow * staged).xy;
    gl_Position = toScreen * staged;
}
#endif

#ifdef FRAGMENT
#include "dither.glsl"

uniform vec3 gridPlace;    // The finest grid's coordinates at the disc's centre, and its cells along the radius.
uniform vec3 gridWeights;  // Of that grid, and of those ten and a hundred times coarser.
uniform vec3 lineColour;
uniform float pixelRatio;
uniform float opacity;
uniform float shadowStrength;
uniform sampler2D sharpShadow;
uniform sampler2D wideShadow;

in vec2 disc;
in vec2 inShadow;

out vec4 colour;

// Lines a pixel wide, which fade before they crowd together.
float lines(vec2 place, vec2 cellsPerPixel) {
    vec2 pixels = abs(fract(place + 0.5) - 0.5) / cellsPerPixel;
    vec2 cover = clamp(0.5 + 0.55 * pixelRatio - pixels, 0.0, 1.0) * clamp(1.0 - 4.0 * pixelRatio * cellsPerPixel, 0.0, 1.0);
    return max(cover.x, cover.y);
}

vec4 over(vec4 under, vec3 paint, float alpha) {
    return mix(under, vec4(paint, 1.0), alpha);
}

void main() {
    vec2 place = gridPlace.xy + gridPlace.z * disc;
    vec2 cellsPerPixel = sqrt(dFdx(place) * dFdx(place) + dFdy(place) * dFdy(place)) + 1e-8;
    vec3 grids = gridWeights * vec3(lines(place, cellsPerPixel), lines(0.1 * place, 0.1 * cellsPerPixel),
                                    lines(0.01 * place, 0.01 * cellsPerPixel));
    float shadow = 0.6 * texture(sharpShadow, inShadow).r + 0.4 * texture(wideShadow, inShadow).r;
    float inside = max(1.0 - dot(disc, disc), 0.0);
    float fade = inside * inside / (1.0 + 6.0 * dot(disc, disc));

    // Premultiplied by alpha.
    colour = over(vec4(0.0), vec3(0.44, 0.46, 0.5) + dither(), opacity * fade);
    colour = over(colour, lineColour, fade * max(grids.x, max(grids.y, grids.z)));
    colour = over(colour, vec3(0.05, 0.06, 0.09), shadowStrength * shadow * inside);
}
#endif
