#include "core/model/elements/tet_elasticity.hpp"

#include <Eigen/LU>

namespace supple {
namespace {

using TetCorners = Eigen::Matrix<double, 3, 4>;

struct Tetrahedron {
    std::array<int, 4> nodes{};
    TetCorners slopes = TetCorners::Zero();  ///< The gradient of each corner's function. Zero for padding.
};

struct TetBlock {
    std::array<Tetrahedron, laneCount> tets;
    ModuliBlock moduli;

    void deformation(const Coefficients& q, TensorBlock& f) const {
        for (int lane = 0; lane < laneCount; ++lane) {
            const auto& [nodes, slopes] = tets[lane];
            Mat3 gradient = Mat3::Zero();
            for (int corner = 1; corner < 4; ++corner)
                gradient += Vec3(q.col(nodes[corner]) - q.col(nodes[0])) * slopes.col(corner).transpose();
            for (int i = 0; i < 9; ++i) f[i][lane] = gradient(i / 3, i % 3);
        }
    }
};

class Tetrahedra : public Elasticity {
public:
    explicit Tetrahedra(std::shared_ptr<const std::vector<TetBlock>> blocks)
        : blocks_(std::move(blocks)), references_(blocks_->size()) {}

    void setReference(const Response& response, const Coefficients& position, const Coefficients& earlier,
                      double extrapolation) override {
        TensorBlock before;
        for (int index = 0; index < count(references_); ++index) {
            (*blocks_)[index].deformation(position, f_);
            response.strain(f_, references_[index]);
            if (extrapolation == 0) continue;
            (*blocks_)[index].deformation(earlier, f_);
            response.strain(f_, before);
            extrapolate(references_[index], before, extrapolation);
        }
    }

    double evaluate(const Response& response, const Coefficients& position, Coefficients* gradient) override {
        double energy = 0;
        TensorBlock stresses;
        for (int index = 0; index < count(references_); ++index) {
            const TetBlock& block = (*blocks_)[index];
            block.deformation(position, f_);
            energy += response.stress(block.moduli, f_, references_[index], stresses);
            for (int lane = 0; lane < laneCount && gradient != nullptr; ++lane) {
                Mat3 stress;
                for (int i = 0; i < 9; ++i) stress(i / 3, i % 3) = stresses[i][lane];
                const auto& [nodes, slopes] = block.tets[lane];
                for (int corner = 0; corner < 4; ++corner) gradient->col(nodes[corner]) += stress * slopes.col(corner);
            }
        }
        return energy;
    }

    void addHessian(const Response& response, const Coefficients& position, Curvature curvature,
                    TileMatrix& matrix) override {
        TangentBlock tangents;
        for (int index = 0; index < count(references_); ++index) {
            const TetBlock& block = (*blocks_)[index];
            block.deformation(position, f_);
            response.tangent(block.moduli, f_, references_[index], curvature, tangents);
            for (int lane = 0; lane < laneCount; ++lane) {
                const auto& [nodes, slopes] = block.tets[lane];
                std::array<Eigen::Matrix4d, 9> couplings;  // For each two axes, those of the corners.
                for (int axes = 0; axes < 9; ++axes) {
                    Mat3 tangent;
                    for (int i = 0; i < 9; ++i)
                        tangent(i / 3, i % 3) = tangents[9 * (axes / 3 * 3 + i / 3) + axes % 3 * 3 + i % 3][lane];
                    couplings[axes] = slopes.transpose() * TetCorners(tangent * slopes);
                }
                for (int pair = 0; pair < 16; ++pair) {
                    Mat3 coupling;
                    for (int axes = 0; axes < 9; ++axes)
                        coupling(axes / 3, axes % 3) = couplings[axes](pair / 4, pair % 4);
                    addBlock(matrix, nodes[pair / 4], nodes[pair % 4], coupling);
                }
            }
        }
    }

    [[nodiscard]] Cost cost() const override { return {1.5e5 * count(*blocks_), 2e3 * count(*blocks_)}; }

private:
    std::shared_ptr<const std::vector<TetBlock>> blocks_;
    std::vector<TensorBlock> references_;
    TensorBlock f_{};
};

}  // namespace

void useTetElasticity(Mechanics& mechanics, const NodalMesh& mesh, const std::vector<Filling>& fillings) {
    const auto blocks = std::make_shared<std::vector<TetBlock>>(roundUpToLanes(mesh.size()) / laneCount);
    for (int index = 0; index < mesh.size(); ++index) {
        TetBlock& block = (*blocks)[index / laneCount];
        const int lane = index % laneCount;
        auto& [nodes, slopes] = block.tets[lane];
        std::copy_n(mesh.element(index), 4, nodes.begin());
        Mat3 edges;
        for (int corner = 1; corner < 4; ++corner)
            edges.col(corner - 1) = mesh.nodes[nodes[corner]] - mesh.nodes[nodes[0]];
        slopes.rightCols<3>() = edges.inverse().transpose();
        slopes.col(0) = -slopes.rightCols<3>().rowwise().sum();
        block.moduli.volume[lane] = fillings[index].volume;
        block.moduli.mu[lane] = fillings[index].mu;
        block.moduli.lambda[lane] = fillings[index].lambda;
    }
    mechanics.ownElasticity = [blocks](const Mechanics&) { return std::make_unique<Tetrahedra>(blocks); };
}

}  // namespace supple
