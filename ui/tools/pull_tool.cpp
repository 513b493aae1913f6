#include <QToolBar>

#include "ui/document/document.hpp"
#include "ui/tools/fields.hpp"
#include "ui/tools/tools.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {
namespace {

/// Pulls the picked point with a spring. The body keeps its velocity on release, which throws it.
class PullTool : public Tool {
public:
    PullTool(Document& document, Viewport& viewport)
        : Tool(document, viewport, {"pullTool", "Pull", "grab", Qt::Key_G, "Drag a body, and let go to throw it."},
               "Drag a body to pull it, and let go to throw it. Drag the background to orbit, with Shift to pan.") {
        addField("Stiffness", makeStiffnessField(document), 210);
        addField("Damping", makeDampingField(document), 190);
        addField("Gravity", makeGravityField(document), 190);
        bar()->addSeparator();
        addField({}, makeAutoFramesBox(document), 150);
    }

    bool hover(const std::optional<Pointer>& pointer) override {
        viewport().setCursor(pointer && viewport().pick(*pointer) ? Qt::OpenHandCursor : Qt::ArrowCursor);
        return false;
    }

    bool press(const Pointer& pointer) override {
        const auto hit = viewport().pick(pointer);
        if (!hit) return false;
        const Grab grab{.body = nameOf(hit->body), .handle = pullHandle, .at = hit->rest, .normal = hit->restNormal};
        document().submit(grab);
        pullTo(hit->world);
        selectBody(hit->body);
        keepMoving();
        viewport().setCursor(Qt::ClosedHandCursor);
        return true;
    }

    void drag(const Pointer& pointer) override {
        if (target_) pullTo(pointer.atDepthOf(*target_));
    }

    bool wheel(const Pointer& pointer, double notches) override {
        if (target_) pullTo(wheeledDeeper(*target_, pointer, notches));
        return target_.has_value();
    }

    void release() override {
        target_.reset();
        document().submit(Release{pullHandle});
    }

private:
    void pullTo(const Vec3& target) {
        target_ = target;
        document().submit(Drag{.handle = pullHandle, .to = target});
    }

    std::optional<Vec3> target_;
};

}  // namespace

std::unique_ptr<Tool> makePullTool(Document& document, Viewport& viewport) {
    return std::make_unique<PullTool>(document, viewport);
}

}  // namespace supple
