#include "core/contact/detector.hpp"

#include <gtest/gtest.h>
#include <omp.h>

#include <Eigen/Cholesky>
#include <deque>
#include <functional>

#include "core/contact/proxy.hpp"
#include "tests/support/designs.hpp"

namespace supple::test {
namespace {

using ModelPointer = std::shared_ptr<const Model>;
using Motion = std::function<Vec3(const Vec3&)>;

constexpr double timeStep = 0.01;

ModelPointer coarse(BodyDesign design, int resolution = 8) {
    design.model = {.quality = Quality::Draft, .resolution = resolution};
    return buildModel(design);
}

/// From -0.5 to 0.5.
const ModelPointer& cube() {
    static const ModelPointer model = coarse({.shape = {Box{.min = Vec3::Constant(-0.5), .max = Vec3::Constant(0.5)}}});
    return model;
}

/// The coefficients that move the material most nearly as `motion` does.
Coefficients fit(const Model& model, const Motion& motion) {
    Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(model.functions(), model.functions());
    Eigen::MatrixXd right = Eigen::MatrixXd::Zero(model.functions(), 3);
    Eigen::VectorXd values(model.functions());
    for (int voxel = 0; voxel < count(model.grid().voxels); ++voxel) {
        const GridPoint point{.voxel = voxel, .local = cornerOffset(voxel % 7).cast<double>()};
        model.valuesAt(point, values);
        gram += values * values.transpose();
        right += values * motion(model.grid().restPosition(point)).transpose();
    }
    gram.diagonal() *= 1 + 1e-12;
    return gram.ldlt().solve(right).transpose();
}

Motion at(const Vec3& offset, const Pose& turn = Pose::Identity()) {
    return [=](const Vec3& rest) -> Vec3 { return turn * rest + offset; };
}

/// Bodies and colliders over one step, and their contacts.
class Step {
public:
    Step& body(const ModelPointer& model, const Motion& start, const Motion& end) {
        bodies_.push_back({.model = model,
                           .start = &poses_.emplace_back(fit(*model, start)),
                           .end = &poses_.emplace_back(fit(*model, end)),
                           .friction = 0.4});
        return *this;
    }
    Step& body(const ModelPointer& model, const Motion& still) { return body(model, still, still); }
    Step& collider(const decltype(ColliderSpec::form)& form, const Vec3& move = Vec3::Zero()) {
        colliders_.push_back({.spec = &specs_.emplace_back(ColliderSpec{.form = form, .friction = 0.3}),
                              .end = Pose(Eigen::Translation3d(move))});
        return *this;
    }

    std::vector<Contact> find(Detector& detector) const {
        std::vector<Contact> contacts;
        detector.find(bodies_, std::array{Surroundings{colliders_, timeStep}}, contacts);
        return contacts;
    }
    [[nodiscard]] std::vector<Contact> find() const {
        Detector detector;
        return find(detector);
    }

    /// By how much the end of the step breaks the contact.
    [[nodiscard]] double violation(const Contact& contact) const {
        const auto position = [&](int index, const GridPoint& point) {
            return bodies_[index].model->positionAt(*bodies_[index].end, point);
        };
        const bool collides = contact.otherBody == Contact::noBody;
        const Vec3 other = collides ? contact.anchor : position(contact.otherBody, contact.otherPoint);
        return contact.clearance - contact.normal.dot(position(contact.body, contact.point) - other);
    }

    /// The push on the first body that would mend the most broken contact.
    [[nodiscard]] Vec3 push() const {
        Vec3 largest = Vec3::Zero();
        for (const Contact& contact : find()) {
            const double depth = violation(contact);
            if (depth > largest.norm()) largest = (contact.body == 0 ? depth : -depth) * contact.normal;
        }
        return largest;
    }

private:
    std::deque<Coefficients> poses_;
    std::deque<ColliderSpec> specs_;
    std::vector<BodySweep> bodies_;
    std::vector<ColliderSweep> colliders_;
};

#define EXPECT_PUSH(step, x, y, z, tolerance) \
    EXPECT_LT(((step).push() - Vec3(x, y, z)).norm(), tolerance) << (step).push()

TEST(Proxy, ReachesAsFarAsTheVisibleSurfaceInEveryDirection) {
    const Mesh whisker = tessellate(Capsule{.from = {0, 0, 0}, .to = {1.6, 0.3, 0}, .radius = 0.002}, 8).mesh;
    const Mesh mesh = together({ballMesh(Vec3::Zero(), 1, 200), whisker, moved(cubeMesh(0, 0.9), askew())});
    const Proxy proxy(*castBody(meshDesign(mesh), 3000, {}));
    EXPECT_LT(count(proxy.points), 2000);
    for (const Vec3& direction : ballMesh(Vec3::Zero(), 1, 16).positions) {
        const auto reach = [&](const Mesh& of) {
            return std::ranges::max(of.positions, {}, [&](const Vec3& at) { return at.dot(direction); }).dot(direction);
        };
        EXPECT_NEAR(reach(proxy.rest), reach(mesh), 0.007 * proxy.size);
    }
}

TEST(Detector, ABoxOnAFloorGetsTensOfContactsThatIncludeItsCorners) {
    Step step;
    step.body(cube(), at({0, 0.5, 0}), at({0, 0.49, 0})).collider(Plane{});
    const std::vector<Contact> contacts = step.find();
    EXPECT_LT(count(contacts), 50);
    EXPECT_TRUE(std::ranges::is_sorted(contacts, {}, &Contact::key));
    int corners = 0;
    for (const Contact& contact : contacts) {
        EXPECT_EQ(contact.friction, 0.3);
        EXPECT_NEAR(step.violation(contact), 0.01, 1e-4);
        corners += cube()->grid().restPosition(contact.point).cwiseAbs().minCoeff() > 0.499 ? 1 : 0;
    }
    EXPECT_EQ(corners, 4);
    EXPECT_TRUE(Step().body(cube(), at({0, 0.6, 0})).collider(Plane{}).find().empty());
}

TEST(Detector, AFastBodyIsStoppedOnTheSideThatItCameFrom) {
    const Motion above = at({0, 2.5, 0});
    const Motion below = at({0, -9.5, 0});
    EXPECT_PUSH(Step().body(cube(), above, below).collider(meshShape(sheetMesh(3))), 0, 10, 0, 1e-3);
    EXPECT_PUSH(Step().body(cube(), above, below).collider(meshShape(insideOut(sheetMesh(3)))), 0, 10, 0, 1e-3);
    EXPECT_PUSH(Step().body(cube(), above, below).collider(Box{{-3, -1e-4, -3}, {3, 0, 3}}), 0, 10, 0, 1e-3);
    EXPECT_PUSH(Step().body(cube(), above, below).collider(Sphere{{0.03, -0.001, 0.03}, 0.001}), 0, 10, 0, 1e-3);
    EXPECT_PUSH(Step().body(cube(), above, below).collider(Sphere{{0, -2, 0}, 2}), 0, 10, 0, 0.5);
    EXPECT_PUSH(Step().body(cube(), above, below).body(cube(), at({0.2, -0.5, 0.1})), 0, 10, 0, 1e-3);
    EXPECT_PUSH(Step().body(cube(), at({0, 2.5, 0})).collider(meshShape(sheetMesh(3)), {0, 12, 0}), 0, 10, 0, 1e-3);
}

TEST(Detector, ANearMissIsNotBraked) {
    const Motion before = at({-1.7, 0.505, 0});
    const Motion after = at({2, 0.505, 0});
    EXPECT_PUSH(Step().body(cube(), before, after).collider(Box{{-1, -1, -1}, {1, 0, 1}}), 0, 0, 0, 1e-9);
    EXPECT_PUSH(Step().body(cube(), before, after).collider(Sphere{{0, -0.3, 0}, 0.3}), 0, 0, 0, 1e-9);
    EXPECT_PUSH(Step().body(cube(), before, after).collider(Capsule{{0, -0.1, -2}, {0, -0.1, 2}, 0.1}), 0, 0, 0, 1e-9);
    EXPECT_PUSH(Step().body(cube(), before, after).body(cube(), at({0, -0.5, 0})), 0, 0, 0, 1e-9);
}

TEST(Detector, CornersEdgesAndRodsPressIntoAFlatFace) {
    const Motion start = at({0.037, 0.501, 0.051});
    const Motion end = at({0.037, 0.48, 0.051});
    const Pose onCorner(Eigen::Quaterniond::FromTwoVectors(Vec3::Ones(), Vec3::UnitY()));
    const Pose onEdge(Eigen::Quaterniond::FromTwoVectors(Vec3(1, 1, 0), Vec3::UnitY()));
    const Mesh spike = moved(cubeMesh(-1, 0), onCorner);
    const Mesh ridge = moved(boxMesh({-1, -1, -5}, {0, 0, 5}), onEdge);
    const Capsule rod{.from = {-5, -0.01, 0}, .to = {5, -0.01, 0}, .radius = 0.01};
    EXPECT_PUSH(Step().body(cube(), start, end).collider(meshShape(spike)), 0, 0.02, 0, 1e-3);
    EXPECT_PUSH(Step().body(cube(), start, end).collider(meshShape(ridge)), 0, 0.02, 0, 1e-3);
    EXPECT_PUSH(Step().body(cube(), start, end).collider(rod), 0, 0.02, 0, 1e-3);
    EXPECT_PUSH(Step().body(cube(), start, end).collider(meshShape(tessellate(rod).mesh)), 0, 0.02, 0, 3e-3);
    EXPECT_PUSH(Step().body(cube(), start, end).body(cube(), at({0, -std::sqrt(0.75), 0}, onCorner)), 0, 0.02, 0, 1e-3);
}

TEST(Detector, CrossedEdgesMeetWithinOnePercent) {
    const Pose alongZ(Eigen::AngleAxisd(EIGEN_PI / 4, Vec3::UnitZ()));
    const Pose alongX(Eigen::AngleAxisd(EIGEN_PI / 4, Vec3::UnitX()));
    const double touching = std::sqrt(2.0);
    for (const double x : {0.0, 0.013, 0.027, 0.06}) {
        Step step;
        step.body(cube(), at({x, touching + 0.01, x}, alongZ), at({x, touching - 0.0173, x}, alongZ));
        EXPECT_GT(step.body(cube(), at(Vec3::Zero(), alongX)).push().y(), 0) << x;
    }
}

TEST(Detector, AnOverlapIsEasedApartInOneDirection) {
    const auto expectEased = [](const Step& step, const Vec3& direction) {
        const std::vector<Contact> contacts = step.find();
        EXPECT_FALSE(contacts.empty());
        for (const Contact& contact : contacts) {
            // Those with friction are ordinary contacts around the overlap, which need only not hinder it.
            const Vec3 push = contact.body == 0 ? contact.normal : Vec3(-contact.normal);
            EXPECT_GT(push.dot(direction), contact.friction > 0 ? 0 : 0.9);
            EXPECT_LT(step.violation(contact), 0.45 * timeStep);
        }
        EXPECT_GT(step.push().norm(), 0.25 * timeStep);
    };
    expectEased(Step().body(cube(), at({0, 0.2, 0})).collider(Plane{}), Vec3::UnitY());
    for (const double x : {0.3, 0.44, 0.5, 0.56, 0.7, 0.81, 0.94}) {
        expectEased(Step().body(cube(), at({x, 0, 0})).body(cube(), at(Vec3::Zero())), Vec3::UnitX());
    }
    expectEased(Step().body(cube(), at(Vec3::Zero())).body(cube(), at(Vec3::Zero())), -Vec3::UnitY());
    expectEased(Step().body(cube(), at({0, 0.2, 0})).collider(meshShape(sheetMesh(3))), Vec3::UnitY());
    expectEased(Step().body(cube(), at({0, 0.2, 0})).collider(Box{{-3, -0.01, -3}, {3, 0, 3}}), Vec3::UnitY());
    expectEased(Step().body(cube(), at({0, 0, 2})).collider(Box{Vec3::Constant(-3), Vec3::Constant(3)}), Vec3::UnitZ());
    expectEased(Step().body(cube(), at({0.7, 0, 0})).collider(Sphere{Vec3::Zero(), 0.5}), Vec3::UnitX());
    expectEased(Step().body(cube(), at({0.2, 0, 0})).collider(Capsule{{0, -2, 0}, {0, 2, 0}, 0.01}), Vec3::UnitX());
}

TEST(Detector, ABodyMayStandInsideARoom) {
    const MeshShape room = meshShape(insideOut(cubeMesh(-3, 3)));
    EXPECT_TRUE(Step().body(cube(), at(Vec3::Zero())).collider(room).find().empty());
    EXPECT_PUSH(Step().body(cube(), at(Vec3::Zero()), at({3, 0, 0})).collider(room), -0.5, 0, 0, 1e-3);
}

TEST(Detector, PartsThatOverlapAtRestDoNotFightButClosingArmsMeet) {
    const ModelPointer lumps = coarse(meshDesign(together({ballMesh(Vec3::Zero(), 1), ballMesh({1, 0, 0}, 0.6)})), 12);
    EXPECT_PUSH(Step().body(lumps, at(Vec3::Zero(), askew())), 0, 0, 0, 1e-9);

    const ModelPointer clip = coarse(
        boxesDesign(
            {{{0, -0.15, 0}, {1, -0.05, 0.2}}, {{0, 0.05, 0}, {1, 0.15, 0.2}}, {{0, -0.15, 0}, {0.1, 0.15, 0.2}}}),
        20);
    const Motion closed = [](const Vec3& rest) -> Vec3 {
        return rest - std::copysign(0.08, rest.y()) * rest.x() * rest.x() * Vec3::UnitY();
    };
    EXPECT_TRUE(Step().body(clip, at(Vec3::Zero())).find().empty());
    EXPECT_NEAR(std::abs(Step().body(clip, at(Vec3::Zero()), closed).push().y()), 0.06, 0.02);
}

TEST(Detector, TheAnswerDependsOnNeitherThreadsNorHistory) {
    Step pile;
    for (int index = 0; index < 6; ++index) {
        pile.body(cube(), at({0.1 * index, 0.5 + index, 0}), at({0.1 * index, 0.499 + (0.998 * index), 0}));
    }
    pile.collider(Box{{-3, -1, -0.2}, {3, 0, 3}});
    const int threads = omp_get_max_threads();
    omp_set_num_threads(1);
    const std::vector<Contact> first = pile.find();
    omp_set_num_threads(3);
    Detector used;
    Step().body(cube(), at({0, 0.4, 0}, askew())).collider(Plane{}).find(used);
    const std::vector<Contact> second = pile.find(used);
    omp_set_num_threads(threads);
    EXPECT_GT(count(first), 60);
    EXPECT_TRUE(std::ranges::equal(first, second, [](const Contact& a, const Contact& b) {
        return a.key == b.key && a.normal == b.normal && a.clearance == b.clearance && a.anchor == b.anchor;
    }));
}

}  // namespace
}  // namespace supple::test
