#pragma once

#include <QWidget>

namespace supple {

class Job;

/// A job's stage, its progress and a button that cancels it. It shows only while the job runs.
class JobBar : public QWidget {
public:
    explicit JobBar(Job& job, QWidget* parent = nullptr);
};

}  // namespace supple
