#pragma once

#include <QTreeWidget>
#include <vector>

#include "core/scene/scan/tissues.hpp"

namespace supple {

/// "Soft tissue" for the preset "soft-tissue".
QString titleOf(const TissuePreset& preset);

/// The index of the preset whose material a tissue has, or -1.
int presetOf(const Tissue& tissue);

/// Lists the rows of some tissues, of which one or more are chosen.
class TissueTable : public QTreeWidget {
public:
    TissueTable();

    /// `base` is the body's own material. The choice stays as far as it can, and nothing is emitted.
    void display(const Tissues& tissues, const Material& base);
    /// In ascending order.
    [[nodiscard]] std::vector<int> chosen() const;
    void choose(int row);
};

}  // namespace supple
