#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/scene/body_spec.hpp"
#include "core/scene/scan/tissues.hpp"

namespace supple {

/// What one level of a volume is made of.
struct Substance {
    Material material;
    double logYoung = 0;
    Vec3 colour = Vec3::Ones();  ///< sRGB from 0 to 1.
    bool rigid = false;
    Presence presence = Presence::Omitted;
};

/// One for each of the volume's codes. `base` supplies what the tissues leave open.
std::vector<Substance> substancesOf(const Volume& volume, const Tissues& tissues, const Material& base);

/// Where a shape's or a stiffness map's voxels lie: from their indices to rest space.
Eigen::Affine3d voxelsToRest(const MeshShape& shape);

/// The volumes of a design: those in its shape, and then its stiffness map. Later ones win.
std::vector<const MeshShape*> volumesOf(const BodyDesign& design);

/// The tissues of a design's volumes, at any point of its rest space.
class TissueField {
public:
    explicit TissueField(const BodyDesign& design);

    [[nodiscard]] bool empty() const { return layers_.empty(); }
    /// Null where the body's own material applies.
    [[nodiscard]] const Substance* at(const Vec3& point) const;
    /// Whether the stiffness map has a tissue there.
    [[nodiscard]] bool isMapped(const Vec3& point) const;

private:
    struct Layer {
        std::shared_ptr<const Volume> volume;
        Eigen::Affine3d toVoxels;
        std::vector<Substance> substances;
        bool hasFringe = false;   ///< Whether a point beside a tissue is only there because the surface is smooth.
        bool takesHoles = false;  ///< Whether values beyond the thresholds keep their material.

        [[nodiscard]] const Substance* at(const Vec3& point) const;
    };

    std::vector<Layer> layers_;
    bool mapped_ = false;
};

/// The surface of a shape that holds a volume, before its scale, in the colours of its tissues.
Surface colouredSurface(const MeshShape& shape);

}  // namespace supple
