#include "ui/timeline/marks.hpp"

#include <algorithm>

#include "ui/document/scene_edits.hpp"

namespace supple {

void addToMarks(std::vector<Mark>& marks, const Event& event) {
    constexpr double longestPause = 0.25;
    const Command& command = event.command;
    if (std::holds_alternative<Checkpoint>(command)) return;

    const bool carriesOn = std::holds_alternative<Drag>(command) || std::holds_alternative<Release>(command);
    const bool handle = carriesOn || std::holds_alternative<Grab>(command);
    const Mark mark{event.time, event.time, handle || std::holds_alternative<MoveCollider>(command),
                    handle ? "Drag" : describe(command)};
    const auto last =
        std::find_if(marks.rbegin(), marks.rend(), [&](const Mark& old) { return old.text == mark.text; });
    if (last != marks.rend() && (carriesOn || event.time - last->to < longestPause)) {
        last->to = event.time;
    } else if (!std::holds_alternative<Release>(command)) {
        marks.push_back(mark);
    }
}

}  // namespace supple
