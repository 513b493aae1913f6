#include <atomic>

#include "tests/support/lone_body.hpp"
#include "tests/support/methods.hpp"

// The sanitizers bring their own allocator.
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

namespace {
std::atomic<long> allocations = 0;
}

// NOLINTBEGIN(readability-*): the C library's names
extern "C" void* __libc_malloc(std::size_t size);
extern "C" void* malloc(std::size_t size) noexcept {
    allocations.fetch_add(1, std::memory_order_relaxed);
    return __libc_malloc(size);
}
// NOLINTEND(readability-*)

namespace supple::test {
namespace {

long allocationsIn(LoneBody& body, int steps, std::span<const Handle> handles = {}) {
    const long before = allocations;
    for (int step = 0; step < steps; ++step) body.solver.step(0, handles);
    return allocations - before;
}

TEST(Allocation, AStepMakesNone) {
    const auto model = draftOf(cantilever());
    ASSERT_GT(allocations, 0) << "the counter is not hooked in";
    LoneBody beam(model, {});
    allocationsIn(beam, 60);
    EXPECT_EQ(allocationsIn(beam, 120), 0);

    LoneBody cube(draftOf(cubeOf(1e5)), {.colliders = {{.form = Plane{{0, -0.12, 0}}}}});
    const std::array handles{Handle{.point = cube.point({0, 0.1, 0}), .target = {0, 0.07, 0}}};
    allocationsIn(cube, 60, handles);
    EXPECT_EQ(allocationsIn(cube, 60, handles), 0);
    EXPECT_FALSE(cube.solver.touches().empty());
}

TEST(Allocation, NoMethodMakesAny) {
    for (const auto& [name, options] : everyMethod()) {
        BodyDesign design = cantilever(5e7);
        design.model = options;
        LoneBody beam(buildModel(design), {});
        allocationsIn(beam, 10);
        EXPECT_EQ(allocationsIn(beam, 20), 0) << name;
    }
}

}  // namespace
}  // namespace supple::test

#endif
