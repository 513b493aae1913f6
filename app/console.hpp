#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "core/base/progress.hpp"

namespace supple {

/// Standard error during a batch run: warnings, and on a terminal a line of progress. While it exists, Ctrl+C and
/// SIGTERM stop the work through its Progress, so that no half-written file stays behind.
class Console {
public:
    /// With `logsProgress`, progress comes as whole lines, for another program to read.
    explicit Console(bool logsProgress = false);
    /// Ends the process by the signal that asked for a stop, if there was one.
    ~Console();
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;

    [[nodiscard]] const Progress& progress() const { return progress_; }
    void say(const std::string& line);

private:
    void showStage(std::string_view stage, double fraction);
    void clearStage();

    Progress progress_;
    bool logsProgress_;
    bool stageShown_ = false;
    std::chrono::steady_clock::time_point lastShown_;
};

/// Writes to standard output. Throws OutputError.
void print(const std::string& text);

}  // namespace supple
