#include "ui/document/job.hpp"

#include <optional>

namespace supple {

Job::~Job() = default;

void Job::start(std::function<void(const Progress&)> work, std::function<void()> then) {
    if (running_) return;
    running_ = true;
    emit started();
    thread_ = std::jthread([this, work = std::move(work), then = std::move(then)](const std::stop_token& stop) {
        bool completed = false;
        std::optional<QString> failure;
        try {
            work(reporter(stop));
            completed = true;
        } catch (const Cancelled&) {
            failure.reset();
        } catch (const std::exception& error) {
            failure = QString::fromUtf8(error.what());
        }
        QMetaObject::invokeMethod(this, [this, completed, failure, then] {
            running_ = false;
            if (completed && then) then();
            if (failure) emit failed(*failure);
            emit ended();
        });
    });
}

void Job::cancel() {
    thread_.request_stop();
}

Progress Job::reporter(std::stop_token stop) {
    const auto onStage = [this](std::string_view stage, double fraction) {
        QMetaObject::invokeMethod(this, [this, fraction, text = QString::fromUtf8(QByteArrayView(stage))] {
            emit progressed(text, fraction);
        });
    };
    const auto onWarning = [this](const std::string& message) {
        QMetaObject::invokeMethod(this, [this, text = QString::fromStdString(message)] { emit warned(text); });
    };
    return {.stop = std::move(stop), .onStage = onStage, .onWarning = onWarning};
}

}  // namespace supple
