#pragma once

#include <QWidget>

class QComboBox;

namespace supple {

class Chart;
class Document;

/// The selected body's energies, volume, forces or displacements, against time or a displacement.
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
    QComboBox* against_;
    QComboBox* span_;
    Chart* chart_;
    int probes_ = 0;
};

}  // namespace supple
