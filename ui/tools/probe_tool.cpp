#include <QAction>
#include <algorithm>

#include "ui/document/document.hpp"
#include "ui/theme/theme.hpp"
#include "ui/tools/tools.hpp"
#include "ui/viewport/sketching.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {
namespace {

std::string unusedProbeName(const BodySpec& body) {
    for (int number = 1;; ++number) {
        std::string name = "probe " + std::to_string(number);
        if (std::ranges::find(body.probes, name, &Probe::name) == body.probes.end()) return name;
    }
}

/// Puts probes on the surface, for the plot and the report.
class ProbeTool : public Tool {
public:
    ProbeTool(Document& document, Viewport& viewport)
        : Tool(document, viewport, {"probeTool", "Probe", "probe", Qt::Key_R, "Plot how far a point moves."},
               "Click a body to put a probe there, and drag one to move it. The Plot panel shows how far each goes."),
          remove_(makeAction(this, {"removeProbe", "Delete", "remove", {}, "Delete the chosen probe (Del)."})) {
        addButton(remove_);
        connect(remove_, &QAction::triggered, this, &ProbeTool::removeChosen);
        connect(&document, &Document::opened, this, [this] { chosen_ = {}; });
        remove_->setEnabled(false);
    }

    bool hover(const std::optional<Pointer>& pointer) override {
        const bool onProbe = pointer && probeUnder(*pointer);
        const bool onBody = pointer && viewport().pick(*pointer);
        viewport().setCursor(onProbe ? Qt::OpenHandCursor : onBody ? Qt::CrossCursor : Qt::ArrowCursor);
        return false;
    }

    bool press(const Pointer& pointer) override {
        if (const auto probe = probeUnder(pointer)) {
            chosen_ = *probe;
            gesture_ = "Move probe";
            return true;
        }
        const auto hit = viewport().pick(pointer);
        if (!hit) return false;
        selectBody(hit->body);
        gesture_ = "Add probe";
        chosen_.body = nameOf(hit->body);
        editProbes(Gesture::Part, [&](BodySpec& body) {
            chosen_.probe = unusedProbeName(body);
            body.probes.push_back({chosen_.probe, hit->rest});
        });
        return true;
    }

    void drag(const Pointer& pointer) override {
        const auto hit = viewport().pick(pointer);
        if (!hit || nameOf(hit->body) != chosen_.body) return;
        editProbes(Gesture::Part, [&](BodySpec& body) {
            const auto probe = std::ranges::find(body.probes, chosen_.probe, &Probe::name);
            if (probe != body.probes.end()) probe->at = hit->rest;
        });
    }

    void release() override { document().endGesture(); }

    void removeChosen() override {
        if (!chosenPosition()) return;
        gesture_ = "Delete probe";
        editProbes(Gesture::Whole, [&](BodySpec& body) {
            std::erase_if(body.probes, [&](const Probe& probe) { return probe.name == chosen_.probe; });
        });
    }

    void escape() override { chosen_ = {}; }

    void follow(const std::optional<Pointer>& /*pointer*/) override {
        remove_->setEnabled(chosenPosition().has_value());
    }

    void decorate(ViewOptions& options) const override {
        options.overlays.probes = true;
        if (const auto position = chosenPosition()) addMarker(options.sketch, *position, theme::warning, 10);
    }

private:
    struct Name {
        std::string body;
        std::string probe;
    };

    void editProbes(Gesture gesture, const std::function<void(BodySpec&)>& change) {
        document().edit(gesture_, [&](Scene& scene) { change(scene.bodies[scene.indexOf(chosen_.body)]); }, gesture);
    }

    [[nodiscard]] std::optional<Name> probeUnder(const Pointer& pointer) const {
        const Snapshot& shown = *viewport().shown();
        Nearest<Name> nearest;
        for (int body = 0; body < count(shown.bodies); ++body) {
            for (const Probe& probe : shown.scene->bodies[body].probes) {
                nearest.offer({nameOf(body), probe.name}, pointer.distanceTo(shown.bodies[body].worldPoint(probe.at)));
            }
        }
        return nearest.found();
    }

    [[nodiscard]] std::optional<Vec3> chosenPosition() const {
        const Snapshot& shown = *viewport().shown();
        const int body = shown.scene->find(chosen_.body);
        if (body < 0) return {};
        const std::vector<Probe>& probes = shown.scene->bodies[body].probes;
        const auto probe = std::ranges::find(probes, chosen_.probe, &Probe::name);
        if (probe == probes.end()) return {};
        return shown.bodies[body].worldPoint(probe->at);
    }

    QAction* remove_;
    Name chosen_;
    QString gesture_;
};

}  // namespace

std::unique_ptr<Tool> makeProbeTool(Document& document, Viewport& viewport) {
    return std::make_unique<ProbeTool>(document, viewport);
}

}  // namespace supple
