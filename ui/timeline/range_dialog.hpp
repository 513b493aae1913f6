#pragma once

#include <QDialog>
#include <functional>

#include "core/base/progress.hpp"
#include "ui/panels/editors/number_field.hpp"

class QComboBox;
class QFormLayout;
class QLabel;
class QPushButton;

namespace supple {

class Document;
class Job;
class Playback;
class Track;

/// Writes the timeline's range to a file in the background. The window stays usable meanwhile. Its fields remember
/// their values from one run of the program to the next.
class RangeDialog : public QDialog {
protected:
    /// `name` starts the object names of the dialog and of its own widgets, and its keys among the settings.
    RangeDialog(Document& document, Track& track, const QString& name, const QString& action, QWidget* parent);

    [[nodiscard]] NumberField* makeNumber(const char* name, const NumberRange& range, double fallback);
    [[nodiscard]] static QComboBox* makeChoice(const char* name, const QList<std::pair<QString, QVariant>>& choices);
    [[nodiscard]] static QWidget* makePair(QWidget* first, const QString& between, QWidget* second);
    void addRow(const QString& label, QWidget* field);
    void addRangeRow();
    /// Returns the row's field.
    QWidget* addRateRow(const char* name);

    /// Runs `write` in the background, and then shows the text that it returns, with any warnings.
    void start(const std::function<QString(Playback&, const Progress&)>& write);
    void showEvent(QShowEvent* event) override;

    virtual void chooseFile() = 0;
    [[nodiscard]] virtual int framesIn(double seconds) const = 0;

    Document& document_;
    Track& track_;
    QFormLayout* form_;
    NumberField* rate_ = nullptr;

private:
    void showRange();
    void report(const QString& text, const QColor& colour);

    QString name_;
    Job* job_;
    NumberField* from_ = nullptr;
    NumberField* to_ = nullptr;
    QLabel* length_;
    QLabel* outcome_;
    QPushButton* start_;
    QStringList warnings_;  ///< Of the job that is running.
};

}  // namespace supple
