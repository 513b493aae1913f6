#include "ui/viewport/viewport.hpp"

#include <QOpenGLContext>
#include <algorithm>

#include "render/framing.hpp"
#include "render/renderer.hpp"
#include "ui/document/document.hpp"
#include "ui/tools/tool.hpp"

namespace supple {
namespace {

/// Sleeping bodies still get a snapshot with each step.
bool lookAlike(const Snapshot& a, const Snapshot& b) {
    const auto sameBody = [](const BodySnapshot& x, const BodySnapshot& y) {
        return x.model == y.model && x.position == y.position;
    };
    const auto samePose = [](const Pose& x, const Pose& y) { return x.matrix() == y.matrix(); };
    const auto sameHandle = [](const Handle& x, const Handle& y) { return x.id == y.id && x.target == y.target; };
    return a.scene == b.scene && a.touches.size() == b.touches.size() &&
           std::ranges::equal(a.bodies, b.bodies, sameBody) && std::ranges::equal(a.colliders, b.colliders, samePose) &&
           std::ranges::equal(a.handles, b.handles, sameHandle);
}

/// `bounds`, reaching down to a level floor if a free body is about to fall on it.
Bounds withLanding(Bounds bounds, const Snapshot& snapshot) {
    const Environment& environment = snapshot.scene->environment;
    const auto pinned = [](const BodySnapshot& body) { return body.model->pinned; };
    if (environment.gravity.y() >= 0 || std::ranges::all_of(snapshot.bodies, pinned)) return bounds;
    for (int index = 0; index < count(snapshot.colliders); ++index) {
        const auto* plane = std::get_if<Plane>(&environment.colliders[index].form);
        const Pose& pose = snapshot.colliders[index];
        if (plane == nullptr || (pose.linear() * plane->normal).normalized().y() < 0.99) continue;
        const double level = (pose * plane->point).y();
        if (bounds.min().y() - level < 5 * bounds.diagonal().norm())
            bounds.min().y() = std::min(bounds.min().y(), level);
    }
    return bounds;
}

/// The strokes of `edited` that are waiting for their models.
std::vector<WetStroke> waitingStrokes(const Scene& running, const Scene& edited) {
    std::vector<WetStroke> result;
    for (int body = 0; body < count(running.bodies); ++body) {
        const int twin = edited.find(running.bodies[body].name);
        if (twin < 0) continue;
        const std::vector<Stroke>& strokes = edited.bodies[twin].design.strokes;
        for (int stroke = count(running.bodies[body].design.strokes); stroke < count(strokes); ++stroke) {
            result.push_back({body, strokes[stroke]});
        }
    }
    return result;
}

}  // namespace

double extentOf(const Model& model) {
    double extent = 0;
    for (const auto& planes : model.grid().planes) extent = std::max(extent, planes.back() - planes.front());
    return extent;
}

Viewport::Viewport(Document& document, QWidget* parent)
    : QOpenGLWidget(parent), document_(document), shown_(document.snapshot()) {
    setObjectName("viewport");
    setMinimumSize(320, 200);
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setContextMenuPolicy(Qt::PreventContextMenu);

    connect(&document, &Document::snapshotPublished, this, [this](const std::shared_ptr<const Snapshot>& snapshot) {
        if (!lookAlike(*snapshot, *shown_)) update();
    });
    connect(&document, &Document::opened, this, &Viewport::showNewScene);
    for (const auto change :
         {&Document::sceneChanged, &Document::selectionChanged, &Document::fieldChanged, &Document::guidesChanged}) {
        connect(&document, change, this, [this] { update(); });
    }
}

Viewport::~Viewport() {
    if (context() != nullptr) context()->disconnect(this);
    releaseGraphics();
}

void Viewport::showNewScene() {
    endDrag();
    shown_ = document_.snapshot();
    chosenFrame_.reset();
    camera_ = {};
    followed_.reset();
    framed_ = withLanding(subjectBounds(*shown_), *shown_);
    fitFramedBounds();
    update();
}

void Viewport::setCamera(const Camera& camera) {
    camera_ = camera;
    framed_.setEmpty();
    update();
}

void Viewport::frameAll() {
    framed_ = subjectBounds(*document_.snapshot());
    fitFramedBounds();
    update();
}

void Viewport::setFollowing(bool on) {
    following_ = on;
    followed_.reset();
    update();
}

std::optional<Vec3> Viewport::followedCentre(const Snapshot& snapshot) const {
    const int subject = following_ ? document_.subjectIn(snapshot) : -1;
    return subject < 0 ? std::nullopt : std::optional(snapshot.bodies[subject].centreOfMass());
}

void Viewport::followSubject() {
    const std::optional<Vec3> centre = followedCentre(*shown_);
    if (!centre || drag_ == Drag::Tool) return;
    camera_.target += *centre - followed_.value_or(camera_.target);
    followed_ = centre;
    framed_.setEmpty();
}

void Viewport::fitFramedBounds() {
    if (framed_.isEmpty()) return;
    camera_.frame(framed_, sight().size);
    camera_.distance *= 1.08;  // Room to be pulled.
}

void Viewport::setView(View view) {
    if (view == options_.view) return;
    options_.view = view;
    update();
    emit viewChanged();
}

void Viewport::setCut(const std::optional<Cut>& cut) {
    cut_ = cut;
    update();
}

std::optional<Plane> Viewport::clipPlane(const Snapshot& snapshot) const {
    const int subject = document_.subjectIn(snapshot);
    if (!cut_ || subject < 0) return {};
    const BodySnapshot& body = snapshot.bodies[subject];
    return Plane{body.centreOfMass() + cut_->offset * extentOf(*body.model) * cut_->normal, cut_->normal};
}

std::optional<BodyHit> Viewport::pick(const Pointer& pointer) const {
    const Camera::Ray ray = pointer.ray();
    const std::optional<Plane> clip = clipPlane(*shown_);
    if (lastPick_.snapshot != shown_ || lastPick_.clip != clip || lastPick_.ray.origin() != ray.origin() ||
        lastPick_.ray.direction() != ray.direction()) {
        lastPick_ = {shown_, ray, clip, pickBody(*shown_, ray.origin(), ray.direction(), clip)};
    }
    return lastPick_.hit;
}

void Viewport::chooseFrame(std::optional<FrameName> frame) {
    chosenFrame_ = std::move(frame);
    update();
}

void Viewport::chooseFrame(FrameIndex frame) {
    const Model& model = *shown_->bodies[frame.body].model;
    chooseFrame(
        FrameName{shown_->scene->bodies[frame.body].name, model.grid().restPosition(model.frames[frame.frame].point)});
}

std::optional<FrameIndex> Viewport::chosenFrame(const Snapshot& snapshot) const {
    const int body = chosenFrame_ ? snapshot.scene->find(chosenFrame_->body) : -1;
    if (!chosenFrame_ || body < 0) return {};
    const Model& model = *snapshot.bodies[body].model;
    std::optional<FrameIndex> nearest;
    double reach = 1.5 * model.grid().spacing;
    for (int frame = 0; frame < count(model.frames); ++frame) {
        const double distance = (model.grid().restPosition(model.frames[frame].point) - chosenFrame_->rest).norm();
        if (distance > reach) continue;
        reach = distance;
        nearest = FrameIndex{body, frame};
    }
    return nearest;
}

Shot Viewport::shot(const Snapshot& snapshot) const {
    Shot result{camera_, options_};
    if (const auto centre = followedCentre(snapshot); centre && followed_) result.camera.target += *centre - *followed_;
    ViewOptions& options = result.options;
    options.field = document_.field();
    if (options.field) options.view = View::Field;
    options.clip = clipPlane(snapshot);
    options.highlight = {.body = document_.subjectIn(snapshot), .outline = false};
    const auto chosen = chosenFrame(snapshot);
    if (chosen && (options.view == View::Weights || options.overlays.frames)) {
        options.highlight.body = chosen->body;
        options.highlight.frame = chosen->frame;
    }
    return result;
}

ViewOptions Viewport::liveOptions() const {
    ViewOptions options = shot(*shown_).options;
    const Selection selection = document_.selection();
    if (selection.kind == Selection::Kind::Collider && options.highlight.frame < 0) {
        options.highlight = {.collider = selection.index};
    } else if (selection.kind == Selection::Kind::Body) {
        options.highlight.outline = count(shown_->bodies) > 1;
    }
    if (!document_.status().replaying) options.wetStrokes = waitingStrokes(*shown_->scene, *document_.scene());
    if (const auto guides = document_.guides()) options.sketch = *guides;
    if (tool_ != nullptr) tool_->decorate(options);
    return options;
}

void Viewport::initializeGL() {
    connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &Viewport::releaseGraphics);
}

void Viewport::releaseGraphics() {
    if (!renderer_) return;
    makeCurrent();
    renderer_.reset();
    doneCurrent();
}

void Viewport::resizeGL(int /*width*/, int /*height*/) {
    fitFramedBounds();
}

void Viewport::paintGL() {
    shown_ = document_.snapshot();
    followSubject();
    if (pointer_) pointer_->sight = sight();
    if (tool_ != nullptr) tool_->follow(drag_ == Drag::Orbit || drag_ == Drag::Pan ? std::nullopt : pointer_);
    const QSize pixels = size() * devicePixelRatioF();
    try {
        if (!renderer_) renderer_ = std::make_unique<Renderer>();
        renderer_->draw(*shown_, camera_, liveOptions(),
                        {defaultFramebufferObject(), pixels.width(), pixels.height(), devicePixelRatioF()});
        ++picturesDrawn_;
        failure_.clear();
    } catch (const std::exception& error) {
        // Told once, and not from inside a paint event.
        if (std::exchange(failure_, error.what()) == error.what()) return;
        QMetaObject::invokeMethod(this, [this, message = failure_] { emit failed(message); }, Qt::QueuedConnection);
    }
}

}  // namespace supple
