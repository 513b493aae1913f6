#include "ui/panels/scan/tissue_table.hpp"

#include <QHeaderView>
#include <algorithm>

#include "ui/panels/editors/units.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

constexpr int mostRowsInSight = 7;

QString materialText(const Tissue& tissue) {
    if (tissue.presence == Presence::Omitted) return QObject::tr("Left out");
    if (tissue.rigid) return QObject::tr("Rigid");
    if (const int preset = presetOf(tissue); preset >= 0) return titleOf(tissuePresets()[preset]);
    return tissue.young || tissue.poisson || tissue.density ? QObject::tr("Custom") : QObject::tr("Body’s");
}

void fillItem(QTreeWidgetItem& item, const Tissue& tissue, bool grey, const Material& base) {
    const Material material = tissue.over(base);
    const QString name = QString::fromStdString(tissue.name);
    item.setText(0, (grey ? formatNumber(tissue.value) : QString::number(tissue.value, 'f', 0)) + "  " + name);
    item.setToolTip(0, "<p>" + name.toHtmlEscaped() + "</p>");
    const Vec3f colour = tissue.colour.cast<float>();
    item.setData(0, Qt::DecorationRole, QColor::fromRgbF(colour.x(), colour.y(), colour.z()));
    item.setText(1, grey ? formatQuantity(material.density, Unit::Density) : materialText(tissue));
    const bool elastic = !tissue.rigid && tissue.presence != Presence::Omitted;
    item.setText(2, elastic ? formatQuantity(material.young, Unit::Pascals) : QString());
    item.setTextAlignment(2, Qt::AlignRight | Qt::AlignVCenter);
    for (int column = 0; column < 3; ++column) {
        item.setForeground(column, tissue.presence == Presence::Shown    ? theme::text
                                   : tissue.presence == Presence::Hidden ? theme::dim
                                                                         : theme::disabled);
    }
}

}  // namespace

QString titleOf(const TissuePreset& preset) {
    const QString name = QString::fromUtf8(QByteArrayView(preset.name)).replace(u'-', u' ');
    return name.front().toUpper() + name.mid(1);
}

int presetOf(const Tissue& tissue) {
    if (!tissue.young || !tissue.poisson || !tissue.density) return -1;
    const auto found = std::ranges::find(tissuePresets(), tissue.over({}), &TissuePreset::material);
    return found == tissuePresets().end() ? -1 : static_cast<int>(found - tissuePresets().begin());
}

TissueTable::TissueTable() {
    setObjectName("tissueTable");
    setColumnCount(3);
    setRootIsDecorated(false);
    setUniformRowHeights(true);
    setSelectionMode(ExtendedSelection);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setIconSize({11, 11});
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
}

void TissueTable::display(const Tissues& tissues, const Material& base) {
    const QSignalBlocker quiet(this);
    setHeaderLabels(tissues.grey ? QStringList{tr("Value"), tr("Density"), tr("Stiffness")}
                                 : QStringList{tr("Label"), tr("Tissue"), tr("Stiffness")});
    const int rows = count(tissues.rows);
    while (topLevelItemCount() > rows) delete topLevelItem(topLevelItemCount() - 1);
    while (topLevelItemCount() < rows) addTopLevelItem(new QTreeWidgetItem);
    for (int row = 0; row < rows; ++row) fillItem(*topLevelItem(row), tissues.rows[row], tissues.grey, base);
    if (rows > 0 && selectedItems().isEmpty()) choose(0);
    setFixedHeight(header()->sizeHint().height() + std::min(rows, mostRowsInSight) * sizeHintForRow(0) + 2);
}

std::vector<int> TissueTable::chosen() const {
    std::vector<int> rows;
    for (const QModelIndex& index : selectionModel()->selectedRows()) rows.push_back(index.row());
    std::ranges::sort(rows);
    return rows;
}

void TissueTable::choose(int row) {
    setCurrentItem(topLevelItem(row), 0, QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
}

}  // namespace supple
