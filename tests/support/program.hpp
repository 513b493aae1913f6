#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <string>
#include <vector>

#include "core/io/text.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {

struct Outcome {
    int status = 0;  ///< The exit status, or minus the signal that ended it.
    std::string out;
    std::string err;
};

/// A program that runs in `folder`, with no display.
class ProgramRun {
public:
    /// "supple" is the one beside the test program. Others are looked for on the PATH.
    ProgramRun(std::vector<std::string> words, const std::filesystem::path& folder) {
        if (words[0] == "supple") words[0] = supple();
        std::vector<char*> arguments;
        for (std::string& word : words) arguments.push_back(word.data());
        arguments.push_back(nullptr);
        unsetenv("DISPLAY");
        unsetenv("WAYLAND_DISPLAY");
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (logs_ / "out").c_str(), O_WRONLY | O_CREAT, 0600);
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (logs_ / "err").c_str(), O_WRONLY | O_CREAT, 0600);
        posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
        const int error = posix_spawnp(&process_, arguments[0], &actions, nullptr, arguments.data(), environ);
        posix_spawn_file_actions_destroy(&actions);
        if (error != 0) throw std::runtime_error("cannot start " + words[0]);
    }

    static std::string supple() { return std::filesystem::read_symlink("/proc/self/exe").replace_filename("supple"); }

    [[nodiscard]] pid_t process() const { return process_; }

    /// Waits, for a minute at most, until it has a handler for a signal.
    void waitUntilItCatches(int signal) const {
        for (int wait = 0; wait < 6000; ++wait, usleep(10'000)) {
            std::ifstream status("/proc/" + std::to_string(process_) + "/status");
            for (std::string line; std::getline(status, line);) {
                if (line.starts_with("SigCgt:") && (std::stoull(line.substr(7), nullptr, 16) >> (signal - 1) & 1U) != 0)
                    return;
            }
        }
    }

    Outcome wait() {
        int status = 0;
        waitpid(process_, &status, 0);
        return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), readBytes(logs_ / "out"),
                readBytes(logs_ / "err")};
    }

private:
    ScratchFolder logs_;
    pid_t process_ = 0;
};

}  // namespace supple
