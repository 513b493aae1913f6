#include "ui/timeline/range_dialog.hpp"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QSettings>

#include "ui/document/document.hpp"
#include "ui/document/job.hpp"
#include "ui/panels/editors/choice_field.hpp"
#include "ui/panels/job_bar.hpp"
#include "ui/theme/actions.hpp"
#include "ui/theme/theme.hpp"
#include "ui/timeline/track.hpp"

namespace supple {

RangeDialog::RangeDialog(Document& document, Track& track, const QString& name, const QString& action, QWidget* parent)
    : QDialog(parent),
      document_(document),
      track_(track),
      form_(new QFormLayout),
      name_(name),
      job_(new Job(this)),
      length_(makeLabel({}, "dim")),
      outcome_(makeLabel()),
      start_(new QPushButton(action)) {
    setObjectName(name + "Dialog");
    outcome_->setObjectName(name + "Outcome");
    outcome_->setWordWrap(true);
    outcome_->hide();
    start_->setObjectName(name + "Start");
    start_->setProperty("role", "primary");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    buttons->addButton(start_, QDialogButtonBox::ActionRole);
    start_->setDefault(true);

    auto* fields = new QWidget;
    fields->setFixedWidth(400);
    fields->setLayout(form_);
    form_->setContentsMargins(0, 0, 0, 0);
    form_->setHorizontalSpacing(14);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(18, 16, 18, 14);
    layout->setSpacing(12);
    layout->setSizeConstraint(QLayout::SetFixedSize);
    for (QWidget* part : QList<QWidget*>{fields, new JobBar(*job_), outcome_, buttons}) layout->addWidget(part);

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(start_, &QPushButton::clicked, this, &RangeDialog::chooseFile);
    for (const auto signal : {&Job::started, &Job::ended}) {
        connect(job_, signal, fields, [this, fields] { fields->setEnabled(!job_->running()); });
        connect(job_, signal, this, &RangeDialog::showRange);
    }
    connect(job_, &Job::warned, this, [this](const QString& message) { warnings_ << message; });
    connect(job_, &Job::failed, this, [this](const QString& message) { report(message, theme::danger); });
    connect(&track, &Track::rangeChanged, this, &RangeDialog::showRange);
    connect(&document, &Document::statusChanged, this, &RangeDialog::showRange);
}

NumberField* RangeDialog::makeNumber(const char* name, const NumberRange& range, double fallback) {
    const QString key = name_ + '/' + name;
    const double value = QSettings().value(key, fallback).toDouble();
    auto* field = new NumberField(range);
    field->setObjectName(name);
    field->setValue(value >= range.min && value <= range.max ? value : fallback);
    connect(job_, &Job::started, field, [key, field] { QSettings().setValue(key, field->value()); });
    return field;
}

QComboBox* RangeDialog::makeChoice(const char* name, const QList<std::pair<QString, QVariant>>& choices) {
    auto* field = new ChoiceField;
    field->setObjectName(name);
    for (const auto& [text, value] : choices) field->addItem(text, value);
    return field;
}

QWidget* RangeDialog::makePair(QWidget* first, const QString& between, QWidget* second) {
    auto* pair = new QWidget;
    auto* row = new QHBoxLayout(pair);
    row->setContentsMargins(0, 0, 0, 0);
    row->setSpacing(8);
    row->addWidget(first, 1);
    row->addWidget(makeLabel(between, "dim"));
    row->addWidget(second, 1);
    return pair;
}

void RangeDialog::addRow(const QString& label, QWidget* field) {
    form_->addRow(makeLabel(label, "dim"), field);
}

void RangeDialog::addRangeRow() {
    const auto makeEnd = [this](const char* name, void (Track::*set)(double)) {
        auto* field = new NumberField({Unit::Seconds, 0, 1e6, 0.05});
        field->setObjectName(name_ + name);
        connect(field, &NumberField::edited, &track_, set);
        connect(field, &NumberField::finished, this, &RangeDialog::showRange);
        return field;
    };
    from_ = makeEnd("From", &Track::setRangeStart);
    to_ = makeEnd("To", &Track::setRangeEnd);
    addRow(tr("Range"), makePair(from_, tr("to"), to_));
}

QWidget* RangeDialog::addRateRow(const char* name) {
    rate_ = makeNumber(name, {Unit::None, 1, 240, 1}, 60);
    connect(rate_, &NumberField::finished, this, &RangeDialog::showRange);
    length_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    QWidget* pair = makePair(rate_, tr("/s"), length_);
    addRow(tr("Frame rate"), pair);
    return pair;
}

void RangeDialog::showEvent(QShowEvent* event) {
    QDialog::showEvent(event);
    start_->setFocus();
    showRange();
}

void RangeDialog::showRange() {
    const double seconds = track_.rangeEnd() - track_.rangeStart();
    start_->setEnabled(seconds > 0 && !job_->running());
    if (job_->running()) return;
    from_->setValue(track_.rangeStart());
    to_->setValue(track_.rangeEnd());
    length_->setText(tr("%L1 frames").arg(framesIn(seconds)));
}

void RangeDialog::start(const std::function<QString(Playback&, const Progress&)>& write) {
    outcome_->hide();
    warnings_.clear();
    const auto playback = std::make_shared<Playback>(document_.simulator().playback());
    const auto written = std::make_shared<QString>();
    job_->start([=](const Progress& progress) { *written = write(*playback, progress); },
                [this, written] {
                    warnings_.removeDuplicates();
                    report((QStringList{*written} + warnings_).mid(0, 5).join("\n\n"),
                           warnings_.isEmpty() ? theme::success : theme::warning);
                });
}

void RangeDialog::report(const QString& text, const QColor& colour) {
    outcome_->setText(text);
    outcome_->setStyleSheet("color: " + colour.name());
    outcome_->show();
    // The user may have closed the dialog and gone on working.
    show();
}

}  // namespace supple
