#include "app/console.hpp"

#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <iostream>
#include <system_error>

namespace supple {
namespace {

std::stop_source stopSource;
volatile std::sig_atomic_t caughtSignal = 0;

/// With no stop callbacks registered, the request is one atomic write. A second signal ends the process at once.
void requestStop(int number) {
    caughtSignal = number;
    stopSource.request_stop();
    std::signal(number, SIG_DFL);
}

}  // namespace

Console::Console(bool logsProgress) : logsProgress_(logsProgress) {
    for (const int number : {SIGINT, SIGTERM}) {
        if (std::signal(number, requestStop) == SIG_IGN) std::signal(number, SIG_IGN);
    }
    std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then fails a write, as a full disk does.
    progress_.stop = stopSource.get_token();
    progress_.onWarning = [this](const std::string& message) { say("supple: warning: " + message); };
    if (logsProgress || isatty(STDERR_FILENO) != 0) {
        progress_.onStage = [this](std::string_view stage, double fraction) { showStage(stage, fraction); };
    }
}

Console::~Console() {
    clearStage();
    if (caughtSignal != 0) std::raise(caughtSignal);
}

void Console::say(const std::string& line) {
    clearStage();
    std::cerr << line + '\n';
}

void Console::showStage(std::string_view stage, double fraction) {
    const auto now = std::chrono::steady_clock::now();
    if (now - lastShown_ < std::chrono::milliseconds(100)) return;
    lastShown_ = now;
    const std::string line = std::string(stage) + ' ' + std::to_string(static_cast<int>(100 * fraction)) + '%';
    if (logsProgress_) return say("supple: progress: " + line);
    clearStage();
    std::cerr << line + '\r';
    stageShown_ = true;
}

void Console::clearStage() {
    if (stageShown_) std::cerr << "\x1B[K";
    stageShown_ = false;
}

void print(const std::string& text) {
    if (!(std::cout << text << std::flush)) {
        throw OutputError("standard output cannot be written: " + std::generic_category().message(errno));
    }
}

}  // namespace supple
