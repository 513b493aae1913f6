#pragma once

#include <memory>

#include "core/model/elasticity.hpp"
#include "core/model/rigid/spinors.hpp"
#include "core/numerics/dense.hpp"

namespace supple {

/// An energy of rigid frames' motions. Its derivatives are taken by the frames' twists, in the axes of Q and about the
/// first frame, and are turned into those by Q here.
class FrameElasticity : public Elasticity {
public:
    explicit FrameElasticity(std::shared_ptr<const Spinors> frames);

    double evaluate(const Response& response, const Coefficients& position, Coefficients* gradient) final;
    void addHessian(const Response& response, const Coefficients& position, Curvature curvature,
                    TileMatrix& matrix) final;

protected:
    using Wrenches = Eigen::Matrix<double, 6, Eigen::Dynamic>;

    /// These two work at `motions_`, and add to results that start at zero.
    virtual double addWrenches(const Response& response, Wrenches& wrenches) = 0;
    virtual void addStiffness(const Response& response, Curvature curvature, Matrix& stiffness) = 0;

    void pose(const Coefficients& position) { frames_->read(position, motions_.data()); }

    std::vector<DualQuaternion> motions_;

private:
    std::shared_ptr<const Spinors> frames_;
    Wrenches wrenches_;
    Matrix stiffness_;
};

}  // namespace supple
