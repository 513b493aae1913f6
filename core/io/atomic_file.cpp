#include "core/io/atomic_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <string>
#include <system_error>

#include "core/base/error.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& name, const std::string& cause) {
    throw OutputError(name.string() + ": cannot be written: " + cause);
}

[[noreturn]] void fail(const fs::path& name, int error) {
    if (error == ENOSPC || error == EDQUOT) fail(name, "the disk is full");
    if (error == ENOENT) fail(name, "its folder does not exist");
    fail(name, std::generic_category().message(error));
}

/// Devices and pipes, such as /dev/stdout, must be written in place: a rename would replace them.
bool isStream(const fs::path& path) {
    std::error_code ignored;
    return fs::is_other(fs::status(path, ignored)) || path == "/dev/stdout" || path == "/dev/stderr";
}

/// Returns the error number, or zero.
int flushToDisk(const fs::path& path) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return errno;
    const int error = fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;  // EINVAL: it has nothing to flush.
    close(descriptor);
    return error;
}

}  // namespace

AtomicFile::AtomicFile(const fs::path& target) : name_(target) {
    std::error_code error;
    if (target.empty()) throw OutputError("the name of the file to write is empty");
    if (!target.has_filename() || fs::is_directory(target, error)) fail(name_, "it is a folder");
    if (access(target.c_str(), W_OK) != 0 && errno != ENOENT) fail(name_, errno);
    if (isStream(target)) {
        temporary_ = target_ = fs::absolute(target);
        return;
    }
    target_ = fs::weakly_canonical(fs::absolute(target), error);
    if (error) fail(name_, error.value());

    std::random_device random;
    while (descriptor_ < 0) {
        temporary_ = target_.parent_path() / (".supple-" + std::to_string(random()) + target.extension().string());
        descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor_ < 0 && errno != EEXIST) fail(name_, errno);
    }
    if (struct stat old{}; stat(target_.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode & 0777U);
}

AtomicFile::~AtomicFile() {
    if (descriptor_ >= 0) close(descriptor_);
    if (!committed_ && temporary_ != target_) unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
    if (descriptor_ < 0) descriptor_ = open(temporary_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) fail(name_, errno);
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail(name_, errno);
        if (written > 0) bytes.remove_prefix(written);
    }
}

void AtomicFile::commit() {
    if (temporary_ == target_) return;
    // By path, since another program may have written the file.
    if (const int error = flushToDisk(temporary_); error != 0) fail(name_, error);
    if (rename(temporary_.c_str(), target_.c_str()) != 0) fail(name_, errno);
    committed_ = true;
    flushToDisk(target_.parent_path());  // The file is whole either way; this only makes its new name last.
}

void writeFile(const fs::path& path, std::string_view bytes) {
    AtomicFile file(path);
    file.write(bytes);
    file.commit();
}

void checkWritable(const fs::path& path) {
    const AtomicFile trial(path);
}

}  // namespace supple
