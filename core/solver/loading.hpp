#pragma once

#include "core/model/mechanics.hpp"
#include "core/model/model.hpp"
#include "core/scene/drives.hpp"
#include "core/scene/environment.hpp"

namespace supple {

struct Sail;

/// What drives one body in a step: its loads, its muscles, the pressure in it and the wind on it. All is in world axes.
/// It allocates only when it first meets wind.
class Loading {
public:
    explicit Loading(std::shared_ptr<const Model> model);

    Drives drives;
    Coefficients standing;  ///< N on each column of Q: forces besides those of the drives, which never change.

    /// Takes the drives' values at `time`.
    void advanceTo(double time, Elasticity& elasticity);

    /// Over a step, the surface keeps the normals that it has at `position`, and moves at (x − origin) / stride. It is
    /// at rest if `stride` is zero. `factor` multiplies the drag.
    void blow(const std::optional<Wind>& wind, double time, const Coefficients& position, const Coefficients& origin,
              double stride, double factor);

    [[nodiscard]] const Coefficients& loads() const { return loads_; }
    /// N: the sum of the loads' magnitudes, and of the wind's.
    [[nodiscard]] double magnitude() const;
    /// The loads and the wind, as it last dragged, on each column of Q.
    [[nodiscard]] const Coefficients& external() const { return windy_ ? external_ : loads_; }

    /// s: in a longer step, the wind would feed a flutter that is not there, since the normals lag behind.
    [[nodiscard]] double longestStep() const { return windy_ ? longestStep_ : std::numeric_limits<double>::infinity(); }
    /// Whether there is pressure or wind.
    [[nodiscard]] bool actsOnSurface() const { return pressure_ != 0 || windy_; }
    /// J: −pV, and a potential whose gradient is the drag at the end of the step. Writes the gradient. Their stiffness
    /// is slight beside the material's, and is left for the search to learn.
    double evaluate(const Coefficients& position, Coefficients& gradient);

private:
    struct Facet {
        Vec3 normal = Vec3::Zero();
        double drag = 0;     ///< N for each (m/s)².
        double advance = 0;  ///< m/s into the wind, along the normal, if its centre were at the world's origin.
    };

    void place(const Matrix& rows, const Coefficients& q);
    void addForces(const Matrix& rows, double factor, Coefficients& gradient) const;
    double windPotential(const Coefficients& position, Coefficients& gradient);

    std::shared_ptr<const Model> model_;
    double time_ = 0;
    Coefficients loads_, external_;
    std::vector<double> contractions_;
    double pressure_ = 0;
    bool windy_ = false;
    double rate_ = 0;  ///< 1/s
    double factor_ = 1;
    double longestStep_ = 0;
    std::shared_ptr<const Sail> sail_;
    std::vector<Facet> facets_;
    std::vector<Vec3> positions_, slopes_;
};

}  // namespace supple
