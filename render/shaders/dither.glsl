// Less than one step of an 8-bit channel, to hide the bands in a slow gradient. The pattern is the R2 sequence.
float dither() {
    return (fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5) / 255.0;
}
