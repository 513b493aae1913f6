#pragma once

#include <QMainWindow>
#include <filesystem>
#include <memory>

namespace supple {

class Document;

/// The window: menus, bars, docks and the viewport around one document, which must outlive it.
class MainWindow : public QMainWindow {
public:
    explicit MainWindow(Document& document);
    ~MainWindow() override;

    /// Offers work recovered from a crash. Failing that it opens `file`, or the gallery if `file` is empty.
    void start(const std::filesystem::path& file);

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    struct Parts;

    void makeCentre();
    void makeDocks();
    void makeMenus();
    void makeBars();
    void restoreLayout(const QByteArray& state);

    std::unique_ptr<Parts> parts_;
};

}  // namespace supple
