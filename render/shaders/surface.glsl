// The visible surface of a body or a collider. See shading.glsl for its features.

#ifdef VERTEX
uniform mat4 toStage;
uniform mat4 toScreen;
uniform vec4 clipPlane;

layout(location = 0) in vec3 vertexPosition;
layout(location = 1) in vec3 vertexNormal;
layout(location = 2) in vec3 vertexColour;
layout(location = 3) in vec4 vertexMarks;
layout(location = 4) in vec3 vertexRest;
layout(location = 5) in vec2 vertexUv;

out vec3 position;
out vec3 normal;
out vec3 colour;
out vec4 marks;
out vec3 rest;
out vec2 uv;
invariant gl_Position;

void main() {
    vec4 staged = toStage * vec4(vertexPosition, 1.0);
    gl_Position = toScreen * staged;
    gl_ClipDistance[0] = dot(clipPlane, staged);
    position = staged.xyz;
    normal = mat3(toStage) * vertexNormal / length(toStage[0].xyz);
    colour = vertexColour;
    marks = vertexMarks;
    rest = vertexRest;
    uv = vertexUv;
}
#endif

#ifdef FRAGMENT
#include "shading.glsl"

in vec3 position;
in vec3 normal;
in vec3 colour;
in vec4 marks;
in vec3 rest;
in vec2 uv;

void main() {
    // Neither the winding nor the normals of a file can be trusted to face outwards, but this one faces the eye.
    vec3 facet = normalize(cross(dFdx(position), dFdy(position)));
    vec3 outward = dot(normal, facet) < 0.0 ? -normal : normal;
    shade(position, normalize(outward + 1e-3 * facet), colour, uv, marks, rest);
}
#endif
