// A solid with no shading: for the shadow map, the outline's mask, and passes that write only depth or stencil.

#ifdef VERTEX
uniform mat4 toStage;
uniform mat4 toScreen;
uniform vec4 clipPlane;

layout(location = 0) in vec3 position;

invariant gl_Position;

void main() {
    vec4 staged = toStage * vec4(position, 1.0);
    gl_Position = toScreen * staged;
    gl_ClipDistance[0] = dot(clipPlane, staged);
}
#endif

#ifdef FRAGMENT
out vec4 colour;

void main() {
    colour = vec4(1.0);
}
#endif
