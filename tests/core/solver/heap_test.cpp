#include <omp.h>

#include "tests/support/arena.hpp"

namespace supple::test {
namespace {

constexpr int heapSize = 8;

ModelPointer heapBody(const Shape& shape, double young) {
    return buildModel({.shape = shape, .material = {young}, .model = {.quality = Quality::Draft, .resolution = 6}});
}

/// Two layers of four blocks, the upper ones each resting on several.
struct Heap : Arena {
    Heap() {
        static const ModelPointer block = heapBody({Box{Vec3::Constant(-0.1), Vec3::Constant(0.1)}}, 1e6);
        environment.colliders = {{.form = Plane{}}};
        for (int index = 0; index < heapSize; ++index) {
            const Vec3 cell = Vec3i(index % 2, index / 4, index / 2 % 2).cast<double>();
            add(block, 0.21 * cell + Vec3(0.04 * cell.y(), 0.11, 0.03 * cell.y()));
        }
    }
};

TEST(Heaps, RestAtTheirHeightAndFallWhenTheFloorGoes) {
    Heap heap;
    heap.run(2);
    EXPECT_EQ(heap.unsettledSteps, 0);
    for (int body = 0; body < heapSize; ++body) {
        EXPECT_TRUE(heap.solver.state(body).heaped);
        EXPECT_TRUE(heap.solver.asleep(body));
        EXPECT_NEAR(heap.centre(body).y(), body < 4 ? 0.1 : 0.3, 0.002);
    }
    heap.environment.colliders.clear();
    heap.run(0.5);
    for (int body = 0; body < heapSize; ++body) EXPECT_NEAR(heap.velocity(body).y(), -0.5 * 9.81, 0.3);
}

// Each of its steps is too small to call for a new search, so only their sum can.
TEST(Heaps, ABodyThatDriftsSlowlyStillMeetsItsNeighbour) {
    const ModelPointer block = heapBody({Box{Vec3::Constant(-0.1), Vec3::Constant(0.1)}}, 1e6);
    Arena crowd;
    crowd.environment.gravity.setZero();
    crowd.add(block, Vec3::Zero(), {0.01, 0, 0});
    for (const Vec3& at : {Vec3(0.21, 0, 0), Vec3(0, 0.3, 0), Vec3(0, -0.3, 0), Vec3(0, 0, 0.3)}) crowd.add(block, at);
    crowd.run(2);
    EXPECT_TRUE(crowd.solver.state(0).heaped);
    EXPECT_GT(crowd.centre(1).x() - crowd.centre(0).x(), 0.199);
    EXPECT_NEAR(crowd.velocity(0).x() + crowd.velocity(1).x(), 0.01, 1e-4);
}

TEST(Heaps, BallsThatFallInACrowdBounceAsOneDoesAlone) {
    const ModelPointer ball = heapBody({Sphere{.radius = 0.05}}, 1e6);
    const auto rebound = [&](int balls) {
        Arena arena;
        arena.environment.colliders = {{.form = Plane{}}};
        for (int index = 0; index < balls; ++index) {
            const Vec3 cell = Vec3i(index % 3, 0, index / 3).cast<double>();
            arena.add(ball, 0.12 * cell + Vec3(0, 0.55, 0), Vec3::Zero(), {.damping = {0, 1e-4}});
        }
        arena.run(0.4);
        double highest = 0;
        arena.run(0.4, [&] { highest = std::max(highest, arena.centre(0).y()); });
        EXPECT_EQ(arena.solver.state(0).heaped, balls > 1);
        return (highest - 0.05) / 0.5;
    };
    const double alone = rebound(1);
    EXPECT_GT(alone, 0.8);
    EXPECT_NEAR(rebound(6), alone, 0.1);
}

TEST(Heaps, MoveTheSameAtAnyThreadCount) {
    const auto settle = [](int threads) {
        const int before = omp_get_max_threads();
        omp_set_num_threads(threads);
        Heap heap;
        heap.run(0.7);
        omp_set_num_threads(before);
        return heap.solver.state(heapSize - 1).position;
    };
    EXPECT_EQ(settle(1), settle(3));
}

}  // namespace
}  // namespace supple::test
