// Last stage of skinning: a vertex of the surface, from the eight nodes of its voxel.
// RIGGED    the nodes hold only the flesh, and each vertex adds its own skinning.
// MORPHED   and what morph targets add to that.

#include "strain.glsl"

uniform samplerBuffer nodes;
// For each of up to eight: three rows that lead to its own axes, its half extents and radius, and its depth in w.
uniform vec4 barriers[40];
uniform int barrierCount;

layout(location = 0) in ivec4 lowNodes;
layout(location = 1) in ivec4 highNodes;
layout(location = 2) in vec3 local;
layout(location = 3) in vec3 restNormal;

#ifdef RIGGED
uniform samplerBuffer joints;       // Three rows for each.
uniform isamplerBuffer influences;  // A joint, and the bits of its weight.

layout(location = 4) in ivec2 range;
layout(location = 5) in vec3 restPosition;

mat3x4 skinning() {
    mat3x4 rows = mat3x4(0.0);
    for (int index = range.x; index < range.y; ++index) {
        ivec2 influence = texelFetch(influences, index).xy;
        for (int row = 0; row < 3; ++row) rows[row] += intBitsToFloat(influence.y) * texelFetch(joints, 3 * influence.x + row);
    }
    return rows;
}
#endif

#ifdef MORPHED
layout(location = 6) in vec3 morph;
#endif

out vec3 position;
out vec3 normal;
out float strain;

mat3x4 node(int index) {
    return mat3x4(texelFetch(nodes, 3 * index), texelFetch(nodes, 3 * index + 1), texelFetch(nodes, 3 * index + 2));
}

mat3x4 face(ivec4 corners) {
    return (node(corners.x) * (1.0 - local.x) + node(corners.y) * local.x) * (1.0 - local.y) +
           (node(corners.z) * (1.0 - local.x) + node(corners.w) * local.x) * local.y;
}

// As in core/scene/barrier.cpp.
vec3 liftedOut(vec3 point) {
    for (int first = 0; first < 5 * barrierCount; first += 5) {
        mat3x4 toOwn = mat3x4(barriers[first], barriers[first + 1], barriers[first + 2]);
        vec3 own = vec4(point, 1.0) * toOwn;
        vec3 beyond = abs(own) - barriers[first + 3].xyz;
        float inside = max(beyond.x, max(beyond.y, beyond.z));
        vec3 outside = max(beyond, 0.0);
        float depth = barriers[first + 3].w - (inside > 0.0 ? length(outside) : inside);
        float lift = min(depth, 2.0 * barriers[first + 4].w - depth);
        if (lift > 0.0) point += lift * (mat3(toOwn) * (normalize(inside > 0.0 ? outside : step(inside, beyond)) * sign(own)));
    }
    return point;
}

void main() {
    mat3x4 blend = face(lowNodes) * (1.0 - local.z) + face(highNodes) * local.z;
    mat3 gradient = mat3(blend);
    position = vec3(blend[0].w, blend[1].w, blend[2].w);
#ifdef RIGGED
    mat3x4 rows = skinning();
    position += vec4(restPosition, 1.0) * rows;
    gradient += transpose(mat3(rows));
#endif
#ifdef MORPHED
    position += morph;
#endif
    position = liftedOut(position);
    // The cofactor matrix turns normals, and needs no inverse.
    mat3 cofactor = mat3(cross(gradient[1], gradient[2]), cross(gradient[2], gradient[0]), cross(gradient[0], gradient[1]));
    vec3 turned = cofactor * restNormal;

    normal = turned * inversesqrt(max(dot(turned, turned), 1e-20));
    strain = largestStrain(gradient);
}
