#include "core/io/tets/tet_formats.hpp"

#include <algorithm>

#include "core/io/tets/fields.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

class Gmsh {
public:
    explicit Gmsh(std::string_view content) : in_(content) {}

    TetMesh read() {
        for (std::string_view section = in_.word(); !section.empty(); section = in_.word()) {
            if (section.front() != '$') in_.fail("a section such as $Nodes is expected");
            if (section == "$MeshFormat") readFormat();
            const bool nodes = section == "$NOD" || section == "$Nodes";
            if (nodes || section == "$ELM" || section == "$Elements") {
                in_.skipLine();
                if (version_ >= 4) {
                    readBlocks(nodes);
                } else {
                    readList(nodes);
                }
                in_.setBinary(false);
            }
            in_.skipTo(std::string(version_ < 2 ? "$END" : "$End").append(section.substr(1)));
            if (in_.word().empty()) in_.fail("the file ends inside its section " + std::string(section.substr(0, 30)));
        }
        return std::move(result_.mesh);
    }

private:
    void readFormat() {
        version_ = in_.real();
        binary_ = in_.integer() != 0;
        if (version_ >= 5 || (version_ >= 3 && version_ < 4)) in_.fail("only formats 1, 2 and 4 can be read");
        if (!binary_) return;
        const bool usual = in_.integer() == 8 && version_ != 4;
        in_.skipLine();
        in_.setBinary(true);
        if (!usual || in_.integer() != 1)
            in_.fail("a binary file must be little-endian, with 8-byte numbers, and of format 2 or 4.1");
        in_.setBinary(false);
    }

    void readElement(std::int64_t type, int bytes) {
        constexpr std::array sizes{0, 2,  3,  4,  4, 8,  6,  5,  3,  6,  9, 10, 27, 18, 14, 1,
                                   8, 20, 15, 13, 9, 10, 12, 15, 15, 21, 4, 5,  6,  20, 35, 56};
        if (type < 1 || type >= count(sizes)) in_.fail("elements of type " + std::to_string(type) + " cannot be read");
        if ((type >= 5 && type <= 7) || (type >= 12 && type <= 14) || (type >= 17 && type <= 19))
            ++result_.mesh.otherSolids;
        result_.readElement(in_, sizes[type], type == 4 || type == 11 || type >= 29, bytes);
    }

    /// Formats 1 and 2.
    void readList(bool nodes) {
        const int size = in_.amount();
        in_.skipLine();
        in_.setBinary(binary_);
        for (int done = 0; done < size && nodes; ++done) {
            const std::int64_t number = in_.integer();
            result_.addNode(number, in_.point(), in_);
        }
        for (int done = 0; done < size && !nodes;) {
            if (!binary_) in_.integer();
            const std::int64_t type = in_.integer();
            const int run = binary_ ? std::max(1, in_.amount()) : 1;
            const int labels = (version_ < 2 ? 3 : in_.amount()) + (binary_ ? 1 : 0);
            for (const int end = done + run; done < end; ++done) {
                for (int label = 0; label < labels; ++label) in_.integer();
                readElement(type, 4);
            }
        }
    }

    /// Format 4.
    void readBlocks(bool nodes) {
        in_.setBinary(binary_);
        const int blocks = in_.amount(8);
        for (int total = 0; total < (version_ > 4 ? 3 : 1); ++total) in_.integer(8);
        for (int block = 0; block < blocks; ++block) {
            const std::array head{in_.integer(), in_.integer(), in_.integer()};
            const int size = in_.amount(8);
            if (nodes) readNodeBlock(size, head[2] != 0 ? head[version_ > 4 ? 0 : 1] : 0);
            for (int done = 0; done < size && !nodes; ++done) {
                in_.integer(8);
                readElement(head[2], 8);
            }
        }
    }

    void readNodeBlock(int size, std::int64_t parameters) {
        std::vector<std::int64_t> numbers;
        while (version_ > 4 && count(numbers) < size) numbers.push_back(in_.integer(8));
        for (int done = 0; done < size; ++done) {
            const std::int64_t number = version_ > 4 ? numbers[done] : in_.integer();
            result_.addNode(number, in_.point(), in_);
            for (int parameter = 0; parameter < parameters; ++parameter) in_.real();
        }
    }

    Fields in_;
    NumberedMesh result_;
    double version_ = 1;
    bool binary_ = false;
};

}  // namespace

TetMesh parseTetGen(std::string_view nodes, std::string_view elements) {
    NumberedMesh result;
    Fields in(nodes, "the .node file, ");
    const int nodeCount = in.amount();
    if (in.integer() != 3) in.fail("the nodes need three coordinates");
    for (int done = 0; done < nodeCount; ++done) {
        in.skipLine();
        const std::int64_t number = in.integer();
        result.addNode(number, in.point(), in);
    }
    in = Fields(elements, "the .ele file, ");
    const int tetCount = in.amount();
    const int corners = in.amount();
    for (int done = 0; done < tetCount; ++done) {
        in.skipLine();
        in.integer();
        result.readElement(in, corners, true);
    }
    return std::move(result.mesh);
}

TetMesh parseGmsh(std::string bytes) {
    Fields head(bytes);
    const bool binary = head.word() == "$MeshFormat" && !head.word().empty() && head.word() == "1";
    if (!binary) bytes = decodeText(std::move(bytes));
    return Gmsh(bytes).read();
}

TetMesh parseMedit(std::string_view text) {
    NumberedMesh result;
    Fields in(text);
    // The words of other sections are passed over one by one.
    for (std::string word(in.word()); !word.empty(); word = in.word()) {
        word = lowerCase(word);
        if (word == "dimension" && in.integer() != 3) in.fail("the vertices need three coordinates");
        if (word.starts_with("hexahedra") || word.starts_with("prisms") || word.starts_with("pyramids"))
            result.mesh.otherSolids += in.amount();
        const bool vertices = word == "vertices";
        if (!vertices && word != "tetrahedra" && word != "tetrahedrap2") continue;
        const int size = in.amount();
        for (int done = 0; done < size; ++done) {
            if (vertices) result.addNode(done + 1, in.point(), in);
            if (!vertices) result.readElement(in, word == "tetrahedra" ? 4 : 10, true);
            in.integer();
        }
    }
    return std::move(result.mesh);
}

}  // namespace supple
