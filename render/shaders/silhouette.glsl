// A solid with no shading: for the shadow map, the outline's mask, and passes that write only depth or stencil.
// MASKED  leaves out where an image's alpha is low.

#ifdef VERTEX
uniform mat4 toStage;
uniform mat4 toScreen;
uniform vec4 clipPlane;

layout(location = 0) in vec3 position;
#ifdef MASKED
layout(location = 5) in vec2 vertexUv;
out vec2 uv;
#endif

invariant gl_Position;

void main() {
    vec4 staged = toStage * vec4(position, 1.0);
    gl_Position = toScreen * staged;
    gl_ClipDistance[0] = dot(clipPlane, staged);
#ifdef MASKED
    uv = vertexUv;
#endif
}
#endif

#ifdef FRAGMENT
out vec4 colour;
#ifdef MASKED
uniform sampler2D image;
uniform float cutoff;
in vec2 uv;
#endif

void main() {
#ifdef MASKED
    if (texture(image, uv).a < cutoff) discard;
#endif
    colour = vec4(1.0);
}
#endif
