#include "core/model/rigid/dual_elasticity.hpp"

#include <algorithm>

#include "core/model/rigid/frame_elasticity.hpp"

namespace supple {
namespace {

struct Influence {
    int frame = 0;
    Eigen::Vector4d weight;        ///< Its derivatives along x, y and z, and then its value.
    Mat3 rodSlope = Mat3::Zero();  ///< A rod adds the frame's rotation times this to F.
};

struct Sample {
    Vec3 rest;  ///< From the first frame.
    std::vector<Influence> influences;
};

struct Samples {
    std::shared_ptr<const DualBlend> blend;
    std::vector<Sample> points;
    std::vector<ModuliBlock> moduli;
};

/// With g the derivative of an energy by the product a b, its derivative by a.
DualQuaternion byFirstFactor(const DualQuaternion& g, const DualQuaternion& b) {
    const DualQuaternion swapped = DualQuaternion{g.dual, g.real} * b.conjugate();
    return {swapped.dual, swapped.real};
}

DualQuaternion bySecondFactor(const DualQuaternion& g, const DualQuaternion& a) {
    const DualQuaternion swapped = a.conjugate() * DualQuaternion{g.dual, g.real};
    return {swapped.dual, swapped.real};
}

/// The blend b at one point. Any change δb moves the point by the twist 2 vec(δb b⁻¹), whatever the length of b. That
/// gives F from the weights' gradients, and then the forces from the frames' motions. Twists here are about the point.
class Blended {
public:
    Blended() = default;
    Blended(const Sample& sample, const std::vector<DualQuaternion>& motions) {
        std::array<DualQuaternion, 4> sums;
        sums.fill(DualQuaternion::zero());
        for (const Influence& influence : sample.influences) {
            for (int k = 0; k < 4; ++k) sums[k].add(influence.weight[k], motions[influence.frame]);
        }
        position_ = sums[3].apply(sample.rest);
        inverse_ = sums[3].inverse();
        rotation_ = sums[3].real.normalized().toRotationMatrix();
        rod_.setZero();
        for (const Influence& influence : sample.influences) {
            if (!influence.rodSlope.isZero(0))
                rod_ += motions[influence.frame].real.toRotationMatrix() * influence.rodSlope;
        }
        for (int k = 0; k < 3; ++k) slopes_[k] = relative(sums[k]);
    }

    void store(TensorBlock& f, int lane) const {
        for (int i = 0; i < 9; ++i)
            f[i][lane] = rotation_(i / 3, i % 3) + rod_(i / 3, i % 3) + 2 * slopes_[i % 3].dual.vec()[i / 3];
    }

    /// Calls `take(place, wrench)` for each of the sample's influences, with the derivative of stress : F by its twist.
    template <class Take>
    void spread(const Mat3& stress, const Sample& sample, const std::vector<DualQuaternion>& motions,
                const Take& take) const {
        std::array<DualQuaternion, 4> adjoints;
        adjoints[3] = DualQuaternion::zero();
        for (int k = 0; k < 3; ++k) {
            const Vec3 traction = stress.col(k);
            adjoints[k] = DualQuaternion::pure(Vec3::Zero(), traction);
            adjoints[3].add(
                1, DualQuaternion::pure(rotation_.col(k).cross(traction), 2 * traction.cross(slopes_[k].real.vec())));
            adjoints[3].add(-1, bySecondFactor(adjoints[k], slopes_[k]));
        }
        for (int place = 0; place < count(sample.influences); ++place) {
            const Influence& influence = sample.influences[place];
            DualQuaternion adjoint = DualQuaternion::zero();
            for (int k = 0; k < 4; ++k) adjoint.add(influence.weight[k], adjoints[k]);
            Twist wrench = byFirstFactor(adjoint, relative(motions[influence.frame])).vector();
            wrench.head<3>() += position_.cross(Vec3(wrench.tail<3>()));
            for (int k = 0; k < 3 && !influence.rodSlope.isZero(0); ++k)
                wrench.head<3>() +=
                    (motions[influence.frame].real * Vec3(influence.rodSlope.col(k))).cross(stress.col(k));
            take(place, wrench);
        }
    }

private:
    /// a b⁻¹, about the point.
    [[nodiscard]] DualQuaternion relative(const DualQuaternion& a) const {
        DualQuaternion result = a * inverse_;
        result.dual.vec() += result.real.vec().cross(position_);
        return result;
    }

    Vec3 position_;
    Mat3 rotation_;
    Mat3 rod_;
    DualQuaternion inverse_;
    std::array<DualQuaternion, 3> slopes_;
};

class DualElasticity : public FrameElasticity {
public:
    explicit DualElasticity(std::shared_ptr<const Samples> samples)
        : FrameElasticity(samples->blend->frames()),
          samples_(std::move(samples)),
          references_(samples_->moduli.size()),
          slopes_(motions_.size()) {}

    void setReference(const Response& response, const Coefficients& position, const Coefficients& earlier,
                      double extrapolation) override {
        pose(position);
        for (int block = 0; block < count(references_); ++block) response.strain(blend(block), references_[block]);
        if (extrapolation == 0) return;
        pose(earlier);
        TensorBlock before;
        for (int block = 0; block < count(references_); ++block) {
            response.strain(blend(block), before);
            extrapolate(references_[block], before, extrapolation);
        }
    }

    [[nodiscard]] Cost cost() const override {
        Cost cost;
        for (const Sample& sample : samples_->points) {
            const double influences = count(sample.influences);
            cost.gradient += 600 + 200 * influences;
            cost.hessian += 4 * (3000 + 2000 * influences + 324 * influences * influences);  // It is not vectorised.
        }
        return cost;
    }

private:
    using Slope = Eigen::Matrix<double, 9, 6>;  ///< Of F by one frame's twist.

    [[nodiscard]] int lanesOf(int block) const {
        return std::min(laneCount, count(samples_->points) - block * laneCount);
    }
    [[nodiscard]] const Sample& sample(int block, int lane) const { return samples_->points[block * laneCount + lane]; }

    const TensorBlock& blend(int block) {
        for (int lane = 0; lane < lanesOf(block); ++lane) {
            blended_[lane] = Blended(sample(block, lane), motions_);
            blended_[lane].store(f_, lane);
        }
        return f_;
    }

    double addWrenches(const Response& response, Wrenches& wrenches) override {
        double energy = 0;
        TensorBlock stresses;
        for (int block = 0; block < count(references_); ++block) {
            energy += response.stress(samples_->moduli[block], blend(block), references_[block], stresses);
            for (int lane = 0; lane < lanesOf(block); ++lane) {
                const Sample& at = sample(block, lane);
                Mat3 stress;
                for (int i = 0; i < 9; ++i) stress(i / 3, i % 3) = stresses[i][lane];
                blended_[lane].spread(stress, at, motions_, [&](int place, const Twist& wrench) {
                    wrenches.col(at.influences[place].frame) += wrench;
                });
            }
        }
        return energy;
    }

    void addStiffness(const Response& response, Curvature curvature, Matrix& stiffness) override {
        TangentBlock tangents;
        for (int block = 0; block < count(references_); ++block) {
            response.tangent(samples_->moduli[block], blend(block), references_[block], curvature, tangents);
            for (int lane = 0; lane < lanesOf(block); ++lane) {
                const Sample& at = sample(block, lane);
                Eigen::Matrix<double, 9, 9> tangent;
                for (int i = 0; i < 81; ++i) tangent(i) = tangents[i][lane];
                for (int i = 0; i < 9; ++i) {
                    blended_[lane].spread(Vec3::Unit(i / 3) * Vec3::Unit(i % 3).transpose(), at, motions_,
                                          [&](int place, const Twist& wrench) { slopes_[place].row(i) = wrench; });
                }
                for (int second = 0; second < count(at.influences); ++second) {
                    const Slope image = tangent.lazyProduct(slopes_[second]);
                    for (int first = 0; first < count(at.influences); ++first) {
                        stiffness.block<6, 6>(6 * at.influences[first].frame, 6 * at.influences[second].frame) +=
                            slopes_[first].transpose().lazyProduct(image);
                    }
                }
            }
        }
    }

    std::shared_ptr<const Samples> samples_;
    std::vector<TensorBlock> references_;
    std::vector<Slope> slopes_;
    std::array<Blended, laneCount> blended_;
    TensorBlock f_{};
};

std::vector<Influence> influencesAt(const MaterialGrid& grid, const DualBlend& blend, const GridPoint& point) {
    const SparseMatrix& weights = blend.weights();
    const Voxel& voxel = grid.voxels[point.voxel];
    Eigen::Matrix<double, 4, 8> shapes;
    shapes << cornerGradients(point.local, grid.size(voxel)), Eigen::Matrix<double, 1, 8>(point.weights().data());
    std::vector<Influence> influences;
    for (int corner = 0; corner < 8; ++corner) {
        const int node = voxel.nodes[corner];
        for (int entry = weights.starts[node]; entry < weights.starts[node + 1]; ++entry) {
            const int frame = weights.indices[entry];
            auto known = std::ranges::find(influences, frame, &Influence::frame);
            if (known == influences.end()) known = influences.insert(known, {frame, Eigen::Vector4d::Zero()});
            known->weight += weights.values[entry] * shapes.col(corner);
            known->rodSlope += weights.values[entry] * (blend.pivot(frame) - blend.pivotAt(node)) *
                               shapes.col(corner).head<3>().transpose();
        }
    }
    return influences;
}

}  // namespace

void useDualElasticity(Mechanics& mechanics, const MaterialGrid& grid, const std::shared_ptr<const DualBlend>& blend) {
    const CubatureRule& rule = mechanics.rule;
    const auto samples = std::make_shared<Samples>(Samples{blend});
    samples->moduli.resize(roundUpToLanes(count(rule.points)) / laneCount);
    for (int index = 0; index < count(rule.points); ++index) {
        const GridPoint& point = rule.points[index];
        samples->points.push_back(
            {grid.restPosition(point) - blend->frames()->origin(0), influencesAt(grid, *blend, point)});
        setModuli(samples->moduli[index / laneCount], index % laneCount, grid.voxels[point.voxel].material,
                  rule.volumes[index]);
    }
    mechanics.ownElasticity = [samples](const Mechanics&) { return std::make_unique<DualElasticity>(samples); };
}

}  // namespace supple
