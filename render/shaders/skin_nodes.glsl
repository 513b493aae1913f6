// First stage of skinning: x = Q b(X) at a grid node.
// DENTED    each node adds its part of a dent.

uniform samplerBuffer coefficients;  // The columns of Q.
uniform isamplerBuffer entries;      // A function, and the bits of its value.

#ifdef DENTED
uniform samplerBuffer dent;
#endif

layout(location = 0) in ivec2 range;

out vec4 position;

void main() {
    position = vec4(0.0);
#ifdef DENTED
    position = texelFetch(dent, gl_VertexID);
#endif
    for (int index = range.x; index < range.y; ++index) {
        ivec2 entry = texelFetch(entries, index).xy;
        position += texelFetch(coefficients, entry.x) * intBitsToFloat(entry.y);
    }
}
