// The fragment stage of bodies, their cut faces and colliders. Light is linear until the last line.
//
// TEXTURED  multiplies the colour by an image, and MASKED leaves out where its alpha is low.
// BUMPED    tilts the normal by a map.
// GLOWING   multiplies the emission by an image.
// FIELD     lights gently and skips tone mapping, so that colours can be read against the legend.
// RAMP      takes the first channel of the colour as a value to look up.
// SHADOWED  reads the shadow map, and SOFTER does so with more taps.
// MARKED    shows rigid, pinned and freshly painted material.
// BRUSH     shows the brush.

uniform vec3 eye;
uniform vec3 keyLight;
uniform vec3 fillLight;
uniform vec3 baseColour;
uniform float roughness;
uniform vec3 emission;
uniform float alpha;  // Zero on a solid that is to be outlined.

out vec4 pixel;

#ifdef TEXTURED
uniform sampler2D image;
uniform float cutoff;
#endif

vec2 mapped(vec4 rows[2], vec2 uv) {
    return vec2(dot(rows[0].xyz, vec3(uv, 1.0)), dot(rows[1].xyz, vec3(uv, 1.0)));
}

#ifdef GLOWING
uniform sampler2D emissionMap;
uniform vec4 emissionMapRows[2];
#endif

#ifdef BUMPED
uniform sampler2D normalMap;
uniform vec4 normalMapRows[2];
uniform float bumpiness;

// The tangents come from how the coordinates change across the screen, so they follow any deformation.
vec3 bumped(vec3 position, vec3 normal, vec2 uv) {
    vec3 first = cross(dFdy(position), normal);
    vec3 second = cross(normal, dFdx(position));
    vec3 across = first * dFdx(uv.x) + second * dFdy(uv.x);
    vec3 down = first * dFdx(uv.y) + second * dFdy(uv.y);
    vec3 tilt = 2.0 * texture(normalMap, uv).xyz - 1.0;
    if (min(dot(across, across), dot(down, down)) < 1e-36) return normal;
    return normalize(bumpiness * (tilt.x * normalize(across) - tilt.y * normalize(down)) + max(tilt.z, 0.01) * normal);
}
#endif

#ifdef RAMP
uniform sampler2D ramp;
uniform vec2 rampLine;  // Slope and offset, from a value to the ramp's coordinate.
#endif

#ifdef SHADOWED
uniform sampler2DShadow shadowMap;
uniform mat4 toShadow;
uniform float shadowRadius;  // Of the filter, in the map.
uniform float shadowLift;    // Along the normal, on the stage: enough that the filter clears the surface itself.

float pair(vec3 centre, vec2 arm) {
    vec3 offset = vec3(arm * shadowRadius, 0.0);
    return texture(shadowMap, centre + offset) + texture(shadowMap, centre - offset);
}

float keyVisibility(vec3 position, vec3 normal) {
    vec3 centre = (toShadow * vec4(position + shadowLift * (normal + keyLight), 1.0)).xyz;
    centre.z = min(centre.z, 0.9999);
#ifdef SOFTER
    return (pair(centre, vec2(0.95, 0.3)) + pair(centre, vec2(-0.3, 0.95)) + pair(centre, vec2(0.25, 0.5)) +
            pair(centre, vec2(-0.5, 0.25)) + texture(shadowMap, centre)) / 9.0;
#else
    return (pair(centre, vec2(0.8, 0.25)) + pair(centre, vec2(-0.25, 0.8)) + texture(shadowMap, centre)) / 5.0;
#endif
}
#else
float keyVisibility(vec3 position, vec3 normal) {
    return 1.0;
}
#endif

// Rises from 0 to 1 over a pixel, where `value` passes zero.
float edge(float value) {
    return clamp(0.5 + value / (fwidth(value) + 1e-6), 0.0, 1.0);
}

#ifdef MARKED
uniform vec4 rigidColour;  // Alpha is zero for a mark that is not shown.
uniform vec4 pinnedColour;
uniform vec4 wetColour;

vec3 withMarks(vec3 albedo, vec4 marks, vec3 rest) {
    float stripe = edge(abs(fract(dot(rest, vec3(30.0, 34.0, -22.0))) - 0.5) - 0.25);
    albedo = mix(albedo, wetColour.rgb, wetColour.a * marks.z);
    albedo = mix(albedo, rigidColour.rgb, rigidColour.a * edge(marks.x - 0.49));
    // Pins reach most of the way to the first free node, or a clamped face would be too thin to see from the side.
    return mix(albedo, pinnedColour.rgb * (1.0 - 0.6 * stripe), pinnedColour.a * edge(marks.y - 0.2));
}
#endif

#ifdef BRUSH
uniform vec4 dabs[8];  // For each: its start and radius, then its axis.
uniform int dabCount;
uniform float falloff;
uniform vec3 brushColour;
uniform float pixelRatio;

vec3 withBrush(vec3 colour, vec3 rest) {
    for (int dab = 0; dab < dabCount; ++dab) {
        vec3 offset = rest - dabs[2 * dab].xyz;
        vec3 axis = dabs[2 * dab + 1].xyz;
        offset -= axis * clamp(dot(offset, axis) / max(dot(axis, axis), 1e-12), 0.0, 1.0);
        float reach = length(offset) / dabs[2 * dab].w;
        float perPixel = pixelRatio * length(vec2(dFdx(reach), dFdy(reach))) + 1e-6;
        float fromRim = abs(reach - 1.0) / perPixel;
        float fromCore = abs(reach - 1.0 + falloff) / perPixel;
        float weight = dab == 0 ? 1.0 : 0.65;

        colour = mix(colour, brushColour, 0.22 * weight * (1.0 - smoothstep(0.999 - falloff, 1.0, reach)));
        colour *= 1.0 - 0.55 * weight * clamp(2.6 - fromRim, 0.0, 1.0);
        float rings = max(clamp(1.5 - fromRim, 0.0, 1.0), 0.5 * clamp(1.0 - fromCore, 0.0, 1.0));
        colour = mix(colour, brushColour, weight * rings);
    }
    return colour;
}
#endif

vec3 light(vec3 albedo, vec3 position, vec3 normal) {
    vec3 toEye = normalize(eye - position);
    float facing = max(dot(normal, toEye), 0.0);
    float key = max(dot(normal, keyLight), 0.0) * keyVisibility(position, normal);
    float fill = max(dot(normal, fillLight), 0.0);
    float sky = 0.5 + 0.5 * normal.y;

    // Blinn's lobe, with Schlick's rational stand-in for the power.
    float gloss = 2.0 / max(roughness * roughness * roughness * roughness, 0.004);
    float aligned = max(dot(normal, normalize(toEye + keyLight)), 0.0);
    float lobe = aligned / (0.4 * gloss * (1.0 - aligned) + aligned);
    float highlight = key * lobe * lobe * lobe * min(0.006 * gloss, 1.0);

#if defined(FIELD) && defined(CUT)
    return 0.9 * albedo;
#elif defined(FIELD)
    return albedo * (0.18 + 0.14 * sky + 0.36 * facing + 0.46 * key) + 0.2 * highlight;
#else
    float grazing = (1.0 - facing) * (1.0 - facing) * (1.0 - facing);
    vec3 ambient = mix(vec3(0.09, 0.08, 0.08), vec3(0.23, 0.26, 0.32), sky);
    vec3 diffuse = ambient + key * vec3(1.02, 0.96, 0.86) + fill * vec3(0.14, 0.165, 0.21);
    vec3 radiance = albedo * diffuse + highlight + grazing * sky * vec3(0.17, 0.21, 0.27);
    // A soft shoulder on the brightest channel keeps hues as they are.
    float peak = max(radiance.r, max(radiance.g, radiance.b));
    return radiance * inversesqrt(sqrt(1.0 + peak * peak * peak * peak));
#endif
}

vec3 toSrgb(vec3 linear) {
    vec3 clamped = clamp(linear, 0.0, 1.0);
    return mix(12.92 * clamped, 1.055 * pow(clamped, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, clamped));
}

void shade(vec3 position, vec3 normal, vec3 colour, vec2 uv, vec4 marks, vec3 rest) {
#ifdef RAMP
    vec3 albedo = texture(ramp, vec2(colour.r * rampLine.x + rampLine.y, 0.5)).rgb;
#else
    vec3 albedo = baseColour * clamp(colour, 0.0, 1.0);
#endif
#ifdef TEXTURED
    albedo *= texture(image, uv).rgb;
#endif
#ifdef MARKED
    albedo = withMarks(albedo, marks, rest);
#endif
#ifdef BUMPED
    normal = bumped(position, normal, mapped(normalMapRows, uv));
#endif
    vec3 glow = emission;
#ifdef GLOWING
    glow *= texture(emissionMap, mapped(emissionMapRows, uv)).rgb;
#endif
    pixel = vec4(toSrgb(light(albedo, position, normal) + glow), alpha);
#ifdef BRUSH
    pixel.rgb = withBrush(pixel.rgb, rest);
#endif
#ifdef MASKED
    if (texture(image, uv).a < cutoff) discard;
#endif
}
