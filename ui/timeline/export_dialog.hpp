#pragma once

#include "ui/timeline/range_dialog.hpp"

class QCheckBox;
class QListWidget;

namespace supple {

/// Exports the timeline's range as a skin, a cache or a table, or some of a character's clips as one skin.
class ExportDialog : public RangeDialog {
public:
    ExportDialog(Document& document, Track& track, QWidget* parent);

private:
    void showFormat();
    [[nodiscard]] int character() const;
    void chooseFile() override;
    [[nodiscard]] int framesIn(double seconds) const override;

    QComboBox* format_;
    QLabel* about_;
    QWidget* rateRow_ = nullptr;
    NumberField* joints_;
    NumberField* tolerance_;
    QCheckBox* rigid_;
    QListWidget* clips_;
};

}  // namespace supple
