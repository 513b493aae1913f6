#include "core/simulation/stress.hpp"

#include <algorithm>

#include "core/material/response.hpp"
#include "core/model/dent_field.hpp"
#include "core/model/mechanics.hpp"
#include "core/model/rig/rig_binding.hpp"

namespace supple {
namespace {

/// Sizes. A contact's force is spread as far as its third nearest neighbour, within these bounds.
constexpr double narrowestSpread = 0.05;
constexpr double widestSpread = 0.25;

/// The first Piola-Kirchhoff stress, without damping.
Mat3 nominalStress(const BodySettings& settings, const Material& material, const Mat3& gradient) {
    const Response response{.law = settings.law, .scale = settings.stiffnessScale, .options = settings.lawOptions};
    ModuliBlock moduli;
    moduli.mu.fill(material.mu());
    moduli.lambda.fill(material.lambda());
    moduli.volume.fill(1);
    TensorBlock f;
    for (int i = 0; i < 9; ++i) f[i].fill(gradient(i / 3, i % 3));
    TensorBlock result;
    response.stress(moduli, f, {}, result);
    Mat3 stress;
    for (int i = 0; i < 9; ++i) stress(i / 3, i % 3) = result[i][0];
    return stress;
}

double spreadOf(const std::vector<Vec3>& places, const Vec3& place, double size) {
    std::vector<double> distances;
    for (const Vec3& other : places) {
        const double distance = (other - place).norm();
        if (distance > narrowestSpread * size / 4 && distance < widestSpread * size) distances.push_back(distance);
    }
    std::ranges::sort(distances);
    const double spacing = distances.empty() ? 0 : distances[std::min(2, count(distances) - 1)];
    return std::clamp(1.5 * spacing, narrowestSpread * size, widestSpread * size);
}

}  // namespace

Mat3 voxelGradient(const BodySnapshot& body, const std::vector<Vec3>& nodes, int voxel) {
    const GridPoint middle{voxel, Vec3::Constant(0.5)};
    return body.model->rig ? fleshGradient(*body.model, body.position, middle)
                           : differentiate(body.model->grid(), nodes, middle);
}

Mat3 cauchyStress(const BodySettings& settings, const Voxel& voxel, const Mat3& gradient) {
    Mat3 stress = nominalStress(settings, voxel.material, gradient);
    if (settings.law != Law::Linear)
        stress = stress * gradient.transpose() / std::max(std::abs(gradient.determinant()), 1e-3);
    return voxel.rigid || !stress.allFinite() ? Mat3::Zero() : stress;
}

std::vector<Mat3> muscleUndoings(const Snapshot& snapshot, int body) {
    const Model& model = *snapshot.bodies[body].model;
    std::vector<Mat3> undoings(model.grid().voxels.size(), Mat3::Identity());
    const std::vector<double> contractions =
        Drives::of(snapshot.scene->bodies[body].design).contractionsAt(snapshot.time);
    for (int voxel = 0; voxel < count(undoings) && model.mechanics->muscles; ++voxel)
        undoings[voxel] = model.mechanics->muscles->undoing(voxel, contractions);
    return undoings;
}

double vonMises(const Mat3& stress) {
    return std::sqrt(1.5) * (stress - stress.trace() / 3 * Mat3::Identity()).norm();
}

Eigen::VectorXf vonMisesAtNodes(const Snapshot& snapshot, int body) {
    const BodySnapshot& state = snapshot.bodies[body];
    const MaterialGrid& grid = state.model->grid();
    const std::vector<Vec3> nodes = state.nodePositions();
    const std::vector<Mat3> undoings = muscleUndoings(snapshot, body);
    Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(count(nodes));
    Eigen::ArrayXd fills = sums;
    for (int index = 0; index < count(grid.voxels); ++index) {
        const Voxel& voxel = grid.voxels[index];
        const Mat3 stress = cauchyStress(snapshot.scene->bodies[body].settings, voxel,
                                         voxelGradient(state, nodes, index) * undoings[index]);
        sums(voxel.nodes) += voxel.fill() * vonMises(stress);
        fills(voxel.nodes) += voxel.fill();
    }
    return (sums / fills).cast<float>();
}

Eigen::VectorXf contactPressureAtNodes(const Snapshot& snapshot, int body) {
    const BodySnapshot& state = snapshot.bodies[body];
    const Model& model = *state.model;
    const MaterialGrid& grid = model.grid();
    Eigen::VectorXf pressures = Eigen::VectorXf::Zero(count(grid.nodes));
    std::vector<const Touch*> touches;
    std::vector<Vec3> places;
    for (const Touch& touch : snapshot.touches) {
        if (touch.body != body || touch.point.voxel >= count(grid.voxels)) continue;
        touches.push_back(&touch);
        places.push_back(grid.restPosition(touch.point));
    }
    if (touches.empty()) return pressures;
    const std::vector<Vec3> areas = nodeAreas(grid, model.mechanics->discretisation->quadrature);
    std::vector<std::pair<int, double>> shares;
    for (int index = 0; index < count(touches); ++index) {
        const Touch& touch = *touches[index];
        const Vec3 outward = -(model.gradientAt(state.position, touch.point).transpose() * touch.normal).normalized();
        const double spread = std::max(spreadOf(places, places[index], model.mechanics->size), 2 * grid.spacing);
        double area = 0;
        shares.clear();
        for (int node = 0; node < count(areas); ++node) {
            const Vec3 offset = grid.nodePosition(node) - places[index];
            const double height = offset.dot(outward);
            const double nearness = 1 - (offset.squaredNorm() - height * height) / (spread * spread);
            if (nearness <= 0 || std::abs(height) > 1.5 * grid.spacing) continue;
            shares.emplace_back(node, nearness * nearness);
            area += nearness * nearness * std::max(0.0, areas[node].dot(outward));
        }
        const double peak = touch.normal.dot(touch.force) / std::max(area, grid.spacing * grid.spacing);
        for (const auto& [node, share] : shares) pressures[node] += static_cast<float>(share * peak);
    }
    return pressures;
}

}  // namespace supple
