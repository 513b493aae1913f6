#pragma once

#include "ui/timeline/range_dialog.hpp"

class QCheckBox;

namespace supple {

/// Exports the timeline's range as a skin, a cache or a table.
class ExportDialog : public RangeDialog {
public:
    ExportDialog(Document& document, Track& track, QWidget* parent);

private:
    void showFormat();
    void chooseFile() override;
    [[nodiscard]] int framesIn(double seconds) const override;

    QComboBox* format_;
    QLabel* about_;
    QWidget* rateRow_ = nullptr;
    NumberField* joints_;
    NumberField* tolerance_;
    QCheckBox* rigid_;
};

}  // namespace supple
