#pragma once

#include <QDialog>
#include <filesystem>
#include <functional>

class QComboBox;
class QLabel;
class QPushButton;

namespace supple {

class Document;
class Job;
class NumberField;
class Track;
struct RangeFilm;
struct Shot;

/// Renders the timeline's range to a video in the background. The window stays usable meanwhile.
class RenderDialog : public QDialog {
public:
    RenderDialog(Document& document, Track& track, std::function<Shot()> currentShot, QWidget* parent);

    /// Starts rendering, with the format that the path's extension names.
    void renderTo(const std::filesystem::path& path);

protected:
    void showEvent(QShowEvent* event) override;

private:
    [[nodiscard]] QWidget* makeFields();
    void connectFields();
    void showRange();
    void chooseFile();
    [[nodiscard]] RangeFilm film(const std::filesystem::path& path) const;
    void report(const QString& text, const QColor& colour);

    Document& document_;
    Track& track_;
    std::function<Shot()> currentShot_;
    Job* job_;
    NumberField* from_;
    NumberField* to_;
    QComboBox* size_;
    NumberField* width_;
    NumberField* height_;
    NumberField* rate_;
    QComboBox* view_;
    QComboBox* camera_;
    QComboBox* format_;
    QLabel* length_;
    QLabel* outcome_;
    QPushButton* start_;
};

}  // namespace supple
