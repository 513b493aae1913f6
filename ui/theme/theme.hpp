#pragma once

#include <QColor>
#include <QIcon>
#include <array>
#include <string_view>

class QApplication;

/// The look of the window. A widget picks a variant of its style with the property "role": a QLabel may be a
/// "heading", "title", "dim" or "error", and a QPushButton "primary".
namespace supple::theme {

inline constexpr QColor sunken{0x15, 0x17, 0x1b};  ///< Fields, lists and plots.
inline constexpr QColor panel{0x1e, 0x21, 0x27};
inline constexpr QColor raised{0x2c, 0x30, 0x39};  ///< Buttons.
inline constexpr QColor hover{0x37, 0x3c, 0x47};
inline constexpr QColor line{0x31, 0x35, 0x3e};
inline constexpr QColor text{0xdf, 0xe3, 0xea};
inline constexpr QColor dim{0x93, 0x9b, 0xa9};
inline constexpr QColor disabled{0x58, 0x5f, 0x6c};
inline constexpr QColor accent{0x62, 0xb0, 0xff};
inline constexpr QColor selected{0x27, 0x42, 0x60};  ///< Behind whatever is chosen.
inline constexpr QColor warning{0xff, 0xc2, 0x57};
inline constexpr QColor danger{0xff, 0x6b, 0x6b};
inline constexpr QColor success{0x6f, 0xd6, 0x8f};
/// For x, y and z.
inline constexpr std::array<QColor, 3> axes{QColor{0xf4, 0x63, 0x6e}, QColor{0x86, 0xd1, 0x5c},
                                            QColor{0x56, 0x9c, 0xff}};

/// Sets the style, palette and font.
void apply(QApplication& application);

/// One of the drawings listed in icons.cpp, sharp at any size. It dims when disabled and lights up when checked.
QIcon icon(std::string_view name, const QColor& colour = text);

}  // namespace supple::theme
