#include "core/export/skin/bake.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "core/export/skin/decomposition.hpp"
#include "core/export/stages.hpp"
#include "core/geometry/weld.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

std::vector<double> stepTimes(const Reel& reel, const Actor& actor) {
    std::vector<double> times;
    for (int step = actor.firstStep(); step <= actor.lastStep(); ++step) times.push_back(reel.steps()[step].time);
    return times;
}

/// Between keys, in seconds, so that their times differ in single precision.
double shortestGap(const Reel& reel) {
    return std::max(1e-4, 1e-6 * (reel.end() - reel.start()));
}

/// The actor's first and last instants in each section are always keys.
std::vector<double> keyTimes(const Reel& reel, const Actor& actor, const ExportSettings& settings) {
    const std::vector<double> steps = stepTimes(reel, actor);
    const double gap = std::max(settings.fps ? 0 : 1.0 / 250, shortestGap(reel));
    std::vector<double> times;
    for (const Reel::Section& section : reel.sections()) {
        const double first = std::max(section.from, steps.front());
        const double last = std::min(section.to, steps.back());
        std::vector<double> wanted = settings.fps ? std::vector<double>() : steps;
        for (int frame = 0; settings.fps && section.from + frame / *settings.fps < last; ++frame)
            wanted.push_back(section.from + frame / *settings.fps);
        times.push_back(first);
        for (const double time : wanted) {
            if (time > times.back() + gap - Reel::rounding && time < last - gap / 2) times.push_back(time);
        }
        if (last > first) times.push_back(last);
    }
    return times;
}

void addMorphKeys(BakedSkin& skin, const Actor& actor, const std::vector<double>& times, double start) {
    skin.morphs = actor.morphs();
    bool animated = false;
    for (const double time : times) {
        std::vector<float>& weights = skin.morphKeys.emplace_back(actor.morphWeights(time));
        weights.resize(skin.morphs.size());
        animated = animated || std::ranges::any_of(weights, [](float weight) { return weight != 0; });
        skin.morphTimes.push_back(static_cast<float>(time - start));
    }
    if (!animated) skin.morphTimes.clear();
}

/// Gives a skin the skeleton of the actor's rig. Its binds lose their scale, which engines handle badly.
void addRig(BakedSkin& skin, const Actor& actor, const std::vector<double>& times, double start) {
    for (const RigBinding::Joint& joint : actor.model().rig->joints) {
        Pose bind(nearestRotation(joint.bind.linear()));
        bind.translation() = joint.bind.translation();
        skin.joints.push_back({joint.name, joint.parent, bind});
    }
    skin.rigJoints = count(skin.joints);
    for (const double time : times) {
        const std::vector<Affine> moves = actor.skinning(time);
        std::vector<Affine> poses;
        for (BakedJoint& joint : skin.joints) {
            const Affine parent = joint.parent < 0 ? Affine::Identity() : poses[joint.parent];
            joint.addKey(static_cast<float>(time - start), parent.inverse() * moves[count(poses)] * joint.bind);
            poses.push_back(parent * joint.keys.back().transform());
        }
    }
}

/// Whether a child of a joint that moves so could cancel that with a key, which has no shear.
bool staysSquare(const Decomposition& fit, int joint) {
    return std::ranges::all_of(fit.moves, [joint](const std::vector<Affine>& moves) {
        const Mat3 metric = moves[joint].linear().transpose() * moves[joint].linear();
        return moves[joint].linear().determinant() > 1e-6 && metric.isApprox(metric(0, 0) * Mat3::Identity(), 1e-3);
    });
}

/// For each joint of a fit, the rig's bone that has most of its flesh, or -1.
std::vector<int> carriersOf(const SkinProblem& problem, const Decomposition& fit) {
    std::vector<int> carriers(fit.binds.size(), -1);
    if (problem.givenBinds.empty()) return carriers;
    Matrix shares = Matrix::Zero(count(fit.binds), count(problem.givenBinds));
    for (int point = 0; point < count(problem.rest); ++point) {
        const JointWeights& fitted = fit.weights[point];
        const JointWeights& artist = problem.givenWeights[point];
        for (int i = 0; i < fitted.size; ++i) {
            for (int k = 0; k < artist.size; ++k) {
                shares(fitted.joints[i], artist.joints[k]) += fitted.weights[i] * artist.weights[k];
            }
        }
    }
    for (int joint = count(problem.givenBinds); joint < count(carriers); ++joint) {
        shares.row(joint).maxCoeff(&carriers[joint]);
        if (!staysSquare(fit, carriers[joint])) carriers[joint] = -1;
    }
    return carriers;
}

void addFittedJoints(BakedSkin& skin, const std::string& body, const SkinProblem& problem, const Decomposition& fit,
                     const std::vector<double>& times, const Reel& reel) {
    const double start = reel.start();
    std::vector<float> ends;
    for (const Reel::Section& section : reel.sections())
        ends.insert(ends.end(), {static_cast<float>(section.from - start), static_cast<float>(section.to - start)});
    std::vector<double> reaches(fit.binds.size());
    for (int point = 0; point < count(problem.rest); ++point) {
        for (const int joint : std::span(fit.weights[point].joints).first(fit.weights[point].size)) {
            reaches[joint] = std::max(reaches[joint], (problem.rest[point] - fit.binds[joint].translation()).norm());
        }
    }
    std::set<std::string> names;
    for (const BakedJoint& joint : skin.joints) names.insert(joint.name);
    const std::vector<int> carriers = carriersOf(problem, fit);
    for (int index = skin.rigJoints; index < count(fit.binds); ++index) {
        BakedJoint joint{.parent = carriers[index], .bind = fit.binds[index]};
        const std::string stem = joint.parent < 0 ? body : skin.joints[joint.parent].name;
        for (int number = 1; joint.name.empty() || !names.insert(joint.name).second; ++number) {
            joint.name = stem + (skin.rigJoints > 0 ? "_jiggle" : "_joint") + std::to_string(number);
        }
        for (int key = 0; key < count(times); ++key) {
            const std::vector<Affine>& moves = fit.moves[key];
            const Affine parent = joint.parent < 0 ? Affine::Identity() : moves[joint.parent] * fit.binds[joint.parent];
            joint.addKey(static_cast<float>(times[key] - start), parent.inverse() * moves[index] * joint.bind);
        }
        joint.thin(reaches[index], fit.aim / 8, ends);
        skin.joints.push_back(std::move(joint));
    }
}

BakedSkin fitSkin(const Reel& reel, const Actor& actor, const std::vector<double>& times, const SkinOptions& options,
                  const Progress& progress) {
    const Model& model = actor.model();
    const std::vector<Vec3>& rest = actor.surface().mesh.positions;

    // The two sides of a seam get the same weights, so that it cannot open.
    std::vector<int> pointOf = weldIndices(rest);
    std::vector<int> vertices;
    SkinProblem problem{.keys = count(times)};
    for (int vertex = 0; vertex < count(rest); ++vertex) {
        const int twin = pointOf[vertex];
        pointOf[vertex] = twin == vertex ? count(vertices) : pointOf[twin];
        if (twin != vertex) continue;
        vertices.push_back(vertex);
        problem.rest.push_back(rest[vertex]);
    }
    problem.pose = [&](int key) {
        std::vector<Vec3> positions = actor.positions(times[key], false);
        for (int point = 0; point < count(vertices); ++point) positions[point] = positions[vertices[point]];
        positions.resize(vertices.size());
        return positions;
    };
    for (const Frame& frame : model.frames) problem.seeds.push_back(model.grid().restPosition(frame.point));

    BakedSkin skin;
    if (model.rig) {
        addRig(skin, actor, times, reel.start());
        for (const BakedJoint& joint : skin.joints) problem.givenBinds.push_back(joint.bind);
        for (const float time : skin.joints.front().times) problem.givenMoves.push_back(skin.movesAt(time));
        for (const int vertex : vertices) {
            const auto influences = model.rig->vertexWeights[vertex];
            problem.givenWeights.push_back(JointWeights::of({influences.begin(), influences.end()}));
        }
    }
    const Decomposition fit = decompose(problem, options, progress);
    addFittedJoints(skin, actor.spec().name, problem, fit, times, reel);
    addMorphKeys(skin, actor, times, reel.start());
    for (const int point : pointOf) skin.weights.push_back(fit.weights[point]);
    return skin;
}

/// The worst vertex's distance from the actor at one time.
struct Miss {
    double time = 0;
    double distance = 0;
    bool atKey = false;
};

std::vector<Miss> missesOf(const BakedSkin& skin, const Reel& reel, const Actor& actor, const std::vector<double>& keys,
                           const Progress& progress) {
    std::vector<Miss> misses;
    for (const double key : keys) misses.push_back({.time = key, .atKey = true});
    const std::vector<Reel::Section> sections = reel.sections();
    for (int key = 1; key < count(keys); ++key) {
        if (std::ranges::count(sections, keys[key], &Reel::Section::from) == 0)
            misses.push_back({(keys[key - 1] + keys[key]) / 2});
    }
    for (const double step : stepTimes(reel, actor)) {
        if (*std::ranges::lower_bound(keys, step - Reel::rounding) > step + Reel::rounding) misses.push_back({step});
    }
    parallelWithProgress(count(misses), "Measuring the error", progress, [&](int index) {
        const std::vector<Vec3> rest =
            skin.morphedAt(actor.surface().mesh.positions, misses[index].time - reel.start());
        const std::vector<Affine> moves = skin.movesAt(misses[index].time - reel.start());
        const std::vector<Vec3> exact = actor.positions(misses[index].time);
        double worst = 0;
        for (int vertex = 0; vertex < count(exact); ++vertex) {
            worst = std::max(worst, (skinned(rest[vertex], skin.weights[vertex], moves) - exact[vertex]).squaredNorm());
        }
        misses[index].distance = std::sqrt(worst);
    });
    return misses;
}

SkinOutcome outcomeOf(const BakedSkin& skin, const Actor& actor, const std::vector<Miss>& misses, double tolerance) {
    SkinOutcome outcome{.name = actor.spec().name,
                        .joints = count(skin.joints),
                        .rigJoints = skin.rigJoints,
                        .size = actor.surface().mesh.bounds().sizes().norm(),
                        .worstTime = std::ranges::max(misses, {}, &Miss::distance).time};
    for (const Miss& miss : misses) {
        double& worst = miss.atKey ? outcome.errorAtKeys : outcome.errorBetweenKeys;
        worst = std::max(worst, miss.distance);
        outcome.keys += miss.atKey ? 1 : 0;
    }
    outcome.withinTolerance = outcome.relativeError() <= tolerance;
    return outcome;
}

}  // namespace

Bake bakeSkin(const Reel& reel, const Actor& actor, const ExportSettings& settings, const Progress& progress) {
    std::vector<double> keys = keyTimes(reel, actor, settings);
    // Whoever asks for fewer keys than there are steps gets no more.
    const bool mayAddKeys = !settings.fps || count(keys) > actor.lastStep() - actor.firstStep();
    Bake best;
    constexpr std::array marks{0.0, 0.8, 0.95, 1.0};
    for (int attempt = 0; attempt + 1 < count(marks); ++attempt) {
        const Progress stage = partOf(progress, marks[attempt], marks[attempt + 1]);
        BakedSkin skin = fitSkin(reel, actor, keys, settings.skin, partOf(stage, 0, 0.85));
        const std::vector<Miss> misses = missesOf(skin, reel, actor, keys, partOf(stage, 0.85, 1));
        const SkinOutcome outcome = outcomeOf(skin, actor, misses, settings.skin.tolerance);
        if (attempt == 0 || outcome.relativeError() < best.outcome.relativeError()) best = {std::move(skin), outcome};
        if (outcome.withinTolerance || !mayAddKeys || outcome.errorBetweenKeys < 1.1 * outcome.errorAtKeys) break;

        // A joint that turns far in one step leaves the straight path of its vertices, and needs a key on the way.
        const double bar = std::max(outcome.errorAtKeys, 0.6 * settings.skin.tolerance * outcome.size);
        for (const Miss& miss : misses) {
            if (miss.distance > bar) keys.push_back(miss.time);
        }
        std::ranges::sort(keys);
        const auto tooNear = [gap = shortestGap(reel)](double earlier, double later) {
            return later - earlier < gap / 4;
        };
        keys.erase(std::unique(keys.begin(), keys.end(), tooNear), keys.end());
        keys.back() = reel.steps()[actor.lastStep()].time;
    }
    return best;
}

}  // namespace supple
