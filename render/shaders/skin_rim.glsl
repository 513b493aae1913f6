// Between the second and last stages of skinning. A node with little material around it is barely held in place, and
// its gradient is noisy, so it takes that of its fuller neighbours.

uniform samplerBuffer nodes;

layout(location = 0) in ivec3 below;
layout(location = 1) in ivec3 above;
layout(location = 2) in vec3 belowShares;
layout(location = 3) in vec3 aboveShares;

out vec4 nodeX;
out vec4 nodeY;
out vec4 nodeZ;

vec4 blended(int column) {
    vec4 own = texelFetch(nodes, 3 * gl_VertexID + column);
    vec3 change = vec3(0.0);
    for (int axis = 0; axis < 3; ++axis) {
        change += belowShares[axis] * (texelFetch(nodes, 3 * below[axis] + column).xyz - own.xyz);
        change += aboveShares[axis] * (texelFetch(nodes, 3 * above[axis] + column).xyz - own.xyz);
    }
    return vec4(own.xyz + change, own.w);
}

void main() {
    nodeX = blended(0);
    nodeY = blended(1);
    nodeZ = blended(2);
}
