#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/base/progress.hpp"

namespace supple {

/// How much more memory and processor time isolated work may use. Past the memory, allocations fail. Past the time, the
/// work is ended.
class Allowance {
public:
    /// The first grant sets the limits, and later ones raise them.
    void grant(std::uint64_t bytes, double seconds);

private:
    friend class IsolatedWork;
    Allowance();

    std::uint64_t ceiling_ = 0;  ///< Bytes of address space that the program may have.
    std::uint64_t bytes_ = 0;
};

using Isolated = std::function<std::string(const Progress&, Allowance&)>;

/// Runs `work` in a copy of this process, on one thread, so that a library's crash, endless loop or giant allocation
/// costs nothing but an InputError. Only its result, its warnings and its InputError come back. A stop that is asked of
/// `progress` ends it at once.
std::string runIsolated(const Isolated& work, const Progress& progress);

/// The same without a copy, which is not safe where other threads may hold locks. `words` are the path and the
/// arguments of a program that calls `serveIsolated`.
std::string runIsolatedProgram(std::vector<std::string> words, const Progress& progress);
[[noreturn]] void serveIsolated(const Isolated& work);

}  // namespace supple
