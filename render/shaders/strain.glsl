// The largest change of length in any direction, as a part of that length. The eigenvalues of Green's strain come from
// the trigonometric solution of the cubic (Smith 1961).
float largestStrain(mat3 gradient) {
    mat3 green = 0.5 * (transpose(gradient) * gradient - mat3(1.0));
    float mean = (green[0][0] + green[1][1] + green[2][2]) / 3.0;
    mat3 deviator = green - mat3(mean);
    float squares = dot(deviator[0], deviator[0]) + dot(deviator[1], deviator[1]) + dot(deviator[2], deviator[2]);
    float spread = sqrt(squares / 6.0) + 1e-9;
    float angle = acos(clamp(0.5 * determinant(deviator / spread), -1.0, 1.0)) / 3.0;
    vec2 extremes = mean + 2.0 * spread * cos(angle + vec2(0.0, 2.0943951));
    vec2 strains = abs(sqrt(max(1.0 + 2.0 * extremes, 0.0)) - 1.0);
    return max(strains.x, strains.y);
}
