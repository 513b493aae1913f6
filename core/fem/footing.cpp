#include "core/fem/footing.hpp"

#include <algorithm>
#include <optional>

namespace supple {
namespace {

constexpr double soleDepth = 0.03;  ///< Of the body's height on that side.
/// Of the size, as a root mean square radius. On a narrower side a body may topple or roll.
constexpr double broadStance = 0.12;
/// Sizes. The floor's pressure falls by the factor e over this height, as if the body sank in that far.
constexpr double soleSoftness = 0.01;
/// The floor must right a tilted body this many times as strongly as its weight tips it. A ball has one.
constexpr double firmStance = 1.5;
/// Two footings count as one within this cosine, and this many voxels between their centres of pressure.
constexpr double sameDirection = 0.99;
constexpr double sameCentre = 0.5;
constexpr int mostSolePoints = 4000;

std::vector<Footing> broadSides(const MaterialGrid& grid, const Quadrature& quadrature) {
    const int nodes = count(grid.nodes);
    Bounds bounds;
    for (int node = 0; node < nodes; ++node) bounds.extend(grid.nodePosition(node));
    const Eigen::VectorXd volumes = lumpToNodes(grid, quadrature, false);
    std::vector<Footing> result;
    for (int side = 0; side < 6; ++side) {
        const int axis = side / 2;
        const double level = (side % 2 == 0 ? bounds.min() : bounds.max())[axis];
        const double sole = soleDepth * bounds.sizes()[axis] + grid.spacing;
        Eigen::VectorXd shares(nodes);
        Vec3 mean = Vec3::Zero();
        double meanSquare = 0;
        for (int node = 0; node < nodes; ++node) {
            const Vec3 place = grid.nodePosition(node) - bounds.center();
            shares[node] = volumes[node] * std::max(0.0, 1 - std::abs(grid.nodePosition(node)[axis] - level) / sole);
            mean += shares[node] * place;
            meanSquare += shares[node] * place.squaredNorm();
        }
        const double total = shares.sum();
        if (meanSquare / total - (mean / total).squaredNorm() >
            broadStance * broadStance * bounds.diagonal().squaredNorm())
            result.push_back({(side % 2 == 0 ? 1 : -1) * Vec3::Unit(axis), shares / total});
    }
    return result;
}

/// The floor's pressure on points that are given from the centre of mass, in sizes.
struct Bearing {
    Eigen::VectorXd shares;
    Vec3 centre = Vec3::Zero();
    Mat3 spread = Mat3::Zero();

    Bearing(const Eigen::Matrix3Xd& points, const Vec3& up) : shares(up.transpose().lazyProduct(points)) {
        constexpr double negligible = 6;
        const double lowest = shares.minCoeff();
        for (int point = 0; point < shares.size(); ++point) {
            const double height = (shares[point] - lowest) / soleSoftness;
            shares[point] = height < negligible ? std::exp(-height) : 0;
            if (shares[point] == 0) continue;
            centre += shares[point] * points.col(point);
            spread += shares[point] * points.col(point) * points.col(point).transpose();
        }
        const double total = shares.sum();
        shares /= total;
        centre /= total;
        spread = spread / total - centre * centre.transpose();
    }
};

/// Tips the body, by damped Newton steps, until the floor pushes beneath its centre. Nothing if it would roll.
std::optional<Vec3> restingUp(const Eigen::Matrix3Xd& points) {
    constexpr int mostTips = 60;
    constexpr double balanced = 1e-3;   // Sizes.
    constexpr double largestTip = 0.1;  // rad
    Vec3 up = Vec3::UnitY();
    for (int tip = 0; tip < mostTips; ++tip) {
        const Bearing bearing(points, up);
        Eigen::Matrix<double, 3, 2> floor;
        floor << up.unitOrthogonal(), up.cross(up.unitOrthogonal());
        const Eigen::Vector2d arm = floor.transpose() * bearing.centre;
        Eigen::Matrix2d righting = floor.transpose() * bearing.spread * floor / soleSoftness;
        if (arm.norm() < balanced) {
            const double mean = righting.trace() / 2;
            const double weakest = mean - std::hypot(righting(0, 0) - mean, righting(0, 1));
            const double needed = -firmStance * up.dot(bearing.centre);
            if (weakest > needed) return up;
            if (mean < needed) break;
        }
        righting.diagonal().array() += balanced + arm.norm() / largestTip;
        up = (up + floor * (righting.inverse() * arm)).normalized();
    }
    return std::nullopt;
}

std::optional<Footing> fromUpright(const MaterialGrid& grid, const Quadrature& quadrature,
                                   const std::vector<GridPoint>& surface) {
    if (surface.empty()) return std::nullopt;
    const Eigen::VectorXd masses = lumpToNodes(grid, quadrature, true);
    Vec3 centre = Vec3::Zero();
    for (int node = 0; node < masses.size(); ++node) centre += masses[node] * grid.nodePosition(node);
    centre /= masses.sum();
    const int stride = 1 + count(surface) / mostSolePoints;
    Eigen::Matrix3Xd points(3, count(surface) / stride);
    for (int point = 0; point < points.cols(); ++point)
        points.col(point) = grid.restPosition(surface[point * stride]) - centre;
    points /= (points.rowwise().maxCoeff() - points.rowwise().minCoeff()).norm();

    const std::optional<Vec3> up = restingUp(points);
    if (!up) return std::nullopt;
    const Bearing bearing(points, *up);
    Footing footing{*up, Eigen::VectorXd::Zero(masses.size())};
    for (int point = 0; point < points.cols(); ++point) {
        // By mass, since a force on a sliver of material would have nothing to resist it.
        const std::array<int, 8>& nodes = grid.voxels[surface[point * stride].voxel].nodes;
        footing.shares(nodes) += bearing.shares[point] / masses(nodes).sum() * masses(nodes);
    }
    return footing;
}

}  // namespace

std::vector<Footing> footingsOf(const MaterialGrid& grid, const Quadrature& quadrature,
                                const std::vector<GridPoint>& surface) {
    std::vector<Footing> footings = broadSides(grid, quadrature);
    if (const std::optional<Footing> rest = fromUpright(grid, quadrature, surface)) {
        const auto same = [&](const Footing& side) {
            Vec3 offset = Vec3::Zero();
            for (int node = 0; node < side.shares.size(); ++node)
                offset += (side.shares[node] - rest->shares[node]) * grid.nodePosition(node);
            return side.up.dot(rest->up) > sameDirection && offset.cross(side.up).norm() < sameCentre * grid.spacing;
        };
        if (std::ranges::none_of(footings, same)) footings.push_back(*rest);
    }
    return footings;
}

}  // namespace supple
