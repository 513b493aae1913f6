#include "render/film/child_process.hpp"

#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <sstream>
#include <thread>

namespace supple {
namespace {

constexpr std::chrono::milliseconds patience(10);

std::string errorText(int code) {
    return std::generic_category().message(code);
}

std::string ending(int status) {
    if (WIFSIGNALED(status)) return std::string("was killed (") + sigdescr_np(WTERMSIG(status)) + ")";
    return WEXITSTATUS(status) == 0 ? "stopped early" : "failed with status " + std::to_string(WEXITSTATUS(status));
}

/// The end of a file, as one line.
std::string lastWords(int descriptor) {
    constexpr off_t most = 400;
    std::string text(most, '\0');
    const off_t start = std::max(lseek(descriptor, 0, SEEK_END) - most, off_t{0});
    text.resize(std::max(pread(descriptor, text.data(), text.size(), start), ssize_t{0}));
    std::ranges::replace(text, '\n', ' ');
    text.erase(text.find_last_not_of(' ') + 1);
    return text;
}

/// Returns an error number. The child gets a process group of its own, so that Ctrl-C reaches only its parent, which
/// then cleans up.
int spawn(pid_t& pid, std::vector<std::string>& words, int input, int output) {
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (std::string& word : words) pointers.push_back(word.data());
    pointers.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int error = posix_spawn(&pid, pointers.front(), &actions, &attributes, pointers.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

}  // namespace

std::filesystem::path findProgram(const std::string& name) {
    const char* path = std::getenv("PATH");
    std::istringstream folders(path != nullptr ? path : "/usr/local/bin:/usr/bin:/bin");
    for (std::string folder; std::getline(folders, folder, ':');) {
        std::filesystem::path candidate = std::filesystem::path(folder) / name;
        std::error_code ignored;
        if (!folder.empty() && is_regular_file(candidate, ignored) && access(candidate.c_str(), X_OK) == 0) {
            return candidate;
        }
    }
    return {};
}

void ChildProcess::Descriptor::reset(int number) {
    if (number_ >= 0) close(number_);
    number_ = number;
}

ChildProcess::ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments,
                           std::string subject)
    : name_(program.filename().string()), subject_(std::move(subject)) {
    // Unlike a pipe, a socket can be written without the risk of SIGPIPE. Messages go to a file in memory, which never
    // fills up and blocks the child.
    std::array<int, 2> ends{-1, -1};
    messages_.reset(memfd_create("messages", MFD_CLOEXEC));
    if (messages_.get() < 0 || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        fail("could not be started (" + errorText(errno) + ")");
    }
    input_.reset(ends[0]);
    Descriptor theirs;
    theirs.reset(ends[1]);
    arguments.insert(arguments.begin(), program.string());
    if (const int error = spawn(pid_, arguments, theirs.get(), messages_.get()); error != 0) {
        fail("could not be started (" + errorText(error) + ")");
    }
}

ChildProcess::~ChildProcess() {
    if (pid_ <= 0) return;
    kill(pid_, SIGKILL);
    while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
    }
}

void ChildProcess::write(std::span<const std::uint8_t> bytes, const Progress& progress) {
    while (!bytes.empty()) {
        progress.check();
        const ssize_t sent = send(input_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        if (sent >= 0) {
            bytes = bytes.subspan(sent);
        } else if (errno == EAGAIN || errno == EINTR) {
            pollfd room{.fd = input_.get(), .events = POLLOUT};
            poll(&room, 1, patience.count());
        } else {
            fail(ending(wait(progress)));
        }
    }
}

void ChildProcess::finish(const Progress& progress) {
    if (const int status = wait(progress); status != 0) fail(ending(status));
}

int ChildProcess::wait(const Progress& progress) {
    if (pid_ <= 0) fail("has already ended");
    input_.reset();
    int status = 0;
    pid_t ended = 0;
    while ((ended = waitpid(pid_, &status, WNOHANG)) == 0) {
        progress.check();
        std::this_thread::sleep_for(patience);
    }
    pid_ = -1;
    if (ended < 0) fail("was lost (" + errorText(errno) + ")");
    return status;
}

void ChildProcess::fail(const std::string& cause) const {
    const std::string words = lastWords(messages_.get());
    throw OutputError(subject_ + ": " + name_ + " " + cause + (words.empty() ? "" : ": " + words));
}

}  // namespace supple
