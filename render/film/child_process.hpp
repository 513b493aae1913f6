#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "core/base/progress.hpp"

namespace supple {

/// The executable file of that name on PATH, or an empty path.
std::filesystem::path findProgram(const std::string& name);

/// Another program, started with no shell, that is fed through its standard input. Destruction kills it if it still
/// runs. Its failures are OutputErrors that start with `subject` and end with its own last words.
class ChildProcess {
public:
    ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments, std::string subject);
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    /// Both wait for the program, and throw Cancelled as soon as `progress` is stopped.
    void write(std::span<const std::uint8_t> bytes, const Progress& progress);
    void finish(const Progress& progress);

private:
    class Descriptor {
    public:
        Descriptor() = default;
        ~Descriptor() { reset(); }
        Descriptor(const Descriptor&) = delete;
        Descriptor& operator=(const Descriptor&) = delete;

        void reset(int number = -1);
        [[nodiscard]] int get() const { return number_; }

    private:
        int number_ = -1;
    };

    /// Returns the status, as waitpid gives it.
    int wait(const Progress& progress);
    [[noreturn]] void fail(const std::string& cause) const;

    std::string name_;
    std::string subject_;
    Descriptor input_;
    Descriptor messages_;
    pid_t pid_ = -1;
};

}  // namespace supple
