#pragma once

#include <QWidget>
#include <array>

#include "ui/panels/editors/number_field.hpp"

namespace supple {

/// Three numbers in the colours of the axes, followed by their unit.
class VectorField : public QWidget {
    Q_OBJECT
public:
    using Value = std::array<double, 3>;

    explicit VectorField(const NumberRange& range, QWidget* parent = nullptr);

    [[nodiscard]] Value value() const;
    /// Emits nothing, and leaves alone what the user is typing or dragging.
    void setValue(const Value& value);
    void setStep(double step);

signals:
    /// The user changed a component. A drag emits this many times.
    void edited();
    /// The gesture that emitted `edited` is over.
    void finished();

private:
    std::array<NumberField*, 3> components_{};
};

}  // namespace supple
