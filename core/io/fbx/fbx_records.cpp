#include "core/io/fbx/fbx_records.hpp"

#include <zlib.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>

#include "core/base/error.hpp"

namespace supple {
namespace {

constexpr int deepestFbxRecord = 32;

bool isLeftOut(const std::string& name, bool withGeometry) {
    return (name == "Geometry" && !withGeometry) || name == "Video";
}

class BinaryFbx {
public:
    BinaryFbx(std::string_view bytes, bool withGeometry) : bytes_(bytes), withGeometry_(withGeometry) {}

    FbxRecord parse() {
        constexpr std::size_t magicBytes = 23;
        take(magicBytes);
        wide_ = next<std::uint32_t>() >= 7500;
        FbxRecord root;
        readChildren(root, bytes_.size(), 0);
        return root;
    }

private:
    std::string_view take(std::uint64_t size) {
        if (size > bytes_.size() - place_) throw InputError("the file is cut short");
        place_ += size;
        return bytes_.substr(place_ - size, size);
    }

    template <class Number>
    Number next() {
        Number number{};
        take(sizeof number).copy(reinterpret_cast<char*>(&number), sizeof number);
        return number;
    }

    std::uint64_t offset() { return wide_ ? next<std::uint64_t>() : next<std::uint32_t>(); }

    template <class Number>
    static void add(FbxRecord& record, Number number) {
        record.numbers.push_back(static_cast<double>(number));
        if constexpr (std::is_same_v<Number, float>) {
            record.integers.push_back(std::bit_cast<std::int32_t>(number));
        } else {
            record.integers.push_back(std::is_integral_v<Number> ? static_cast<std::int64_t>(number) : 0);
        }
    }

    template <class Number>
    void readArray(FbxRecord& record) {
        constexpr std::uint64_t bestDeflation = 1100;
        const std::uint64_t size = next<std::uint32_t>();
        const bool deflated = next<std::uint32_t>() != 0;
        const std::string_view stored = take(next<std::uint32_t>());
        uLongf length = size * sizeof(Number);
        if (deflated ? length > bestDeflation * stored.size() : length != stored.size())
            throw InputError("an array is damaged");
        if (size == 0) return;
        std::vector<Number> numbers(size);
        if (!deflated) {
            stored.copy(reinterpret_cast<char*>(numbers.data()), length);
        } else if (uncompress(reinterpret_cast<Bytef*>(numbers.data()), &length,
                              reinterpret_cast<const Bytef*>(stored.data()), stored.size()) != Z_OK) {
            throw InputError("a compressed array is damaged");
        }
        for (const Number number : numbers) add(record, number);
    }

    void readValue(FbxRecord& record) {
        switch (next<char>()) {
            case 'B':
            case 'C':
                return add(record, next<std::uint8_t>());
            case 'Y':
                return add(record, next<std::int16_t>());
            case 'I':
                return add(record, next<std::int32_t>());
            case 'L':
                return add(record, next<std::int64_t>());
            case 'F':
                return add(record, next<float>());
            case 'D':
                return add(record, next<double>());
            case 'b':
            case 'c':
                return readArray<std::uint8_t>(record);
            case 'i':
                return readArray<std::int32_t>(record);
            case 'l':
                return readArray<std::int64_t>(record);
            case 'f':
                return readArray<float>(record);
            case 'd':
                return readArray<double>(record);
            case 'S':
            case 'R':
                record.texts.emplace_back(take(next<std::uint32_t>()));
                return;
            default:
                throw InputError("byte " + std::to_string(place_) + ": a value is of no known type");
        }
    }

    void readChildren(FbxRecord& parent, std::uint64_t limit, int depth) {
        if (depth > deepestFbxRecord) throw InputError("its records are nested too deeply");
        while (place_ < limit) {
            const std::uint64_t end = offset();
            if (end == 0) return;
            const std::uint64_t values = offset();
            offset();
            FbxRecord& record = parent.children.emplace_back(FbxRecord{std::string(take(next<std::uint8_t>()))});
            for (std::uint64_t value = 0; value < values; ++value) readValue(record);
            if (end < place_ || end > limit) throw InputError("the file is cut short, or a record's length is wrong");
            if (!isLeftOut(record.name, withGeometry_)) readChildren(record, end, depth + 1);
            place_ = end;
        }
    }

    std::string_view bytes_;
    bool withGeometry_;
    std::size_t place_ = 0;
    bool wide_ = false;
};

class TextFbx {
public:
    TextFbx(std::string_view text, bool withGeometry) : rest_(text), withGeometry_(withGeometry) {}

    void readChildren(FbxRecord& parent, int depth, bool kept) {
        if (depth > deepestFbxRecord) throw InputError("its records are nested too deeply");
        FbxRecord ignored;
        FbxRecord* record = &ignored;
        for (std::string_view word = token(); word != "}"; word = token()) {
            if (word.empty()) {
                if (depth == 0) return;
                throw InputError("the file is cut short");
            }
            if (word == "{") {
                readChildren(*record, depth + 1, kept && !isLeftOut(record->name, withGeometry_));
            } else if (!kept) {
                continue;
            } else if (word.front() == '"') {
                record->texts.emplace_back(word.substr(1, word.size() - 2));
            } else if (word == "a:") {  // The numbers of an array.
                record = &parent;
            } else if (word.back() == ':') {
                record = &parent.children.emplace_back(FbxRecord{std::string(word.substr(0, word.size() - 1))});
            } else {
                addNumber(*record, word);
            }
        }
    }

private:
    static void addNumber(FbxRecord& record, std::string_view word) {
        double number = 0;
        if (std::from_chars(word.data(), word.data() + word.size(), number).ec != std::errc()) return;
        record.numbers.push_back(number);
        std::from_chars(word.data(), word.data() + word.size(), record.integers.emplace_back());
    }

    std::string_view token() {
        const auto skipTo = [&](std::size_t place) { rest_.remove_prefix(std::min(place, rest_.size())); };
        for (skipTo(rest_.find_first_not_of(" \t\r\n,")); rest_.starts_with(';');
             skipTo(rest_.find_first_not_of(" \t\r\n,")))
            skipTo(rest_.find('\n'));
        if (rest_.empty()) return {};
        std::size_t length = std::min(rest_.find_first_of(" \t\r\n,{}:\""), rest_.size());
        if (rest_.front() == '"') {
            length = rest_.find('"', 1);
            if (length++ == std::string_view::npos) throw InputError("the file is cut short");
        } else if (length == 0 || (length < rest_.size() && rest_[length] == ':')) {
            ++length;
        }
        const std::string_view word = rest_.substr(0, length);
        skipTo(length);
        return word;
    }

    std::string_view rest_;
    bool withGeometry_;
};

}  // namespace

const FbxRecord& FbxRecord::child(std::string_view wanted) const {
    static const FbxRecord absent;
    const auto found = std::ranges::find(children, wanted, &FbxRecord::name);
    return found != children.end() ? *found : absent;
}

FbxRecord parseFbx(std::string_view bytes, bool withGeometry) {
    if (bytes.starts_with("Kaydara FBX Binary")) return BinaryFbx(bytes, withGeometry).parse();
    FbxRecord root;
    TextFbx(bytes, withGeometry).readChildren(root, 0, true);
    return root;
}

}  // namespace supple
