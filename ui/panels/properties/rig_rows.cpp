#include <QSignalBlocker>
#include <QTreeWidget>

#include "core/io/rig/fit_to_rig.hpp"
#include "core/io/rig/motion_reader.hpp"
#include "core/model/rig/bone_map.hpp"
#include "core/model/rig/performance.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "ui/document/dialogs.hpp"
#include "ui/document/document.hpp"
#include "ui/document/job.hpp"
#include "ui/document/paths.hpp"
#include "ui/panels/editors/choice_field.hpp"
#include "ui/panels/properties/body_rows.hpp"
#include "ui/panels/properties/sheet.hpp"

namespace supple {
namespace {

std::shared_ptr<const Rig> skeletonOf(const BodySpec* body) {
    const auto* mesh = body != nullptr ? std::get_if<MeshShape>(&body->design.shape.form) : nullptr;
    return mesh != nullptr ? mesh->rig : nullptr;
}

/// Turns the rig on if it is off.
template <class Change>
void changeRig(BodySpec& body, const Change& change) {
    const bool wasOn = body.design.rig.has_value();
    change(wasOn ? *body.design.rig : body.design.rig.emplace());
    if (!wasOn) fitToRig(body);
}

/// "Off", each clip or else the bind pose, any motion that is loaded, and the way to load one.
QStringList clipChoices(const BodySpec& body) {
    QStringList choices{QObject::tr("Off")};
    const auto skeleton = skeletonOf(&body);
    if (!skeleton) return choices;
    for (const Clip& clip : skeleton->clips) choices << QString::fromStdString(clip.name);
    if (skeleton->clips.empty()) choices << QObject::tr("Hold still");
    if (body.design.rig && body.design.rig->motion) choices << toText(body.design.rig->motionPath.filename());
    return choices << QObject::tr("Motion capture…");
}

int chosenClip(const BodySpec& body) {
    const auto skeleton = skeletonOf(&body);
    if (!body.design.rig) return 0;
    if (!skeleton) return -1;
    if (body.design.rig->motion) return 1 + std::max(1, count(skeleton->clips));
    if (body.design.rig->clip.empty()) return 1;
    const int clip = skeleton->findClip(body.design.rig->clip);
    return clip < 0 ? -1 : 1 + clip;
}

void chooseClip(BodySpec& body, int choice) {
    if (choice == chosenClip(body)) return;
    if (choice == 0) {
        body.design.rig = {};
        fitToRig(body);
        return;
    }
    const auto skeleton = skeletonOf(&body);
    changeRig(body, [&](RigSpec& rig) {
        rig.clip = skeleton->clips.empty() ? "" : skeleton->clips[choice - 1].name;
        rig.motion = {};
        rig.motionPath.clear();
        rig.boneMap.clear();
    });
}

/// If no bone matches, the two roots are paired, so that the motion opens and its map can be filled in.
std::map<std::string, std::string> firstCorrection(const Capture& motion, const Rig& skeleton) {
    if (std::ranges::max(mapBones(motion, skeleton).drivers) >= 0) return {};
    return {{skeleton.joints.front().name, motion.joints.front().name}};
}

void openMotion(Sheet& sheet, const Ref<BodySpec>& body) {
    const auto path = askOpenPath(&sheet, QObject::tr("Open Motion Capture"),
                                  QObject::tr("Motion (*.bvh *.fbx *.glb *.gltf *.vrma)"));
    Document& document = sheet.document();
    Scene scene = *document.scene();
    const auto skeleton = skeletonOf(body(scene));
    if (!path || !skeleton) return;
    const auto motion = std::make_shared<Opaque<Capture>>();
    const auto corrections = std::make_shared<std::map<std::string, std::string>>();
    const auto read = [=](const Progress& progress) {
        *motion = Opaque<Capture>::of(readMotion(*path, {}, progress));
        *corrections = firstCorrection(**motion, *skeleton);
    };
    const auto apply = [=](Scene& edited) {
        if (skeletonOf(body(edited)) != skeleton) return;
        changeRig(*body(edited), [&](RigSpec& rig) {
            rig.clip.clear();
            rig.motionPath = *path;
            rig.motion = *motion;
            rig.boneMap = *corrections;
        });
    };
    sheet.job().start(read, [&document, apply] { document.edit(QObject::tr("Open Motion Capture"), apply); });
}

void addClipRow(Form& form, const Ref<BodySpec>& body) {
    Sheet& sheet = form.sheet();
    auto* chooser = new ChoiceField;
    form.addRow({"Clip", "The animation that moves the bones. The flesh follows them."}, chooser);
    sheet.watch([section = form.parentWidget(), chooser, body](Scene& scene) {
        const BodySpec* spec = body(scene);
        const bool shown = spec != nullptr && (spec->design.rig || skeletonOf(spec));
        section->setVisible(shown);
        if (!shown) return;
        QStringList present;
        for (int index = 0; index < chooser->count(); ++index) present << chooser->itemText(index);
        if (const QStringList choices = clipChoices(*spec); choices != present) {
            chooser->clear();
            chooser->addItems(choices);
        }
        chooser->setCurrentIndex(chosenClip(*spec));
    });
    QObject::connect(chooser, &QComboBox::activated, &form, [&sheet, chooser, body](int choice) {
        if (choice > 0 && choice == chooser->count() - 1) {
            openMotion(sheet, body);
        } else {
            sheet.document().edit(QObject::tr("Change Clip"), [&](Scene& scene) {
                if (body(scene) != nullptr) chooseClip(*body(scene), choice);
            });
        }
        sheet.refresh();
    });
}

void addLoopRow(Form& form, const Ref<BodySpec>& body) {
    const auto read = [](const BodySpec& b) {
        const RigSpec& rig = *b.design.rig;
        if (rig.seamless) return 3;
        return rig.loop ? 1 + static_cast<int>(*rig.loop) : 0;
    };
    const auto write = [](BodySpec& b, int choice) {
        changeRig(b, [choice](RigSpec& rig) {
            rig.loop = choice == 1 || choice == 2 ? std::optional(choice == 2) : std::nullopt;
            rig.seamless = choice == 3;
        });
    };
    form.choice({"Repeat", "In a seamless loop the flesh repeats too, so that one cycle can be filmed or exported."},
                {"If the clip is a cycle", "Never", "Always", "Seamless loop"},
                {body.then([](BodySpec& b) { return b.design.rig ? &b : nullptr; }), read, write});
    form.readout({"Cycle", "The time after which the clip repeats."}, [&sheet = form.sheet()](Scene& scene) {
        const std::shared_ptr<const Model> model = sheet.model();
        const double cycle = model && model->rig ? model->rig->performance->cycle(scene.environment.timeStep) : 0;
        return cycle > 0 ? formatQuantity(cycle, Unit::Seconds) : QString();
    });
}

/// The skeleton, with a box to tick on each bone.
class BoneTree : public QTreeWidget {
public:
    BoneTree() {
        setHeaderHidden(true);
        setIndentation(8);
        setRootIsDecorated(false);
        setItemsExpandable(false);
        setSelectionMode(NoSelection);
        setFocusPolicy(Qt::TabFocus);
    }

    void present(const std::shared_ptr<const Rig>& skeleton, const RigSpec& rig) {
        const QSignalBlocker quiet(this);
        if (std::exchange(skeleton_, skeleton) != skeleton) fill();
        for (int joint = 0; joint < count(items_); ++joint) {
            const Rig::Joint& bone = skeleton->joints[joint];
            const bool inherited = bone.parent >= 0 && items_[bone.parent]->checkState(0) == Qt::Checked;
            const bool sprung = rig.releaseSprings && bone.springy;
            const bool released = inherited || std::ranges::count(rig.released, bone.name) > 0 || sprung;
            items_[joint]->setCheckState(0, released ? Qt::Checked : Qt::Unchecked);
            items_[joint]->setDisabled(inherited || sprung);
        }
    }

private:
    void fill() {
        constexpr int mostRows = 8;
        clear();
        items_.clear();
        for (const Rig::Joint& bone : skeleton_->joints) {
            items_.push_back(new QTreeWidgetItem(bone.parent < 0 ? invisibleRootItem() : items_[bone.parent]));
            items_.back()->setText(0, QString::fromStdString(bone.name));
        }
        expandAll();
        setFixedHeight(std::min(count(items_), mostRows) * sizeHintForRow(0) + 2 * frameWidth() + 8);
    }

    std::shared_ptr<const Rig> skeleton_;
    std::vector<QTreeWidgetItem*> items_;
};

void addReleaseRow(Form& form, const Ref<BodySpec>& body) {
    auto* tree = new BoneTree;
    QWidget* row = form.addRow({"Release", "A ticked bone, and all that hangs from it, is left to physics."}, tree);
    form.sheet().watch([row, tree, body](Scene& scene) {
        const auto skeleton = skeletonOf(body(scene));
        const bool shown = skeleton && body(scene)->design.rig;
        row->setVisible(shown);
        if (shown) tree->present(skeleton, *body(scene)->design.rig);
    });
    QObject::connect(tree, &QTreeWidget::itemChanged, &form, [&sheet = form.sheet(), body](QTreeWidgetItem* item) {
        const std::string name = item->text(0).toStdString();
        const bool released = item->checkState(0) == Qt::Checked;
        sheet.document().edit(released ? QObject::tr("Release Bone") : QObject::tr("Drive Bone"), [&](Scene& scene) {
            if (body(scene) == nullptr) return;
            changeRig(*body(scene), [&](RigSpec& rig) {
                std::erase(rig.released, name);
                if (released) rig.released.push_back(name);
            });
        });
        sheet.refresh();
    });
}

}  // namespace

void addRigRows(Form& form, const Ref<BodySpec>& body) {
    addClipRow(form, body);
    addLoopRow(form, body);
    form.fields(body.then([](BodySpec& b) { return b.design.rig ? &*b.design.rig : nullptr; }));
    addBoneMapRow(form, body);
    const auto withSprings = [](BodySpec& b) {
        const auto skeleton = skeletonOf(&b);
        return b.design.rig && skeleton && std::ranges::any_of(skeleton->joints, &Rig::Joint::springy) ? &*b.design.rig
                                                                                                       : nullptr;
    };
    form.flag(
        {"Release springs", "Leaves the hair, tails and skirts that the avatar marks as spring bones to physics."},
        {body.then(withSprings), [](const RigSpec& rig) { return rig.releaseSprings; },
         [](RigSpec& rig, bool on) { rig.releaseSprings = on; }});
    addReleaseRow(form, body);
}

}  // namespace supple
