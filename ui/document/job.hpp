#pragma once

#include <QObject>
#include <functional>
#include <thread>

#include "core/base/progress.hpp"

namespace supple {

/// Runs one piece of long work at a time on a thread of its own, and reports on the thread that it lives in.
/// Destruction cancels the work and waits for it.
class Job : public QObject {
    Q_OBJECT
public:
    using QObject::QObject;
    ~Job() override;

    /// Does nothing while running. `then` is called on this object's thread if `work` ends without throwing.
    void start(std::function<void(const Progress&)> work, std::function<void()> then = {});
    void cancel();
    [[nodiscard]] bool running() const { return running_; }

signals:
    void started();
    void progressed(const QString& stage, double fraction);
    void warned(const QString& message);
    void failed(const QString& message);
    /// Last of all, however the work ended.
    void ended();

private:
    Progress reporter(std::stop_token stop);

    std::jthread thread_;
    bool running_ = false;
};

}  // namespace supple
