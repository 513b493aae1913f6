#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "core/base/vector.hpp"

namespace supple {

/// Probes' displacements, and other figures of bodies, over time. Bodies and probes may come and go.
class ProbeTable {
public:
    /// Starts the row for `time`, in seconds.
    void addRow(double time);
    /// Sets a displacement, in metres, in the latest row.
    void set(const std::string& body, const std::string& probe, const Vec3& displacement);
    /// The same for one of a body's own figures.
    void setFigure(const std::string& body, const std::string& figure, double value);

    [[nodiscard]] int rowCount() const { return count(rows_); }
    [[nodiscard]] bool hasFigures() const { return !figureColumns_.empty(); }
    /// A header of `time`, then `BODY.PROBE.dx`, `.dy` and `.dz` for each probe, then `BODY.FIGURE` for each figure;
    /// and one line for each row.
    [[nodiscard]] std::string csv() const;

private:
    struct Row {
        double time = 0;
        std::vector<std::pair<int, Vec3>> cells;  ///< By column.
        std::vector<std::pair<int, double>> figures;
    };
    std::map<std::pair<std::string, std::string>, int> columns_, figureColumns_;
    std::vector<Row> rows_;
};

}  // namespace supple
