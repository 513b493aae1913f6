#include "core/model/cage/cage_elasticity.hpp"

#include "core/geometry/measure.hpp"

namespace supple {
namespace {

struct Strut {
    std::array<int, 2> ends;
    double length = 0;
};

struct Restraints {
    Mesh cage;
    std::vector<Strut> struts;
    double stiffness = 0;  ///< N/m, of each strut.
    Matrix penalty;
    Coefficients rest;
};

/// The energy k A₀ (A₀/A + A/A₀ − 2) of a triangle's area, for a k of one. It keeps the triangle from going flat.
struct AreaBarrier {
    std::array<Vec3, 3> areaSlopes;
    double value;
    double slope;  ///< These two by the area.
    double curvature;

    AreaBarrier(const Mesh& cage, const Triangle& corners, const Coefficients& position) {
        const auto at = [&](int k) { return Vec3(position.col(corners[k % 3])); };
        const Vec3 across = (at(1) - at(0)).cross(at(2) - at(0)) / 2;
        const double rest = areaVector(cage, corners).norm();
        const double ratio = std::max(across.norm() / rest, 1e-6);
        for (int k = 0; k < 3; ++k) areaSlopes[k] = across.normalized().cross(at(k + 2) - at(k + 1)) / 2;
        value = rest * (ratio - 1) * (ratio - 1) / ratio;
        slope = 1 - 1 / (ratio * ratio);
        curvature = 2 / (rest * ratio * ratio * ratio);
    }
};

class CageElasticity : public PointElasticity {
public:
    CageElasticity(const Mechanics& mechanics, std::shared_ptr<const Restraints> restraints)
        : PointElasticity(mechanics.blocks, count(mechanics.freedom)),
          restraints_(std::move(restraints)),
          displacement_(restraints_->rest),
          forces_(restraints_->rest) {}

    double evaluate(const Response& response, const Coefficients& position, Coefficients* gradient) override {
        double energy = PointElasticity::evaluate(response, position, gradient);
        const double stiffness = response.scale * restraints_->stiffness;
        for (const auto& [ends, length] : restraints_->struts) {
            const Vec3 edge = position.col(ends[1]) - position.col(ends[0]);
            const double extension = edge.norm() - length;
            energy += stiffness * extension * extension / 2;
            if (gradient == nullptr) continue;
            gradient->col(ends[1]) += stiffness * extension * edge.normalized();
            gradient->col(ends[0]) -= stiffness * extension * edge.normalized();
        }
        for (const Triangle& corners : restraints_->cage.triangles) {
            const AreaBarrier barrier(restraints_->cage, corners, position);
            energy += stiffness * barrier.value;
            for (int k = 0; k < 3 && gradient != nullptr; ++k)
                gradient->col(corners[k]) += stiffness * barrier.slope * barrier.areaSlopes[k];
        }
        if (restraints_->penalty.size() == 0) return energy;
        // The rest state costs nothing, and leaving it out saves digits.
        displacement_ = position - restraints_->rest;
        multiply(forces_, displacement_, restraints_->penalty);
        if (gradient != nullptr) *gradient += response.scale * forces_;
        return energy + response.scale * forces_.cwiseProduct(displacement_).sum() / 2;
    }

    void addHessian(const Response& response, const Coefficients& position, Curvature curvature,
                    TileMatrix& matrix) override {
        PointElasticity::addHessian(response, position, curvature, matrix);
        for (const auto& [ends, length] : restraints_->struts) {
            const Vec3 along = Vec3(position.col(ends[1]) - position.col(ends[0])).normalized();
            const Mat3 block = response.scale * restraints_->stiffness * along * along.transpose();
            for (int pair = 0; pair < 4; ++pair)
                addBlock(matrix, ends[pair / 2], ends[pair % 2], (pair % 3 == 0 ? 1.0 : -1.0) * block);
        }
        for (const Triangle& corners : restraints_->cage.triangles) {
            const AreaBarrier barrier(restraints_->cage, corners, position);
            for (int pair = 0; pair < 9; ++pair) {
                const Vec3& first = barrier.areaSlopes[pair / 3];
                const Vec3& second = barrier.areaSlopes[pair % 3];
                addBlock(matrix, corners[pair / 3], corners[pair % 3],
                         response.scale * restraints_->stiffness * barrier.curvature * first * second.transpose());
            }
        }
        const Matrix& penalty = restraints_->penalty;
        for (int row = 0; row < penalty.rows(); ++row) {
            for (int column = 0; column < penalty.cols(); ++column)
                addBlock(matrix, row, column, response.scale * penalty(row, column) * Mat3::Identity());
        }
    }

private:
    std::shared_ptr<const Restraints> restraints_;
    Coefficients displacement_;
    Coefficients forces_;
};

}  // namespace

void useCageElasticity(Mechanics& mechanics, const Model& model, const Mesh& cage, Matrix penalty) {
    constexpr double faintness = 4e-3;  // Of the energy that the same strain would store in the material.
    const auto restraints =
        std::make_shared<Restraints>(Restraints{.cage = cage, .penalty = std::move(penalty), .rest = model.rest});
    double squares = 0;
    for (const auto& ends : model.struts) {
        restraints->struts.push_back({ends, (model.rest.col(ends[1]) - model.rest.col(ends[0])).norm()});
        squares += std::pow(restraints->struts.back().length, 2);
    }
    // By the harmonic mean, so that a stiff part does not stiffen the cage around a soft one.
    const double modulus = model.mass / model.volume * std::pow(mechanics.size / mechanics.crossingTime, 2);
    restraints->stiffness = faintness * modulus * model.volume / squares;
    mechanics.ownElasticity = [restraints](const Mechanics& own) {
        return std::make_unique<CageElasticity>(own, restraints);
    };
}

}  // namespace supple
