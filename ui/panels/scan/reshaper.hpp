#pragma once

#include <QTimer>
#include <functional>
#include <vector>

#include "core/scene/scan/tissues.hpp"
#include "core/scene/scene.hpp"
#include "ui/document/job.hpp"

namespace supple {

class Document;

/// The volume of a body that the panel edits: its stiffness map, or else the last in its shape. Null if it has none.
MeshShape* editedVolume(BodySpec& body);

/// Makes the changes to tissues that need a new surface. They wait for a pause in the user's hand, the surface is
/// found in the background, and only then are they an edit of the document.
class Reshaper : public QObject {
public:
    using Change = std::function<void(Tissues&)>;

    /// `refresh` is called whenever what `tissuesOf` gives may have changed without an edit.
    Reshaper(Document& document, std::function<void()> refresh, QObject* parent);

    /// Of a body that has a volume, with the changes that are still on their way.
    [[nodiscard]] Tissues tissuesOf(BodySpec& body) const;
    void request(BodySpec& body, Change change);

private:
    [[nodiscard]] BodySpec* targetIn(Scene& scene) const;
    [[nodiscard]] bool isTarget(BodySpec& body) const;
    void start();

    Document& document_;
    std::function<void()> refresh_;
    std::string body_;
    std::weak_ptr<const Volume> volume_;
    std::vector<Change> changes_;
    int started_ = 0;  ///< How many of the changes the job is working on.
    QTimer pause_;
    Job job_;
};

}  // namespace supple
