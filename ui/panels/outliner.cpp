#include "ui/panels/outliner.hpp"

#include <QAction>
#include <QBoxLayout>
#include <QHeaderView>
#include <QMenu>
#include <QToolButton>
#include <QTreeWidget>

#include "core/io/default_scene.hpp"
#include "ui/document/dialogs.hpp"
#include "ui/document/job.hpp"
#include "ui/document/scene_edits.hpp"
#include "ui/panels/job_bar.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

// The rows are the world, then the bodies, then the colliders.

int rowOf(Selection selection, const Scene& scene) {
    if (selection.kind == Selection::Kind::World) return 0;
    return 1 + selection.index + (selection.kind == Selection::Kind::Collider ? count(scene.bodies) : 0);
}

Selection selectionAt(int row, const Scene& scene) {
    if (row <= 0) return {};
    if (row <= count(scene.bodies)) return {Selection::Kind::Body, row - 1};
    return {Selection::Kind::Collider, row - 1 - count(scene.bodies)};
}

void fillRow(QTreeWidgetItem& item, const QString& name, const char* icon, const QString& kind, const QColor& colour) {
    item.setText(0, name);
    if (item.data(0, Qt::UserRole).toString() == icon) return;
    item.setData(0, Qt::UserRole, QString(icon));
    item.setIcon(0, theme::icon(icon, colour));
    item.setText(1, kind);
    item.setForeground(1, theme::dim);
    item.setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
}

void addAndSelect(Document& document, const QString& label, const std::function<Selection(Scene&)>& add) {
    Selection added;
    if (document.edit(label, [&](Scene& scene) { added = add(scene); })) document.select(added);
}

/// Reads `mesh` in the background, and hands its default body to `add`.
void importMesh(Document& document, Job& job, const std::filesystem::path& mesh, const QString& label,
                const std::function<Selection(Scene&, const BodySpec&)>& add) {
    if (job.running()) {
        const auto retry = [=, &document, &job] { importMesh(document, job, mesh, label, add); };
        QObject::connect(&job, &Job::ended, &job, retry, Qt::SingleShotConnection);
        return;
    }
    const auto body = std::make_shared<BodySpec>();
    const auto read = [body, path = std::filesystem::absolute(mesh)](const Progress& progress) {
        const ImportedMesh imported = readMesh(path, progress);
        *body = defaultBody(path, imported);
        warnIfRescaled(*body, imported, progress);
        progress.check();
    };
    job.start(read, [=, &document, loads = document.status().loads] {
        if (document.status().loads != loads) return;
        addAndSelect(document, label, [&](Scene& scene) { return add(scene, *body); });
    });
}

}  // namespace

Outliner::Outliner(Document& document, QWidget* parent)
    : QWidget(parent),
      document_(document),
      tree_(new QTreeWidget),
      addMenu_(new QMenu(tr("&Add"), this)),
      import_(new Job(this)) {
    tree_->setColumnCount(2);
    tree_->setHeaderHidden(true);
    tree_->setRootIsDecorated(false);
    tree_->setUniformRowHeights(true);
    tree_->setIndentation(0);
    tree_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    tree_->setContextMenuPolicy(Qt::ActionsContextMenu);
    tree_->header()->setStretchLastSection(false);
    tree_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    tree_->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    makeAddMenu();
    makeEditActions();

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 0, 6, 4);
    layout->setSpacing(2);
    layout->addLayout(makeButtons());
    layout->addWidget(tree_);
    layout->addWidget(new JobBar(*import_));

    connect(import_, &Job::failed, &document, &Document::failed);
    connect(import_, &Job::warned, &document, &Document::warned);
    connect(&document, &Document::sceneChanged, this, &Outliner::showScene);
    connect(&document, &Document::selectionChanged, this, &Outliner::showSelection);
    connect(tree_, &QTreeWidget::itemSelectionChanged, this, [this] {
        const int row = tree_->indexOfTopLevelItem(tree_->selectedItems().value(0));
        document_.select(selectionAt(row, *document_.scene()));
    });
    connect(tree_, &QTreeWidget::itemDoubleClicked, rename_, &QAction::trigger);
    connect(tree_, &QTreeWidget::itemChanged, this, &Outliner::rename);
    showScene();
}

QSize Outliner::sizeHint() const {
    return {300, 150};
}

void Outliner::addBody(const std::filesystem::path& mesh) {
    importMesh(document_, *import_, mesh, tr("Add Body"),
               [](Scene& scene, const BodySpec& body) { return supple::addBody(scene, body); });
}

void Outliner::addCollider(const std::filesystem::path& mesh) {
    importMesh(document_, *import_, mesh, tr("Add Collider"),
               [](Scene& scene, const BodySpec& body) { return supple::addCollider(scene, body); });
}

void Outliner::makeAddMenu() {
    const auto entry = [this](const QString& text, const char* icon, const QColor& colour, std::function<void()> act) {
        QAction* action = addMenu_->addAction(theme::icon(icon, colour), text);
        action->setObjectName(QString(text).remove(u'…'));
        connect(action, &QAction::triggered, this, std::move(act));
    };
    const auto body = [&](const QString& text, const char* icon, Primitive primitive) {
        entry(text, icon, theme::accent, [this, primitive] {
            addAndSelect(document_, tr("Add Body"), [=](Scene& scene) { return supple::addBody(scene, primitive); });
        });
    };
    const auto collider = [&](const QString& text, const char* icon, Primitive primitive) {
        entry(text, icon, theme::text, [this, primitive] {
            addAndSelect(document_, tr("Add Collider"),
                         [=](Scene& scene) { return supple::addCollider(scene, primitive); });
        });
    };
    entry(tr("Soft Body from a Mesh…"), "body", theme::accent, [this] {
        if (const auto path = askOpenPath(this, tr("Add a Soft Body"), meshFilter())) addBody(*path);
    });
    body(tr("Soft Block"), "box", Primitive::Box);
    body(tr("Soft Ball"), "sphere", Primitive::Sphere);
    addMenu_->addSeparator();
    collider(tr("Floor or Wall"), "plane", Primitive::Plane);
    collider(tr("Box Collider"), "box", Primitive::Box);
    collider(tr("Sphere Collider"), "sphere", Primitive::Sphere);
    collider(tr("Capsule Collider"), "capsule", Primitive::Capsule);
    entry(tr("Collider from a Mesh…"), "mesh", theme::text, [this] {
        if (const auto path = askOpenPath(this, tr("Add a Collider"), meshFilter())) addCollider(*path);
    });
}

void Outliner::makeEditActions() {
    const auto make = [this](const QString& name, const QString& text, const QString& shortcut) {
        auto* action = new QAction(text, this);
        action->setObjectName(name);
        action->setShortcut(QKeySequence(shortcut));
        action->setToolTip(tr("%1 (%2)").arg(action->iconText(), shortcut));
        tree_->addAction(action);
        return action;
    };
    duplicate_ = make("duplicate", tr("&Duplicate"), "Ctrl+D");
    rename_ = make("rename", tr("Re&name"), "F2");
    remove_ = make("remove", tr("Re&move"), "Del");
    duplicate_->setIcon(theme::icon("duplicate"));
    remove_->setIcon(theme::icon("remove"));
    // Elsewhere, the key belongs to the tool in use.
    remove_->setShortcutContext(Qt::WidgetShortcut);

    connect(duplicate_, &QAction::triggered, this, [this] {
        addAndSelect(document_, tr("Duplicate"), [&](Scene& scene) { return duplicate(scene, document_.selection()); });
    });
    connect(rename_, &QAction::triggered, this, [this] {
        if (document_.selection().kind != Selection::Kind::World) tree_->editItem(tree_->currentItem(), 0);
    });
    connect(remove_, &QAction::triggered, this,
            [this] { document_.edit(tr("Remove"), [&](Scene& scene) { remove(scene, document_.selection()); }); });
}

QLayout* Outliner::makeButtons() {
    auto* add = new QToolButton;
    add->setText(tr("Add"));
    add->setToolTip(tr("Add a soft body, or a collider for bodies to meet"));
    add->setIcon(theme::icon("add"));
    add->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    add->setPopupMode(QToolButton::InstantPopup);
    add->setMenu(addMenu_);

    auto* row = new QHBoxLayout;
    row->addWidget(add);
    row->addStretch();
    for (QAction* action : {duplicate_, remove_}) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        row->addWidget(button);
    }
    return row;
}

void Outliner::showScene() {
    const std::shared_ptr<const Scene> scene = document_.scene();
    const int rows = 1 + count(scene->bodies) + count(scene->environment.colliders);
    {
        const QSignalBlocker quiet(tree_);
        while (tree_->topLevelItemCount() > rows) delete tree_->topLevelItem(rows);
        while (tree_->topLevelItemCount() < rows) {
            auto* item = new QTreeWidgetItem(tree_);
            item->setFlags(item->flags() | Qt::ItemIsEditable);
        }
        int row = 0;
        fillRow(*tree_->topLevelItem(row++), tr("World"), "world", {}, theme::text);
        for (const BodySpec& body : scene->bodies) {
            fillRow(*tree_->topLevelItem(row++), QString::fromStdString(body.name), "body", tr("soft body"),
                    theme::accent);
        }
        for (const ColliderSpec& collider : scene->environment.colliders) {
            fillRow(*tree_->topLevelItem(row++), titleOf(collider), kindOf(collider), tr("collider"), theme::text);
        }
    }
    showSelection();
}

void Outliner::showSelection() {
    const Selection selection = document_.selection();
    const QSignalBlocker quiet(tree_);
    QTreeWidgetItem* item = tree_->topLevelItem(rowOf(selection, *document_.scene()));
    if (item != nullptr && !item->isSelected()) tree_->setCurrentItem(item);
    for (QAction* action : editActions()) action->setEnabled(selection.kind != Selection::Kind::World);
}

void Outliner::rename(QTreeWidgetItem* item) {
    const Selection target = selectionAt(tree_->indexOfTopLevelItem(item), *document_.scene());
    const std::string name = item->text(0).trimmed().toStdString();
    document_.edit(tr("Rename"), [&](Scene& scene) { supple::rename(scene, target, name); });
}

}  // namespace supple
