#pragma once

#include <filesystem>

#include "ui/timeline/range_dialog.hpp"

namespace supple {

struct Shot;

/// Renders the timeline's range to a video.
class RenderDialog : public RangeDialog {
public:
    RenderDialog(Document& document, Track& track, std::function<Shot()> currentShot, QWidget* parent);

    /// Starts rendering, with the format that the path's extension names.
    void renderTo(const std::filesystem::path& path);

private:
    void linkSizeToPixels();
    void chooseFile() override;
    [[nodiscard]] int framesIn(double seconds) const override;

    std::function<Shot()> currentShot_;
    QComboBox* size_;
    NumberField* width_;
    NumberField* height_;
    QComboBox* view_;
    QComboBox* camera_;
    QComboBox* format_;
};

}  // namespace supple
