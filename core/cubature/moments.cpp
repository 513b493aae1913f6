#include "core/cubature/moments.hpp"

#include <algorithm>
#include <numeric>

#include "core/cubature/limits.hpp"

namespace supple {
namespace {

/// A row for each point.
Matrix monomials(const std::vector<Vec3>& points, int degree) {
    Bounds bounds;
    for (const Vec3& point : points) bounds.extend(point);
    Matrix values(count(points), (degree + 1) * (degree + 2) * (degree + 3) / 6);
    double* value = values.data();
    for (const Vec3& point : points) {
        const Vec3 p = 2 * (point - bounds.center()).cwiseQuotient(bounds.sizes().cwiseMax(1e-300));
        double x = 1;
        for (int i = 0; i <= degree; ++i, x *= p.x()) {
            double xy = x;
            for (int j = i; j <= degree; ++j, xy *= p.y()) {
                double xyz = xy;
                for (int k = j; k <= degree; ++k, xyz *= p.z()) *value++ = xyz;
            }
        }
    }
    return values;
}

void pivot(Matrix& table, int row, int column) {
    table.row(row) /= table(row, column);
    for (int other = 0; other < table.rows(); ++other) {
        if (other != row) table.row(other) -= table(other, column) * table.row(row);
    }
}

/// Carathéodory's construction: keeps `table` times `weights`, with at most one positive weight for each row.
void eliminate(Matrix table, Eigen::VectorXd& weights) {
    std::vector<int> basis(table.rows(), -1);  // For each row, the column that it is solved for.
    for (int row = 0; row < table.rows(); ++row) {
        int column = 0;
        if (table.row(row).cwiseAbs().maxCoeff(&column) < cubature_limits::negligiblePivot) continue;
        pivot(table, row, column);
        basis[row] = column;
    }
    for (int column = 0; column < table.cols(); ++column) {
        if (weights[column] == 0 || std::ranges::find(basis, column) != basis.end()) continue;
        // Hands this column's weight to the basis, until either it or one of those runs out.
        double amount = weights[column];
        int leaving = -1;
        for (int row = 0; row < table.rows(); ++row) {
            if (basis[row] < 0 || table(row, column) > -cubature_limits::negligiblePivot ||
                weights[basis[row]] >= -amount * table(row, column))
                continue;
            amount = weights[basis[row]] / -table(row, column);
            leaving = row;
        }
        weights[column] -= amount;
        for (int row = 0; row < table.rows(); ++row) {
            if (basis[row] >= 0) weights[basis[row]] = std::max(0.0, weights[basis[row]] + amount * table(row, column));
        }
        if (leaving < 0) continue;
        weights[basis[leaving]] = 0;
        pivot(table, leaving, column);
        basis[leaving] = column;
    }
}

/// Halves the points again and again, by eliminating among the means of groups (Litterer and Lyons 2012).
void recombine(const Matrix& values, std::vector<double>& weights) {
    const int terms = static_cast<int>(values.cols());
    std::vector<int> alive(weights.size());
    std::iota(alive.begin(), alive.end(), 0);
    while (count(alive) > terms) {
        const int groups = std::min(2 * terms, count(alive));
        const auto groupOf = [&](int place) { return static_cast<int>(std::int64_t{place} * groups / count(alive)); };
        Matrix means = Matrix::Zero(terms, groups);
        for (int place = 0; place < count(alive); ++place)
            means.col(groupOf(place)) += weights[alive[place]] * values.row(alive[place]).transpose();
        const Eigen::VectorXd before = means.row(0).transpose();
        for (int group = 0; group < groups; ++group) means.col(group) /= before[group];
        Eigen::VectorXd after = before;
        eliminate(std::move(means), after);
        for (int place = 0; place < count(alive); ++place)
            weights[alive[place]] *= after[groupOf(place)] / before[groupOf(place)];
        std::erase_if(alive, [&](int point) { return weights[point] == 0; });
    }
}

}  // namespace

void addMomentRule(CubatureRule& rule, const MaterialGrid& grid, const Quadrature& quadrature,
                   const std::vector<int>& voxels, int degree) {
    const CubatureRule all = voxelRule(quadrature, voxels);
    const auto young = [&](int point) { return grid.voxels[all.points[point].voxel].material.young; };
    std::vector<Vec3> positions(all.points.size());
    std::vector<double> weights(all.points.size());
    for (int point = 0; point < count(weights); ++point) {
        positions[point] = grid.restPosition(all.points[point]);
        weights[point] = all.volumes[point] * young(point);
    }
    recombine(monomials(positions, degree), weights);
    for (int point = 0; point < count(weights); ++point) {
        if (weights[point] == 0) continue;
        rule.points.push_back(all.points[point]);
        rule.volumes.push_back(weights[point] / young(point));
    }
}

}  // namespace supple
