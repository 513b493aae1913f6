#pragma once

#include <QFile>
#include <filesystem>

namespace supple {

inline QString toText(const std::filesystem::path& path) {
    return QFile::decodeName(path.c_str());
}

inline std::filesystem::path toPath(const QString& text) {
    return QFile::encodeName(text).toStdString();
}

}  // namespace supple
