// Flat shapes over the picture. Each is a box with round corners, multiplied by a part of the glyph atlas.

#ifdef VERTEX
uniform vec2 viewport;

layout(location = 0) in vec2 pixel;
layout(location = 1) in vec2 vertexOffset;
layout(location = 2) in vec3 vertexShape;
layout(location = 3) in vec2 vertexTexel;
layout(location = 4) in vec4 vertexTint;

out vec2 offset;
out vec3 shape;
out vec2 texel;
out vec4 tint;

void main() {
    gl_Position = vec4(vec2(2.0, -2.0) * (pixel / viewport - 0.5), 0.0, 1.0);
    offset = vertexOffset;
    shape = vertexShape;
    texel = vertexTexel;
    tint = vertexTint;
}
#endif

#ifdef FRAGMENT
uniform sampler2D atlas;

in vec2 offset;  // From the box's centre, along its sides.
in vec3 shape;   // Half its sides, and the radius of its corners.
in vec2 texel;   // Negative for a plain shape.
in vec4 tint;

out vec4 colour;

void main() {
    vec2 beyond = abs(offset) - shape.xy + shape.z;
    float outside = length(max(beyond, 0.0)) + min(max(beyond.x, beyond.y), 0.0) - shape.z;
    float ink = texel.x < 0.0 ? 1.0 : texelFetch(atlas, ivec2(texel), 0).r;
    colour = vec4(tint.rgb, tint.a * ink * clamp(0.5 - outside, 0.0, 1.0));
}
#endif
