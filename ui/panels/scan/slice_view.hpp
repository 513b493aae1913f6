#pragma once

#include <QImage>
#include <QWidget>
#include <functional>
#include <memory>

#include "core/scene/scan/tissues.hpp"

class QSlider;

namespace supple {

/// One slice of a volume in the colours of its tissues, with the means to choose which. What is not solid stays grey.
class SliceView : public QWidget {
public:
    /// `picked` is told the value of a voxel that is clicked.
    explicit SliceView(std::function<void(double)> picked);

    void display(const std::shared_ptr<const Volume>& volume, const Tissues& tissues);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// One of the volume's indices, as it runs across the picture, down it or through it.
    struct Direction {
        int index = 0;
        bool reversed = false;
    };

    void lookAlong(int axis);
    void redraw();
    [[nodiscard]] Vec3i voxelAt(int column, int row) const;
    [[nodiscard]] QRectF frame() const;
    [[nodiscard]] std::optional<double> valueAt(const QPointF& point) const;

    std::function<void(double)> picked_;
    std::shared_ptr<const Volume> volume_;
    Tissues tissues_;
    std::vector<QRgb> colours_;  ///< For each code.
    int axis_ = 2;               ///< Of the file's space.
    Direction across_;
    Direction down_;
    Direction through_;
    QImage slice_;
    QString hint_;
    QWidget* canvas_;
    QSlider* depth_;
};

}  // namespace supple
