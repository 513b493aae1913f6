// First stage of skinning for rigid frames that are blended as dual quaternions.

uniform samplerBuffer coefficients;  // For each frame: the real and the dual part of its motion, and its pivot.
uniform isamplerBuffer entries;      // As in skin_nodes.glsl. The first of a frame's four functions is its weight.
uniform vec3 restOrigin;             // Where the first frame is at rest, and now. Motions are measured from there.
uniform vec3 origin;

layout(location = 0) in ivec2 range;
layout(location = 1) in vec3 rest;

out vec4 position;

vec3 moved(vec3 point, vec4 real, vec4 dual) {
    vec3 across = cross(real.xyz, point) + dual.xyz;
    return point + 2.0 / dot(real, real) * (real.w * across + cross(real.xyz, across) - dual.w * real.xyz);
}

void main() {
    vec4 real = vec4(0.0);
    vec4 dual = vec4(0.0);
    vec3 pivot = vec3(0.0);
    for (int index = range.x; index < range.y; ++index) {
        ivec2 entry = texelFetch(entries, index).xy;
        if (entry.x % 4 != 0) continue;
        int first = entry.x / 4 * 3;
        float weight = intBitsToFloat(entry.y);
        real += weight * texelFetch(coefficients, first);
        dual += weight * texelFetch(coefficients, first + 1);
        pivot += weight * texelFetch(coefficients, first + 2).xyz;
    }
    position = vec4(origin + moved(rest - restOrigin, real, dual), 0.0);

    // The term that a chain of frames adds; see DualBlend.
    for (int index = range.x; index < range.y; ++index) {
        ivec2 entry = texelFetch(entries, index).xy;
        if (entry.x % 4 != 0) continue;
        int first = entry.x / 4 * 3;
        vec3 arm = texelFetch(coefficients, first + 2).xyz - pivot;
        position.xyz += intBitsToFloat(entry.y) * moved(arm, texelFetch(coefficients, first), vec4(0.0));
    }
}
