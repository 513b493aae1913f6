#include <QAction>

#include "core/simulation/fibres.hpp"
#include "ui/document/channels.hpp"
#include "ui/document/document.hpp"
#include "ui/panels/editors/choice_field.hpp"
#include "ui/theme/theme.hpp"
#include "ui/tools/fields.hpp"
#include "ui/tools/tools.hpp"
#include "ui/viewport/sketching.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {
namespace {

constexpr QColor fibreColour(0xFF, 0x6B, 0x6B);

void sketchFibres(Sketch& sketch, const BodySnapshot& body, int chosen) {
    for (const auto& [muscle, from, to] : fibreLines(body))
        sketch.lines.push_back({from, to, ink(fibreColour, muscle == chosen ? 0.95F : 0.4F), 1.5F});
}

/// Each stroke makes a muscle whose fibres run along it.
class MuscleTool : public Tool {
public:
    MuscleTool(Document& document, Viewport& viewport)
        : Tool(document, viewport, {"muscleTool", "Muscle", "muscle", Qt::Key_U, "Paint a muscle, and make it pull."},
               "Drag along a body to paint a muscle. Its fibres follow the stroke, and Activation makes it pull."),
          radius_(new RadiusField(document, 0.08)),
          chooser_(new ChoiceField),
          activation_(new SliderField({Unit::Percent, 0, 1, 0.01})),
          remove_(makeAction(this, {"removeMuscle", "Delete", "remove", {}, "Delete the chosen muscle (Del)."})) {
        radius_->setObjectName("muscleRadius");
        chooser_->setObjectName("chosenMuscle");
        chooser_->setPlaceholderText("None");
        activation_->setObjectName("activation");
        addField("Radius", radius_, 170);
        addField("Muscle", chooser_, 130);
        addField("Activation", activation_, 190);
        addButton(remove_);
        connect(remove_, &QAction::triggered, this, &MuscleTool::removeChosen);
        connect(activation_, &SliderField::edited, this, [this](double value) {
            const double now = this->document().snapshot()->time;
            editChosen("Change activation", Gesture::Part,
                       [&](std::vector<Muscle>& all, int index) { valueAt(all[index].activation, now) = value; });
            // With keys, the playhead stays on the one that is being set.
            if (chosen() != nullptr && chosen()->activation.keys.empty()) keepMoving();
        });
        connect(activation_, &SliderField::finished, &document, &Document::endGesture);
        connect(&document, &Document::sceneChanged, this, &MuscleTool::listMuscles);
        connect(&document, &Document::selectionChanged, this, &MuscleTool::listMuscles);
        connect(&document, &Document::statusChanged, this, &MuscleTool::showChosen);
        connect(chooser_, &QComboBox::activated, this, &MuscleTool::showChosen);
    }

    void activate() override { listMuscles(); }

    bool hover(const std::optional<Pointer>& pointer) override {
        follow(pointer);
        return true;
    }

    bool wheel(const Pointer& pointer, double notches) override { return radius_->wheel(pointer, notches); }

    bool press(const Pointer& pointer) override {
        const auto hit = viewport().pick(pointer);
        if (!hit) return false;
        selectBody(hit->body);
        painted_ = nameOf(hit->body);
        stroke_ = {{hit->rest, hit->rest, radius_->metres(*viewport().shown()->bodies[hit->body].model)}};
        return true;
    }

    void drag(const Pointer& pointer) override {
        const auto hit = viewport().pick(pointer);
        if (stroke_.empty() || !hit || nameOf(hit->body) != painted_) return;
        const Capsule last = stroke_.back();
        if ((hit->rest - last.to).norm() < 0.5 * last.radius) return;
        if (last.from == last.to) stroke_.clear();
        stroke_.push_back({last.to, hit->rest, last.radius});
    }

    void release() override {
        const std::vector<Capsule> stroke = std::exchange(stroke_, {});
        if (stroke.empty() || stroke.front().from == stroke.front().to) return;
        const bool added = document().edit("Paint muscle", [&](Scene& scene) {
            std::vector<Muscle>& muscles = scene.bodies[scene.indexOf(painted_)].design.muscles;
            muscles.push_back({.name = "muscle " + std::to_string(muscles.size() + 1), .stroke = stroke});
        });
        if (added) chooser_->setCurrentIndex(chooser_->count() - 1);
        showChosen();
    }

    void removeChosen() override {
        editChosen("Delete muscle", Gesture::Whole,
                   [](std::vector<Muscle>& all, int index) { all.erase(all.begin() + index); });
    }

    void escape() override { stroke_.clear(); }

    void follow(const std::optional<Pointer>& pointer) override {
        hovered_ = pointer ? viewport().pick(*pointer) : std::nullopt;
    }

    void decorate(ViewOptions& options) const override {
        const Snapshot& shown = *viewport().shown();
        for (int body = 0; body < count(shown.bodies); ++body)
            sketchFibres(options.sketch, shown.bodies[body],
                         body == document().subjectIn(shown) ? chooser_->currentIndex() : -1);
        if (hovered_ && hovered_->body < count(shown.bodies)) {
            const Capsule dab{hovered_->rest, hovered_->rest, radius_->metres(*shown.bodies[hovered_->body].model)};
            options.brush = BrushCursor{hovered_->body, {dab}, 0, ink(fibreColour).head<3>()};
        }
        if (const int body = shown.scene->find(painted_); body >= 0) {
            for (const Capsule& dab : stroke_)
                options.sketch.lines.push_back({shown.bodies[body].worldPoint(dab.from),
                                                shown.bodies[body].worldPoint(dab.to), ink(fibreColour), 4});
        }
    }

private:
    [[nodiscard]] const Muscle* chosen() const {
        const BodySpec* body = document().subject();
        const int index = chooser_->currentIndex();
        return body != nullptr && index >= 0 && index < count(body->design.muscles) ? &body->design.muscles[index]
                                                                                    : nullptr;
    }

    void editChosen(const QString& label, Gesture gesture,
                    const std::function<void(std::vector<Muscle>&, int)>& change) {
        if (chosen() == nullptr) return;
        document().edit(
            label,
            [&](Scene& scene) {
                change(scene.bodies[scene.indexOf(document().subject()->name)].design.muscles,
                       chooser_->currentIndex());
            },
            gesture);
    }

    void listMuscles() {
        if (!active()) return;
        const int before = chooser_->currentIndex();
        chooser_->clear();
        if (const BodySpec* body = document().subject()) {
            for (const Muscle& muscle : body->design.muscles) chooser_->addItem(titleOf(muscle, chooser_->count()));
        }
        chooser_->setCurrentIndex(std::min(std::max(before, 0), chooser_->count() - 1));
        showChosen();
    }

    void showChosen() {
        if (!active()) return;
        activation_->setEnabled(chosen() != nullptr);
        remove_->setEnabled(chosen() != nullptr);
        if (chosen() != nullptr) activation_->setValue(chosen()->activation.at(document().snapshot()->time));
    }

    RadiusField* radius_;
    QComboBox* chooser_;
    SliderField* activation_;
    QAction* remove_;
    std::optional<BodyHit> hovered_;
    std::string painted_;
    std::vector<Capsule> stroke_;
};

}  // namespace

std::unique_ptr<Tool> makeMuscleTool(Document& document, Viewport& viewport) {
    return std::make_unique<MuscleTool>(document, viewport);
}

}  // namespace supple
