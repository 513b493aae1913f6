#include "ui/window/main_window.hpp"

#include <QCloseEvent>
#include <QDockWidget>
#include <QMenuBar>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QToolBar>
#include <QToolButton>
#include <QVBoxLayout>

#include "ui/document/document.hpp"
#include "ui/document/file_actions.hpp"
#include "ui/document/paths.hpp"
#include "ui/panels/outliner.hpp"
#include "ui/panels/plot_panel.hpp"
#include "ui/panels/property_panel.hpp"
#include "ui/panels/verify_panel.hpp"
#include "ui/timeline/timeline.hpp"
#include "ui/tools/tool.hpp"
#include "ui/tools/tool_box.hpp"
#include "ui/viewport/viewport.hpp"
#include "ui/window/compare_action.hpp"
#include "ui/window/cut_control.hpp"
#include "ui/window/exporter.hpp"
#include "ui/window/gallery.hpp"
#include "ui/window/help.hpp"
#include "ui/window/messages.hpp"
#include "ui/window/status_bar.hpp"
#include "ui/window/video_recorder.hpp"
#include "ui/window/view_actions.hpp"

namespace supple {
namespace {

/// Goes up when docks or bars change so much that a remembered layout would look wrong.
constexpr int layoutVersion = 1;

/// The first local file that is being dragged, or an empty string.
QString droppedFile(const QMimeData& data) {
    for (const QUrl& url : data.urls()) {
        if (url.isLocalFile()) return url.toLocalFile();
    }
    return {};
}

void addGroups(QWidget* holder, const QList<QList<QAction*>>& groups) {
    for (const QList<QAction*>& group : groups) {
        if (&group != &groups.front()) {
            auto* separator = new QAction(holder);
            separator->setSeparator(true);
            holder->addAction(separator);
        }
        holder->addActions(group);
    }
}

void addSpring(QToolBar* bar) {
    auto* spring = new QWidget;
    spring->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    bar->addWidget(spring);
}

void addWithText(QToolBar* bar, const QList<QAction*>& actions) {
    for (QAction* action : actions) {
        bar->addAction(action);
        qobject_cast<QToolButton*>(bar->widgetForAction(action))->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    }
}

void reveal(QDockWidget* dock) {
    dock->show();
    dock->raise();
}

}  // namespace

/// Qt's parents own what the pointers name.
struct MainWindow::Parts {
    Parts(Document& edited, MainWindow& window)
        : document(edited),
          files(new FileActions(document, &window)),
          viewport(new Viewport(document, &window)),
          messages(new Messages(document, *viewport)),
          recorder(new VideoRecorder(document, *viewport, *messages)),
          exporter(new Exporter(document, *viewport, *messages)),
          cut(new CutControl(*viewport)),
          gallery(new Gallery(document, *files)),
          timeline(new Timeline(document, [this] { return viewport->shot(*viewport->shown()); })),
          outliner(new Outliner(document)),
          verify(new VerifyPanel(document)),
          compare(makeCompareAction(document, *viewport)),
          view(document, *viewport),
          tools(document, *viewport, exporter->poseAction()) {}

    Document& document;
    FileActions* files;
    Viewport* viewport;
    Messages* messages;
    VideoRecorder* recorder;
    Exporter* exporter;
    CutControl* cut;
    Gallery* gallery;
    Timeline* timeline;
    Outliner* outliner;
    VerifyPanel* verify;
    QAction* compare;
    ViewActions view;
    ToolBox tools;
    QList<QAction*> dockToggles;
    QByteArray firstLayout;
    bool closing = false;  ///< Whether the window closes once the recording is saved.
};

MainWindow::MainWindow(Document& document) : parts_(std::make_unique<Parts>(document, *this)) {
    setAcceptDrops(true);
    // The bars cannot be hidden, so the menu that would hide them is not offered.
    setContextMenuPolicy(Qt::NoContextMenu);
    makeCentre();
    makeDocks();
    makeMenus();
    makeBars();
    connect(parts_->recorder, &VideoRecorder::ended, this, [this](bool saved) {
        if (std::exchange(parts_->closing, false) && saved) close();
    });

    resize(QSize(1440, 900).boundedTo(screen()->availableSize()));
    parts_->firstLayout = saveState(layoutVersion);
    const QSettings settings;
    restoreGeometry(settings.value("window/geometry").toByteArray());
    restoreLayout(settings.value("window/layout").toByteArray());
    parts_->viewport->setFocus();
}

MainWindow::~MainWindow() = default;

void MainWindow::start(const std::filesystem::path& file) {
    if (parts_->files->offerRecovery()) return;
    if (file.empty()) {
        parts_->gallery->start();
    } else {
        parts_->files->open(file);
    }
}

void MainWindow::makeCentre() {
    auto* centre = new QWidget;
    setCentralWidget(centre);
    auto* column = new QVBoxLayout(centre);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(parts_->viewport, 1);
    column->addWidget(parts_->timeline);
    column->addWidget(parts_->gallery);
    parts_->messages->addAtBottom(parts_->cut);

    auto* status = new StatusBar(parts_->document, *parts_->viewport);
    setStatusBar(status);
    const auto showHint = [this, status] { status->showHint(parts_->tools.current().hint()); };
    connect(&parts_->tools, &ToolBox::toolChanged, status, showHint);
    showHint();
}

void MainWindow::makeDocks() {
    const auto dock = [this](const QString& title, QWidget* panel, Qt::DockWidgetArea area) {
        auto* holder = new QDockWidget(title, this);
        holder->setObjectName(title.toLower() + "Dock");
        holder->setWidget(panel);
        holder->setFeatures(QDockWidget::DockWidgetClosable | QDockWidget::DockWidgetMovable);
        addDockWidget(area, holder);
        parts_->dockToggles.append(holder->toggleViewAction());
        return holder;
    };
    setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
    parts_->outliner->setMinimumHeight(116);
    QDockWidget* scene = dock("Scene", parts_->outliner, Qt::RightDockWidgetArea);
    QDockWidget* properties = dock("Properties", new PropertyPanel(parts_->document), Qt::RightDockWidgetArea);
    QDockWidget* verify = dock("Verify", parts_->verify, Qt::RightDockWidgetArea);
    QDockWidget* plot = dock("Plot", new PlotPanel(parts_->document), Qt::BottomDockWidgetArea);
    resizeDocks({scene, properties}, {170, 620}, Qt::Vertical);
    resizeDocks({plot}, {190}, Qt::Vertical);
    verify->hide();
    plot->hide();

    connect(parts_->verify->action(), &QAction::triggered, verify, [verify] { reveal(verify); });
    connect(&parts_->tools, &ToolBox::toolChanged, plot, [this, plot] {
        const QString tool = parts_->tools.current().action()->objectName();
        // Whoever takes up another tool has chosen a scene, and needs the room.
        if (tool != "pullTool") parts_->gallery->action()->setChecked(false);
        if (tool != "probeTool") return;
        findChild<QAction*>("showProbes")->setChecked(true);
        reveal(plot);
    });
}

void MainWindow::makeMenus() {
    const Parts& parts = *parts_;
    QAction* quit = makeAction(this, {"quit", "&Quit", {}, Qt::CTRL | Qt::Key_Q});
    connect(quit, &QAction::triggered, this, &QWidget::close);
    QAction* resetLayout = makeAction(this, {"resetLayout", "&Reset Layout"});
    connect(resetLayout, &QAction::triggered, this, [this] { restoreLayout(parts_->firstLayout); });

    addGroups(menuBar()->addMenu("&File"),
              {parts.files->fileActions(),
               {parts.gallery->action()},
               {parts.recorder->action(), parts.timeline->renderAction(), parts.exporter->pictureAction()},
               {parts.timeline->exportAction(), parts.exporter->poseAction()},
               {quit}});
    addGroups(menuBar()->addMenu("&Edit"), {parts.files->editActions(), parts.outliner->editActions()});
    menuBar()->addMenu(parts.outliner->addMenu());
    addGroups(menuBar()->addMenu("&Tools"), {parts.tools.actions()});
    addGroups(menuBar()->addMenu("&Simulation"),
              {parts.timeline->transportActions(), {parts.verify->action(), parts.compare}});
    QMenu* view = menuBar()->addMenu("&View");
    addGroups(view, {parts.view.views, parts.view.frameChoice, parts.view.overlays + QList{parts.cut->action()},
                     QList{parts.view.frameAll, parts.view.follow} + parts.view.directions, parts.view.quality});
    addGroups(menuBar()->addMenu("&Window"), {parts.dockToggles, {resetLayout}});
    addGroups(menuBar()->addMenu("&Help"), {makeHelpActions(*this)});
}

void MainWindow::makeBars() {
    const Parts& parts = *parts_;
    const auto bar = [this](const QString& name, Qt::ToolBarArea area, int iconSide) {
        auto* result = new QToolBar(this);
        result->setObjectName(name);
        result->setMovable(false);
        result->setIconSize({iconSide, iconSide});
        addToolBar(area, result);
        return result;
    };
    QToolBar* top = bar("mainBar", Qt::TopToolBarArea, 18);
    addGroups(top, {{parts.gallery->action(), parts.files->action("open"), parts.files->action("save")},
                    parts.files->editActions()});
    addSpring(top);
    // There is no room for the names of all the views.
    addWithText(top, parts.view.views.mid(0, 5));
    top->addActions(parts.view.views.mid(5));
    top->addSeparator();
    addGroups(top, {parts.view.overlays.mid(0, 4), {parts.cut->action(), parts.view.frameAll}});
    addSpring(top);
    addWithText(top, {parts.verify->action(), parts.compare});
    top->addSeparator();
    top->addAction(parts.exporter->pictureAction());
    addWithText(top, {parts.recorder->action()});

    addToolBarBreak();
    for (const auto& tool : parts.tools.tools()) addToolBar(tool->bar());

    QToolBar* side = bar("toolStrip", Qt::LeftToolBarArea, 24);
    side->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    side->addActions(parts.tools.actions());
}

void MainWindow::restoreLayout(const QByteArray& state) {
    restoreState(state, layoutVersion);
    parts_->tools.showCurrentBar();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (parts_->recorder->busy()) {
        event->ignore();
        parts_->recorder->stop();
        parts_->closing = parts_->recorder->busy();
        if (parts_->closing) return;
    }
    event->setAccepted(parts_->files->confirmDiscard());
    if (!event->isAccepted()) return;
    QSettings settings;
    settings.setValue("window/geometry", saveGeometry());
    settings.setValue("window/layout", saveState(layoutVersion));
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (droppedFile(*event->mimeData()).isEmpty()) return;
    // A move would let the source delete the file.
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

void MainWindow::dropEvent(QDropEvent* event) {
    const std::filesystem::path file = toPath(droppedFile(*event->mimeData()));
    if (file.empty()) return;
    event->setDropAction(Qt::CopyAction);
    event->accept();
    if (event->modifiers().testFlag(Qt::ShiftModifier)) {
        parts_->outliner->addBody(file);
    } else {
        // Later, so that a question about unsaved work does not hold up the program that the file came from.
        QMetaObject::invokeMethod(this, [this, file] { parts_->files->open(file); }, Qt::QueuedConnection);
    }
}

}  // namespace supple
