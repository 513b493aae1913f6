#include <QAction>

#include "core/geometry/distance.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/voxel/locate.hpp"
#include "ui/document/scene_edits.hpp"
#include "ui/theme/theme.hpp"
#include "ui/tools/fields.hpp"
#include "ui/tools/picking.hpp"
#include "ui/tools/tools.hpp"
#include "ui/viewport/sketching.hpp"

namespace supple {
namespace {

/// The bone that moves a rest point most, or nothing.
std::string boneAt(const Model& model, const Vec3& rest) {
    if (!model.rig) return {};
    const GridPoint point = locate(model.grid(), rest);
    return model.rig->joints[model.rig->nodeWeights[model.grid().voxels[point.voxel].nodes[0]].front().joint].name;
}

/// Where the middle of an attachment's material is in the world.
std::optional<Vec3> placeOf(const Fastening& fastening, const Snapshot& shown) {
    if (fastening.body < 0) return {};
    const BodySnapshot& body = shown.bodies[fastening.body];
    const MaterialGrid& grid = body.model->grid();
    const Bounds zone = boundsOf(fastening.attachment.where);
    Bounds material;
    for (int node = 0; node < count(grid.nodes); ++node) {
        if (zone.contains(grid.nodePosition(node))) material.extend(grid.nodePosition(node));
    }
    return body.worldPoint((material.isEmpty() ? zone : material).center());
}

/// Joins the material under the brush to what the mouse is then dragged onto.
class AttachTool : public Tool {
public:
    AttachTool(Document& document, Viewport& viewport)
        : Tool(document, viewport,
               {"attachTool", "Attach", "attach", Qt::Key_J, "Join a body to another, to a bone or to a collider."},
               "Drag from a part of a body to what it should hold on to. Click a dot to choose an attachment."),
          radius_(new RadiusField(document, 0.12)),
          remove_(
              makeAction(this, {"removeAttachment", "Delete", "remove", {}, "Delete the chosen attachment (Del)."})) {
        radius_->setObjectName("attachRadius");
        addField("Radius", radius_, 170);
        addButton(remove_);
        connect(remove_, &QAction::triggered, this, &AttachTool::removeChosen);
        remove_->setEnabled(false);
    }

    bool hover(const std::optional<Pointer>& pointer) override {
        follow(pointer);
        return true;
    }

    bool wheel(const Pointer& pointer, double notches) override { return radius_->wheel(pointer, notches); }

    bool press(const Pointer& pointer) override {
        const Snapshot& shown = *viewport().shown();
        Nearest<Attachment> nearest;
        for (const Fastening& fastening : shown.fastenings) {
            if (const auto place = placeOf(fastening, shown))
                nearest.offer(fastening.attachment, pointer.distanceTo(*place));
        }
        chosen_ = nearest.found();
        const auto hit = viewport().pick(pointer);
        if (chosen_) {
            selectBody(shown.scene->find(chosen_->body));
        } else if (hit) {
            selectBody(hit->body);
            started_ = {.body = nameOf(hit->body),
                        .where = Sphere{hit->rest, radius_->metres(*shown.bodies[hit->body].model)}};
            pointer_ = pointer;
        }
        return chosen_ || hit;
    }

    void drag(const Pointer& pointer) override { pointer_ = pointer; }

    void release() override {
        std::optional<Attachment> made = std::exchange(started_, {});
        if (!made) return;
        const auto target = pickThing(document(), viewport(), pointer_);
        const bool toBody = target && target->thing.kind == Selection::Kind::Body;
        if (!target || (toBody && nameOf(target->shownIndex) == made->body)) {
            emit document().warned("To attach it, drag on to another body or to a collider.");
            return;
        }
        const std::string bone =
            toBody ? boneAt(*viewport().shown()->bodies[target->shownIndex].model, viewport().pick(pointer_)->rest)
                   : "";
        if (document().edit("Attach", [&](Scene& scene) {
                aimAttachment(scene, *made, target->thing);
                made->toBone = bone;
                scene.environment.attachments.push_back(*made);
            }))
            chosen_ = made;
    }

    void removeChosen() override {
        if (!chosen_) return;
        document().edit("Delete attachment",
                        [&](Scene& scene) { std::erase(scene.environment.attachments, *chosen_); });
        chosen_.reset();
    }

    void escape() override { chosen_ = started_ = std::nullopt; }

    void follow(const std::optional<Pointer>& pointer) override {
        remove_->setEnabled(chosen_ && std::ranges::count(document().scene()->environment.attachments, *chosen_) > 0);
        hovered_ = pointer && !started_ ? viewport().pick(*pointer) : std::nullopt;
    }

    void decorate(ViewOptions& options) const override {
        const Snapshot& shown = *viewport().shown();
        const auto showZone = [&](int body, const Sphere& zone) {
            options.brush =
                BrushCursor{body, {{zone.centre, zone.centre, zone.radius}}, 0, ink(theme::warning).head<3>()};
        };
        if (hovered_ && hovered_->body < count(shown.bodies))
            showZone(hovered_->body, {hovered_->rest, radius_->metres(*shown.bodies[hovered_->body].model)});
        for (const Fastening& fastening : shown.fastenings) {
            const QColor colour = fastening.attachment == chosen_ ? theme::warning
                                  : fastening.broken              ? theme::disabled
                                                                  : theme::success;
            if (const auto place = placeOf(fastening, shown)) addMarker(options.sketch, *place, colour, 11);
        }
        if (const int body = started_ ? shown.scene->find(started_->body) : -1; body >= 0) {
            const auto& zone = std::get<Sphere>(started_->where);
            const Vec3 from = shown.bodies[body].worldPoint(zone.centre);
            showZone(body, zone);
            options.sketch.lines.push_back({from, pointer_.atDepthOf(from), ink(theme::warning)});
        }
    }

private:
    RadiusField* radius_;
    QAction* remove_;
    std::optional<BodyHit> hovered_;
    std::optional<Attachment> started_;  ///< Without its target, while the mouse is down.
    std::optional<Attachment> chosen_;
    Pointer pointer_;
};

}  // namespace

std::unique_ptr<Tool> makeAttachTool(Document& document, Viewport& viewport) {
    return std::make_unique<AttachTool>(document, viewport);
}

}  // namespace supple
