#include <QBoxLayout>
#include <QPushButton>

#include "core/io/volume/volume_body.hpp"
#include "core/io/volume/volume_reader.hpp"
#include "ui/document/dialogs.hpp"
#include "ui/document/document.hpp"
#include "ui/document/job.hpp"
#include "ui/document/paths.hpp"
#include "ui/panels/properties/common_rows.hpp"
#include "ui/panels/properties/sheet.hpp"
#include "ui/panels/scan/scan_sections.hpp"

namespace supple {
namespace {

/// Makes a shape from a volume that was read. It runs in the background.
using MakeShape = std::function<MeshShape(const std::filesystem::path&, const ImportedMesh&, const Progress&)>;

/// Asks for a volume, and once it is read hands `put` what `make` gives, unless the scene has changed meanwhile.
void chooseVolume(Sheet& sheet, const QString& label, const MakeShape& make,
                  const std::function<void(Scene&, const MeshShape&)>& put) {
    QStringList patterns;
    for (const std::string& extension : volumeExtensions()) patterns << "*" + QString::fromStdString(extension);
    const auto path = askOpenPath(&sheet, label, QObject::tr("Volumes (%1)").arg(patterns.join(u' ')));
    if (!path) return;
    const auto made = std::make_shared<MeshShape>();
    const auto read = [made, make, file = *path](const Progress& progress) {
        const ImportedMesh mesh = readMesh(file, progress);
        if (!mesh.volume) throw InputError(file.string() + ": this is no NIfTI, NRRD or MetaImage file");
        *made = make(file, mesh, progress);
    };
    Document& document = sheet.document();
    sheet.job().start(read, [=, &document, before = document.scene(), selection = document.selection()] {
        if (document.scene() != before || document.selection() != selection) return;
        document.edit(label, [&](Scene& scene) { put(scene, *made); });
    });
}

QPushButton* volumeButton(const char* name, const QString& tip) {
    auto* button = new QPushButton;
    button->setObjectName(name);
    button->setToolTip(tip);
    button->setFocusPolicy(Qt::TabFocus);
    button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    return button;
}

QString buttonText(const MeshShape& shape) {
    return toText(shape.path.filename()).replace("&", "&&");
}

void addVolumeScale(Form& form, const Ref<MeshShape>& volume) {
    form.number({"Scale", "Multiplies the size that the file gives it."}, {Unit::None, 1e-9, 1e9, 0},
                volume / &MeshShape::scale);
}

}  // namespace

void addVolumeRows(Form& form, const Ref<MeshShape>& volume) {
    Sheet& sheet = form.sheet();
    QPushButton* file =
        volumeButton("volumeFile", QObject::tr("Click to use another volume, or to read this one again."));
    form.layout()->addWidget(file);
    sheet.watch([=](Scene& scene) {
        file->setVisible(volume(scene) != nullptr);
        if (volume(scene) != nullptr) file->setText(buttonText(*volume(scene)));
    });
    QObject::connect(file, &QPushButton::clicked, &sheet, [&sheet, volume] {
        Scene present = *sheet.document().scene();
        chooseVolume(sheet, QObject::tr("Replace the Volume"), std::bind_front(replacedVolume, *volume(present)),
                     [volume](Scene& scene, const MeshShape& shape) {
                         if (volume(scene) != nullptr) *volume(scene) = shape;
                     });
    });
    addVolumeScale(form, volume);
}

void addStiffnessMapSection(Sheet& sheet, const Ref<BodySpec>& body) {
    Form& form = sheet.section("Stiffness map");
    const Ref<MeshShape> map =
        body.then([](BodySpec& b) { return b.design.stiffnessMap ? &*b.design.stiffnessMap : nullptr; });
    QPushButton* choose =
        volumeButton("chooseMap", QObject::tr("A scan or a label map whose values give this body its materials."));
    auto* remove = new QPushButton(QObject::tr("Remove"));
    remove->setObjectName("removeMap");
    auto* buttons = new QHBoxLayout;
    remove->setFocusPolicy(Qt::TabFocus);
    buttons->addWidget(choose, 1);
    buttons->addWidget(remove);
    static_cast<QBoxLayout*>(form.layout())->addLayout(buttons);
    sheet.watch([=](Scene& scene) {
        const MeshShape* present = map(scene);
        choose->setText(present != nullptr ? buttonText(*present) : QObject::tr("Choose a Volume…"));
        remove->setVisible(present != nullptr);
    });
    QObject::connect(choose, &QPushButton::clicked, &sheet, [&sheet, body] {
        const auto make = [](const std::filesystem::path& path, const ImportedMesh& mesh,
                             const Progress& /*progress*/) {
            return stiffnessMapOf({.path = path, .volume = mesh.volume}, asStiffnessMap(guessedTissues(*mesh.volume)));
        };
        chooseVolume(sheet, QObject::tr("Choose a Stiffness Map"), make,
                     [body](Scene& scene, const MeshShape& shape) { body(scene)->design.stiffnessMap = shape; });
    });
    QObject::connect(remove, &QPushButton::clicked, &sheet, [&sheet, body] {
        sheet.document().edit(QObject::tr("Remove Stiffness Map"),
                              [&](Scene& scene) { body(scene)->design.stiffnessMap.reset(); });
    });

    const auto place = [](MeshShape& shape, const Placement& placement) {
        Tissues tissues = *shape.tissues;
        tissues.placement = placement;
        shape.tissues = Opaque<Tissues>::of(std::move(tissues));
    };
    addVolumeScale(form, map);
    form.vector({"Offset", "Where its origin lies in the body's rest space."}, coordinateRange,
                {map, [](const MeshShape& shape) { return shape.tissues->placement.translate; },
                 [place](MeshShape& shape, const Vec3& to) {
                     place(shape, {to, shape.tissues->placement.axis, shape.tissues->placement.degrees});
                 }});
    const Placement halfTurn{.axis = Vec3::UnitZ(), .degrees = 180};
    form.flag({"Half turn", "About z: for a mesh in LPS coordinates and a volume in RAS, or the other way round."},
              {map,
               [halfTurn](const MeshShape& shape) {
                   return shape.tissues->placement.pose().linear().isApprox(halfTurn.pose().linear());
               },
               [place, halfTurn](MeshShape& shape, bool on) {
                   Placement placement = on ? halfTurn : Placement();
                   placement.translate = shape.tissues->placement.translate;
                   place(shape, placement);
               }});
}

}  // namespace supple
