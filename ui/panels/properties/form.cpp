#include "ui/panels/properties/form.hpp"

#include <QBoxLayout>
#include <QCheckBox>
#include <QColorDialog>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

#include "ui/document/dialogs.hpp"
#include "ui/document/document.hpp"
#include "ui/document/job.hpp"
#include "ui/document/paths.hpp"
#include "ui/panels/editors/choice_field.hpp"
#include "ui/panels/editors/section.hpp"
#include "ui/panels/editors/slider_field.hpp"
#include "ui/panels/editors/vector_field.hpp"
#include "ui/panels/properties/sheet.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

QToolButton* iconButton(const char* icon, const QString& tip) {
    auto* button = new QToolButton;
    button->setObjectName(icon);
    button->setIcon(theme::icon(icon));
    button->setToolTip(tip);
    button->setAccessibleName(tip);
    button->setFocusPolicy(Qt::TabFocus);
    return button;
}

QCheckBox* checkBox() {
    auto* box = new QCheckBox;
    box->setFocusPolicy(Qt::TabFocus);
    return box;
}

QColor toColour(const Vec3f& colour) {
    return QColor::fromRgbF(colour.x(), colour.y(), colour.z());
}

void showLabels(QComboBox& chooser, const QStringList& labels) {
    const int known = chooser.count();
    while (chooser.count() > labels.size()) chooser.removeItem(chooser.count() - 1);
    for (int index = 0; index < labels.size(); ++index) {
        const QString text = QString("%1.  %2").arg(index + 1).arg(labels[index]);
        if (index < known) {
            chooser.setItemText(index, text);
        } else {
            chooser.addItem(text);
        }
    }
    // What a tool has just added is what the user will want to adjust.
    if (chooser.count() > known) chooser.setCurrentIndex(chooser.count() == known + 1 ? known : 0);
    chooser.setEnabled(!labels.isEmpty());
}

}  // namespace

Form::Form(Sheet& sheet) : sheet_(sheet), rows_(new QVBoxLayout(this)) {
    rows_->setContentsMargins(12, 7, 10, 9);
    rows_->setSpacing(4);
}

QWidget* Form::addRow(const Caption& caption, QWidget* field, QWidget* before, QWidget* after) {
    auto* row = new QWidget;
    if (!caption.tip.isEmpty()) row->setToolTip("<p>" + caption.tip.toHtmlEscaped() + "</p>");
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(4);
    if (!caption.label.isEmpty()) {
        auto* label = new QLabel(caption.label);
        label->setProperty("role", "dim");
        label->setFixedWidth(fontMetrics().horizontalAdvance("Mass damping") + 2);
        label->setMinimumHeight(fontMetrics().height() + 6);
        layout->addWidget(label);
    }
    field->setObjectName(caption.label);
    field->setAccessibleName(caption.label);
    if (before != nullptr) layout->addWidget(before);
    layout->addWidget(field, 1);
    if (after != nullptr) layout->addWidget(after);
    rows_->addWidget(row);
    return row;
}

template <class Value>
void Form::watch(QWidget* row, const Property<Value>& property, std::function<void(const Value&)> show) {
    sheet_.watch([row, get = property.get, show = std::move(show)](Scene& scene) {
        const std::optional<Value> value = get(scene);
        row->setVisible(value.has_value());
        if (value) show(*value);
    });
}

template <class Value>
void Form::set(const Caption& caption, const Property<Value>& property, const Value& value, bool finished) {
    const auto change = [&](Scene& scene) {
        if (property.get(scene)) property.set(scene, value);
    };
    sheet_.document().edit(tr("Change %1").arg(caption.label), change, Gesture::Part);
    if (finished) finish();
}

void Form::finish() {
    sheet_.document().endGesture();
    sheet_.refresh();
}

template <class Field>
void Form::bindNumber(const Caption& caption, Field* field, const Property<double>& property) {
    watch<double>(addRow(caption, field), property, [field](double value) { field->setValue(value); });
    connect(field, &Field::edited, this, [=, this](double value) { set(caption, property, value, false); });
    connect(field, &Field::finished, this, &Form::finish);
}

void Form::number(const Caption& caption, const NumberRange& range, const Property<double>& property) {
    bindNumber(caption, new NumberField(range), property);
}

SliderField& Form::slider(const Caption& caption, const NumberRange& range, const Property<double>& property) {
    auto* field = new SliderField(range);
    bindNumber(caption, field, property);
    return *field;
}

void Form::optionalNumber(const Caption& caption, const NumberRange& range,
                          const Property<std::optional<double>>& property,
                          const std::function<double(Scene&)>& standIn) {
    auto* field = new NumberField(range);
    QCheckBox* given = checkBox();
    given->setObjectName(caption.label + " given");
    QWidget* row = addRow(caption, field, given);
    sheet_.watch([=](Scene& scene) {
        const auto value = property.get(scene);
        row->setVisible(value.has_value());
        if (!value) return;
        given->setChecked(value->has_value());
        field->setEnabled(value->has_value());
        field->setValue(value->has_value() ? **value : std::clamp(standIn(scene), range.min, range.max));
    });
    connect(given, &QCheckBox::clicked, this, [=, this](bool checked) {
        set(caption, property, checked ? std::optional(field->value()) : std::nullopt, true);
    });
    connect(field, &NumberField::edited, this,
            [=, this](double value) { set(caption, property, std::optional(value), false); });
    connect(field, &NumberField::finished, this, &Form::finish);
}

void Form::vector(const Caption& caption, const NumberRange& range, const Property<Vec3>& property) {
    auto* field = new VectorField(range);
    watch<Vec3>(addRow(caption, field), property, [this, field, range](const Vec3& value) {
        if (range.unit == Unit::Metres) field->setStep(sheet_.lengthStep());
        field->setValue({value.x(), value.y(), value.z()});
    });
    connect(field, &VectorField::edited, this,
            [=, this] { set(caption, property, Vec3(field->value().data()), false); });
    connect(field, &VectorField::finished, this, &Form::finish);
}

void Form::choice(const Caption& caption, const QStringList& choices, const Property<int>& property) {
    auto* field = new ChoiceField(choices);
    field->setPlaceholderText(tr("Custom"));
    watch<int>(addRow(caption, field), property, [field](int index) { field->setCurrentIndex(index); });
    connect(field, &QComboBox::activated, this, [=, this](int index) { set(caption, property, index, true); });
}

void Form::liveChoice(const Caption& caption, const std::function<QStringList(Scene&)>& choices,
                      const Property<int>& property) {
    auto* field = new ChoiceField;
    sheet_.watch([field, choices, shown = QStringList()](Scene& scene) mutable {
        if (shown == choices(scene)) return;
        shown = choices(scene);
        field->clear();
        field->addItems(shown);
    });
    watch<int>(addRow(caption, field), property, [field](int index) { field->setCurrentIndex(index); });
    connect(field, &QComboBox::activated, this, [=, this](int index) { set(caption, property, index, true); });
}

void Form::flag(const Caption& caption, const Property<bool>& property) {
    QCheckBox* field = checkBox();
    watch<bool>(addRow(caption, field), property, [field](bool value) { field->setChecked(value); });
    connect(field, &QCheckBox::clicked, this, [=, this](bool value) { set(caption, property, value, true); });
}

void Form::text(const Caption& caption, const Property<QString>& property) {
    auto* field = new QLineEdit;
    watch<QString>(addRow(caption, field), property, [field](const QString& value) {
        if (!field->isModified() && field->text() != value) field->setText(value);
    });
    connect(field, &QLineEdit::editingFinished, this, [=, this] {
        if (!field->isModified()) return;
        field->setModified(false);
        set(caption, property, field->text().trimmed(), true);
        field->clearFocus();
    });
}

void Form::colour(const Caption& caption, const Property<std::optional<Vec3f>>& property) {
    using Colour = std::optional<Vec3f>;
    auto* swatch = new QPushButton;
    swatch->setFocusPolicy(Qt::TabFocus);
    QToolButton* clear = iconButton("close", tr("Go back to the automatic colour"));
    const auto shown = std::make_shared<Colour>();
    watch<Colour>(addRow(caption, swatch, nullptr, clear), property, [=](const Colour& value) {
        *shown = value;
        clear->setVisible(value.has_value());
        swatch->setText(value ? QString() : tr("Automatic"));
        const QString style =
            "QPushButton { padding: 4px; " + (value ? "background: " + toColour(*value).name() : "") + "}";
        if (swatch->styleSheet() != style) swatch->setStyleSheet(style);
    });
    connect(clear, &QToolButton::clicked, this, [=, this] { set(caption, property, Colour(), true); });
    connect(swatch, &QPushButton::clicked, this, [=, this] {
        const Colour before = *shown;  // NOLINT(performance-*): the preview changes it.
        QColorDialog dialog(before ? toColour(*before) : QColor(Qt::white), this);
        const auto preview = [&](const QColor& chosen) {
            set(caption, property, Colour(Vec3f(chosen.redF(), chosen.greenF(), chosen.blueF())), false);
        };
        connect(&dialog, &QColorDialog::currentColorChanged, &dialog, preview);
        connect(&dialog, &QColorDialog::colorSelected, &dialog, preview);
        if (dialog.exec() != QDialog::Accepted) set(caption, property, before, false);
        finish();
    });
}

void Form::meshFile(const Caption& caption, const Ref<MeshShape>& mesh) {
    const auto replace = [](MeshShape& shape, const MeshShape& read) {
        shape.scale = std::exchange(shape, read).scale;
    };
    meshFile(caption, Property<MeshShape>(mesh, [](const MeshShape& shape) { return shape; }, replace));
}

void Form::meshFile(const Caption& caption, const Property<MeshShape>& property) {
    auto* button = new QPushButton;
    button->setFocusPolicy(Qt::TabFocus);
    button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    watch<MeshShape>(addRow(caption, button), property, [button](const MeshShape& shape) {
        button->setText(shape.path.empty() ? "Choose a file…" : toText(shape.path.filename()).replace("&", "&&"));
    });
    connect(button, &QPushButton::clicked, this, [=, this] {
        const auto path = askOpenPath(this, tr("Replace the Mesh"), meshFilter());
        if (!path) return;
        const auto read = std::make_shared<MeshShape>(MeshShape{.path = *path});
        const Document& document = sheet_.document();
        sheet_.job().start(
            [read](const Progress& progress) {
                const ImportedMesh imported = readMesh(read->path, progress);
                read->surface = imported.surface;
                read->rig = imported.rig;
                read->tets = imported.tets;
            },
            [=, this, &document, scene = document.scene(), selection = document.selection()] {
                const bool same = document.scene() == scene && document.selection() == selection;
                if (same) set(caption, property, *read, true);
            });
    });
}

void Form::readout(const Caption& caption, const std::function<QString(Scene&)>& text) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    if (caption.label.isEmpty()) label->setProperty("role", "dim");
    sheet_.watch([row = addRow(caption, label), label, text](Scene& scene) {
        label->setText(text(scene));
        row->setVisible(!label->text().isEmpty());
    });
}

std::function<int()> Form::list(const Caption& caption, const ListAccess& access) {
    const QString addText = tr("Add %1").arg(caption.label);
    const QString removeText = tr("Remove %1").arg(caption.label);
    auto* chooser = new ChoiceField;
    chooser->setPlaceholderText(tr("None"));
    QToolButton* add = iconButton("add", addText);
    QToolButton* remove = iconButton("remove", removeText);
    QWidget* row = addRow({.tip = caption.tip}, chooser, nullptr, add);
    row->layout()->addWidget(remove);
    chooser->setObjectName(caption.label);
    add->setVisible(static_cast<bool>(access.add));

    sheet_.watch([=, this](Scene& scene) {
        showLabels(*chooser, access.labels(scene));
        remove->setEnabled(chooser->count() > 0);
        if (auto* section = dynamic_cast<Section*>(parentWidget())) {
            section->setSummary(chooser->count() > 0 ? QString::number(chooser->count()) : QString());
        }
    });
    connect(chooser, &QComboBox::activated, &sheet_, &Sheet::refresh);
    connect(add, &QToolButton::clicked, this, [=, this] {
        int added = 0;
        if (!sheet_.document().edit(addText, [&](Scene& scene) { added = access.add(scene); })) return;
        chooser->setCurrentIndex(added);
        sheet_.refresh();
    });
    connect(remove, &QToolButton::clicked, this, [=, this] {
        sheet_.document().edit(removeText, [&](Scene& scene) { access.remove(scene, chooser->currentIndex()); });
    });
    return [chooser] { return chooser->currentIndex(); };
}

}  // namespace supple
