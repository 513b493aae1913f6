// The grid's nodes as skin_gradients.glsl leaves them.

uniform mat4 toStage;

layout(location = 0) in vec4 nodeX;
layout(location = 5) in vec4 nodeY;
layout(location = 6) in vec4 nodeZ;

vec4 stagedNode() {
    return toStage * vec4(nodeX.w, nodeY.w, nodeZ.w, 1.0);
}
