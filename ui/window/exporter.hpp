#pragma once

#include <QObject>
#include <filesystem>
#include <functional>

namespace supple {

class Document;
class Messages;
class Viewport;
struct Progress;

/// Saves the present instant as a picture or a mesh, in the background. The outcome is shown to the user.
class Exporter : public QObject {
public:
    Exporter(Document& document, Viewport& viewport, Messages& messages);

    [[nodiscard]] QAction* pictureAction() const { return picture_; }
    [[nodiscard]] QAction* poseAction() const { return pose_; }

private:
    void savePicture();
    void exportPose();
    void write(const std::filesystem::path& path, const std::function<void(const Progress&)>& work);

    Document& document_;
    Viewport& viewport_;
    Messages& messages_;
    QAction* picture_;
    QAction* pose_;
};

}  // namespace supple
