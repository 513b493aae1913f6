// First stage of skinning for rigid frames that are blended as dual quaternions.

uniform samplerBuffer coefficients;  // For each frame: the real and the dual part of its motion, and its pivot.
uniform isamplerBuffer entries;      // As in skin_nodes.glsl. The first of a frame's four functions is its weight.
uniform vec3 restOrigin;             // Where the first frame is at rest, and now. Motions are measured from there.
uniform vec3 origin;

layout(location = 0) in ivec2 range;
layout(location = 1) in vec3 rest;

out vec4 position;

void main() {
    vec4 real = vec4(0.0);
    vec4 dual = vec4(0.0);
    vec3 point = rest - restOrigin;
    for (int index = range.x; index < range.y; ++index) {
        ivec2 entry = texelFetch(entries, index).xy;
        float weight = entry.x % 4 == 0 ? intBitsToFloat(entry.y) : 0.0;
        real += weight * texelFetch(coefficients, entry.x / 4 * 3);
        dual += weight * texelFetch(coefficients, entry.x / 4 * 3 + 1);
        point -= weight * texelFetch(coefficients, entry.x / 4 * 3 + 2).xyz;
    }
    vec3 across = cross(real.xyz, point) + dual.xyz;
    point += 2.0 / dot(real, real) * (real.w * across + cross(real.xyz, across) - dual.w * real.xyz);
    position = vec4(origin + point, 0.0);
}
