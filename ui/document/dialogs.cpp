#include "ui/document/dialogs.hpp"

#include <QFileDialog>
#include <QLabel>
#include <QSettings>

#include "core/io/mesh_reader.hpp"
#include "ui/document/paths.hpp"

namespace supple {
namespace {

constexpr auto folderKey = "files/folder";

QString lastFolder() {
    return QSettings().value(folderKey, QDir::currentPath()).toString();
}

std::optional<std::filesystem::path> ask(QFileDialog& dialog) {
    if (dialog.exec() != QDialog::Accepted || dialog.selectedFiles().isEmpty()) return std::nullopt;
    const std::filesystem::path path = toPath(dialog.selectedFiles().front());
    QSettings().setValue(folderKey, toText(path.parent_path()));
    return path;
}

}  // namespace

PlainMessageBox::PlainMessageBox(QWidget* parent, const QString& question, const QString& explanation)
    : QMessageBox(parent) {
    setWindowTitle("Supple");
    setText(question);
    setInformativeText(explanation);
    for (QLabel* label : findChildren<QLabel*>()) {
        label->setTextFormat(Qt::PlainText);
        if (label->text() == question) label->setProperty("role", "heading");
    }
}

QString meshFilter() {
    QStringList patterns;
    for (const std::string& extension : meshExtensions()) patterns << "*" + QString::fromStdString(extension);
    return QObject::tr("Meshes (%1)").arg(patterns.join(u' '));
}

std::optional<std::filesystem::path> askOpenPath(QWidget* parent, const QString& title, const QString& filter,
                                                 const std::filesystem::path& folder) {
    QFileDialog dialog(parent, title, folder.empty() ? lastFolder() : toText(folder));
    dialog.setOption(QFileDialog::HideNameFilterDetails);
    dialog.setNameFilter(filter + ";;" + QObject::tr("All files (*)"));
    dialog.setFileMode(QFileDialog::ExistingFile);
    return ask(dialog);
}

std::optional<std::filesystem::path> askSavePath(QWidget* parent, const QString& title, const QString& filter,
                                                 const std::filesystem::path& suggestion) {
    QFileDialog dialog(parent, title, suggestion.is_absolute() ? toText(suggestion.parent_path()) : lastFolder(),
                       filter);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(toText(suggestion.extension()));
    dialog.selectFile(toText(suggestion.filename()));
    QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog, [&dialog](const QString& chosen) {
        const QString suffix = chosen.section("*.", 1, 1).section(u')', 0, 0).trimmed();
        if (!suffix.isEmpty()) dialog.setDefaultSuffix(suffix);
    });
    return ask(dialog);
}

}  // namespace supple
