// The face where the clipping plane passes through a body: the plane's section of each deformed tetrahedron of the
// grid. See shading.glsl for its features; STRAIN takes the colour's value from the deformation, and
// TISSUES takes the colour from a volume.

uniform vec4 clipPlane;

#ifdef VERTEX
#include "nodes.glsl"
#include "strain.glsl"

layout(location = 2) in vec3 nodeColour;
layout(location = 3) in vec4 nodeMarks;
layout(location = 4) in vec3 nodeRest;

out Corner {
    vec3 colour;
    vec4 marks;
    vec3 rest;
} corner;

void main() {
    gl_Position = stagedNode();
#ifdef STRAIN
    corner.colour = vec3(largestStrain(mat3(nodeX.xyz, nodeY.xyz, nodeZ.xyz)));
#else
    corner.colour = nodeColour;
#endif
    corner.marks = nodeMarks;
    corner.rest = nodeRest;
}
#endif

#ifdef GEOMETRY
layout(lines_adjacency) in;
layout(triangle_strip, max_vertices = 4) out;

uniform mat4 toScreen;

in Corner {
    vec3 colour;
    vec4 marks;
    vec3 rest;
} corners[];

out vec3 position;
out vec3 colour;
out vec4 marks;
out vec3 rest;

void main() {
    // Pairs of a kept and a removed corner, taken in this order, form a strip.
    for (int kept = 0; kept < 4; ++kept) {
        float depth = dot(clipPlane, gl_in[kept].gl_Position);
        if (depth < 0.0) continue;
        for (int removed = 0; removed < 4; ++removed) {
            float height = -dot(clipPlane, gl_in[removed].gl_Position);
            if (height <= 0.0) continue;
            float along = depth / (depth + height);
            position = mix(gl_in[kept].gl_Position.xyz, gl_in[removed].gl_Position.xyz, along);
            colour = mix(corners[kept].colour, corners[removed].colour, along);
            marks = mix(corners[kept].marks, corners[removed].marks, along);
            rest = mix(corners[kept].rest, corners[removed].rest, along);
            gl_Position = toScreen * vec4(position, 1.0);
            EmitVertex();
        }
    }
}
#endif

#ifdef FRAGMENT
#define CUT
#include "shading.glsl"

uniform float leastFill;

in vec3 position;
in vec3 colour;
in vec4 marks;
in vec3 rest;

#ifdef TISSUES
uniform sampler3D tissues;  // Multiplied by its alpha.
uniform mat4 toTissues;
uniform vec3 plainColour;

vec3 faceColour() {
    vec4 tissue = texture(tissues, (toTissues * vec4(rest, 1.0)).xyz);
    return mix(plainColour, tissue.rgb / max(tissue.a, 1e-3), smoothstep(0.0, 0.1, tissue.a));
}
#else
vec3 faceColour() {
    return colour;
}
#endif

void main() {
    shade(position, -clipPlane.xyz, faceColour(), vec2(0.0), marks, rest);
    if (marks.w < leastFill) discard;
}
#endif
