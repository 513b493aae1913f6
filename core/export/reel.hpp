#pragma once

#include <vector>

#include "core/io/probe_table.hpp"
#include "core/simulation/snapshot.hpp"

namespace supple {

class Playback;

/// The steps of a run or of part of a take, as exports need them.
class Reel {
public:
    /// Without `keepsMotion`, only the probes and the last step are kept. Volumes take time, and only the table has
    /// them.
    explicit Reel(bool keepsMotion = true, bool keepsVolumes = true)
        : keepsMotion_(keepsMotion), keepsVolumes_(keepsVolumes) {}

    /// Adds the next step. One that takes no time, such as a static solve, replaces the one before it.
    void add(Snapshot snapshot);

    /// Adds the steps of another reel after a gap, as a clip of its own.
    void addSection(const std::string& name, const Reel& clip);

    struct Section {
        std::string name;
        double from = 0;  ///< s
        double to = 0;
    };
    /// Those that were added, or else the whole reel as one with no name.
    [[nodiscard]] std::vector<Section> sections() const {
        return sections_.empty() ? std::vector<Section>{{{}, start(), end()}} : sections_;
    }
    /// In order of time, and thinned out if they are very short.
    [[nodiscard]] const std::vector<Snapshot>& steps() const { return steps_; }
    /// At every step that was added.
    [[nodiscard]] const ProbeTable& probes() const { return probes_; }

    /// These need at least one step. Times are in seconds.
    [[nodiscard]] double start() const { return steps_.front().time; }
    [[nodiscard]] double end() const { return steps_.back().time; }
    /// The last step that is not after `time`, or the first.
    [[nodiscard]] int stepUpTo(double time) const;
    [[nodiscard]] Snapshot at(double time) const;
    /// Evenly spaced, from the start up to and including the end.
    [[nodiscard]] std::vector<double> frameTimes(double fps) const;

    /// Times that differ by less than this are the same.
    static constexpr double rounding = 1e-7;

private:
    bool keepsMotion_;
    bool keepsVolumes_;
    std::vector<Snapshot> steps_;
    std::vector<Section> sections_;
    ProbeTable probes_;
};

/// The steps of a take between two times.
Reel reelOf(Playback& playback, double from, double to, const Progress& progress = {});

}  // namespace supple
