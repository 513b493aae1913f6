#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/export/export.hpp"
#include "core/io/json.hpp"
#include "core/simulation/snapshot.hpp"

namespace supple {

/// What a run measured, and its JSON form.
class Report {
public:
    void setSetupSeconds(double seconds) { setupSeconds_ = seconds; }
    void addStep(double milliseconds) { stepMilliseconds_.push_back(milliseconds); }
    void addHistory(const Snapshot& snapshot);

    /// `failure` is empty if the run reached its end.
    [[nodiscard]] Json json(const Snapshot& last, const std::string& failure) const;
    /// One line for a person.
    [[nodiscard]] std::string summary(const Snapshot& last) const;

private:
    struct Instant {
        double time = 0;
        Bounds bounds;
        Vec3 centreOfMass;
        Energies energies;
        Vec3 pinForce;
        double volume = 0;
        std::vector<std::pair<std::string, Vec3>> probes;
    };

    static Instant instantOf(const Snapshot& snapshot, int body);
    static Json json(const Instant& instant);
    [[nodiscard]] Json bodyJson(const Snapshot& last, int body) const;
    [[nodiscard]] Json colliderJson(const Snapshot& last, int collider) const;
    [[nodiscard]] Json attachmentJson(const Snapshot& last, int attachment) const;
    [[nodiscard]] double meanStep() const;

    double setupSeconds_ = 0;
    std::vector<double> stepMilliseconds_;
    std::map<std::string, std::vector<Instant>> histories_;                  ///< By the body's name.
    std::vector<std::vector<std::pair<double, Wrench>>> colliderHistories_;  ///< With their times.
    struct Pull {
        double time = 0;
        Vec3 force;
        bool broken = false;
    };
    std::vector<std::vector<Pull>> attachmentHistories_;
};

/// An entry of the report's list of exports, for one that took `seconds` to write.
Json outcomeJson(const ExportOutcome& outcome, double seconds);

/// `value` to three significant digits.
std::string roughly(double value);

}  // namespace supple
