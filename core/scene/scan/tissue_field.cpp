#include "core/scene/scan/tissue_field.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.hpp"
#include "core/scene/scan/extraction.hpp"
#include "core/scene/scan/volume.hpp"
#include "core/voxel/grid.hpp"

namespace supple {
namespace {

Substance substanceOf(const Tissue& tissue, const Material& base) {
    const Material material = tissue.over(base);
    return {material, std::log(material.young), tissue.colour, tissue.rigid, tissue.presence};
}

/// Stiffness spans many powers of ten, so it is interpolated in its logarithm.
Substance interpolated(const Tissues& tissues, double value, const Material& base) {
    const auto above = std::ranges::upper_bound(tissues.rows, value, {}, &Tissue::value);
    if (above == tissues.rows.begin()) return substanceOf(*above, base);
    Substance mix = substanceOf(*(above - 1), base);
    if (above == tissues.rows.end()) return mix;
    const Substance next = substanceOf(*above, base);
    const double along = (value - (above - 1)->value) / (above->value - (above - 1)->value);
    mix.logYoung = std::lerp(mix.logYoung, next.logYoung, along);
    mix.material = {std::exp(mix.logYoung), std::lerp(mix.material.poisson, next.material.poisson, along),
                    std::lerp(mix.material.density, next.material.density, along)};
    mix.colour += along * (next.colour - mix.colour);
    return mix;
}

/// The code of the voxel that holds `point`, which is in indices, or -1 if that is more than `slack` outside.
int codeAt(const Volume& volume, const Vec3& point, double slack) {
    const Vec3 inside = point.cwiseMax(0).cwiseMin((volume.size - Vec3i::Ones()).cast<double>());
    if (!((point - inside).lpNorm<Eigen::Infinity>() <= 0.5 + slack)) return -1;
    return volume.codeAt((inside.array() + 0.5).cast<int>());
}

/// The nearest of the eight voxels around `point` that is at least as present as `least`, or null.
const Substance* nearestOfEight(const Volume& volume, const std::vector<Substance>& substances, const Vec3& point,
                                Presence least) {
    const Substance* nearest = nullptr;
    double shortest = 4;
    for (int corner = 0; corner < 8; ++corner) {
        const Vec3 centre = point.array().floor() + cornerOffset(corner).cast<double>().array();
        const int code = codeAt(volume, centre, 0);
        if (code < 0 || substances[code].presence > least || (centre - point).squaredNorm() >= shortest) continue;
        shortest = (centre - point).squaredNorm();
        nearest = &substances[code];
    }
    return nearest;
}

void addVolumes(const Shape& shape, std::vector<const MeshShape*>& volumes) {
    if (const auto* file = std::get_if<MeshShape>(&shape.form); file != nullptr && file->source == Source::Volume) {
        volumes.push_back(file);
    } else if (const auto* parts = std::get_if<UnionShape>(&shape.form)) {
        for (const Shape& part : parts->shapes) addVolumes(part, volumes);
    }
}

Vec3f toLinear(const Vec3& srgb) {
    const Eigen::Array3f value = srgb.cast<float>();
    return (value <= 0.04045F).select(value / 12.92F, ((value + 0.055F) / 1.055F).pow(2.4F));
}

}  // namespace

std::vector<Substance> substancesOf(const Volume& volume, const Tissues& tissues, const Material& base) {
    std::vector<Substance> substances(volume.levels.size());
    for (int code = 0; code < count(substances); ++code) {
        const double value = volume.levels[code].value;
        if (tissues.grey) {
            substances[code] = interpolated(tissues, value, base);
            substances[code].presence = tissues.presenceOf(value);
        } else if (const Tissue* tissue = tissues.find(value)) {
            substances[code] = substanceOf(*tissue, base);
        }
    }
    return substances;
}

Eigen::Affine3d voxelsToRest(const MeshShape& shape) {
    return Eigen::Affine3d(shape.tissues->placement.pose()) * Eigen::Scaling(shape.scale) * shape.volume->toSpace;
}

std::vector<const MeshShape*> volumesOf(const BodyDesign& design) {
    std::vector<const MeshShape*> volumes;
    addVolumes(design.shape, volumes);
    if (design.stiffnessMap) volumes.push_back(&*design.stiffnessMap);
    return volumes;
}

TissueField::TissueField(const BodyDesign& design) : mapped_(design.stiffnessMap.has_value()) {
    for (const MeshShape* shape : volumesOf(design)) {
        const bool isWholeShape = shape == std::get_if<MeshShape>(&design.shape.form);
        const Tissues& tissues = *shape->tissues;
        layers_.push_back({.volume = shape->volume,
                           .toVoxels = voxelsToRest(*shape).inverse(),
                           .substances = substancesOf(*shape->volume, tissues, design.material),
                           .hasFringe = isWholeShape && extract(shape->volume, tissues)->gap == 0,
                           .takesHoles = isWholeShape && tissues.grey});
    }
}

const Substance* TissueField::Layer::at(const Vec3& point) const {
    const Vec3 indices = toVoxels * point;
    const int code = codeAt(*volume, indices, hasFringe || takesHoles ? 1 : 0);
    if (code < 0) return nullptr;
    if (substances[code].presence != Presence::Omitted) return &substances[code];
    const Substance* beside = hasFringe ? nearestOfEight(*volume, substances, indices, Presence::Hidden) : nullptr;
    return beside == nullptr && takesHoles ? &substances[code] : beside;
}

const Substance* TissueField::at(const Vec3& point) const {
    for (auto layer = layers_.rbegin(); layer != layers_.rend(); ++layer) {
        if (const Substance* found = layer->at(point)) return found;
    }
    return nullptr;
}

bool TissueField::isMapped(const Vec3& point) const {
    return mapped_ && layers_.back().at(point) != nullptr;
}

Surface colouredSurface(const MeshShape& shape) {
    const Volume& volume = *shape.volume;
    const std::shared_ptr<const Extraction> extraction = extract(shape.volume, *shape.tissues);
    const std::vector<Substance> substances = substancesOf(volume, *shape.tissues, {});
    const Eigen::Affine3d toVoxels = volume.toSpace.inverse();
    // At the surface of a grey image, every value is the threshold. The tissue lies a little deeper.
    const double shallowest = shape.tissues->grey ? 1.2 : 0.3;
    Surface surface = *shape.surface;
    surface.colours.resize(surface.normals.size());
    parallelParts(count(surface.normals), [&](int /*part*/, int begin, int end) {
        Vec3 colour = shape.tissues->rows.front().colour;  // A vertex that finds no tissue repeats the one before.
        for (int vertex = begin; vertex < end; ++vertex) {
            const Vec3 normal = surface.normals[vertex].cast<double>();
            const Vec3 inwards = -(extraction->cell.transpose() * normal).norm() * normal;
            for (const double depth : {shallowest, 0.7, 0.0, 1.5}) {
                const Vec3 point = toVoxels * (surface.mesh.positions[vertex] + depth * inwards);
                const Substance* found = nearestOfEight(volume, substances, point, Presence::Shown);
                if (found == nullptr) continue;
                colour = found->colour;
                break;
            }
            surface.colours[vertex] = toLinear(colour).homogeneous();
        }
    });
    // The steps of its voxels would mottle a grey image's skin.
    const auto skin = std::span(surface.colours).first(shape.tissues->grey ? extraction->smoothVertices : 0);
    Eigen::Vector4d sum = Eigen::Vector4d::Zero();
    for (const Eigen::Vector4f& colour : skin) sum += colour.cast<double>();
    if (!skin.empty()) std::ranges::fill(skin, Eigen::Vector4f((sum / sum.w()).cast<float>()));
    return surface;
}

}  // namespace supple
