#pragma once

#include <QMessageBox>
#include <filesystem>
#include <optional>

namespace supple {

/// A message box that shows both its texts as they are, whatever a file's name holds.
class PlainMessageBox : public QMessageBox {
public:
    PlainMessageBox(QWidget* parent, const QString& question, const QString& explanation);
};

/// A file dialog's filter for every mesh format.
QString meshFilter();

/// Asks for an existing file, starting in `folder` or else where the user last was.
std::optional<std::filesystem::path> askOpenPath(QWidget* parent, const QString& title, const QString& filter,
                                                 const std::filesystem::path& folder = {});

/// Asks for a file to write. A name typed without an extension gets that of the chosen filter, at first that of
/// `suggestion`, which is taken to be where the user last was unless it is absolute.
std::optional<std::filesystem::path> askSavePath(QWidget* parent, const QString& title, const QString& filter,
                                                 const std::filesystem::path& suggestion);

}  // namespace supple
