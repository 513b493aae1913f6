#pragma once

#include "ui/panels/editors/slider_field.hpp"

// Controls that several tools' bars share.

namespace supple {

class Document;
struct Model;
struct Pointer;

/// A radius in metres that is kept as a share of the body's size, so it suits a pea and a whale alike. While it is
/// visible, [ and ] change it.
class RadiusField : public SliderField {
public:
    RadiusField(Document& document, double share);

    [[nodiscard]] double metres(const Model& model) const;
    void setMetres(double metres, const Model& model);
    /// Ctrl with the wheel changes it too. Returns whether it did.
    bool wheel(const Pointer& pointer, double notches);

private:
    void grow(double notches);
    void showMetres();

    Document& document_;
    double share_;
    double size_ = 0;  ///< Of the selected body, in metres.
};

/// Live sliders for the selected body, or else the first.
SliderField* makeStiffnessField(Document& document);
SliderField* makeDampingField(Document& document);
/// The strength of gravity. Its direction is kept.
SliderField* makeGravityField(Document& document);

/// Switches Scene::autoFrames.
QWidget* makeAutoFramesBox(Document& document);

}  // namespace supple
