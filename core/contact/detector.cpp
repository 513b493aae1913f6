#include "core/contact/detector.hpp"

#include <algorithm>

#include "core/base/parallel.hpp"
#include "core/base/shared_cache.hpp"
#include "core/contact/obstacle.hpp"
#include "core/contact/pairing.hpp"
#include "core/geometry/box_sweep.hpp"
#include "core/geometry/distance.hpp"

namespace supple {

namespace {

/// A task takes some tens of microseconds, so fewer than this do not pay for waking another thread.
constexpr int parallelTasks = 4;

std::shared_ptr<const SkinBasis> basisFor(const std::shared_ptr<const Model>& model) {
    return SharedCache<SkinBasis>::get([&](const SkinBasis& known) { return known.model == model; }, model);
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
    struct alignas(64) Worker {  // On cache lines of its own.
        Scratch scratch;
        std::vector<Contact> contacts;
    };

    std::span<const std::uint64_t> needed;
    std::span<const Press> presses;
    double leastViolation = 0;
    std::vector<int> neighbours;
    std::vector<char> wanted;  ///< For each body: whether it is in a pair.
    std::vector<Skin> skins;
    std::vector<std::shared_ptr<const Obstacle>> obstacles;
    std::vector<std::pair<int, int>> pairs;
    std::vector<std::pair<std::uint64_t, const Contact*>> order;
    BoxSweep sweep;
    std::vector<Worker> workers;

    void meetSurroundings(int index, const BodySweep& body, bool alone, const Surroundings& around, Worker& worker) {
        Skin& skin = skins[index];
        const bool mayFold = body.selfContact && !body.asleep && !skin.unfolded(*body.end);
        if (body.still && !alone) return;  // Its old bounds tell whether anything that moves comes near.
        if (alone && around.colliders.empty() && !mayFold) return;
        skin.update(*body.start, *body.end);
        if (mayFold) {
            const Pairing pairing{.body = index,
                                  .other = index,
                                  .friction = body.friction,
                                  .timeStep = around.timeStep,
                                  .needed = needed,
                                  .dents = body.dents,
                                  .leastViolation = leastViolation};
            findSelfContacts(pairing, skin, worker.scratch, worker.contacts);
        }
        for (int other = 0; other < count(around.colliders) && !body.asleep; ++other) {
            const ColliderSweep& collider = around.colliders[other];
            const double friction = std::min(body.friction, collider.spec->friction);
            Pairing pairing{.body = index,
                            .other = other,
                            .friction = friction,
                            .timeStep = around.timeStep,
                            .needed = needed,
                            .dents = body.dents,
                            .dent = body.dent,
                            .snug = body.calm && !body.heaped,
                            .leastViolation = leastViolation};
            for (const Press& press : presses) {
                if (press.body == index && press.collider == other) pairing.press = &press;
            }
            findObstacleContacts(pairing, skin, *obstacles[other], collider.start, collider.end, worker.scratch,
                                 worker.contacts);
        }
    }

    [[nodiscard]] Bounds reachOf(int body) const {
        return grown(skins[body].bounds, 1.5 * Tolerances{skins[body].proxy().size}.margin());
    }

    /// `timeStepOf(first, second)` is zero for a pair that is not to meet.
    void meetPairs(std::span<const BodySweep> bodies, const auto& timeStepOf) {
        pairs.clear();
        sweep.clear();
        for (int index = 0; index < count(bodies); ++index) {
            if (bodies[index].group == BodySweep::absent) continue;
            const Bounds reach = reachOf(index);
            sweep.add(index, reach.merged(reach.translated(-skins[index].shift)));
        }
        neighbours.assign(bodies.size(), 0);
        wanted.assign(bodies.size(), 0);
        sweep.forEachPair([&](int first, int second) {
            if (!overlap(skins[first].seenFrom(reachOf(first), skins[second].shift), skins[second].bounds)) return;
            ++neighbours[first];
            ++neighbours[second];
            if (timeStepOf(bodies[first], bodies[second]) == 0) return;
            pairs.emplace_back(first, second);
            wanted[first] = wanted[second] = 1;
        });
        std::ranges::sort(pairs);  // A skin then stays in one core's cache for all its pairs.
        forEachTask(count(bodies), [&](int index, int /*thread*/) {
            if (bodies[index].still && wanted[index] != 0)
                skins[index].update(*bodies[index].start, *bodies[index].end);
        });
        forEachTask(count(pairs), [&](int pair, int thread) {
            const auto [first, second] = pairs[pair];
            const auto allows = [&](int body) { return bodies[body].dents || !bodies[body].heaped; };
            Pairing pairing{first,
                            second,
                            std::min(bodies[first].friction, bodies[second].friction),
                            timeStepOf(bodies[first], bodies[second]),
                            needed,
                            std::min(neighbours[first], neighbours[second]) <= mostRollingNeighbours,
                            (bodies[first].dents || bodies[second].dents) && allows(first) && allows(second)};
            pairing.leastViolation = leastViolation;
            findBodyContacts(pairing, skins[first], skins[second], workers[thread].scratch, workers[thread].contacts);
        });
    }

    void collect(std::vector<Contact>& contacts) {
        order.clear();
        for (const Worker& worker : workers) {
            for (const Contact& contact : worker.contacts) order.emplace_back(contact.key, &contact);
        }
        // Contacts with one key come from one task, so their addresses are in the same order on any threads.
        std::ranges::sort(order);
        contacts.clear();
        for (const auto& [key, contact] : order) {
            if (contacts.empty() || contacts.back().key != key) contacts.push_back(*contact);
        }
        for (Worker& worker : workers) worker.contacts.clear();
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

void Detector::recall(std::span<const std::uint64_t> needed, std::span<const Press> presses) {
    workspace_->needed = needed;
    workspace_->presses = presses;
}

void Detector::find(std::span<const BodySweep> bodies, std::span<const Surroundings> groups,
                    std::vector<Contact>& contacts, double leastViolation) {
    prepare(bodies, groups.front().colliders);
    Workspace& work = *workspace_;
    work.leastViolation = leastViolation;
    forEachTask(count(bodies), [&](int index, int thread) {
        const BodySweep& body = bodies[index];
        if (body.group != BodySweep::absent)
            work.meetSurroundings(index, body, bodies.size() == 1, groups[std::max(body.group, 0)],
                                  work.workers[thread]);
    });
    work.meetPairs(bodies, [&](const BodySweep& a, const BodySweep& b) {
        const bool meet =
            !(a.asleep && b.asleep) && (a.group == b.group || std::min(a.group, b.group) == BodySweep::everyGroup);
        return meet ? groups[std::max(a.group, b.group)].timeStep : 0;
    });
    work.collect(contacts);
}

void Detector::findBetweenGroups(std::span<const BodySweep> bodies, double timeStep, std::vector<Contact>& contacts,
                                 double leastViolation) {
    Workspace& work = *workspace_;
    work.leastViolation = leastViolation;
    forEachTask(count(bodies), [&](int index, int /*thread*/) {
        if (bodies[index].group != BodySweep::absent)
            work.skins[index].update(*bodies[index].start, *bodies[index].end);
    });
    work.meetPairs(bodies, [&](const BodySweep& a, const BodySweep& b) { return a.group != b.group ? timeStep : 0; });
    work.collect(contacts);
}

}  // namespace supple
