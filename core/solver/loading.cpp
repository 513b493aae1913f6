#include "core/solver/loading.hpp"

#include "core/base/shared_cache.hpp"
#include "core/numerics/vector_kernels.hpp"
#include "core/solver/limits.hpp"
#include "core/solver/sail.hpp"

namespace supple {

Loading::Loading(std::shared_ptr<const Model> model)
    : drives(Drives::of(model->design)),
      model_(std::move(model)),
      loads_(Coefficients::Zero(3, model_->functions())),
      external_(loads_),
      contractions_(drives.contractions.size()),
      positions_(model_->mechanics->cavityRows.rows()),
      slopes_(positions_) {}

void Loading::advanceTo(double time, Elasticity& elasticity) {
    time_ = time;
    if (standing.size() > 0) {
        loads_ = standing;
    } else if (!drives.loads.empty()) {
        loads_.setZero();
    }
    for (int load = 0; load < count(drives.loads); ++load)
        loads_ += drives.loads[load].at(time).lazyProduct(model_->mechanics->loadRows.row(load));
    pressure_ = drives.pressure.at(time);
    bool changed = false;
    for (int muscle = 0; muscle < count(contractions_); ++muscle) {
        const double now = drives.contractions[muscle].at(time);
        changed = std::exchange(contractions_[muscle], now) != now || changed;
    }
    if (changed) elasticity.contract(contractions_);
}

double Loading::magnitude() const {
    const Eigen::RowVectorXd& unit = model_->mechanics->unit;
    double sum = windy_ ? (external_ - loads_).lazyProduct(unit.transpose()).norm() : 0;
    if (standing.size() > 0) sum += standing.lazyProduct(unit.transpose()).norm();
    for (const Keyed<Vec3>& load : drives.loads) sum += load.at(time_).norm();
    return sum;
}

void Loading::place(const Matrix& rows, const Coefficients& q) {
    for (int point = 0; point < rows.rows(); ++point)
        dotRows(positions_[point].data(), q.data(), 3, &rows(point, 0), model_->functions());
}

void Loading::addForces(const Matrix& rows, double factor, Coefficients& gradient) const {
    if (rows.rows() == 0) return;
    const Eigen::Map<const Eigen::Matrix3Xd> slopes(slopes_.front().data(), 3, rows.rows());
    multiplyAdd(gradient, slopes, rows, factor);
}

void Loading::blow(const std::optional<Wind>& wind, double time, const Coefficients& position,
                   const Coefficients& origin, double stride, double factor) {
    windy_ = wind.has_value();
    if (!wind) return;
    if (!sail_) {
        sail_ = SharedCache<Sail>::get([&](const Sail& known) { return known.model == model_; }, model_);
        facets_.resize(sail_->panelRows.rows());
        positions_.resize(
            std::max({positions_.size(), facets_.size(), static_cast<std::size_t>(sail_->pointRows.rows())}));
        slopes_.resize(positions_.size());
    }
    rate_ = stride > 0 ? 1 / stride : 0;
    factor_ = factor;
    place(sail_->pointRows, position);
    std::ranges::fill(facets_, Facet());
    for (const auto& [corners, panel] : sail_->triangles) {
        const auto [a, b, c] = corners;
        facets_[panel].normal += (positions_[b] - positions_[a]).cross(positions_[c] - positions_[a]) / 2;
    }
    const Vec3 velocity = wind->at(time);
    place(sail_->panelRows, origin);
    double drag = 0;
    for (int panel = 0; panel < count(facets_); ++panel) {
        Facet& facet = facets_[panel];
        facet.drag = limits::dragCoefficient * wind->density / 2 * facet.normal.norm();
        facet.normal.normalize();
        facet.advance = -facet.normal.dot(velocity + rate_ * positions_[panel]);
        drag += facet.drag;
    }
    const double squaredRate =
        drag * velocity.squaredNorm() / (model_->mass * model_->mechanics->size / Sail::cellsAcross);
    longestStep_ = std::max(limits::windPhase / std::sqrt(squaredRate), limits::shortestWindStep);
}

/// Newton's law of drag: air presses on each face that moves into it, with the square of that speed.
double Loading::windPotential(const Coefficients& position, Coefficients& gradient) {
    place(sail_->panelRows, position);
    double potential = 0;
    for (int panel = 0; panel < count(facets_); ++panel) {
        const Facet& facet = facets_[panel];
        const double height = facet.normal.dot(positions_[panel]);
        const double speed = std::max(0.0, facet.advance + rate_ * height);
        const double force = facet.drag * speed * speed;
        potential += force * (rate_ > 0 ? speed / (3 * rate_) : height);
        slopes_[panel] = force * facet.normal;
    }
    addForces(sail_->panelRows, factor_, gradient);
    external_ = loads_ - gradient / factor_;
    return factor_ * potential;
}

double Loading::evaluate(const Coefficients& position, Coefficients& gradient) {
    gradient.setZero();
    const double wind = windy_ ? windPotential(position, gradient) : 0;
    if (pressure_ == 0) return wind;
    const Mechanics& mechanics = *model_->mechanics;
    place(mechanics.cavityRows, position);
    const double volume = mechanics.cavities->volume(positions_, slopes_);
    addForces(mechanics.cavityRows, -pressure_, gradient);
    return wind - pressure_ * volume;
}

}  // namespace supple
