#include "core/model/rigid/springs.hpp"

#include <algorithm>

#include "core/model/rigid/frame_elasticity.hpp"

namespace supple {
namespace {

using Mat6 = Eigen::Matrix<double, 6, 6>;

/// The springs from one frame.
struct Star {
    int hub = 0;
    std::vector<int> ends;
    Matrix stiffness;     ///< Six rows for each spring.
    int firstSpring = 0;  ///< Among those of all stars.
};

/// The screw from hub to end, in the hub's rest axes, by Rodrigues's parameters: it is nearly linear in the curvature
/// and twist of a bar between them, and rises steadily up to a full turn.
Twist stretchOf(const DualQuaternion& relative) {
    const double scale = 4 / (1 + relative.real.w());
    return scale *
           (Twist() << relative.real.vec(), relative.dual.vec() - scale / 4 * relative.dual.w() * relative.real.vec())
               .finished();
}

/// Its derivative by the end's twist. That by the hub's is the opposite, so a spring keeps momentum.
Mat6 stretchSlope(const DualQuaternion& hub, const DualQuaternion& end) {
    const DualQuaternion relative = hub.conjugate() * end;
    const Twist stretch = stretchOf(relative);
    const double inverse = 1 / (1 + relative.real.w());
    Mat6 slope;
    for (int i = 0; i < 6; ++i) {
        const Twist twist = Twist::Unit(i) / 2;
        const DualQuaternion change = hub.conjugate() * DualQuaternion::pure(twist.head<3>(), twist.tail<3>()) * end;
        const Vec3 turn = inverse * (4 * change.real.vec() - change.real.w() * stretch.head<3>());
        slope.col(i) << turn, inverse * (4 * change.dual.vec() - change.real.w() * stretch.tail<3>() -
                                         change.dual.w() * stretch.head<3>() - relative.dual.w() * turn);
    }
    return slope;
}

class Springs : public FrameElasticity {
public:
    Springs(const std::shared_ptr<const Spinors>& frames, std::shared_ptr<const std::vector<Star>> stars, int springs)
        : FrameElasticity(frames),
          stars_(std::move(stars)),
          stretches_(6 * springs),
          reference_(Eigen::VectorXd::Zero(6 * springs)),
          slopes_(frames->size()) {}

    void setReference(const Response& /*response*/, const Coefficients& position, const Coefficients& earlier,
                      double extrapolation) override {
        pose(position);
        reference_ = (1 + extrapolation) * measure();
        pose(earlier);
        reference_ -= extrapolation * measure();
    }

    [[nodiscard]] Cost cost() const override {
        Cost cost;
        for (const Star& star : *stars_) {
            cost.gradient += 2.0 * star.stiffness.size() + 700 * count(star.ends);
            cost.hessian += 100.0 * star.stiffness.size();
        }
        return cost;
    }

private:
    const Eigen::VectorXd& measure() {
        for (const Star& star : *stars_) {
            for (int spring = 0; spring < count(star.ends); ++spring) {
                stretches_.segment<6>(6 * (star.firstSpring + spring)) =
                    stretchOf(motions_[star.hub].conjugate() * motions_[star.ends[spring]]);
            }
        }
        return stretches_;
    }

    double addWrenches(const Response& response, Wrenches& wrenches) override {
        measure();
        double energy = 0;
        for (const Star& star : *stars_) {
            const auto stretch = stretches_.segment(6 * star.firstSpring, star.stiffness.rows());
            const auto reference = reference_.segment(6 * star.firstSpring, star.stiffness.rows());
            for (int spring = 0; spring < count(star.ends); ++spring) {
                const auto rows = star.stiffness.middleRows<6>(6 * spring);
                const Twist elastic = response.scale * rows.lazyProduct(stretch);
                const Twist viscous =
                    response.viscosity * (elastic - response.scale * Twist(rows.lazyProduct(reference)));
                energy += ((elastic + viscous).dot(stretch.segment<6>(6 * spring)) -
                           viscous.dot(reference.segment<6>(6 * spring))) /
                          2;
                const Twist wrench =
                    stretchSlope(motions_[star.hub], motions_[star.ends[spring]]).transpose() * (elastic + viscous);
                wrenches.col(star.ends[spring]) += wrench;
                wrenches.col(star.hub) -= wrench;
            }
        }
        return energy;
    }

    void addStiffness(const Response& response, Curvature /*curvature*/, Matrix& stiffness) override {
        for (const Star& star : *stars_) {
            const int springs = count(star.ends);
            for (int spring = 0; spring < springs; ++spring)
                slopes_[spring] = stretchSlope(motions_[star.hub], motions_[star.ends[spring]]);
            for (int pair = 0; pair < springs * springs; ++pair) {
                const int a = pair / springs;
                const int b = pair % springs;
                const Mat6 coupling =
                    response.scale * (1 + response.viscosity) * star.stiffness.block<6, 6>(6 * a, 6 * b);
                const Mat6 block = slopes_[a].transpose() * Mat6(coupling * slopes_[b]);
                stiffness.block<6, 6>(6 * star.ends[a], 6 * star.ends[b]) += block;
                stiffness.block<6, 6>(6 * star.ends[a], 6 * star.hub) -= block;
                stiffness.block<6, 6>(6 * star.hub, 6 * star.ends[b]) -= block;
                stiffness.block<6, 6>(6 * star.hub, 6 * star.hub) += block;
            }
        }
    }

    std::shared_ptr<const std::vector<Star>> stars_;
    Eigen::VectorXd stretches_;
    Eigen::VectorXd reference_;
    std::vector<Mat6> slopes_;
};

/// For each frame, the deformable voxels in which its weight is the largest.
std::vector<std::vector<int>> nearestVoxels(const MaterialGrid& grid, const Anchors& anchors,
                                            const SparseMatrix& weights, int frames) {
    std::vector<std::vector<int>> voxels(frames);
    std::vector<double> sums(frames);
    for (int index = 0; index < count(grid.voxels); ++index) {
        if (!anchors.deforms(grid.voxels[index])) continue;
        std::ranges::fill(sums, 0);
        for (const int node : grid.voxels[index].nodes) {
            for (int entry = weights.starts[node]; entry < weights.starts[node + 1]; ++entry)
                sums[weights.indices[entry]] += weights.values[entry];
        }
        voxels[std::ranges::max_element(sums) - sums.begin()].push_back(index);
    }
    return voxels;
}

Star starOf(int hub, const Matrix& stiffness, const Spinors& frames) {
    Star star{.hub = hub};
    for (int frame = 0; frame < frames.size(); ++frame) {
        if (frame != hub && stiffness(12 * frame, 12 * frame) > 0) star.ends.push_back(frame);
    }
    // What each small twist of an end does to the rest coefficients.
    Matrix motions = Matrix::Zero(stiffness.rows(), 6 * count(star.ends));
    for (int column = 0; column < motions.cols(); ++column) {
        const int frame = star.ends[column / 6];
        const Twist twist = Twist::Unit(column % 6);
        const Vec3 turn = twist.head<3>();
        motions.col(column).segment<12>(12 * frame)
            << twist.tail<3>() + turn.cross(frames.origin(frame) - frames.origin(0)),
            turn.cross(Vec3::UnitX()), turn.cross(Vec3::UnitY()), turn.cross(Vec3::UnitZ());
    }
    if (!star.ends.empty()) star.stiffness = product(motions.transpose(), product(stiffness, motions));
    return star;
}

/// Each frame is a rigid body with its weight's share of the mass. Unlike the diagonal blocks that the paper keeps,
/// these have the whole mass, its centre and its inertia.
Matrix lumpedMass(const Model& model, const Quadrature& quadrature, const SparseMatrix& weights,
                  const Spinors& frames) {
    Matrix lumped = Matrix::Zero(model.functions(), model.functions());
    const MaterialGrid& grid = model.grid();
    for (int sample = 0; sample < pointsPerVoxel * count(grid.voxels); ++sample) {
        const int index = sample / pointsPerVoxel;
        const GridPoint point{index, quadrature[index].point(sample % pointsPerVoxel)};
        const double mass = grid.voxels[index].material.density * quadrature[index].volume / pointsPerVoxel;
        const Vec3 position = grid.restPosition(point);
        const auto shares = point.weights();
        for (int corner = 0; corner < 8; ++corner) {
            const int node = grid.voxels[index].nodes[corner];
            for (int entry = weights.starts[node]; entry < weights.starts[node + 1]; ++entry) {
                const int frame = weights.indices[entry];
                const Vec3 arm = position - frames.origin(frame);
                const Eigen::Vector4d terms(1, arm.x(), arm.y(), arm.z());
                lumped.block<4, 4>(4 * frame, 4 * frame) +=
                    mass * shares[corner] * weights.values[entry] * terms * terms.transpose();
            }
        }
    }
    return lumped;
}

}  // namespace

void useSprings(Mechanics& mechanics, const Model& model, const SparseMatrix& weights,
                const std::shared_ptr<const Spinors>& frames) {
    const Discretisation& discretisation = *mechanics.discretisation;
    const auto voxels = nearestVoxels(model.grid(), discretisation.anchors, weights, frames->size());
    const auto stars = std::make_shared<std::vector<Star>>();
    int springs = 0;
    for (int hub = 0; hub < frames->size(); ++hub) {
        if (voxels[hub].empty()) continue;
        Star& star = stars->emplace_back(starOf(
            hub, integrate(model.grid(), discretisation.quadrature, *model.basis, voxels[hub]).stiffness, *frames));
        star.firstSpring = std::exchange(springs, springs + count(star.ends));
    }
    for (int pair = 0; pair < frames->size() * frames->size(); ++pair) {
        const int row = pair / frames->size() * 4;
        const int column = pair % frames->size() * 4;
        if (mechanics.exact.mass(row, column) != 0)
            mechanics.tilePattern.emplace_back(row / laneCount, column / laneCount);
    }
    mechanics.exact.mass = lumpedMass(model, discretisation.quadrature, weights, *frames);
    mechanics.ownElasticity = [frames, stars, springs](const Mechanics&) {
        return std::make_unique<Springs>(frames, stars, springs);
    };
}

}  // namespace supple
