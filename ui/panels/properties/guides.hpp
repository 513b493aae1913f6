#pragma once

#include <QWidget>

#include "ui/panels/properties/property.hpp"

namespace supple {

class Sheet;

/// An outline on a body. A sphere of no radius is a dot.
struct Guide {
    Zone where;                 ///< In rest space.
    Vec3 arrow = Vec3::Zero();  ///< A direction in the world.
};

/// Shows in the viewport what the open sections of a body's sheet are editing, and keeps it on the moving body.
class Guides : public QObject {
public:
    explicit Guides(Sheet& sheet);

    /// While `form` is visible and `item` exists, shows the Guide that `outline` makes of it.
    template <class Item, class Outline>
    void add(QWidget& form, const Ref<Item>& item, Outline outline) {
        form.installEventFilter(this);
        sources_.push_back({&form, [item, outline](Scene& scene) -> std::optional<Guide> {
                                if (item(scene) == nullptr) return std::nullopt;
                                return outline(*item(scene));
                            }});
    }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Source {
        QWidget* form;
        std::function<std::optional<Guide>(Scene&)> guide;
    };

    void collect();
    void draw();

    Sheet& sheet_;
    std::vector<Source> sources_;
    std::vector<Guide> shown_;
};

}  // namespace supple
