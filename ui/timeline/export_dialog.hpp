#pragma once

#include <QDialog>
#include <filesystem>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLabel;
class QPushButton;

namespace supple {

class Document;
class Job;
class NumberField;
class Track;

/// Exports the timeline's range in the background. The window stays usable meanwhile.
class ExportDialog : public QDialog {
public:
    ExportDialog(Document& document, Track& track, QWidget* parent);

protected:
    void showEvent(QShowEvent* event) override;

private:
    [[nodiscard]] QWidget* makeFields();
    void connectFields();
    void showFormat();
    void showRange();
    void chooseFile();
    void exportTo(const std::filesystem::path& path);
    void report(const QString& text, const QColor& colour);

    Document& document_;
    Track& track_;
    Job* job_;
    QFormLayout* form_ = nullptr;
    NumberField* from_;
    NumberField* to_;
    QComboBox* format_;
    QLabel* about_;
    NumberField* rate_;
    QLabel* length_;
    QLayout* rateRow_ = nullptr;
    NumberField* joints_;
    NumberField* tolerance_;
    QCheckBox* rigid_;
    QLabel* outcome_;
    QPushButton* start_;
    QStringList warnings_;  ///< Of the export that is running.
};

}  // namespace supple
