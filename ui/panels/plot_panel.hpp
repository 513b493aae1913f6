#pragma once

#include <QWidget>

class QComboBox;

namespace supple {

class Chart;
class Document;

/// The selected body's energies, or its probes' displacements, over the take.
class PlotPanel : public QWidget {
public:
    explicit PlotPanel(Document& document, QWidget* parent = nullptr);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void listQuantities();
    void plot();

    Document& document_;
    QComboBox* quantity_;
    QComboBox* span_;
    Chart* chart_;
    QStringList probes_;
};

}  // namespace supple
