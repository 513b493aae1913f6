#pragma once

#include <stdexcept>

namespace supple {

/// A file, flag or value that the user can mend. The message names it and gives the cause.
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// A file that could not be written, or a missing tool that writing it needs.
struct OutputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// A step that failed. The last good state is kept.
struct SimulationError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Unwinds work that was asked to stop.
struct Cancelled : std::runtime_error {
    Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace supple
