#include "core/contact/detector.hpp"

#include <algorithm>

#include "core/base/parallel.hpp"
#include "core/contact/obstacle.hpp"
#include "core/contact/pairing.hpp"
#include "core/contact/shared_cache.hpp"
#include "core/geometry/distance.hpp"

namespace supple {

namespace {

/// A task takes some tens of microseconds, so fewer than this do not pay for waking another thread.
constexpr int parallelTasks = 4;

bool moves(const ColliderSweep& collider) {
    return collider.start.matrix() != collider.end.matrix();
}

std::shared_ptr<const SkinBasis> basisFor(const std::shared_ptr<const Model>& model) {
    const auto hull =
        SharedCache<Hull>::get([&](const Hull& known) { return known.matter == model->matter; }, model->matter);
    return SharedCache<SkinBasis>::get([&](const SkinBasis& known) { return known.model == model; }, model, hull);
}

template <class Work>
void forEachTask(int tasks, Work work) {
    if (tasks < parallelTasks) {
        for (int task = 0; task < tasks; ++task) work(task, 0);
        return;
    }
    parallelFor(tasks, work);
}

}  // namespace

struct Detector::Workspace {
    struct Worker {
        Scratch scratch;
        std::vector<Contact> contacts;
    };

    std::vector<Skin> skins;
    std::vector<std::shared_ptr<const Obstacle>> obstacles;
    std::vector<std::pair<int, int>> pairs;
    std::vector<Worker> workers;

    void meetSurroundings(int index, const BodySweep& body, bool alone, std::span<const ColliderSweep> colliders,
                          double timeStep, Worker& worker) {
        Skin& skin = skins[index];
        const bool mayFold = body.selfContact && !body.asleep && !skin.unfolded(*body.end);
        if (alone && colliders.empty() && !mayFold) return;
        skin.update(*body.start, *body.end);
        if (mayFold) {
            const Pairing pairing{.body = index, .other = index, .friction = body.friction, .timeStep = timeStep};
            findSelfContacts(pairing, skin, worker.scratch, worker.contacts);
        }
        for (int other = 0; other < count(colliders); ++other) {
            const ColliderSweep& collider = colliders[other];
            if (body.asleep && !moves(collider)) continue;
            const double friction = std::min(body.friction, collider.spec->friction);
            const Pairing pairing{.body = index, .other = other, .friction = friction, .timeStep = timeStep};
            findObstacleContacts(pairing, skin, *obstacles[other], collider.start, collider.end, worker.scratch,
                                 worker.contacts);
        }
    }

    void findPairs(std::span<const BodySweep> bodies) {
        pairs.clear();
        for (int first = 0; first + 1 < count(bodies); ++first) {
            const Skin& skin = skins[first];
            const Bounds reach = grown(skin.bounds, 1.5 * Tolerances{skin.proxy().size}.margin());
            for (int second = first + 1; second < count(bodies); ++second) {
                if (bodies[first].asleep && bodies[second].asleep) continue;
                if (overlap(skin.seenFrom(reach, skins[second].shift), skins[second].bounds)) {
                    pairs.emplace_back(first, second);
                }
            }
        }
    }
};

Detector::Detector() : workspace_(std::make_unique<Workspace>()) {}
Detector::~Detector() = default;

void Detector::prepare(std::span<const BodySweep> bodies, std::span<const ColliderSweep> colliders) {
    Workspace& work = *workspace_;
    // Removing a body renumbers the later ones, which find their bases among the old skins before those go.
    work.skins.resize(std::max(work.skins.size(), bodies.size()));
    for (int body = 0; body < count(bodies); ++body) {
        Skin& skin = work.skins[body];
        if (!skin.basis || skin.basis->model != bodies[body].model) skin.use(basisFor(bodies[body].model));
    }
    work.skins.resize(bodies.size());

    work.obstacles.resize(colliders.size());
    for (int collider = 0; collider < count(colliders); ++collider) {
        std::shared_ptr<const Obstacle>& obstacle = work.obstacles[collider];
        const ColliderSpec& spec = *colliders[collider].spec;
        const auto matches = [&](const Obstacle& known) { return known.form == spec.form; };
        if (!obstacle || !matches(*obstacle)) obstacle = SharedCache<Obstacle>::get(matches, spec);
    }
    work.workers.resize(std::max(count(work.workers), threadCount()));
}

void Detector::find(std::span<const BodySweep> bodies, std::span<const ColliderSweep> colliders, double timeStep,
                    std::vector<Contact>& contacts) {
    prepare(bodies, colliders);
    Workspace& work = *workspace_;
    for (Workspace::Worker& worker : work.workers) worker.contacts.clear();
    forEachTask(count(bodies), [&](int body, int thread) {
        work.meetSurroundings(body, bodies[body], bodies.size() == 1, colliders, timeStep, work.workers[thread]);
    });
    work.findPairs(bodies);
    forEachTask(count(work.pairs), [&](int pair, int thread) {
        const auto [first, second] = work.pairs[pair];
        const double friction = std::min(bodies[first].friction, bodies[second].friction);
        const Pairing pairing{.body = first, .other = second, .friction = friction, .timeStep = timeStep};
        Workspace::Worker& worker = work.workers[thread];
        findBodyContacts(pairing, work.skins[first], work.skins[second], worker.scratch, worker.contacts);
    });

    contacts.clear();
    for (const Workspace::Worker& worker : work.workers) {
        contacts.insert(contacts.end(), worker.contacts.begin(), worker.contacts.end());
    }
    // Two points of a collider's edges may hash to one key. The order then must not depend on the threads.
    std::ranges::sort(contacts, {}, [](const Contact& one) {
        return std::tie(one.key, one.anchor.x(), one.anchor.y(), one.anchor.z());
    });
    const auto repeats = std::ranges::unique(contacts, {}, &Contact::key);
    contacts.erase(repeats.begin(), repeats.end());
}

}  // namespace supple
