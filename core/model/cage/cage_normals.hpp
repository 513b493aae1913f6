#pragma once

#include <array>

#include "core/geometry/mesh.hpp"
#include "core/model/dependence.hpp"

namespace supple {

/// Q has a column for each vertex of a cage, and then one for each triangle: its normal times its stretch (Martin,
/// Huber, Kaufmann and Gross 2009, equation 10). The paper freezes those during a step; here they have their
/// derivatives.
class CageNormals : public Dependence {
public:
    explicit CageNormals(Mesh cage) : cage_(std::move(cage)) {}

    void update(Coefficients& position) const override;
    void pushForward(const Coefficients& position, Eigen::Ref<Coefficients> change) const override;
    void pullBack(const Coefficients& position, Eigen::Ref<Coefficients> force) const override;
    void pullBack(const Coefficients& position, TileMatrix& hessian) const override;

private:
    struct Normal {
        Vec3 value;
        std::array<Mat3, 3> slopes;  ///< By each corner.
    };

    [[nodiscard]] Normal normalOf(const Coefficients& position, int face) const;
    [[nodiscard]] int columnOf(int face) const { return count(cage_.positions) + face; }

    Mesh cage_;
};

}  // namespace supple
