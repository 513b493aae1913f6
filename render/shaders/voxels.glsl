// The edges of the deformed voxels.

#ifdef VERTEX
#include "nodes.glsl"

uniform mat4 toScreen;
uniform vec4 clipPlane;
uniform vec3 eye;

void main() {
    vec4 staged = stagedNode();
    gl_ClipDistance[0] = dot(clipPlane, staged);
    // A little towards the eye, so that edges that lie in a flat face are seen.
    gl_Position = toScreen * vec4(mix(staged.xyz, eye, 0.002), 1.0);
}
#endif

#ifdef FRAGMENT
uniform vec4 tint;

out vec4 colour;

void main() {
    colour = tint;
}
#endif
