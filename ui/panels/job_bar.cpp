#include "ui/panels/job_bar.hpp"

#include <QGridLayout>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>

#include "ui/document/job.hpp"

namespace supple {

JobBar::JobBar(Job& job, QWidget* parent) : QWidget(parent) {
    constexpr int steps = 1000;
    auto* stage = new QLabel;
    stage->setTextFormat(Qt::PlainText);
    stage->setProperty("role", "dim");
    stage->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* bar = new QProgressBar;
    bar->setRange(0, steps);
    bar->setTextVisible(false);
    auto* cancel = new QPushButton(tr("Cancel"));
    cancel->setObjectName("cancel");
    cancel->setAutoDefault(false);

    auto* layout = new QGridLayout(this);
    layout->setContentsMargins(0, 4, 0, 0);
    layout->setVerticalSpacing(3);
    layout->setHorizontalSpacing(10);
    layout->addWidget(stage, 0, 0);
    layout->addWidget(bar, 1, 0);
    layout->addWidget(cancel, 0, 1, 2, 1);
    layout->setColumnStretch(0, 1);
    hide();

    const auto showProgress = [stage, bar](const QString& text, double fraction) {
        stage->setText(text.left(1).toUpper() + text.mid(1));
        bar->setValue(static_cast<int>(fraction * steps));
    };
    connect(&job, &Job::started, this, [this, showProgress] {
        showProgress(tr("Starting"), 0);
        show();
    });
    connect(&job, &Job::progressed, this, showProgress);
    connect(&job, &Job::ended, this, [this, &job] { setVisible(job.running()); });
    connect(cancel, &QPushButton::clicked, &job, &Job::cancel);
}

}  // namespace supple
