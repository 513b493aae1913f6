#include "bullet.hpp"

#include <BulletSoftBody/btDeformableBodySolver.h>
#include <BulletSoftBody/btDeformableMultiBodyConstraintSolver.h>
#include <BulletSoftBody/btDeformableMultiBodyDynamicsWorld.h>
#include <BulletSoftBody/btSoftBodyRigidBodyCollisionConfiguration.h>
#include <btBulletDynamicsCommon.h>

#include <map>

#include "core/voxel/grid.hpp"

namespace supple::bench {
namespace {

btVector3 toBullet(const Vec3& v) {
    return {v.x(), v.y(), v.z()};
}

double volumeOf(const BulletMesh& mesh, const std::array<int, 4>& tet) {
    const auto edge = [&](int to) -> Vec3 { return mesh.nodes[tet[to]] - mesh.nodes[tet[0]]; };
    return edge(1).cross(edge(2)).dot(edge(3)) / 6;
}

struct CappedSolver : btDeformableBodySolver {
    explicit CappedSolver(int mostIterations) { m_cg.m_maxIterations = m_cr.m_maxIterations = mostIterations; }
};

}  // namespace

BulletMesh splitCells(const std::vector<Vec3i>& cells, const Vec3& origin, const Vec3& cellSize) {
    constexpr std::array<std::array<int, 4>, 5> corners{
        {{0, 1, 2, 4}, {3, 1, 2, 7}, {5, 1, 4, 7}, {6, 2, 4, 7}, {1, 2, 4, 7}}};
    BulletMesh mesh;
    std::map<std::array<int, 3>, int> nodes;
    for (const Vec3i& cell : cells) {
        for (std::array<int, 4> tet : corners) {
            for (int& corner : tet) {
                const Vec3i at = cell + cornerOffset(corner ^ (cell.sum() & 1));
                const auto [place, added] = nodes.emplace(std::array{at.x(), at.y(), at.z()}, count(mesh.nodes));
                if (added) mesh.nodes.emplace_back(origin + cellSize.cwiseProduct(at.cast<double>()));
                corner = place->second;
            }
            if (volumeOf(mesh, tet) < 0) std::swap(tet[0], tet[1]);
            mesh.tets.push_back(tet);
        }
    }
    return mesh;
}

struct BulletWorld::Parts {
    Material material;
    btSoftBodyRigidBodyCollisionConfiguration configuration;
    btCollisionDispatcher dispatcher{&configuration};
    btDbvtBroadphase broadphase;
    CappedSolver bodySolver;
    btDeformableMultiBodyConstraintSolver constraintSolver;
    btDeformableLinearElasticityForce elasticity{material.mu(), material.lambda(), 0, 0};
    btDeformableGravityForce gravity{{0, -9.81, 0}};
    std::vector<std::unique_ptr<btSoftBody>> bodies;
    btDeformableMultiBodyDynamicsWorld world{&dispatcher, &broadphase, &constraintSolver, &configuration, &bodySolver};

    Parts(const Material& itsMaterial, int mostIterations) : material(itsMaterial), bodySolver(mostIterations) {}
};

BulletWorld::BulletWorld(const Material& material, int mostIterations)
    : parts_(std::make_unique<Parts>(material, mostIterations)) {
    parts_->constraintSolver.setDeformableSolver(&parts_->bodySolver);
    parts_->world.setImplicit(true);
    parts_->world.setLineSearch(false);
    parts_->world.setUseProjection(true);
}

BulletWorld::~BulletWorld() {
    for (const auto& body : parts_->bodies) parts_->world.removeSoftBody(body.get());
    parts_->bodies.clear();
}

void BulletWorld::addBody(const BulletMesh& mesh, double clampedUpTo) {
    std::vector<btScalar> masses(mesh.nodes.size());
    for (const auto& tet : mesh.tets) {
        for (const int node : tet)
            masses[node] +=
                mesh.nodes[node].x() <= clampedUpTo ? 0 : parts_->material.density * volumeOf(mesh, tet) / 4;
    }
    std::vector<btVector3> positions;
    for (const Vec3& node : mesh.nodes) positions.push_back(toBullet(node));
    btSoftBody* body = parts_->bodies
                           .emplace_back(std::make_unique<btSoftBody>(&parts_->world.getWorldInfo(), count(positions),
                                                                      positions.data(), masses.data()))
                           .get();
    for (const auto& [a, b, c, d] : mesh.tets) body->appendTetra(a, b, c, d);
    body->initializeDmInverse();
    body->m_tetraScratches.resize(body->m_tetras.size());
    body->m_tetraScratchesTn.resize(body->m_tetras.size());
    body->setActivationState(DISABLE_DEACTIVATION);
    body->m_cfg.collisions = 0;
    parts_->world.addSoftBody(body);
    parts_->world.addForce(body, &parts_->elasticity);
    parts_->world.addForce(body, &parts_->gravity);
}

void BulletWorld::step(double seconds) {
    parts_->world.stepSimulation(seconds, 0);
}

std::vector<Vec3> BulletWorld::nodesOf(int body) const {
    const btSoftBody& soft = *parts_->bodies[body];
    std::vector<Vec3> nodes(soft.m_nodes.size());
    for (int node = 0; node < count(nodes); ++node) nodes[node] = Vec3(soft.m_nodes[node].m_x.m_floats);
    return nodes;
}

}  // namespace supple::bench
