#include "ui/panels/properties/sheet.hpp"

#include <QBoxLayout>
#include <cmath>

#include "core/model/model.hpp"
#include "ui/document/document.hpp"
#include "ui/document/job.hpp"
#include "ui/panels/editors/section.hpp"
#include "ui/panels/job_bar.hpp"
#include "ui/panels/properties/form.hpp"

namespace supple {

Sheet::Sheet(Document& document) : document_(document), job_(new Job(this)), layout_(new QVBoxLayout(this)) {
    layout_->setContentsMargins(0, 0, 0, 0);
    layout_->setSpacing(0);
    layout_->addWidget(new JobBar(*job_));
    layout_->addStretch();
    connect(job_, &Job::failed, &document, &Document::failed);
    connect(job_, &Job::warned, &document, &Document::warned);
    connect(&document, &Document::sceneChanged, this, &Sheet::refresh);
    connect(&document, &Document::selectionChanged, this, &Sheet::refresh);
    connect(&document, &Document::snapshotPublished, this, &Sheet::followModel);
    // Keyed values and forces are shown as they are at the playhead.
    connect(&document, &Document::statusChanged, this, [this] {
        constexpr double interval = 0.2;  // s
        const SimulatorStatus& status = document_.status();
        if (!timed_ || std::abs(status.time - shownTime_) <= (status.playing ? interval : 0)) return;
        refresh();
    });
}

void Sheet::add(QWidget* widget) {
    layout_->insertWidget(layout_->count() - 1, widget);
}

Form& Sheet::section(const QString& title, bool open) {
    auto* form = new Form(*this);
    add(new Section(title, form, open));
    return *form;
}

void Sheet::watch(std::function<void(Scene&)> show) {
    watchers_.push_back(std::move(show));
}

void Sheet::refresh() {
    if (!isVisible()) return;
    Scene scene = *document_.scene();
    shownTime_ = document_.status().time;
    timed_ = false;
    for (const auto& show : watchers_) show(scene);
}

double Sheet::time() {
    timed_ = true;
    return document_.snapshot()->time;
}

std::shared_ptr<const Model> Sheet::model() const {
    const std::shared_ptr<const Snapshot> snapshot = document_.snapshot();
    const int body = document_.subjectIn(*snapshot);
    return body < 0 ? nullptr : snapshot->bodies[body].model;
}

double Sheet::lengthStep() const {
    const std::shared_ptr<const Model> subject = model();
    return subject ? std::pow(10, std::floor(std::log10(std::cbrt(subject->volume) / 10))) : 0.01;
}

void Sheet::showEvent(QShowEvent* /*event*/) {
    refresh();
}

void Sheet::followModel() {
    const std::shared_ptr<const Model> present = model();
    if (present == shownModel_.lock() && present) return;
    shownModel_ = present;
    refresh();
}

}  // namespace supple
