#include <algorithm>
#include <array>
#include <string>

#include "assets/models.hpp"
#include "assets/sculpt/shapes.hpp"

// In millimetres. The thigh lies along -x, the shin hangs along -y, and the knee bends about the z axis.
#include "core/base/parallel.hpp"

namespace supple {
namespace {

using sculpt::ball;
using sculpt::blend;
using sculpt::ellipsoid;
using sculpt::limb;

/// The twin of `p` on the +z side.
Vec3 paired(const Vec3& p) {
    return {p.x(), p.y(), std::abs(p.z())};
}

/// A limb that is `width` times as broad along z.
double band(const Vec3& p, const Vec3& from, const Vec3& to, double radius, double width) {
    return limb({p.x(), p.y(), p.z() / width}, from, radius, to, radius);
}

double femur(const Vec3& p) {
    const double condyles = ellipsoid(paired(p), {0, 0, 15}, {26, 24, 14});
    const double epicondyles = limb(p, {0, 0, -33}, 8, {0, 0, 33}, 8);
    return blend(blend(condyles, epicondyles, 6), limb(p, {-230, 0, 0}, 13, {-30, 0, 0}, 15), 16);
}

double patella(const Vec3& p) {
    return ellipsoid(sculpt::local(p, {36, 31, 0}, 2, 41), Vec3::Zero(), {10, 21, 20});
}

double tibia(const Vec3& p) {
    const double plateau = ellipsoid(p, {-1, -52, 0}, {24, 13, 33});
    const double shaft =
        std::min(limb(p, {2, -66, 0}, 16, {2, -150, 0}, 11), limb(p, {2, -150, 0}, 11, {0, -275, 0}, 11));
    const double tuberosity = limb(p, {20, -78, 0}, 9, {8, -110, 0}, 8);
    return blend(blend(blend(plateau, shaft, 14), tuberosity, 6), ellipsoid(p, {0, -282, 0}, {16, 12, 19}), 14);
}

double fibula(const Vec3& p) {
    const double ends = std::min(ball(p, {-12, -68, 26}, 9), ellipsoid(p, {-5, -284, 21}, {8, 13, 7}));
    return blend(limb(p, {-12, -68, 26}, 5.5, {-5, -284, 21}, 5), ends, 8);
}

double footBones(const Vec3& p) {
    double bones = blend(ellipsoid(p, {6, -302, 0}, {24, 13, 17}), limb(p, {0, -308, 0}, 11, {-32, -320, 0}, 13), 8);
    for (int toe = 0; toe < 5; ++toe) {
        const Vec3 knuckle(92 - 5 * toe, -326, 13.5 * toe - 25);
        const double radius = toe == 0 ? 6 : 4.5;
        const double ray = std::min(limb(p, {24, -306, 6.0 * toe - 12}, 6.5, knuckle, radius),
                                    limb(p, knuckle, radius + 1, knuckle + Vec3(26 - 2 * toe, -2, 0), radius - 0.5));
        bones = blend(bones, ray, 2);
    }
    return bones;
}

double collaterals(const Vec3& p) {
    return std::min(limb(paired(p), {0, 0, 40}, 6, {0, -28, 40}, 6),
                    limb(paired(p), {0, -28, 40}, 6, {-1, -58, 30}, 6));
}

double cruciates(const Vec3& p) {
    return std::min(limb(p, {-4, -12, 3}, 3, {8, -42, -3}, 3), limb(p, {4, -12, -3}, 3, {-10, -42, 3}, 3));
}

double retinacula(const Vec3& p) {
    return std::min(limb(paired(p), {36, 31, 16}, 5.5, {24, 21, 36}, 5.5),
                    limb(paired(p), {24, 21, 36}, 5.5, {2, 2, 41}, 5.5));
}

double patellarLigament(const Vec3& p) {
    return band(p, {47, 18, 0}, {26, -76, 0}, 5.5, 2);
}

double quadricepsTendon(const Vec3& p) {
    return band(p, {25, 43, 0}, {-50, 48, 0}, 5.5, 2.2);
}

double quadriceps(const Vec3& p) {
    const double vasti = ellipsoid(paired(p), {-108, 45, 21}, {78, 16, 16});
    return blend(blend(ellipsoid(p, {-122, 52, 0}, {90, 20, 19}), limb(p, {-100, 50, 0}, 16, {-30, 47, 0}, 7), 4),
                 vasti, 3);
}

double hamstrings(const Vec3& p) {
    return blend(ellipsoid(paired(p), {-130, -31, 13}, {82, 18, 16}),
                 limb(paired(p), {-90, -35, 16}, 11, {-16, -58, 22}, 4), 8);
}

double calf(const Vec3& p) {
    return blend(ellipsoid(paired(p), {-30, -135, 11}, {20, 62, 15}), limb(p, {-28, -170, 0}, 14, {-32, -310, 0}, 4.5),
                 10);
}

double fat(const Vec3& p) {
    const double thigh = limb({p.x(), (p.y() - 9) / 1.5, p.z()}, {-175, 0, 0}, 45, {-85, 0, 0}, 43);
    const double knee = limb(p, {-70, 4, 0}, 46, {3, 2, 0}, 51);
    const double shin =
        std::min(limb(p, {3, -20, 0}, 48, {-14, -135, 0}, 40), limb(p, {-14, -135, 0}, 40, {-9, -290, 0}, 29));
    return blend(blend(thigh, knee, 12), shin, 12);
}

struct Structure {
    const char* name;
    double (*distance)(const Vec3&);
    std::uint32_t colour;
};

/// Where they overlap, the first wins.
constexpr std::array structures{Structure{"femur", femur, 0xF1E8D0},
                                Structure{"patella", patella, 0xF1E8D0},
                                Structure{"tibia", tibia, 0xF1E8D0},
                                Structure{"fibula", fibula, 0xF1E8D0},
                                Structure{"foot bones", footBones, 0xF1E8D0},
                                Structure{"collateral ligaments", collaterals, 0x8FB8D8},
                                Structure{"cruciate ligaments", cruciates, 0x8FB8D8},
                                Structure{"patellar retinacula", retinacula, 0x8FB8D8},
                                Structure{"patellar ligament", patellarLigament, 0x8FB8D8},
                                Structure{"quadriceps", quadriceps, 0xC4473F},
                                Structure{"quadriceps tendon", quadricepsTendon, 0xC9D6DF},
                                Structure{"hamstrings", hamstrings, 0xA5524E},
                                Structure{"calf muscles", calf, 0xA5524E},
                                Structure{"fat", fat, 0xEBC878}};

}  // namespace

LabelMap makeKnee() {
    constexpr double spacing = 2;
    LabelMap knee{.size = {174, 210, 56}, .spacing = spacing, .origin = {-219, -339, -55}};
    for (const Structure& structure : structures)
        knee.segments.push_back({structure.name, sculpt::rgb(structure.colour)});
    knee.labels.resize(knee.size.prod());
    const int rows = knee.size.y() * knee.size.z();
    parallelFor(rows, [&](int row) {
        const Vec3i first(0, row % knee.size.y(), row / knee.size.y());
        for (int label = count(structures); label > 0; --label) {
            for (int x = 0; x < knee.size.x();) {
                const Vec3 point = knee.origin + spacing * (first + x * Vec3i::UnitX()).cast<double>();
                const double distance = structures[label - 1].distance(point);
                if (distance < 0) knee.labels[row * knee.size.x() + x] = static_cast<char>(label);
                x += 1 + static_cast<int>(std::max(0.0, distance) / (3 * spacing));
            }
        }
    });
    return knee;
}

}  // namespace supple
