#include "core/simulation/simulator.hpp"

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

#include "core/format/edits.hpp"
#include "core/simulation/bodies.hpp"
#include "core/simulation/run_loop.hpp"

namespace supple {
namespace {

/// The model that a body starts with: a draft, if that is wanted and can be built, or else its own.
std::shared_ptr<const Model> firstModel(const BodySpec& body, ModelCache& models, bool drafts,
                                        const Progress& progress) {
    if (!drafts || models.find(body.design) || draftOf(body.design) == body.design)
        return modelOf(models, body, {}, progress);
    try {
        return models.get(draftOf(body.design), progress);
    } catch (const InputError&) {
        return modelOf(models, body, {}, progress);
    }
}

/// Builds what a scene needs to start, and returns it with the designs of those models. Work that was saved with an
/// edit that cannot be built must still open, so if the scene has a take, such a body is left out until it is mended.
Scene withFirstModels(const Scene& scene, ModelCache& models, bool drafts, const Progress& progress,
                      std::vector<std::shared_ptr<const Model>>& built) {
    Scene first{.environment = scene.environment, .events = scene.events};
    for (int index = 0; index < count(scene.bodies); ++index) {
        Progress share = progress;
        share.onStage = [&](std::string_view stage, double fraction) {
            progress.report(stage, (index + fraction) / count(scene.bodies));
        };
        try {
            built.push_back(firstModel(scene.bodies[index], models, drafts, share));
        } catch (const InputError&) {
            if (scene.take) continue;
            throw;
        }
        first.bodies.push_back(scene.bodies[index]);
        first.bodies.back().design = built.back()->design;
    }
    return first;
}

}  // namespace

struct Simulator::Parts {
    Mailbox mailbox;
    bool drafts;
    std::stop_source shutdown;
    Recorder::Setting setting;
    RunLoop loop;
    Worker loader;
    std::thread thread;

    explicit Parts(SimulatorOptions options)
        : drafts(options.drafts),
          setting{
              .models = std::make_shared<ModelCache>(), .progress = buildProgress(), .takeBytes = options.takeBytes},
          loop(mailbox, std::move(options), setting),
          thread([this] { loop.run(); }) {}

    Parts(const Parts&) = delete;
    Parts& operator=(const Parts&) = delete;

    ~Parts() {
        shutdown.request_stop();
        {
            const std::scoped_lock lock(mailbox.mutex);
            mailbox.closing = true;
            mailbox.changed.notify_all();
        }
        thread.join();
    }

    Progress buildProgress() {
        return {.stop = shutdown.get_token(),
                .onStage =
                    [this](std::string_view stage, double fraction) {
                        const std::scoped_lock lock(mailbox.mutex);
                        if (mailbox.status.loading) return;
                        mailbox.status.stage = stage;
                        mailbox.status.progress = fraction;
                    },
                .onWarning = [this](const std::string& text) { mailbox.warn(text); }};
    }

    Progress loadProgress(int number, const std::stop_token& stop) {
        return {.stop = stop,
                .onStage =
                    [this, number](std::string_view stage, double fraction) {
                        const std::scoped_lock lock(mailbox.mutex);
                        if (mailbox.load != number) return;
                        mailbox.status.stage = stage;
                        mailbox.status.progress = fraction;
                    },
                .onWarning = setting.progress.onWarning};
    }

    /// Reads and builds a scene, and returns the request that opens it.
    Mailbox::Request prepare(int number, const std::function<Scene(const Progress&)>& read, const Progress& progress) {
        Scene scene = read(progress);
        scene.makeNamesUnique();
        std::vector<std::shared_ptr<const Model>> built;
        const Scene first = withFirstModels(scene, *setting.models, drafts, progress, built);
        std::shared_ptr<Recording> earlier;
        if (scene.take) {
            earlier = std::make_shared<Recording>(startOfTake(scene), setting.takeBytes, *scene.take);
            scene.take.reset();
        }
        return [number, recorder = std::make_shared<Recorder>(setting, first, earlier),
                edited = std::make_shared<const Scene>(std::move(scene))](RunLoop& running) {
            running.open(number, recorder, edited);
        };
    }

    void load(int number, const std::function<Scene(const Progress&)>& read, const std::stop_token& stop) {
        Mailbox::Request open;
        std::string error;
        try {
            open = prepare(number, read, loadProgress(number, stop));
        } catch (const Cancelled&) {
            error.clear();
        } catch (const std::exception& failure) {
            error = failure.what();
        }
        const std::scoped_lock lock(mailbox.mutex);
        if (mailbox.load != number) return;
        if (!open) mailbox.status.loading = false;
        if (!error.empty()) mailbox.notices.push_back({.kind = Notice::Kind::LoadFailed, .text = error});
        mailbox.post(open ? std::move(open) : [](RunLoop&) {});
    }

    /// Sets whether time runs, together with a request.
    void control(bool playing, Mailbox::Request request, double pauseAt = Mailbox::never) {
        const std::scoped_lock lock(mailbox.mutex);
        mailbox.status.playing = playing;
        mailbox.pauseAt = pauseAt;
        ++mailbox.plays;
        mailbox.post(std::move(request));
    }

    template <class Value>
    Value read(Value Mailbox::* member) const {
        const std::scoped_lock lock(mailbox.mutex);
        return mailbox.*member;
    }
};

Simulator::Simulator(SimulatorOptions options) : parts_(std::make_unique<Parts>(std::move(options))) {}

Simulator::~Simulator() = default;

void Simulator::load(std::function<Scene(const Progress&)> read) {
    Mailbox& mailbox = parts_->mailbox;
    const std::scoped_lock lock(mailbox.mutex);
    mailbox.status.loading = true;
    mailbox.status.idle = false;
    mailbox.status.stage.clear();
    mailbox.status.progress = 0;
    mailbox.warned.clear();
    parts_->loader.start([parts = parts_.get(), number = ++mailbox.load,
                          read = std::move(read)](const std::stop_token& stop) { parts->load(number, read, stop); });
}

void Simulator::load(Scene scene) {
    load([scene = std::move(scene)](const Progress&) { return scene; });
}

void Simulator::cancel() {
    Mailbox& mailbox = parts_->mailbox;
    const std::scoped_lock lock(mailbox.mutex);
    const bool wasLoading = std::exchange(mailbox.status.loading, false);
    ++mailbox.load;
    parts_->loader.start({});
    mailbox.post([wasLoading](RunLoop& loop) {
        if (!wasLoading) loop.stopBuilding();
    });
}

void Simulator::follow(std::shared_ptr<const Scene> edited, std::optional<int> pushed) {
    Mailbox& mailbox = parts_->mailbox;
    const std::scoped_lock lock(mailbox.mutex);
    mailbox.post([loads = mailbox.status.loads, edited = std::move(edited), pushed,
                  sentAt = wallSeconds()](RunLoop& loop) { loop.follow(loads, edited, pushed, sentAt); });
}

void Simulator::submit(const Command& command) {
    if (isEdit(command)) throw std::logic_error("an edit is made to the scene, which is then followed");
    Mailbox& mailbox = parts_->mailbox;
    const std::scoped_lock lock(mailbox.mutex);
    mailbox.post([loads = mailbox.status.loads, command, sentAt = wallSeconds()](RunLoop& loop) {
        loop.submit(loads, command, sentAt);
    });
}

void Simulator::play() {
    playUntil(Mailbox::never);
}

void Simulator::playUntil(double time) {
    parts_->control(true, [](RunLoop&) {}, time);
}

void Simulator::pause() {
    parts_->control(false, &RunLoop::stopPosing);
}

void Simulator::step() {
    parts_->control(false, &RunLoop::stepOnce);
}

void Simulator::seek(double time) {
    parts_->control(false, [time](RunLoop& loop) { loop.seek(time); });
}

void Simulator::resume() {
    parts_->control(true, &RunLoop::resume);
}

void Simulator::reset() {
    const std::scoped_lock lock(parts_->mailbox.mutex);
    parts_->mailbox.post(&RunLoop::reset);
}

void Simulator::setSpeed(double speed) {
    const std::scoped_lock lock(parts_->mailbox.mutex);
    parts_->mailbox.speed = std::max(1e-3, speed);
    parts_->mailbox.post([](RunLoop&) {});
}

std::shared_ptr<const Snapshot> Simulator::snapshot() const {
    return parts_->read(&Mailbox::snapshot);
}

SimulatorStatus Simulator::status() const {
    return parts_->read(&Mailbox::status);
}

std::vector<Notice> Simulator::takeNotices() {
    const std::scoped_lock lock(parts_->mailbox.mutex);
    return std::exchange(parts_->mailbox.notices, {});
}

Scene Simulator::withTake(const Scene& edited) const {
    return parts_->read(&Mailbox::take)->attachedTo(edited);
}

Playback Simulator::playback() const {
    return {*parts_->read(&Mailbox::take), parts_->setting.models};
}

std::vector<Event> Simulator::takeEvents(int first) const {
    return parts_->read(&Mailbox::take)->events(first);
}

History Simulator::history(const std::string& body, const HistoryQuery& query) const {
    return parts_->read(&Mailbox::take)->history(body, query);
}

bool Simulator::waitUntilIdle(double seconds) const {
    const Mailbox& mailbox = parts_->mailbox;
    std::unique_lock lock(mailbox.mutex);
    return mailbox.changed.wait_for(lock, std::chrono::duration<double>(seconds), [&] { return mailbox.status.idle; });
}

}  // namespace supple
