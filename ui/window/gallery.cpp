#include "ui/window/gallery.hpp"

#include <QAbstractButton>
#include <QAction>
#include <QBoxLayout>
#include <QButtonGroup>
#include <QLabel>
#include <QPainter>
#include <QPainterPath>
#include <QPushButton>
#include <QScrollArea>
#include <QScrollBar>
#include <QToolButton>
#include <QWheelEvent>

#include "assets/samples.hpp"
#include "ui/document/document.hpp"
#include "ui/document/file_actions.hpp"
#include "ui/document/paths.hpp"
#include "ui/theme/actions.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

constexpr QSize pictureSize{120, 80};
constexpr QSize tileSize{pictureSize.width() + 4, pictureSize.height() + 28};

class Tile : public QAbstractButton {
public:
    explicit Tile(const Sample& sample) : thumbnail_(toText(sample.thumbnail)) {
        setObjectName("sample-" + QString::fromStdString(sample.name));
        setText(QString::fromStdString(sample.title));
        setToolTip(QString::fromStdString(sample.description));
        setFixedSize(tileSize);
        setCursor(Qt::PointingHandCursor);
        setFocusPolicy(Qt::TabFocus);
        setAttribute(Qt::WA_Hover);
    }

    void setCurrent(bool current) {
        current_ = current;
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        const QRect picture(QPoint(2, 2), pictureSize);
        QPainterPath outline;
        outline.addRoundedRect(picture, 7, 7);
        if (thumbnail_.isNull()) {
            painter.fillPath(outline, theme::raised);
            theme::icon("body", theme::dim).paint(&painter, QRect(picture.center() - QPoint(18, 18), QSize(36, 36)));
        } else {
            // Scaled beforehand, because a painter's own scaling skips pixels.
            const QSize pixels = pictureSize * devicePixelRatioF();
            if (scaled_.size() != pixels)
                scaled_ = thumbnail_.scaled(pixels, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
            painter.setClipPath(outline);
            painter.drawPixmap(picture, scaled_);
            painter.setClipping(false);
        }
        const bool lit = underMouse() || hasFocus();
        painter.strokePath(outline, QPen(current_ ? theme::accent : lit ? theme::dim : theme::panel, 2));
        painter.setPen(current_ || lit ? theme::text : theme::dim);
        painter.drawText(rect().adjusted(0, picture.bottom() + 3, 0, 0), Qt::AlignCenter,
                         fontMetrics().elidedText(text(), Qt::ElideRight, width()));
    }

private:
    QPixmap thumbnail_;
    QPixmap scaled_;
    bool current_ = false;
};

}  // namespace

Gallery::Gallery(Document& document, FileActions& files)
    : action_(makeToggle(this, {"gallery", "Sample &Gallery", "gallery", Qt::CTRL | Qt::Key_G})),
      tiles_(new QButtonGroup(this)),
      scroller_(new QScrollArea) {
    setObjectName("gallery");
    setAttribute(Qt::WA_StyledBackground);
    scroller_->setWidget(makeTiles(document, files));
    scroller_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    scroller_->setFixedHeight(tileSize.height() + 10);
    scroller_->setFocusPolicy(Qt::NoFocus);

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(12, 8, 8, 2);
    column->setSpacing(6);
    column->addLayout(makeHeading(files));
    column->addWidget(scroller_);
    connect(action_, &QAction::toggled, this, &QWidget::setVisible);
    hide();
}

QLayout* Gallery::makeHeading(FileActions& files) {
    auto* open = new QPushButton("Open a model…");
    open->setProperty("role", "primary");
    open->setFocusPolicy(Qt::TabFocus);
    connect(open, &QPushButton::clicked, files.action("open"), &QAction::trigger);
    auto* dismiss = new QToolButton;
    dismiss->setIcon(theme::icon("close", theme::dim));
    dismiss->setToolTip("Hide the gallery");
    connect(dismiss, &QToolButton::clicked, action_, &QAction::toggle);
    QLabel* advice = makeLabel("Pick one and pull it about, or drop any mesh on this window.", "dim");
    advice->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);

    auto* row = new QHBoxLayout;
    row->setContentsMargins(2, 0, 0, 0);
    row->setSpacing(10);
    row->addWidget(makeLabel("Samples", "heading"));
    row->addWidget(advice, 1);
    row->addWidget(open);
    row->addWidget(dismiss);
    return row;
}

QWidget* Gallery::makeTiles(Document& document, FileActions& files) {
    auto* strip = new QWidget;
    auto* row = new QHBoxLayout(strip);
    row->setContentsMargins({});
    row->setSpacing(6);
    const std::vector<Sample> all = samples();
    for (const Sample& sample : all) {
        auto* tile = new Tile(sample);
        row->addWidget(tile);
        tiles_->addButton(tile);
        connect(tile, &Tile::clicked, this, [&files, sample, tile] { files.openSample(sample.scene, tile->text()); });
        connect(&document, &Document::opened, tile,
                [&document, sample, tile] { tile->setCurrent(document.origin().source == sample.scene); });
    }
    if (all.empty()) row->addWidget(makeLabel("The samples were not found beside the program.", "dim"));
    connect(&document, &Document::opened, this, [this, &document, all] {
        if (std::ranges::count(all, document.origin().source, &Sample::scene) == 0) action_->setChecked(false);
    });
    return strip;
}

void Gallery::start() {
    action_->setChecked(true);
    if (!tiles_->buttons().empty()) tiles_->buttons().front()->click();
}

void Gallery::wheelEvent(QWheelEvent* event) {
    QScrollBar* bar = scroller_->horizontalScrollBar();
    bar->setValue(bar->value() - event->angleDelta().y());
}

}  // namespace supple
