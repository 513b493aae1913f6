#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>

#include "core/geometry/tet_mesh.hpp"

namespace supple {

/// The words and numbers of a file, in turn. `#` starts a comment. Whatever is amiss throws InputError.
class Fields {
public:
    /// `label` starts each complaint.
    explicit Fields(std::string_view content, std::string label = {}) : content_(content), label_(std::move(label)) {}

    /// Empty at the end.
    std::string_view word();
    /// `bytes` is its size in a binary section.
    std::int64_t integer(int bytes = 4);
    /// How many items follow, which is never more than the rest of the file could hold.
    int amount(int bytes = 4);
    double real();
    Vec3 point();
    void skipLine();
    /// From here on, numbers are little-endian bytes or text.
    void setBinary(bool binary) { binary_ = binary; }
    /// Goes on from the next place where `text` stands.
    void skipTo(std::string_view text);

    [[noreturn]] void fail(const std::string& cause) const;

private:
    template <class Number>
    Number next();

    std::string_view content_;
    std::string label_;
    std::size_t place_ = 0;
    bool binary_ = false;
};

/// Gathers a mesh whose nodes have any numbers.
class NumberedMesh {
public:
    void addNode(std::int64_t number, const Vec3& position, const Fields& source);
    /// Reads an element's `nodes` node numbers, and keeps it if it is a tetrahedron.
    void readElement(Fields& source, int nodes, bool tetrahedron, int bytes = 4);
    TetMesh mesh;

private:
    std::unordered_map<std::int64_t, int> places_;
};

}  // namespace supple
