#pragma once

#include <QScrollArea>
#include <memory>

namespace supple {

class Document;

/// Every setting of the selected body or collider, or of the world.
class PropertyPanel : public QScrollArea {
public:
    explicit PropertyPanel(Document& document, QWidget* parent = nullptr);
    ~PropertyPanel() override;

    [[nodiscard]] QSize sizeHint() const override;

private:
    struct Pages;
    void showSelection();

    Document& document_;
    std::unique_ptr<Pages> pages_;
};

}  // namespace supple
