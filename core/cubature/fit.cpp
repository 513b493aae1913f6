#include "core/cubature/fit.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <random>

#include "core/base/parallel.hpp"
#include "core/cubature/limits.hpp"
#include "core/numerics/decompose.hpp"
#include "core/numerics/vector_kernels.hpp"

namespace supple {
namespace {

using Root = Eigen::Matrix<double, 6, 1>;

/// A strain in Mandel's notation, with `dilation` times its trace added along the diagonal.
Root mandel(const Mat3& strain, double shear, double dilation) {
    Root root;
    root << shear * strain.diagonal() + Vec3::Constant(dilation * strain.trace()),
        std::numbers::sqrt2 * shear * Vec3(strain(0, 1), strain(1, 2), strain(2, 0));
    return root;
}

/// The factors of the square root of Hooke's law.
std::pair<double, double> rootModuli(const Material& material) {
    const double shear = std::sqrt(2 * material.mu());
    return {shear, (std::sqrt(3 * material.lambda() + 2 * material.mu()) - shear) / 3};
}

/// Fibres add a term of rank one to the law, so six rows still hold its root.
template <class Rows>
void stiffenByFibres(const Voxel& voxel, Rows rows) {
    if (voxel.fibre.isZero(0)) return;
    const auto [shear, dilation] = rootModuli(voxel.material);
    const Vec3 fibre = voxel.fibre.cast<double>();
    const Root along = std::sqrt(voxel.material.young) / shear *
                       mandel(fibre * fibre.normalized().transpose(), 1, -dilation / (shear + 3 * dilation));
    const double gain = 1 / (std::sqrt(1 + along.squaredNorm()) + 1);
    for (int column = 0; column < rows.cols(); ++column) rows.col(column) += gain * along.dot(rows.col(column)) * along;
}

/// Calls `visit(point, rows)` in parallel. The six rows' squares sum to twice the energy density of the displacement in
/// each column.
void visitRootStresses(const MaterialGrid& grid, const std::vector<GridPoint>& points, const Matrix& gradients,
                       const Matrix& fields, const auto& visit) {
    constexpr int chunk = 32;
    const Eigen::Index columns = fields.cols();
    parallelFor((count(points) + chunk - 1) / chunk, [&](int task) {
        const int first = task * chunk;
        Matrix slopes(3 * std::min(chunk, count(points) - first), 3 * columns);
        Matrix rows(6, columns);
        multiply(slopes, gradients.middleRows(3 * first, slopes.rows()), withColumns(fields, 3 * columns));
        for (int i = 0; i < slopes.rows() / 3; ++i) {
            const Voxel& voxel = grid.voxels[points[first + i].voxel];
            const auto [shear, dilation] = rootModuli(voxel.material);
            const auto slope = [&](int component, int axis) {
                return slopes.row(3 * i + axis).segment(component * columns, columns);
            };
            for (int a = 0; a < 3; ++a) {
                const int b = (a + 1) % 3;
                rows.row(a) = shear * slope(a, a) + dilation * (slope(0, 0) + slope(1, 1) + slope(2, 2));
                rows.row(3 + a) = shear / std::numbers::sqrt2 * (slope(a, b) + slope(b, a));
            }
            stiffenByFibres(voxel, rows.topRows<6>());
            visit(first + i, rows);
        }
    });
}

/// Those rows of all the points.
Matrix rootStresses(const MaterialGrid& grid, const std::vector<GridPoint>& points, const Matrix& gradients,
                    const Matrix& fields) {
    Matrix result(6 * count(points), fields.cols());
    visitRootStresses(grid, points, gradients, fields,
                      [&](int point, const Matrix& rows) { result.middleRows(6 * point, 6) = rows; });
    return result;
}

/// Random quadrature points, more of them where the poses store their energy.
std::vector<GridPoint> drawCandidates(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                                      const Training& training, const std::vector<int>& voxels, int wanted) {
    std::mt19937 generator(4);
    const int total = pointsPerVoxel * count(voxels);
    const int drawn = std::min(total, cubature_limits::drawsPerCandidate * wanted);
    std::vector<GridPoint> points(drawn);
    for (int i = 0; i < drawn; ++i) {
        const auto begin = static_cast<std::int64_t>(total) * i / drawn;
        const auto end = static_cast<std::int64_t>(total) * (i + 1) / drawn;
        const auto pick = static_cast<int>(begin + static_cast<std::int64_t>(generator()) % (end - begin));
        const int voxel = voxels[pick / pointsPerVoxel];
        points[i] = {voxel, quadrature[voxel].point(pick % pointsPerVoxel)};
    }

    std::vector<std::pair<double, int>> races(drawn);  // Weighted sampling: the first to finish are kept.
    for (int first = 0; first < drawn; first += wanted) {
        const std::vector<GridPoint> some(points.begin() + first, points.begin() + std::min(drawn, first + wanted));
        Eigen::VectorXd norms(count(some));
        visitRootStresses(grid, some, basis.gradients(grid, quadrature, some), training.poses,
                          [&](int point, const Matrix& rows) { norms[point] = rows.norm(); });
        for (int i = 0; i < count(some); ++i) {
            const double speed = quadrature[some[i].voxel].volume * norms[i] + 1e-300;
            races[first + i] = {-std::log((static_cast<double>(generator()) + 1) / 0x1p32) / speed, first + i};
        }
    }
    std::ranges::sort(races);
    races.resize(std::min(drawn, wanted));
    std::ranges::sort(races, {}, &std::pair<double, int>::second);
    std::vector<GridPoint> kept(races.size());
    std::ranges::transform(races, kept.begin(), [&](const auto& race) { return points[race.second]; });
    return kept;
}

/// The least-squares problem over the points chosen so far. A point's column is the outer product of its root stresses
/// under the tests and under the poses, which is never formed.
class ChosenPoints {
public:
    ChosenPoints(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis, const Training& training,
                 int capacity)
        : grid_(grid),
          quadrature_(quadrature),
          basis_(basis),
          training_(training),
          tested_(6 * capacity, training.tests.cols()),
          posed_(6 * capacity, training.poses.cols()),
          gram_(Matrix::Zero(capacity, capacity)),
          targets_(capacity),
          volumes_(Eigen::VectorXd::Zero(capacity)) {}

    [[nodiscard]] int room() const { return static_cast<int>(gram_.rows()) - count(points_); }
    [[nodiscard]] int used() const { return static_cast<int>((volumes_.array() > 0).count()); }

    void add(const CubatureRule& added) {
        const int first = count(points_);
        const int size = count(added.points);
        points_.insert(points_.end(), added.points.begin(), added.points.end());
        volumes_.segment(first, size) = Eigen::VectorXd::Map(added.volumes.data(), size);
        const Matrix gradients = basis_.gradients(grid_, quadrature_, added.points);
        const Matrix tested = tested_.middleRows(6 * first, 6 * size) =
            rootStresses(grid_, added.points, gradients, training_.tests);
        const Matrix posed = posed_.middleRows(6 * first, 6 * size) =
            rootStresses(grid_, added.points, gradients, training_.poses);

        const Matrix wanted = product(tested, training_.work).cwiseProduct(posed);
        const Matrix products =
            product(tested_.topRows(6 * count(points_)), Matrix(tested.transpose()))
                .cwiseProduct(product(posed_.topRows(6 * count(points_)), Matrix(posed.transpose())));
        for (int i = 0; i < size; ++i) {
            targets_[first + i] = wanted.middleRows(6 * i, 6).sum();
            for (int other = 0; other < count(points_); ++other) {
                gram_(other, first + i) = gram_(first + i, other) = products.block<6, 6>(6 * other, 6 * i).sum();
            }
        }
    }

    /// Coordinate descent from the present volumes.
    void fitVolumes(int sweeps) {
        const int length = roundUpToLanes(count(points_));
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            for (int i = 0; i < count(points_); ++i) {
                if (gram_(i, i) <= 0) continue;
                double reached = 0;
                dotRows(&reached, &gram_(i, 0), 1, volumes_.data(), length);
                volumes_[i] = std::max(0.0, volumes_[i] + (targets_[i] - reached) / gram_(i, i));
            }
        }
    }

    /// For each pose, the displacement that the present error in its forces would cause.
    [[nodiscard]] Matrix errorFields() const {
        const int rows = 6 * count(points_);
        Matrix weighted = posed_.topRows(rows);
        for (int i = 0; i < count(points_); ++i) weighted.middleRows(6 * i, 6) *= volumes_[i];
        return product(training_.tests, Matrix(training_.work - product(tested_.topRows(rows).transpose(), weighted)));
    }

    [[nodiscard]] CubatureRule rule() const {
        CubatureRule result;
        for (int i = 0; i < count(points_); ++i) {
            if (volumes_[i] <= 0) continue;
            result.points.push_back(points_[i]);
            result.volumes.push_back(volumes_[i]);
        }
        return result;
    }

private:
    const MaterialGrid& grid_;
    const Quadrature& quadrature_;
    const Basis& basis_;
    const Training& training_;
    std::vector<GridPoint> points_;
    Matrix tested_, posed_, gram_;
    Eigen::VectorXd targets_, volumes_;
};

}  // namespace

CubatureRule fitCubature(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                         const Training& training, const std::vector<int>& voxels, const CubatureRule& start,
                         int budget, const Progress& progress) {
    const int missing = budget - count(start.points);
    if (voxels.empty() || missing <= 0) return start;
    const std::vector<GridPoint> candidates =
        drawCandidates(grid, quadrature, basis, training, voxels,
                       std::max(cubature_limits::fewestCandidates, cubature_limits::candidatesPerPoint * missing));
    const Matrix gradients = basis.gradients(grid, quadrature, candidates);
    const Matrix stresses = rootStresses(grid, candidates, gradients, training.poses);
    // The random poses estimate a point's norm under the tests. A point that is chosen gets an infinite norm.
    Eigen::VectorXd norms(count(candidates));
    for (int i = 0; i < count(candidates); ++i) {
        norms[i] = stresses.middleRows(6 * i, 6).norm() *
                       stresses.middleRows(6 * i, 6).rightCols(training.randomPoses).norm() +
                   1e-300;
    }

    ChosenPoints chosen(grid, quadrature, basis, training, roundUpToLanes(budget + missing / 2));
    // A few at a time, since each is multiplied only with those before it.
    constexpr int chunk = 2 * laneCount;
    for (int first = 0; first < count(start.points); first += chunk) {
        const int last = std::min(first + chunk, count(start.points));
        chosen.add({{start.points.begin() + first, start.points.begin() + last},
                    {start.volumes.begin() + first, start.volumes.begin() + last}});
    }
    for (int round = 0;
         round < cubature_limits::mostRounds && chosen.used() + laneCount / 2 < budget && chosen.room() > 0; ++round) {
        progress.check();
        Eigen::VectorXd scores(count(candidates));
        visitRootStresses(grid, candidates, gradients, chosen.errorFields(), [&](int point, const Matrix& errors) {
            dotRows(&scores[point], errors.data(), 1, &stresses(6 * point, 0), static_cast<int>(errors.size()));
            scores[point] /= norms[point];
        });

        // The best of each stretch of candidates, since the best of all would be each other's neighbours.
        const int batch = std::min({std::max(cubature_limits::smallestBatch, missing / cubature_limits::batches),
                                    budget - chosen.used(), chosen.room(), count(candidates)});
        CubatureRule added;
        for (int part = 0; part < batch; ++part) {
            const int begin = count(candidates) * part / batch;
            int best = 0;
            if (scores.segment(begin, count(candidates) * (part + 1) / batch - begin).maxCoeff(&best) <= 0) continue;
            norms[begin + best] = std::numeric_limits<double>::infinity();
            added.points.push_back(candidates[begin + best]);
            added.volumes.push_back(0);
        }
        if (added.points.empty()) break;
        chosen.add(added);
        chosen.fitVolumes(cubature_limits::sweepsPerBatch);
    }
    chosen.fitVolumes(cubature_limits::finalSweeps);
    return chosen.rule();
}

SampledMuscles sampleMuscles(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                             const CubatureRule& rule, const Musculature& muscles) {
    const int size = 3 * basis.paddedSize();
    Matrix roots =
        rootStresses(grid, rule.points, basis.gradients(grid, quadrature, rule.points), Matrix::Identity(size, size));
    Matrix reliefs = Matrix::Zero(roots.rows(), roundUpToLanes(muscles.muscles));
    for (int i = 0; i < count(rule.points); ++i) {
        const Voxel& voxel = grid.voxels[rule.points[i].voxel];
        const auto [shear, dilation] = rootModuli(voxel.material);
        for (int muscle = 0; muscle < muscles.muscles; ++muscle)
            reliefs.block<6, 1>(6 * i, muscle) =
                mandel(muscles.freeStrain(rule.points[i].voxel, muscle), shear, dilation);
        stiffenByFibres(voxel, reliefs.middleRows<6>(6 * i));
        for (Matrix* rows : {&roots, &reliefs}) rows->middleRows<6>(6 * i) *= std::sqrt(rule.volumes[i]);
    }
    return {product(roots.transpose(), roots), product(roots.transpose(), reliefs)};
}

Matrix softPoses(const Training& training, const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                 const Matrix& stiffness, const CubatureRule& rule) {
    const Matrix whitening = training.tests.leftCols(stiffness.rows());
    Matrix sampled = rootStresses(grid, rule.points, basis.gradients(grid, quadrature, rule.points), whitening);
    for (int i = 0; i < count(rule.points); ++i) sampled.middleRows(6 * i, 6) *= std::sqrt(rule.volumes[i]);
    Matrix margin =
        product(sampled.transpose(), sampled) - product(whitening.transpose(), product(stiffness, whitening));
    margin.diagonal().array() += 1 - cubature_limits::tooSoft;
    if (positiveDefinite(margin)) return {};
    const Eigenpairs margins = symmetricEigenpairs(margin);
    Matrix poses = product(whitening, margins.vectors.leftCols(laneCount));
    poses.array().rowwise() *= (margins.values.head(laneCount).array() < 0).cast<double>().transpose();
    return poses;
}

}  // namespace supple
