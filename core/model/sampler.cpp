#include "core/model/sampler.hpp"

#include "core/model/rigid/dual_blend.hpp"

namespace supple {

Sampler::Sampler(const Model& model, std::vector<GridPoint> points) : model_(&model), points_(std::move(points)) {
    constexpr double sparseShare = 0.1;
    if (model.dualBlend) return;
    Eigen::VectorXd values(model.functions());
    for (const GridPoint& point : points_) {
        model.valuesAt(point, values);
        for (int function = 0; function < values.size(); ++function) {
            if (values[function] != 0) sparse_.append(function, values[function]);
        }
        sparse_.endRow();
    }
    if (count(sparse_.values) < sparseShare * model.functions() * size()) return;
    dense_.setZero(model.functions(), size());
    for (int point = 0; point < size(); ++point) {
        for (int entry = sparse_.starts[point]; entry < sparse_.starts[point + 1]; ++entry)
            dense_(sparse_.indices[entry], point) = sparse_.values[entry];
    }
    sparse_ = {};
}

void Sampler::place(const Coefficients& q, Coefficients& positions) const {
    if (model_->dualBlend) {
        model_->dualBlend->place(model_->grid(), q, points_, positions);
    } else if (dense_.size() > 0) {
        multiply(positions, q, dense_);
    }
    for (int point = 0; point < sparse_.rows(); ++point) {
        Vec3 sum = Vec3::Zero();
        for (int entry = sparse_.starts[point]; entry < sparse_.starts[point + 1]; ++entry)
            sum += sparse_.values[entry] * q.col(sparse_.indices[entry]);
        positions.col(point) = sum;
    }
}

}  // namespace supple
