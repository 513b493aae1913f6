#include <QHeaderView>
#include <QMenu>
#include <QTreeWidget>

#include "core/model/rig/bone_map.hpp"
#include "ui/document/document.hpp"
#include "ui/panels/properties/body_rows.hpp"
#include "ui/panels/properties/sheet.hpp"

namespace supple {
namespace {

/// Each bone beside its driver. Corrections are bold.
class BoneMapTable : public QTreeWidget {
public:
    BoneMapTable() {
        setColumnCount(2);
        setHeaderHidden(true);
        header()->setSectionResizeMode(QHeaderView::Stretch);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setTextElideMode(Qt::ElideLeft);
        setRootIsDecorated(false);
        setSelectionMode(NoSelection);
        setFocusPolicy(Qt::TabFocus);
    }

    void present(const std::shared_ptr<const Rig>& skeleton, const RigSpec& rig) {
        constexpr int mostRows = 8;
        if (skeleton == skeleton_ && rig.motion == shown_.motion && rig.boneMap == shown_.boneMap) return;
        if (std::exchange(skeleton_, skeleton) != skeleton) clear();
        shown_ = rig;
        const std::vector<int> usual = mapBones(*rig.motion, *skeleton).drivers;
        for (int joint = 0; joint < count(usual); ++joint) {
            const std::string& bone = skeleton->joints[joint].name;
            const bool corrected = rig.boneMap.contains(bone);
            const std::string driver = corrected          ? rig.boneMap.at(bone)
                                       : usual[joint] < 0 ? ""
                                                          : rig.motion->joints[usual[joint]].name;
            QTreeWidgetItem* item = joint < topLevelItemCount() ? topLevelItem(joint) : new QTreeWidgetItem(this);
            item->setText(0, QString::fromStdString(bone));
            item->setText(1, driver.empty() ? "–" : QString::fromStdString(driver));
            QFont lettering = font();
            lettering.setBold(corrected);
            item->setFont(1, lettering);
        }
        setFixedHeight(std::min(count(usual), mostRows) * sizeHintForRow(0) + 2 * frameWidth() + 8);
    }

    /// Offers the motion's joints. `choose` gets a name, an empty one for none, or nothing to undo a correction.
    void offerDrivers(const QTreeWidgetItem& item,
                      const std::function<void(const std::optional<std::string>&)>& choose) {
        auto* menu = new QMenu(this);
        menu->setAttribute(Qt::WA_DeleteOnClose);
        menu->addAction(tr("Automatic"), [choose] { choose(std::nullopt); });
        menu->addAction(tr("None"), [choose] { choose(""); });
        menu->addSeparator();
        for (const Capture::Joint& joint : shown_.motion->joints)
            menu->addAction(QString::fromStdString(joint.name).replace('&', "&&"),
                            [choose, name = joint.name] { choose(name); });
        menu->popup(viewport()->mapToGlobal(visualItemRect(&item).bottomLeft()));
    }

private:
    std::shared_ptr<const Rig> skeleton_;
    RigSpec shown_;
};

}  // namespace

void addBoneMapRow(Form& form, const Ref<BodySpec>& body) {
    auto* table = new BoneMapTable;
    QWidget* row = form.addRow(
        {"Bone map", "Each bone, and the joint of the motion that drives it. Click one to correct it."}, table);
    const auto rigOf = [body](Scene& scene) {
        BodySpec* spec = body(scene);
        return spec != nullptr && spec->design.rig && spec->design.rig->motion ? &*spec->design.rig : nullptr;
    };
    form.sheet().watch([=](Scene& scene) {
        const auto* mesh = rigOf(scene) != nullptr ? std::get_if<MeshShape>(&body(scene)->design.shape.form) : nullptr;
        row->setVisible(mesh != nullptr && mesh->rig);
        if (mesh != nullptr && mesh->rig) table->present(mesh->rig, *rigOf(scene));
    });
    QObject::connect(
        table, &QTreeWidget::itemClicked, &form, [&sheet = form.sheet(), table, rigOf](QTreeWidgetItem* item) {
            table->offerDrivers(
                *item, [&sheet, rigOf, bone = item->text(0).toStdString()](const std::optional<std::string>& driver) {
                    sheet.document().edit(QObject::tr("Correct Bone Map"), [&](Scene& scene) {
                        if (rigOf(scene) == nullptr) return;
                        rigOf(scene)->boneMap.erase(bone);
                        if (driver) rigOf(scene)->boneMap[bone] = *driver;
                    });
                });
        });
}

}  // namespace supple
