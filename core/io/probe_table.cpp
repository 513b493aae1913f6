#include "core/io/probe_table.hpp"

#include <array>

#include "core/io/text.hpp"

namespace supple {
namespace {

/// Quoted as RFC 4180 asks. A leading apostrophe keeps a spreadsheet from running a name as a formula.
std::string textCell(std::string text) {
    if (text.find_first_of("=+-@\t\r") == 0) text.insert(text.begin(), '\'');
    if (text.find_first_of(",;\"\r\n") == std::string::npos) return text;
    std::string cell = "\"";
    for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
    return cell + '"';
}

void appendLine(std::string& text, const std::vector<std::string>& cells) {
    for (const std::string& cell : cells) text.append(cell).push_back(',');
    text.back() = '\n';
}

}  // namespace

void ProbeTable::addRow(double time) {
    rows_.push_back({.time = time});
}

void ProbeTable::set(const std::string& body, const std::string& probe, const Vec3& displacement) {
    const int column = columns_.try_emplace({body, probe}, count(columns_)).first->second;
    rows_.back().cells.emplace_back(column, displacement);
}

void ProbeTable::setFigure(const std::string& body, const std::string& figure, double value) {
    const int column = figureColumns_.try_emplace({body, figure}, count(figureColumns_)).first->second;
    rows_.back().figures.emplace_back(column, value);
}

std::string ProbeTable::csv() const {
    constexpr std::array suffixes{".dx", ".dy", ".dz"};
    std::string text;
    const int firstFigure = 1 + 3 * count(columns_);
    std::vector<std::string> cells(firstFigure + figureColumns_.size(), "time");
    for (const auto& [names, column] : figureColumns_)
        cells[firstFigure + column] = textCell(names.first + '.' + names.second);
    for (const auto& [names, column] : columns_) {
        for (int axis = 0; axis < 3; ++axis) {
            cells[1 + 3 * column + axis] = textCell(names.first + '.' + names.second + suffixes[axis]);
        }
    }
    appendLine(text, cells);
    for (const Row& row : rows_) {
        for (std::string& cell : cells) cell.clear();
        cells[0] = numberText(row.time);
        for (const auto& [column, displacement] : row.cells) {
            for (int axis = 0; axis < 3; ++axis) cells[1 + 3 * column + axis] = numberText(displacement[axis]);
        }
        for (const auto& [column, value] : row.figures) cells[firstFigure + column] = numberText(value);
        appendLine(text, cells);
    }
    return text;
}

}  // namespace supple
