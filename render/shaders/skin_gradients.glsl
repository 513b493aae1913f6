// Second stage of skinning: the deformation gradient at a node, from its neighbours. Unlike the exact gradient, which
// jumps from voxel to voxel, it interpolates to smooth normals.

uniform samplerBuffer positions;

layout(location = 0) in ivec3 below;
layout(location = 1) in ivec3 above;
layout(location = 2) in vec3 inverseSpan;

// A column of the gradient, then that coordinate of the position.
out vec4 nodeX;
out vec4 nodeY;
out vec4 nodeZ;

vec3 at(int node) {
    return texelFetch(positions, node).xyz;
}

void main() {
    vec3 position = at(gl_VertexID);
    nodeX = vec4((at(above.x) - at(below.x)) * inverseSpan.x, position.x);
    nodeY = vec4((at(above.y) - at(below.y)) * inverseSpan.y, position.y);
    nodeZ = vec4((at(above.z) - at(below.z)) * inverseSpan.z, position.z);
}
