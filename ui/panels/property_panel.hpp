#pragma once

#include <QScrollArea>
#include <array>

namespace supple {

class Document;
class Sheet;

/// Every setting of the selected body or collider, or of the world.
class PropertyPanel : public QScrollArea {
public:
    explicit PropertyPanel(Document& document, QWidget* parent = nullptr);

    [[nodiscard]] QSize sizeHint() const override;

private:
    void showSelection();

    Document& document_;
    std::array<Sheet*, 3> sheets_{};  ///< One for each kind of selection, made when it is first needed.
};

}  // namespace supple
