#pragma once

#include <QWidget>
#include <memory>
#include <string>

class QCheckBox;
class QLabel;
class QPushButton;

namespace supple {

class Document;
class Job;
struct NodeField;
struct Verification;

/// Checks the selected body against the full voxel solution, says how far off it is, and shows where.
class VerifyPanel : public QWidget {
public:
    explicit VerifyPanel(Document& document, QWidget* parent = nullptr);

    /// Starts the check. Whoever hosts the panel should bring it into view when this is triggered.
    [[nodiscard]] QAction* action() const { return action_; }

protected:
    void hideEvent(QHideEvent* event) override;

private:
    struct Case;
    [[nodiscard]] std::shared_ptr<const Case> presentCase(const std::string& name) const;
    [[nodiscard]] QWidget* makeContent();
    void start();
    void showResult(const Verification& result);
    void showIntroduction();
    void showMessage(const QString& headline, const QString& details);
    void followDocument();

    Document& document_;
    Job* job_;
    QAction* action_;
    QPushButton* button_;
    QLabel* headline_;
    QLabel* details_;
    QCheckBox* showMap_;
    std::shared_ptr<const Case> case_;
    std::shared_ptr<const NodeField> map_;
    bool waiting_ = false;  ///< For a model that is being built.
};

}  // namespace supple
