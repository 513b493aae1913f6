#include "core/io/volume/unpacker.hpp"

#include <bzlib.h>
#include <zlib.h>

#include <charconv>
#include <new>

#include "core/base/error.hpp"

namespace supple {
namespace {

[[noreturn]] void refuse(bool cutShort) {
    throw InputError(cutShort ? "the file is cut short: its compressed data ends early"
                              : "its compressed data is damaged, or is not compressed as the header says");
}

class Uncompressed final : public Unpacker {
public:
    explicit Uncompressed(std::string_view data) : data_(data) {}

    std::size_t read(std::span<char> buffer) override {
        const std::size_t size = data_.copy(buffer.data(), buffer.size());
        data_.remove_prefix(size);
        return size;
    }

private:
    std::string_view data_;
};

class Hexadecimal final : public Unpacker {
public:
    explicit Hexadecimal(std::string_view data) : data_(data) {}

    std::size_t read(std::span<char> buffer) override {
        std::size_t digits = 0;
        for (unsigned byte = 0; digits < 2 * buffer.size() && !data_.empty(); data_.remove_prefix(1)) {
            if (std::string_view(" \t\r\n").find(data_.front()) != std::string_view::npos) continue;
            unsigned digit = 0;
            if (const char letter = data_.front(); std::from_chars(&letter, &letter + 1, digit, 16).ec != std::errc()) {
                throw InputError("its data is not hexadecimal, as the header says");
            }
            byte = (byte << 4U) | digit;
            buffer[digits++ / 2] = static_cast<char>(byte & 255U);
        }
        return digits / 2;
    }

private:
    std::string_view data_;
};

class Inflater final : public Unpacker {
public:
    explicit Inflater(std::string_view data) {
        constexpr int eitherWrapper = 32;
        if (inflateInit2(&stream_, MAX_WBITS + eitherWrapper) != Z_OK) throw std::bad_alloc();
        stream_.next_in = reinterpret_cast<const Bytef*>(data.data());
        stream_.avail_in = data.size();
    }
    ~Inflater() override { inflateEnd(&stream_); }

    std::size_t read(std::span<char> buffer) override {
        stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
        stream_.avail_out = buffer.size();
        while (stream_.avail_out > 0 && !ended_) {
            const int status = inflate(&stream_, Z_NO_FLUSH);
            if (status == Z_OK) continue;
            if (status != Z_STREAM_END) refuse(status == Z_BUF_ERROR);
            // Parallel compressors write one member after another.
            ended_ = !isGzip({reinterpret_cast<const char*>(stream_.next_in), stream_.avail_in});
            inflateReset(&stream_);
        }
        return buffer.size() - stream_.avail_out;
    }

private:
    z_stream stream_{};
    bool ended_ = false;
};

class Bunzipper final : public Unpacker {
public:
    explicit Bunzipper(std::string_view data) {
        start();
        stream_.next_in = const_cast<char*>(data.data());  // The library only reads it.
        stream_.avail_in = data.size();
    }
    ~Bunzipper() override { BZ2_bzDecompressEnd(&stream_); }

    std::size_t read(std::span<char> buffer) override {
        stream_.next_out = buffer.data();
        stream_.avail_out = buffer.size();
        while (stream_.avail_out > 0 && !ended_) {
            const int status = BZ2_bzDecompress(&stream_);
            if (status == BZ_OK && stream_.avail_out == 0) break;
            if (status != BZ_STREAM_END) refuse(status == BZ_OK);
            ended_ = !std::string_view(stream_.next_in, stream_.avail_in).starts_with("BZh");
            BZ2_bzDecompressEnd(&stream_);
            start();
        }
        return buffer.size() - stream_.avail_out;
    }

private:
    void start() {
        if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
    }

    bz_stream stream_{};
    bool ended_ = false;
};

}  // namespace

std::unique_ptr<Unpacker> Unpacker::open(std::string_view data, Encoding encoding) {
    if (encoding == Encoding::Deflate) return std::make_unique<Inflater>(data);
    if (encoding == Encoding::Bzip2) return std::make_unique<Bunzipper>(data);
    if (encoding == Encoding::Hex) return std::make_unique<Hexadecimal>(data);
    return std::make_unique<Uncompressed>(data);
}

double mostUnpacked(std::size_t size, Encoding encoding) {
    // Deflate spends at least two bits on 258 bytes. A block of bzip2 takes over 20 bytes, and gives under 46 MB.
    if (encoding == Encoding::Deflate) return 1032.0 * size;
    if (encoding == Encoding::Bzip2) return 2.3e6 * size;
    return encoding == Encoding::Hex ? size / 2.0 : 1.0 * size;
}

}  // namespace supple
