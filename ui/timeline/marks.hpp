#pragma once

#include <QString>
#include <vector>

#include "core/scene/command.hpp"

namespace supple {

/// Something that the user did in a take, from `from` to `to` seconds.
struct Mark {
    double from = 0;
    double to = 0;
    bool drag = false;  ///< Otherwise an edit.
    QString text;
};

/// Adds the next event of a take. One that carries on a gesture lengthens that gesture's mark.
void addToMarks(std::vector<Mark>& marks, const Event& event);

}  // namespace supple
