#include "core/io/isolate.hpp"

#include <fcntl.h>
#include <omp.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <fstream>
#include <system_error>

namespace supple {
namespace {

enum class News : std::uint8_t { Warning, Refusal, Result };

/// Comes before each text that the child sends.
struct Heading {
    News news = News::Result;
    std::uint64_t size = 0;
};

constexpr int childPipe = 3;  // The child's end of the pipe.

void sendBytes(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(childPipe, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) _exit(1);
        if (written > 0) bytes.remove_prefix(written);
    }
}

void sendNews(News news, std::string_view text) {
    const Heading heading{news, text.size()};
    sendBytes({reinterpret_cast<const char*>(&heading), sizeof heading});
    sendBytes(text);
}

std::uint64_t addressSpaceInUse() {
    std::uint64_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    return pages * sysconf(_SC_PAGESIZE);
}

void limitAddressSpace(std::uint64_t bytes) {
    rlimit limit{};
    getrlimit(RLIMIT_AS, &limit);
    limit.rlim_cur = bytes;
    setrlimit(RLIMIT_AS, &limit);
}

/// Leaves the child nothing of its parent's but memory: no files, no signal handlers, and no threads to wait for.
void detach(int pipeEnd) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    const rlimit noCore{};
    setrlimit(RLIMIT_CORE, &noCore);
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, nullptr);
    for (const int number : {SIGPROF, SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL}) std::signal(number, SIG_DFL);
    dup2(pipeEnd, childPipe);
    closefrom(childPipe + 1);
    const int nowhere = open("/dev/null", O_WRONLY);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
    omp_set_num_threads(1);
}

[[noreturn]] void failToStart(int error) {
    throw InputError("no process could be started to read it: " + std::generic_category().message(error));
}

/// Returns the error's number, or zero. The child gets a group of its own, so that Ctrl+C is the host's to handle.
int spawnWithPipe(pid_t& child, std::vector<std::string>& words, int pipeEnd) {
    std::vector<char*> arguments;
    for (std::string& word : words) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, pipeEnd, childPipe);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int error = posix_spawn(&child, arguments[0], &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

}  // namespace

/// The parent's hold on the child, which does not outlive it.
class IsolatedWork {
public:
    explicit IsolatedWork(const Isolated& work) {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0) failToStart(errno);
        child_ = fork();
        if (child_ == 0) serve(work, ends[1]);
        const int error = errno;
        close(ends[1]);
        pipe_ = ends[0];
        if (child_ > 0) return;
        close(pipe_);
        failToStart(error);
    }
    explicit IsolatedWork(std::vector<std::string> words) {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0) failToStart(errno);
        const int error = spawnWithPipe(child_, words, ends[1]);
        close(ends[1]);
        pipe_ = ends[0];
        if (error == 0) return;
        close(pipe_);
        throw InputError("its reader, " + words[0] + ", cannot be started: " + std::generic_category().message(error));
    }
    ~IsolatedWork() {
        close(pipe_);
        if (child_ <= 0) return;
        kill(child_, SIGKILL);
        reap();
    }
    IsolatedWork(const IsolatedWork&) = delete;
    IsolatedWork& operator=(const IsolatedWork&) = delete;

    std::string result(const Progress& progress) {
        while (true) {
            Heading heading;
            receive(&heading, sizeof heading, progress);
            std::string text(heading.size, '\0');
            receive(text.data(), text.size(), progress);
            if (heading.news == News::Result) return text;
            if (heading.news == News::Refusal) throw InputError(text);
            progress.warn(text);
        }
    }

    [[noreturn]] static void serve(const Isolated& work, int pipeEnd) noexcept {
        detach(pipeEnd);
        try {
            Allowance allowance;
            const Progress progress{.onWarning = [](const std::string& text) { sendNews(News::Warning, text); }};
            sendNews(News::Result, work(progress, allowance));
        } catch (const std::bad_alloc&) {
            sendNews(News::Refusal, "there is not enough memory to read it");
        } catch (const std::exception& error) {
            sendNews(News::Refusal, error.what());
        }
        _exit(0);
    }

private:
    /// Throws InputError if the child ends first.
    void receive(void* target, std::size_t size, const Progress& progress) {
        constexpr int patience = 20;  // ms
        for (std::size_t done = 0; done < size;) {
            progress.check();
            pollfd waiting{.fd = pipe_, .events = POLLIN};
            if (poll(&waiting, 1, patience) <= 0) continue;
            const ssize_t got = read(pipe_, static_cast<char*>(target) + done, size - done);
            if (got == 0 || (got < 0 && errno != EINTR)) throw InputError(causeOfEnd(reap()));
            if (got > 0) done += got;
        }
    }

    static std::string causeOfEnd(int status) {
        const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
        if (signal == SIGKILL) return "its reader was killed, most likely for want of memory";
        return std::string(signal == SIGPROF ? "its reader took too long" : "its reader crashed") +
               ": the file is damaged, or of a kind that cannot be read";
    }

    int reap() {
        int status = 0;
        while (waitpid(child_, &status, 0) < 0 && errno == EINTR) {
        }
        child_ = -1;
        return status;
    }

    pid_t child_ = -1;
    int pipe_ = -1;
};

Allowance::Allowance() {
    rlimit limit{};
    getrlimit(RLIMIT_AS, &limit);
    ceiling_ = limit.rlim_cur;
}

void Allowance::grant(std::uint64_t bytes, double seconds) {
    bytes_ = (bytes_ == 0 ? addressSpaceInUse() : bytes_) + bytes;
    limitAddressSpace(std::min(bytes_, ceiling_));

    // Processor time, so that a busy machine refuses nothing more.
    constexpr std::int64_t million = 1'000'000;
    itimerval timer{};
    getitimer(ITIMER_PROF, &timer);
    const std::int64_t left = timer.it_value.tv_usec + static_cast<std::int64_t>(seconds * million);
    timer.it_value = {.tv_sec = timer.it_value.tv_sec + left / million, .tv_usec = left % million};
    setitimer(ITIMER_PROF, &timer, nullptr);
}

std::string runIsolated(const Isolated& work, const Progress& progress) {
    return IsolatedWork(work).result(progress);
}

std::string runIsolatedProgram(std::vector<std::string> words, const Progress& progress) {
    return IsolatedWork(std::move(words)).result(progress);
}

void serveIsolated(const Isolated& work) {
    IsolatedWork::serve(work, childPipe);
}

}  // namespace supple
