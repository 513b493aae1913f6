#pragma once

#include <QWidget>
#include <functional>
#include <vector>

#include "core/scene/scene.hpp"

class QBoxLayout;

namespace supple {

class Document;
class Form;
class Job;
struct Model;

/// One page of the property panel. Its fields are made once; they show, hide and change with the scene, so neither the
/// focus nor the scroll position is ever lost.
class Sheet : public QWidget {
public:
    explicit Sheet(Document& document);

    [[nodiscard]] Document& document() const { return document_; }
    /// For reading mesh files.
    [[nodiscard]] Job& job() const { return *job_; }

    void add(QWidget* widget);
    Form& section(const QString& title, bool open = false);

    /// `show` gets a scratch copy of the scene at each refresh.
    void watch(std::function<void(Scene&)> show);
    void refresh();
    /// s: where the playhead is. A sheet that asks for it is refreshed as that moves.
    double time();
    /// That of the selected body or else the first; null until it is built.
    [[nodiscard]] std::shared_ptr<const Model> model() const;
    /// A round length, in metres, that is small beside that body.
    [[nodiscard]] double lengthStep() const;

protected:
    void showEvent(QShowEvent* event) override;

private:
    void followModel();

    Document& document_;
    Job* job_;
    QBoxLayout* layout_;
    std::vector<std::function<void(Scene&)>> watchers_;
    std::weak_ptr<const Model> shownModel_;
    double shownTime_ = 0;
    bool timed_ = false;
};

/// Each fills a sheet with the settings of whichever such thing is selected.
void fillWorldSheet(Sheet& sheet);
void fillBodySheet(Sheet& sheet);
void fillColliderSheet(Sheet& sheet);

}  // namespace supple
